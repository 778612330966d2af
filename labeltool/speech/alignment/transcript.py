"""Aligning a transcript with a recording of any length, and finding where they disagree."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from labeltool.errors import Progress, ignore
from labeltool.speech.alignment.anchors import ANCHOR_PHONES, GOOD_FIT, find_anchors
from labeltool.speech.alignment.features import FRAME_RATE, frame_count
from labeltool.speech.alignment.words import Placed, Pronunciations, force, mean_fit, seconds
from labeltool.speech.audio import Audio
from labeltool.tobi.tiers import END, START, Interval

_WRONG_FIT = -4.5
_USUAL_PHONE_SECONDS = 0.08
_RATE_RANGE = 2.5
_LONGEST_FORCED_SECONDS = 30
_SHORTEST_STRAY_SECONDS = 0.225  # less is taken for an unusual way to say a word next to it
_REACH_SECONDS = 2.0  # from stray speech; a neighbour further off has nothing to do with it


@dataclass(frozen=True, slots=True)
class Misfit:
    """A stretch where transcript and recording disagree."""

    start: float
    end: float
    words: range
    """The transcript's words that belong here and were not heard. May be empty."""
    speech: float
    """Seconds of speech here that match no word. May be 0."""
    forced: bool = False
    """Whether the words were placed all the same."""


@dataclass(slots=True)
class Alignment:
    words: list[Placed] = field(default_factory=list)
    misfits: list[Misfit] = field(default_factory=list)


def align(
    audio: Audio,
    words: Sequence[Pronunciations],
    progress: Progress = ignore,
    frames: range | None = None,
) -> Alignment:
    """Find the words in the whole recording, or in some of its ``frames``.

    A transcript of other speech gives no words at all, and one misfit.
    """
    frames = range(frame_count(audio)) if frames is None else frames
    found = find_anchors(audio, words, frames, progress)
    result = Alignment()
    following: list[Placed | None] = [*found.words, None]
    for after in following:
        before = result.words[-1] if result.words else None
        start = before.end if before else frames.start / FRAME_RATE
        end = after.start if after else frames.stop / FRAME_RATE
        missing = range(before.index + 1 if before else 0, after.index if after else len(words))
        near = slice(
            bisect_right(found.strays, start, key=END), bisect_left(found.strays, end, key=START)
        )
        if missing or near.start < near.stop:
            progress(1.0, "Aligning the words")
            strays = found.strays[near]
            if before and not missing and _is_tail(before, strays):
                before.phones[-1] = replace(before.phones[-1], end=strays.pop(0).end)
                start = before.end
            _Gap(start, end, before, after, missing, strays).settle(audio, words, result)
        elif after:
            result.words.append(after)
    if _by_chance(result.words, len(words)):
        heard = [*found.strays, *(Interval(w.start, w.end, "") for w in found.words)]
        heard.sort(key=START)
        span = (heard[0].start, heard[-1].end) if heard else (0.0, 0.0)
        return Alignment([], [Misfit(*span, range(len(words)), seconds(heard))])
    return result


def _is_tail(word: Placed, strays: list[Interval]) -> bool:
    """Whether the first of several strays is only the drawn-out end of the word, before a pause."""
    if len(strays) < 2 or strays[0].start != word.end:
        return False
    return seconds(strays[:1]) < _SHORTEST_STRAY_SECONDS < strays[1].start - strays[0].end


def _by_chance(placed: list[Placed], wanted: int) -> bool:
    few = 2 * len(placed) < wanted and sum(len(word.phones) for word in placed) < ANCHOR_PHONES
    return few or mean_fit(placed) < _WRONG_FIT


@dataclass(frozen=True, slots=True)
class _Gap:
    """What lies between two anchored words."""

    start: float
    end: float
    before: Placed | None
    after: Placed | None
    missing: range
    strays: list[Interval]

    def settle(self, audio: Audio, words: Sequence[Pronunciations], result: Alignment) -> None:
        """Extend the result to ``after``, with the missing words if there is speech for them."""
        speech = seconds(self.strays)
        needed = _USUAL_PHONE_SECONDS * sum(len(words[index][0]) for index in self.missing)
        slurred = len(self.missing) == 1 and self.before and self.after and speech < needed
        plausible = needed / _RATE_RANGE < speech < needed * _RATE_RANGE
        brief = not self.missing and speech < _SHORTEST_STRAY_SECONDS
        placed = self._force(audio, words) if slurred or plausible or brief else []
        if own := [word for word in placed if word.index in self.missing]:
            if mean_fit(own) < GOOD_FIT or seconds(own) < 0.8 * speech or not plausible:
                result.misfits.append(Misfit(own[0].start, own[-1].end, self.missing, speech, True))
        elif not brief:
            span = (self.strays[0].start, self.strays[-1].end) if speech else (self.start,) * 2
            result.misfits.append(Misfit(span[0], span[1], self.missing, speech))
        if self.before and placed and placed[0].index == self.before.index:
            result.words.pop()
        result.words += placed
        if self.after and not (placed and placed[-1].index == self.after.index):
            result.words.append(self.after)

    def _force(self, audio: Audio, words: Sequence[Pronunciations]) -> list[Placed]:
        """Near neighbours take part, since the words may need some of their time."""
        start, end = self.start, self.end
        if self.strays:
            start = max(start, self.strays[0].start - _REACH_SECONDS)
            end = min(end, self.strays[-1].end + _REACH_SECONDS)
        if end - start > _LONGEST_FORCED_SECONDS:
            return []
        lowest, stop = self.missing.start, self.missing.stop
        if self.before and start == self.start:
            start, lowest = self.before.start, lowest - 1
        if self.after and end == self.end:
            end, stop = self.after.end, stop + 1
        if lowest == stop:
            return []
        placed = force(
            audio, round(start * FRAME_RATE), round(end * FRAME_RATE), words[lowest:stop]
        )
        for word in placed:
            word.index += lowest
        return placed
