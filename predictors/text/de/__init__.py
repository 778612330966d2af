"""German text analysis."""

from predictors.text.de.analysis import analyse
from predictors.text.de.sentences import split_text

__all__ = ["analyse", "split_text"]
