"""Aligning a transcript with a recording of any length, and finding where they disagree.

A window slides over the audio. In each, the search may skip words and pass over speech that
matches none, and only runs of words too long to match by chance are believed. These anchors
(Moreno et al. 1998) say where the next window starts; what lies between them is settled last.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import accumulate, pairwise

from labeltool.errors import Progress, ignore
from labeltool.speech.alignment.features import FRAME_RATE, features, frame_count
from labeltool.speech.alignment.model import PAUSE, SILENCE, acoustic_model
from labeltool.speech.alignment.network import Network
from labeltool.speech.alignment.words import (
    SKIP,
    Found,
    Placed,
    Pronunciations,
    WordNetwork,
    force,
    state_scores,
)
from labeltool.speech.audio import Audio
from labeltool.tobi.tiers import END, START, Interval

_WINDOW = 20 * FRAME_RATE
_UNSETTLED = 2 * FRAME_RATE  # at a window's end, where later audio could change the path
_MOST_PHONES_A_SECOND = 17
_USUAL_PHONE_SECONDS = 0.08
_ANCHOR_PHONES = 14
_ANCHOR_FIT = -2.0
_LOOK_BACK_WORDS = 30
_LONGEST_FORCED_SECONDS = 20
_SHORTEST_STRAY_SECONDS = 0.2
_PHONE_COST = 6.0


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
    """Find the words in the whole recording, or in some of its ``frames``."""
    frames = range(frame_count(audio)) if frames is None else frames
    found = _Search(audio, words, frames).run(progress)
    return _settle(audio, words, found, frames)


class _Search:
    def __init__(self, audio: Audio, words: Sequence[Pronunciations], frames: range) -> None:
        self.audio, self.words = audio, words
        self.first, self.frames = frames.start, frames.stop
        self.offsets = [0, *accumulate(len(word[0]) for word in words)]
        phones = acoustic_model().phones
        self.spelling = bytes(phones[phone] for word in words for phone in word[0])
        self.found = Found()

    @property
    def next_word(self) -> int:
        return self.found.words[-1].index + 1 if self.found.words else 0

    def run(self, progress: Progress) -> Found:
        at = self.first
        while at < self.frames:
            progress(at / self.frames, "Aligning the words")
            stop = self.frames if self.frames - at < 1.25 * _WINDOW else at + _WINDOW
            part = self._window(at, stop, self.next_word)
            if _seconds(part.strays) > _seconds(part.words):
                part = self._elsewhere(at, stop, part)
            at = self._keep(part, at, stop)
        return self.found

    def _word_limit(self, first_word: int, frames: int) -> int:
        most = self.offsets[first_word] + _MOST_PHONES_A_SECOND * frames / FRAME_RATE
        return min(len(self.words), bisect_right(self.offsets, most) + 5)

    def _window(self, first: int, stop: int, first_word: int) -> Found:
        limit = self._word_limit(first_word, stop - first)
        network = WordNetwork(self.words[first_word:limit], lenient=True)
        scores = state_scores(network, features(self.audio, first, stop))
        steps = network.best_path(scores, SKIP, open_end=stop < self.frames)
        return self._anchors(network.read(steps, first, first_word), first / FRAME_RATE)

    def _anchors(self, found: Found, start: float) -> Found:
        """Count as stray speech the runs of words that may have matched by chance."""
        starts = [stray.start for stray in found.strays]
        runs: list[list[Placed]] = []
        for word in found.words:
            last = runs[-1][-1] if runs else None
            if last and word.index == last.index + 1:
                runs[-1].append(word)
            else:
                runs.append([word])
        kept = Found(strays=list(found.strays))
        for run in runs:
            strays = found.strays[bisect_left(starts, start) : bisect_left(starts, run[-1].end)]
            start = run[-1].end
            fit = sum(word.score for word in run) / (_seconds(run) * FRAME_RATE)
            long = sum(len(word.phones) for word in run) >= _ANCHOR_PHONES
            expected = run[0].index == self.next_word or run[-1].index == len(self.words) - 1
            inner = [stray for stray in strays if stray.start > run[0].start]
            scattered = len(inner) > 1 and _seconds(inner) > _seconds(run)
            if scattered:
                believed = self._dense_parts(run, inner)
            elif (long and fit > _ANCHOR_FIT) or (expected and _seconds(strays) < _seconds(run)):
                believed = run
            else:
                believed = run if len(run) == len(self.words) else []
            kept.words += believed
            indices = {word.index for word in believed}
            kept.strays += [Interval(w.start, w.end, "") for w in run if w.index not in indices]
        kept.strays.sort(key=START)
        return kept

    @staticmethod
    def _dense_parts(run: list[Placed], strays: list[Interval]) -> list[Placed]:
        """Of words strewn among other speech, those that are anchors by themselves."""
        starts = [word.start for word in run]
        cuts = [0, *(bisect_left(starts, stray.start) for stray in strays), len(run)]
        parts = [run[a:b] for a, b in pairwise(cuts)]
        return [
            word
            for part in parts
            if sum(len(word.phones) for word in part) >= _ANCHOR_PHONES
            for word in part
        ]

    def _elsewhere(self, first: int, stop: int, part: Found) -> Found:
        """Try the place in the rest of the transcript that sounds most like this window."""
        from rapidfuzz.fuzz import partial_ratio_alignment

        earliest = max(0, self.next_word - _LOOK_BACK_WORDS)
        if earliest == 0 and self._word_limit(0, stop - first) == len(self.words):
            return part
        rest = self.spelling[self.offsets[earliest] :]
        match = partial_ratio_alignment(self._recognise_phones(first, stop), rest)
        if match is None:
            return part
        word = bisect_right(self.offsets, self.offsets[earliest] + match.dest_start) - 1
        other = self._window(first, stop, max(earliest, word - 10))
        if not other.words:
            return part
        overruled = self.found.words[
            bisect_left(self.found.words, other.words[0].index, key=lambda w: w.index) :
        ]
        if _seconds(other.words) <= _seconds(part.words) + 2 * _seconds(overruled):
            return part
        del self.found.words[len(self.found.words) - len(overruled) :]
        self.found.strays += [Interval(w.start, w.end, "") for w in overruled]
        self.found.strays.sort(key=START)
        return other

    def _recognise_phones(self, first: int, stop: int) -> bytes:
        model = acoustic_model()
        names = [name for name in model.phones if name.isalpha() and name != SILENCE]
        network = Network(junctions=1)
        for states in [*map(model.plain_states, names), [(PAUSE, -0.2, -0.2)]]:
            network.into_junction[0].append(network.add(states, [(~0, -_PHONE_COST)]))
        steps = network.best_path(state_scores(network, features(self.audio, first, stop)))
        return bytes(model.phones[names[step.unit]] for step in steps if step.unit < len(names))

    def _keep(self, part: Found, first: int, stop: int) -> int:
        """Keep the settled part of a window, and return the frame where the next one starts."""
        if stop < self.frames:
            words = [word for word in part.words if word.end * FRAME_RATE <= stop - _UNSETTLED]
            # Cut at a pause where there is one, since the next window starts as if after one.
            pauses = [n for n, (a, b) in enumerate(pairwise(part.words), 1) if a.end < b.start]
            late = [n for n in pauses if 0.7 * len(words) <= n <= len(words)]
            part.words = words[: late[-1]] if late else words
            most = (first + 3 * stop) // 4
            stop = round(part.words[-1].end * FRAME_RATE) if part.words else most
        end = stop / FRAME_RATE
        self.found.words += part.words
        self.found.strays += [
            Interval(s.start, min(s.end, end), "") for s in part.strays if s.start < end
        ]
        return stop


def _seconds(stretches: Sequence[Interval] | Sequence[Placed]) -> float:
    return sum(stretch.end - stretch.start for stretch in stretches)


def _settle(
    audio: Audio, words: Sequence[Pronunciations], found: Found, frames: range
) -> Alignment:
    """Between anchors, place the words if there is about enough speech for them, and report."""
    result = Alignment()
    following: list[Placed | None] = [*found.words, None]
    for after in following:
        before = result.words[-1] if result.words else None
        start = before.end if before else frames.start / FRAME_RATE
        end = after.start if after else frames.stop / FRAME_RATE
        missing = range(before.index + 1 if before else 0, after.index if after else len(words))
        strays = found.strays[
            bisect_right(found.strays, start, key=END) : bisect_left(found.strays, end, key=START)
        ]
        speech = _seconds(strays)
        needed = _USUAL_PHONE_SECONDS * sum(len(words[index][0]) for index in missing)
        slurred = len(missing) == 1 and before and after and speech < needed
        plausible = missing and needed / 2.5 < speech < needed * 2.5
        placed = []
        if (slurred or plausible) and end - start < _LONGEST_FORCED_SECONDS:
            # The neighbours take part, since the words may need some of their time.
            lowest, highest = missing.start - bool(before), missing.stop + bool(after)
            first = round((before.start if before else start) * FRAME_RATE)
            stop = round((after.end if after else end) * FRAME_RATE)
            placed = force(audio, first, stop, words[lowest:highest])
            for word in placed:
                word.index += lowest
        if missing or speech >= _SHORTEST_STRAY_SECONDS:
            span = (strays[0].start, strays[-1].end) if strays else (start, start)
            result.misfits.append(Misfit(*span, missing, speech, bool(placed)))
        if placed:
            result.words[len(result.words) - bool(before) :] = placed
        elif after:
            result.words.append(after)
    return result
