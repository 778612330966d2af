"""A speaker's labels word by word, and which words make a phrase."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import zip_longest
from math import inf

from labeltool.tobi import ownership
from labeltool.tobi.labels import ToneDemand
from labeltool.tobi.scheme import Scheme, load_scheme
from labeltool.tobi.spelling import tidy
from labeltool.tobi.tiers import Interval, Point
from labeltool.tobi.transcription import Reading, Role, Speaker, Transcription


@dataclass(frozen=True, slots=True)
class WordLabels:
    word: Interval
    accents: tuple[Point, ...]
    edges: tuple[Point, ...]
    break_point: Point | None
    accent: str
    edge_parts: tuple[str, ...]
    """Its edge tone for each level of phrase, from the smallest. None at all if it has none."""
    marks: tuple[Point, ...] = ()
    """Its points on the tones tier that hold neither an accent nor an edge tone."""

    @property
    def tones(self) -> tuple[Point, ...]:
        """All its points on the tones tier, each once."""
        return tuple(dict.fromkeys((*self.accents, *self.edges, *self.marks)))

    @property
    def points(self) -> list[tuple[Role, Point]]:
        """Its tones and its break, each with its tier."""
        tones = [(Role.TONES, point) for point in self.tones]
        return [*tones, (Role.BREAKS, self.break_point)] if self.break_point else tones

    @property
    def edge_tone(self) -> str:
        return "".join(self.edge_parts)

    @property
    def phrase_accent(self) -> str:
        """The tones of all phrases but the largest."""
        return "".join(self.edge_parts[:-1])

    @property
    def boundary_tone(self) -> str:
        return "".join(self.edge_parts[-1:])

    @property
    def break_index(self) -> str:
        return tidy(self.break_point.label) if self.break_point else ""

    @property
    def reading(self) -> Reading:
        return Reading(self.accent, self.edge_tone, self.break_index)


class ByWord:
    """A live view of the first speaker. Every look-up is a binary search, so nothing is cached."""

    def __init__(self, transcription: Transcription, scheme: Scheme | None = None) -> None:
        self.transcription = transcription
        self.scheme = scheme or load_scheme(transcription.scheme)

    @property
    def speaker(self) -> Speaker:
        return self.transcription.speakers[0]

    @property
    def words(self) -> list[Interval]:
        return self.transcription.speakers[0].words.items

    def nearest(self, time: float) -> int | None:
        """The word that holds ``time``, or else the closest one."""
        return ownership.nearest_word(self.words, time)

    def nearest_end(self, time: float) -> int | None:
        index = ownership.nearest_juncture(self.words, time)
        return self.nearest(time) if index is None else index

    def break_owner(self, time: float) -> int | None:
        return ownership.break_owner(self.words, self.speaker.breaks, time)

    def tone_owner(self, point: Point) -> int | None:
        """None for a tone that lies too far from every word to belong to one."""
        tone = self.scheme.tone(point.label)
        if tone.edge:
            return self._edge_owner(point.time)
        if tone.initial and not tone.accent:
            return ownership.initial_owner(self.words, point.time)
        return ownership.accent_owner(self.words, point.time)

    def _edge_owner(self, time: float) -> int | None:
        """Inside a very short word, the break that wants a tone decides between its ends."""
        words = self.words
        index = ownership.edge_owner(words, time)
        if index is None or index + 1 == len(words) or time <= words[index].end:
            return index
        if words[index + 1].end - time > ownership.NEAR:
            return index
        return index + (self._wants_tone(index + 1) and not self._wants_tone(index))

    def _wants_tone(self, index: int) -> bool:
        point = self._break_point(index, *self.surroundings(index))
        known = self.scheme.break_index(point.label) if point else None
        return known is not None and ToneDemand.REQUIRED in known.demands.values()

    def surroundings(self, index: int) -> tuple[float, float]:
        """The stretch of time in which a word's labels can lie."""
        words = self.words
        since = words[index - 1].end - ownership.NEAR if index else -inf
        return since, words[index + 1].end if index + 1 < len(words) else inf

    def owner(self, tier: str | int, point: Point) -> int | None:
        """The word that a point belongs to, or else the one it lies closest to."""
        index = None
        if tier == Role.BREAKS:
            index = self.break_owner(point.time)
        elif tier == Role.TONES:
            index = self.tone_owner(point)
        return self.nearest(point.time) if index is None else index

    def __getitem__(self, index: int) -> WordLabels:
        speaker, parse = self.speaker, self.scheme.tone
        words = speaker.words.items
        word = words[index]
        index %= len(words)
        since, until = self.surroundings(index)
        accents, edges, marks = [], [], []
        accent = ""
        parts: tuple[str, ...] = ()
        for point in speaker.tones.between(since, until):
            if self.tone_owner(point) != index:
                continue
            tone = parse(point.label)
            if tone.accent:
                accents.append(point)
                accent = accent or tone.accent
            if tone.edge:
                edges.append(point)
                parts = tuple(a or b for a, b in zip_longest(parts, tone.edge_parts, fillvalue=""))
            elif not tone.accent:
                marks.append(point)
        mark = self._break_point(index, since, until)
        return WordLabels(word, tuple(accents), tuple(edges), mark, accent, parts, tuple(marks))

    def _break_point(self, index: int, since: float, until: float) -> Point | None:
        breaks, end = self.speaker.breaks, self.words[index].end
        exact = breaks.between(end, end)
        if exact and exact[0].label.strip():
            return exact[0]
        own = (p for p in breaks.between(since, until) if self.break_owner(p.time) == index)
        return min(own, key=lambda p: (not p.label.strip(), abs(p.time - end)), default=None)

    def ends_phrase(self, index: int) -> bool:
        """Whether a phrase of any size certainly ends with this word."""
        labels, scheme = self[index], self.scheme
        first = next(filter(None, labels.edge_parts), "")
        if first in scheme.may_be_absent:
            return False
        known = scheme.break_index(labels.break_index)
        needs = set(known.demands.values()) if known else {ToneDemand.OPTIONAL}
        if ToneDemand.REQUIRED in needs or (known and known.ends_phrase):
            return True
        return bool(first) and ToneDemand.OPTIONAL in needs

    def phrase(self, index: int) -> range:
        """The words of the smallest phrase that holds this one."""
        before = self._ends(-inf, self.words[index].end, range(index), -1)
        return range(max(before, default=-1) + 1, self.phrase_end(index) + 1)

    def phrase_end(self, index: int) -> int:
        count = len(self.words)
        after = self._ends(self.words[index].start - ownership.NEAR, inf, range(index, count), 1)
        return min(after, default=count - 1)

    def _ends(self, start: float, end: float, among: range, step: int) -> Iterator[int]:
        """The nearest phrase end that a break points to, then any nearer one that a tone does.

        Scanning labels instead of words keeps this fast in a long file with no labels yet.
        """
        breaks = self.scheme.labels["breaks"].values()
        plain = {
            b.text
            for b in breaks
            if ToneDemand.REQUIRED not in b.demands.values() and not b.ends_phrase
        }
        for tier, inner in (
            (self.transcription.breaks, {"", *plain}),
            (self.transcription.tones, {"", *self.scheme.labels["pitch_accents"]}),
        ):
            points = map(tier.items.__getitem__, tier.indices(start, end)[::step])
            for point in (p for p in points if p.label not in inner):
                is_break = tier is self.transcription.breaks
                index = self.break_owner(point.time) if is_break else self.tone_owner(point)
                if index is not None and index in among and self.ends_phrase(index):
                    yield index
                    word = self.words[index]
                    start, end = (start, word.end) if step > 0 else (word.start, end)
                    break


def labels_by_word(transcription: Transcription, scheme: Scheme | None = None) -> list[WordLabels]:
    """The labels of every word, one speaker after the other."""
    views = [ByWord(part, scheme) for part in transcription.by_speaker()]
    return [view[index] for view in views for index in range(len(view.words))]
