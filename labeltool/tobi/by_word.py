"""Which word each tone and break belongs to, and which words make a phrase."""

from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass
from math import inf

from labeltool.tobi.scheme import Scheme, load_scheme, tidy
from labeltool.tobi.tiers import END, START, Interval, Point
from labeltool.tobi.transcription import Reading, Transcription

TOLERANCE = 0.015
"""How far from a word's end a break or edge tone may lie and still count as being there."""


@dataclass(frozen=True, slots=True)
class WordLabels:
    word: Interval
    accents: tuple[Point, ...]
    edges: tuple[Point, ...]
    break_point: Point | None
    accent: str
    phrase_accent: str
    boundary_tone: str

    @property
    def edge_tone(self) -> str:
        return self.phrase_accent + self.boundary_tone

    @property
    def break_index(self) -> str:
        return tidy(self.break_point.label) if self.break_point else ""

    @property
    def reading(self) -> Reading:
        return Reading(self.accent, self.edge_tone, self.break_index)


class ByWord:
    """A live view of a transcription. Every look-up is a binary search, so nothing is cached."""

    def __init__(self, transcription: Transcription, scheme: Scheme | None = None) -> None:
        self.transcription = transcription
        self.scheme = scheme or load_scheme(transcription.scheme)

    @property
    def words(self) -> list[Interval]:
        return self.transcription.words.items

    def nearest(self, time: float) -> int | None:
        """The word that holds ``time``, or else the closest one."""
        words = self.words
        after = bisect_left(words, time, key=END)
        near = [i for i in (after - 1, after) if 0 <= i < len(words)]
        return min(
            near, key=lambda i: max(words[i].start - time, time - words[i].end), default=None
        )

    def nearest_end(self, time: float) -> int | None:
        words = self.words
        after = bisect_left(words, time, key=END)
        near = [i for i in (after - 1, after) if 0 <= i < len(words)]
        return min(near, key=lambda i: abs(words[i].end - time), default=None)

    def break_owner(self, time: float) -> int | None:
        index = self.nearest_end(time)
        return None if index is None or abs(self.words[index].end - time) > TOLERANCE else index

    def edge_owner(self, time: float) -> int | None:
        """An edge tone may lie anywhere in its word, or in the silence after it."""
        if (index := self.break_owner(time)) is not None:
            return index
        index = bisect_left(self.words, time, key=START) - 1
        return index if index >= 0 else None

    def owner(self, tier: str, point: Point) -> int | None:
        """The word that a point belongs to, or else the one it lies closest to."""
        index = None
        if tier == "breaks":
            index = self.nearest_end(point.time)
        elif tier == "tones" and self.scheme.tone(point.label).edge:
            index = self.edge_owner(point.time)
        return self.nearest(point.time) if index is None else index

    def __getitem__(self, index: int) -> WordLabels:
        words, parse = self.words, self.scheme.tone
        word = words[index]
        reach = words[index + 1].start + TOLERANCE if index + 1 < len(words) else inf
        accents, edges = [], []
        accent = phrase_accent = boundary_tone = ""
        for point in self.transcription.tones.between(word.start, reach):
            tone = parse(point.label)
            if tone.accent and self.transcription.words.index_at(point.time) == index:
                accents.append(point)
                accent = accent or tone.accent
            if tone.edge and self.edge_owner(point.time) == index:
                edges.append(point)
                phrase_accent = phrase_accent or tone.phrase_accent
                boundary_tone = boundary_tone or tone.boundary_tone
        near = self.transcription.breaks.between(word.end - TOLERANCE, word.end + TOLERANCE)
        near = [p for p in near if p.time == word.end or self.break_owner(p.time) == index]
        mark = min(near, key=lambda p: (not p.label.strip(), abs(p.time - word.end)), default=None)
        return WordLabels(
            word, tuple(accents), tuple(edges), mark, accent, phrase_accent, boundary_tone
        )

    def ends_phrase(self, index: int) -> bool:
        """Whether an intermediate phrase certainly ends with this word."""
        labels = self[index]
        if labels.phrase_accent.startswith("-") and labels.phrase_accent in self.scheme.uncertain:
            return False
        known = self.scheme.break_index(labels.break_index)
        if known is None or known.phrase_accent == "optional":
            return bool(labels.phrase_accent)
        return known.ends_phrase or known.phrase_accent == "required"

    def phrase(self, index: int) -> range:
        """The words of the intermediate phrase that holds this one."""
        before = self._ends(-inf, self.words[index].end, range(index), -1)
        return range(max(before, default=-1) + 1, self.phrase_end(index) + 1)

    def phrase_end(self, index: int) -> int:
        count = len(self.words)
        after = self._ends(self.words[index].start, inf, range(index, count), 1)
        return min(after, default=count - 1)

    def _ends(self, start: float, end: float, among: range, step: int) -> Iterator[int]:
        """The nearest phrase end that a break points to, then any nearer one that a tone does.

        Scanning labels instead of words keeps this fast in a long file with no labels yet.
        """
        breaks = self.scheme.labels["breaks"].values()
        plain = {b.text for b in breaks if b.phrase_accent != "required" and not b.ends_phrase}
        plain |= {"", *self.scheme.labels["pitch_accents"]}
        for tier in (self.transcription.breaks, self.transcription.tones):
            points = map(tier.items.__getitem__, tier.indices(start, end)[::step])
            for point in (p for p in points if p.label not in plain):
                index = self.edge_owner(point.time)
                if tier is self.transcription.breaks:
                    index = self.break_owner(point.time)
                if index is not None and index in among and self.ends_phrase(index):
                    yield index
                    word = self.words[index]
                    start, end = (start, word.end) if step > 0 else (word.end, end)
                    break


def labels_by_word(transcription: Transcription, scheme: Scheme | None = None) -> list[WordLabels]:
    view = ByWord(transcription, scheme)
    return [view[index] for index in range(len(view.words))]
