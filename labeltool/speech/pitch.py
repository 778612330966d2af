"""f0 by Praat's autocorrelation method (Boersma 1993), in chunks that give Praat's own values."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from labeltool.errors import Progress, ignore
from labeltool.speech.audio import Audio

TIME_STEP = 0.01
_SILENCE_THRESHOLD = 0.03
_PERIODS_PER_WINDOW = 3
_CHUNK_SECONDS = 120
_MARGIN_SECONDS = 1  # lets the best path through the candidates settle
_SAMPLED_SECONDS = 12


@dataclass(frozen=True, slots=True)
class PitchRange:
    """In hertz."""

    floor: float = 75.0
    ceiling: float = 600.0


@dataclass(frozen=True, slots=True)
class PitchTrack:
    times: np.ndarray
    f0: np.ndarray
    """In hertz; NaN where unvoiced."""


def _analyse(
    samples: np.ndarray, rate: int, start: float, pitch_range: PitchRange, peak: float
) -> PitchTrack:
    import parselmouth

    if len(samples) <= rate * _PERIODS_PER_WINDOW / pitch_range.floor + 2:
        return PitchTrack(np.zeros(0), np.zeros(0))
    # Praat judges silence against the loudest sample it is given; make that the whole file's.
    own_peak = _peak(samples)
    pitch = parselmouth.Sound(samples.astype(np.float64), rate, start).to_pitch_ac(
        time_step=TIME_STEP,
        pitch_floor=pitch_range.floor,
        pitch_ceiling=pitch_range.ceiling,
        silence_threshold=_SILENCE_THRESHOLD * (max(1.0, peak / own_peak) if own_peak else 1.0),
    )
    f0 = pitch.selected_array["frequency"]
    return PitchTrack(pitch.xs(), np.where(f0 > 0, f0, np.nan))


def _peak(samples: np.ndarray) -> float:
    mean = float(samples.mean())
    return max(float(samples.max()) - mean, mean - float(samples.min()))


def _excerpts(audio: Audio, seconds: int) -> list[np.ndarray]:
    """All of a short recording, or single seconds spread evenly over a long one."""
    if audio.duration <= seconds:
        return [audio.read(0, audio.frames)]
    starts = np.linspace(0, audio.frames - audio.rate, seconds).astype(int)
    return [audio.read(start, start + audio.rate) for start in starts]


@lru_cache(maxsize=2)
def _sampled_peak(audio: Audio) -> float:
    return max(map(_peak, _excerpts(audio, 2 * _SAMPLED_SECONDS)))


def estimate_range(audio: Audio) -> PitchRange:
    """The speaker's range, from the quartiles of a first pass with a wide range.

    After De Looze and Hirst 2008, with an octave and more above the upper quartile, because
    question rises and emphatic peaks are just what a labeler needs to see.
    """
    step = max(1, audio.rate // 8000)  # block means are filter enough for a rough pass
    samples = np.concatenate(_excerpts(audio, _SAMPLED_SECONDS))
    samples = samples[: len(samples) // step * step].reshape(-1, step).mean(axis=1)
    f0 = _analyse(samples, round(audio.rate / step), 0.0, PitchRange(55.0, 700.0), 0.0).f0
    f0 = f0[~np.isnan(f0)]
    if len(f0) < 10:
        return PitchRange()
    lower, upper = np.percentile(f0, [25, 75])
    floor = np.clip(5 * math.floor(0.65 * lower / 5), 50, 160)
    ceiling = np.clip(10 * math.ceil(2.2 * upper / 10), 250, 900)
    return PitchRange(float(floor), float(ceiling))


def track(
    audio: Audio,
    pitch_range: PitchRange,
    start: float = 0.0,
    end: float | None = None,
    progress: Progress = ignore,
) -> PitchTrack:
    """The frames from ``start`` up to ``end``, at the times Praat gives them in the whole file.

    Praat centres its frames in the sound, so a chunk keeps them in place if whole seconds are
    taken off each end of the file. For a part of a long file the level of silence is judged from
    excerpts, so that the first view does not wait for the whole file to be read.
    """
    end = audio.duration if end is None else min(end, audio.duration)
    start = max(0.0, start)
    chunk = _CHUNK_SECONDS * audio.rate
    if start == 0 and end == audio.duration:
        peak = max(_peak(audio.read(at, at + chunk)) for at in range(0, audio.frames, chunk))
    else:
        peak = _sampled_peak(audio)
    times, f0 = [np.zeros(0)], [np.zeros(0)]
    while start < end:
        progress(start / end, "Tracking f0")
        stop = min(end, start + _CHUNK_SECONDS)
        first = max(0, math.floor(start) - _MARGIN_SECONDS)
        left_off = max(0, math.floor(audio.duration - stop) - _MARGIN_SECONDS)
        samples = audio.read(first * audio.rate, audio.frames - left_off * audio.rate)
        part = _analyse(samples, audio.rate, first, pitch_range, peak)
        rounded = part.times.round(7)  # so that a frame on a seam falls in just one chunk
        keep = (rounded >= round(start, 7)) & (rounded < round(stop, 7))
        times.append(part.times[keep])
        f0.append(part.f0[keep])
        start = stop
    return PitchTrack(np.concatenate(times), np.concatenate(f0))
