"""Audio, f0, forced alignment, syllables and acoustic cues."""
