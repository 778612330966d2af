"""Train predictors on labelled documents, and score them."""

from predictors.evaluation.folds import make_folds
from predictors.evaluation.runs import Result, cross_validate, score
from predictors.evaluation.training import check_labels, has_labels, provenance, seen_share, train

__all__ = [
    "Result",
    "check_labels",
    "cross_validate",
    "has_labels",
    "make_folds",
    "provenance",
    "score",
    "seen_share",
    "train",
]
