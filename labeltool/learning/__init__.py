"""Learning from the lab: models fitted to finished transcriptions."""

from labeltool.learning.comparison import Comparison
from labeltool.learning.sources import is_labelled_folder
from labeltool.learning.training import study_documents, train_from_study

__all__ = ["Comparison", "is_labelled_folder", "study_documents", "train_from_study"]
