"""What questions to a corpus take and give.

``find`` starts quickly because this imports little: ``dataclasses`` alone would add a tenth.
"""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from labeltool.corpus.pitch_options import PitchOptions
from labeltool.errors import Progress, Warn, ignore


class Source(NamedTuple):
    """A label file and its recording."""

    labels: Path
    audio: Path | None
    name: str
    """Its path inside the corpus, without the ending."""


class ReadOptions(NamedTuple):
    """How label files and recordings are read. The fields are options of the commands."""

    tiers: Mapping[str, str] = {}
    pitch: PitchOptions = PitchOptions()
    channel: int | None = None
    jobs: int | None = None
    """None is one for each core."""


class Reporter:
    """Passes on what a batch has to say, and remembers which files it could not read."""

    def __init__(self, warn: Warn = ignore, progress: Progress = ignore) -> None:
        self.warn, self.progress = warn, progress
        self.broken: list[Path] = []

    def is_sound(self, source: Source, result: Mapping[str, Any]) -> bool:
        for warning in result.get("warnings", ()):
            self.warn(warning)
        if problem := result.get("problem"):
            self.broken.append(source.labels)
            self.warn(f"{source.name} is left out: {problem}")
        return not problem


class Word(NamedTuple):
    """Times are in seconds. An empty string is no label."""

    source: Source
    speaker: str
    part: int
    """Which of the file's speakers, from 0."""
    number: int
    """Among that speaker's words, from 0."""
    word: str
    start: float
    end: float
    pause_after: float | None
    accent: str
    """Its pitch accents, with spaces between."""
    accent_time: float | None
    phrase_accent: str
    boundary_tone: str
    break_index: str
    tones: str
    review: str

    @property
    def edge_tone(self) -> str:
        return self.phrase_accent + self.boundary_tone

    @property
    def place(self) -> tuple[Path, int, int]:
        """What tells it from every other word."""
        return self.source.labels, self.part, self.number

    @property
    def is_reviewed(self) -> bool:
        return self.review != "default"

    def to_data(self) -> dict[str, Any]:
        """As ``find --json`` and ``audit --json`` print it."""
        named = ("speaker", "word", "start", "end", "accent", "edge_tone", "break_index", "review")
        files = {"file": str(self.source.labels), "name": self.source.name}
        return files | {"index": self.number + 1} | {name: getattr(self, name) for name in named}


def words_from(source: Source, rows: Sequence[Sequence[Any]], speaker: str = "") -> list[Word]:
    """A speaker whom no tier names is ``speaker``, or else is called after the sub-folder."""
    speaker = speaker or source.name.rpartition("/")[0]
    return [Word(source, row[0] or speaker, *row[1:]) for row in rows]
