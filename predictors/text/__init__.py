"""Text analysis, per language."""
