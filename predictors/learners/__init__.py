"""Learning algorithms that several predictors share."""
