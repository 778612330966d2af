"""Words in, accents and breaks out."""
