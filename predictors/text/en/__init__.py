"""English text analysis."""
