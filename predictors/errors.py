"""Expected failures. The root is defined here because predictors cannot import labeltool."""


class LabeltoolError(Exception):
    """An expected failure. The message is one sentence: the file, the cause and the remedy."""


class PredictorError(LabeltoolError):
    """A failure to do with text, a corpus, a predictor or its model."""
