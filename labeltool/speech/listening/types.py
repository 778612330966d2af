"""What listening is told about each word, and what it answers."""

from dataclasses import dataclass

from labeltool.tobi.transcription import Reading


@dataclass(frozen=True, slots=True)
class Prior:
    """What the text alone says about one word."""

    accent: float
    """The chance of a pitch accent."""
    phrase_break: float
    """The chance of a break 3 or 4 after the word."""
    clitic: bool = False
    sentence_end: bool = False
    kind: str = "statement"
    """Of the word's sentence: "statement", "yes-no" or "wh"."""
    accent_reason: str = ""
    break_reason: str = ""


@dataclass(frozen=True, slots=True)
class Heard:
    """The labels proposed for one word."""

    reading: Reading
    doubt: float
    """The estimated chance that some part of the reading is wrong."""
    reason: str
    alternatives: tuple[Reading, ...]
    """The likeliest readings in order, ``reading`` first."""
