"""Forced alignment of English words and phones."""
