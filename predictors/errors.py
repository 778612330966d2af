"""The root of the predictors' expected failures."""


class PredictorError(Exception):
    """An expected failure. The message is one sentence: the file, the cause and the remedy."""
