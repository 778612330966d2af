"""Data shipped with labeltool."""
