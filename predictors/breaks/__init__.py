"""Phrase break predictors."""
