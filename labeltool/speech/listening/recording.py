"""The contour of a recording of any length, and the stretches that cannot be listened to."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from labeltool.speech.audio import Audio
from labeltool.speech.listening.contour import (
    STEP,
    Contour,
    Flags,
    frame_at,
    measure_contour,
    runs,
)
from labeltool.tobi.tiers import Interval

STRETCH = 2000
"""Frames. A stretch is one to two times this long, enough to show a speaker's range and level."""
MARGIN = 30
SILENT_PEAK = 2e-4
"""A few steps of 16-bit audio."""
LEAST_VOICED = 0.08
"""Whisper stays below this share of clearly periodic frames; a creaky voice is well above it."""
MOST_CLIPPED = 0.007
"""The share of samples at either limit. A few clipped peaks do no harm."""


@dataclass(frozen=True, slots=True)
class Fault:
    """A stretch of the recording that tells nothing about tones."""

    start: float
    end: float
    cause: str
    """One of "silent", "whispered" and "clipped"."""


def measure_recording(audio: Audio, words: Sequence[Interval]) -> tuple[Contour, list[Fault]]:
    """Only one stretch of samples is in memory at a time; an hour's contour takes 7 MB."""
    count = max(1, frame_at(audio.duration))
    spoken = np.zeros(count, dtype=bool)
    for word in words:
        spoken[frame_at(word.start) : frame_at(word.end)] = True
    contour, faults = Contour.silence(count), []
    for first, stop in _stretches(spoken):
        samples = audio.read(round(first * STEP * audio.rate), round(stop * STEP * audio.rate))
        part = measure_contour(samples, audio.rate, spoken[first:stop])
        if cause := _fault(samples, part, spoken[first:stop]):
            faults.append(Fault(first * STEP, stop * STEP, cause))
        else:
            contour.paste(first, part)
    if words and words[-1].middle >= audio.duration:
        faults.append(Fault(audio.duration, words[-1].end, "silent"))
    return contour, faults


def _stretches(spoken: Flags) -> Iterator[tuple[int, int]]:
    """Cover the spoken frames, cutting in the longest pause that is in reach."""
    frames = np.flatnonzero(spoken)
    position = 0
    while (index := np.searchsorted(frames, position)) < len(frames):
        first = max(position, int(frames[index]) - MARGIN)
        position = min(len(spoken), int(frames[-1]) + MARGIN)
        if position - first > 2.5 * STRETCH:
            pauses = runs(~spoken[first + STRETCH : first + 2 * STRETCH])
            start, stop = max(pauses, key=lambda p: p[1] - p[0], default=(STRETCH, STRETCH))
            position = first + STRETCH + min((start + stop) // 2, start + MARGIN)
        yield first, position


def _fault(samples: np.ndarray, contour: Contour, spoken: Flags) -> str:
    in_words = spoken[np.arange(len(samples)) * len(spoken) // max(1, len(samples))]
    speech = samples[in_words]
    if not len(speech) or np.ptp(speech) < 2 * SILENT_PEAK:
        return "silent"
    if _is_clipped(speech) or _is_clipped(-speech):
        return "clipped"
    steady = np.ptp(np.percentile(contour.loudness[spoken], [10, 98])) < 5
    if contour.periodic.sum() < LEAST_VOICED * (spoken & contour.sounding).sum() + 1:
        return "silent" if steady else "whispered"
    heard = contour.pitch[spoken & np.isfinite(contour.pitch)]
    hum = steady and (not len(heard) or np.ptp(np.percentile(heard, [10, 90])) < 0.3)
    return "silent" if hum else ""


def _is_clipped(samples: np.ndarray) -> bool:
    """Whether samples pile up near the top, even after resampling or a change of volume."""
    ceiling = np.percentile(samples, 99.9)
    if ceiling <= SILENT_PEAK:
        return False
    loud = samples[samples > 0.6 * ceiling]
    for level in ceiling * np.linspace(0.8, 1.0, 9):
        piled = np.count_nonzero((loud >= 0.95 * level) & (loud <= 1.01 * level))
        below = np.count_nonzero((loud >= 0.75 * level) & (loud < 0.95 * level))
        if piled > max(MOST_CLIPPED * len(samples), 1.2 * below):
            return True
    return False
