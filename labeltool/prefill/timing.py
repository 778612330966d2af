"""Timed words from an English transcript, and the places where it does not fit the audio."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

from labeltool.errors import LabeltoolError, Progress, Warn
from labeltool.prefill.matching import separate_dashes
from labeltool.prefill.phones import UNPRONOUNCEABLE, Phones, for_aligner, ways_to_say
from labeltool.speech.alignment.features import FRAME_RATE, frame_count
from labeltool.speech.alignment.transcript import Alignment, Misfit, align
from labeltool.speech.alignment.words import Placed, Pronunciations, force, mean_fit
from labeltool.speech.audio import Audio
from labeltool.tobi.tiers import Interval, Point
from predictors.text.en import in_dictionary, spell_out

_DOUBTFUL_FIT = -4.0
_DOUBTFUL_GUESS = -2.5
_LEAST_EVIDENCE = 40.0  # a word must lose this much in all, or short ones would often be marked
_MOST_WARNINGS = 8
_SHORT_STRETCH = 30.0
_QUOTED_WORDS = 6


@dataclass(frozen=True, slots=True)
class Timed:
    words: list[Interval]
    phones: Phones
    comments: list[Point]


def spoken_words(text: str) -> list[str]:
    """Numbers and abbreviations spelled out, without punctuation; other words as they are typed."""
    tokens = separate_dashes(text).split()
    labels = []
    for token, spoken in zip(tokens, spell_out(tokens), strict=True):
        token = token.replace("’", "'")
        for said in spoken:
            typed = re.search(rf"(?<![^\W_]){re.escape(said)}(?![^\W_])", token, re.IGNORECASE)
            labels.append(typed[0] if typed else said)
    return labels


def align_text(audio: Audio, text: str, source: str, progress: Progress, warn: Warn) -> Timed:
    """Words that are not in the audio are left out, and speech without words is left empty."""
    labels = spoken_words(text)
    ways = [for_aligner(ways_to_say([label])) for label in labels]
    if not labels:
        raise LabeltoolError(f"{source}: there are no words in it; write down what is said.")
    if 2 * ways.count(UNPRONOUNCEABLE) > len(ways) + sum(w.lower() in ("a", "uh") for w in labels):
        raise LabeltoolError(
            f"{source}: this is not English, the only language that can be aligned; "
            "give timed words in a TextGrid, and the language."
        )
    alignment = align(audio, ways, progress)
    if not alignment.words:
        raise LabeltoolError(_no_fit(audio, source, labels, alignment))
    notes = {word.index: _doubt(word, labels[word.index]) for word in alignment.words}
    comments = {(w.start + w.end) / 2: notes[w.index] for w in alignment.words if notes[w.index]}
    reports = []
    for misfit in alignment.misfits:
        problem, remedy = _describe(misfit, labels)
        comments[misfit.start] = problem
        before = labels[max(0, misfit.words.start - 3) : misfit.words.start]
        after = f", after “{' '.join(before)}”" if before else ""
        reports.append(
            f"{source} stops fitting {audio.path.name} at {misfit.start:.2f} s{after}: "
            f"{problem}; {remedy}."
        )
    for report in reports[:_MOST_WARNINGS]:
        warn(report)
    if len(reports) > _MOST_WARNINGS:
        more = len(reports) - _MOST_WARNINGS
        warn(f"{source} does not fit in {more} more places; see the comments tier.")
    if reports and audio.channels > 1 and audio.channel is None:
        warn(f"{audio.path}: its channels were mixed; if they hold different speakers, choose one.")
    reported = {index for misfit in alignment.misfits for index in misfit.words}
    if doubtful := [w for w in alignment.words if notes[w.index] and w.index not in reported]:
        first = doubtful[0]
        warn(
            f"{source}: {len(doubtful)} of the words may be wrong or misplaced, first "
            f"“{labels[first.index]}” at {first.start:.2f} s; see the comments tier."
        )
    points = [Point(time, note, default=True) for time, note in sorted(comments.items())]
    return _timed(alignment.words, labels, points)


def _timed(placed: list[Placed], labels: Sequence[str], comments: list[Point]) -> Timed:
    words = [Interval(word.start, word.end, labels[word.index]) for word in placed]
    return Timed(words, [word.phones for word in placed], comments)


def _quoted(labels: Sequence[str]) -> str:
    return f"“{' '.join(labels[:_QUOTED_WORDS])}{' …' * (len(labels) > _QUOTED_WORDS)}”"


def _no_fit(audio: Audio, source: str, labels: list[str], alignment: Alignment) -> str:
    misfit = alignment.misfits[0]
    if not misfit.speech:
        return (
            f"{audio.path}: no speech was found from 0.00 s on, so {source} cannot be aligned; "
            "check the recording and its channel."
        )
    return (
        f"{source} does not fit {audio.path.name} from its first words, {_quoted(labels)}, at "
        f"{misfit.start:.2f} s; check that it is the transcript of this recording."
    )


def _doubt(word: Placed, label: str) -> str:
    if word.score < -_LEAST_EVIDENCE:
        if mean_fit([word]) < _DOUBTFUL_GUESS and not in_dictionary(label):
            return f"doubtful: the pronunciation of “{label}” was guessed and fits badly"
        if mean_fit([word]) < _DOUBTFUL_FIT:
            return f"doubtful: this does not sound like “{label}”"
    return ""


def _describe(misfit: Misfit, labels: list[str]) -> tuple[str, str]:
    """The problem, which is also the comment, and the remedy."""
    words = _quoted(labels[misfit.words.start : misfit.words.stop])
    speech = f"the speech up to {misfit.end:.2f} s"
    if misfit.forced:
        return f"doubtful: {words} does not match what is said", "check the words there"
    if not misfit.words:
        return f"{speech} is not in the transcript", "add its words and align again"
    count = f" ({len(misfit.words)} words)" * (len(misfit.words) > _QUOTED_WORDS)
    problem = f"{words}{count} was not heard and is left out"
    if misfit.speech:
        problem += f", and {speech} has no words"
    return problem, "correct the transcript and align again"


def align_stretch(audio: Audio, start: float, end: float, labels: Sequence[str]) -> Timed:
    """Place every one of the words between two times, or raise."""
    ways: list[Pronunciations] = [for_aligner(ways_to_say(said)) for said in spell_out(labels)]
    first = max(0, math.ceil(round(start * FRAME_RATE, 6)))
    stop = min(frame_count(audio), int(round(end * FRAME_RATE, 6)))
    where = f"{audio.path}: between {start:.2f} and {end:.2f} s"
    if end - start <= _SHORT_STRETCH:
        placed = force(audio, first, stop, ways)
    else:
        alignment = align(audio, ways, frames=range(first, stop))
        placed = alignment.words
        if lost := next((m for m in alignment.misfits if m.words and not m.forced), None):
            raise LabeltoolError(
                f"{where}, {_quoted(labels[lost.words.start : lost.words.stop])} was not heard "
                f"at {lost.start:.2f} s; correct the words or align a shorter stretch."
            )
    if not placed:
        raise LabeltoolError(f"{where} there is no room for {_quoted(labels)}; select more audio.")
    return _timed(placed, labels, [])
