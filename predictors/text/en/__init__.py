"""English text analysis."""

from predictors.document import Document
from predictors.text.en.lexicon import in_dictionary, pronunciations
from predictors.text.en.normalise import spell_out
from predictors.text.en.sentences import split_text

__all__ = ["analyse", "in_dictionary", "pronunciations", "spell_out", "split_text"]


def analyse(document: Document, parse: bool = False) -> None:
    """Imports the tagger late: spelling out and pronouncing do not need it."""
    from predictors.text.en import analysis

    analysis.analyse(document, parse)
