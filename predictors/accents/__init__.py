"""Pitch accent predictors."""
