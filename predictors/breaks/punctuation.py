"""A break at each punctuation mark: the baseline of Read and Cox 2007, sections 3.1 and 4.2."""

from collections.abc import Sequence

from predictors.base import Guess
from predictors.breaks.by_sentence import SentenceBreaks
from predictors.learners.junctures import Juncture


class Punctuation(SentenceBreaks):
    """Text analysis has already set aside the periods of abbreviations, initials and ordinals."""

    name = "punctuation"
    languages = ("en", "de", "zh")
    trainable = False

    def phrase(self, found: Sequence[Juncture]) -> list[Guess]:
        return [
            self.guess(bool(j.mark), reason="punctuation" if j.mark else "no punctuation")
            for j in found
        ]


PREDICTOR = Punctuation
