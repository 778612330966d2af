"""A spectrogram in tiles, at a time step that doubles from level to level."""

import math
from collections import OrderedDict
from dataclasses import dataclass

import numpy as np

from labeltool.speech.audio import Audio

BINS = 128
COLUMNS = 256
STEPS_PER_DB = 2
"""A value of 255 is a full-scale sine at 1 kHz; each step below is half a decibel."""
_FINEST_STEP = 0.001
_KEPT_TILES = 600

Key = tuple[int, int]
"""A tile's level, and its place in that level."""


@dataclass(frozen=True, slots=True)
class Band:
    """The length of the Hann window in seconds, and the highest frequency shown in hertz."""

    window: float
    top: float


WIDE = Band(0.008, 5000)
"""Shows formants and glottal pulses."""
NARROW = Band(0.045, 2000)
"""Shows the harmonics, against which f0 can be checked."""


def _step(level: int) -> float:
    return _FINEST_STEP * 2.0**level


def measure(audio: Audio, key: Key, band: Band = WIDE) -> np.ndarray:
    """One tile: a row of ``BINS`` bytes for each column, the lowest frequency first."""
    level, place = key
    size = round(band.window * audio.rate)
    times = (place * COLUMNS + np.arange(COLUMNS) + 0.5) * _step(level)
    starts = np.round(times * audio.rate).astype(int) - size // 2
    starts = starts.clip(0, max(audio.frames - size, 0))[times < audio.duration]
    frames = np.zeros((COLUMNS, size), np.float32)
    if len(starts) and audio.frames >= size:
        if _step(level) > 0.1:  # Reading the samples between the columns would take longer.
            frames[: len(starts)] = [audio.read(at, at + size) for at in starts]
        else:
            samples = audio.read(starts[0], starts[-1] + size)
            frames[: len(starts)] = samples[(starts - starts[0])[:, None] + np.arange(size)]
    window = np.hanning(size)
    length = max(size, round(audio.rate * BINS / band.top))
    spectrum = np.abs(np.fft.rfft(frames * window, length)[:, :BINS]) * 2 / window.sum()
    emphasis = np.maximum(np.arange(spectrum.shape[1]) * band.top / BINS, 200) / 1000
    values = 255 + STEPS_PER_DB * 20 * np.log10(spectrum * emphasis + 1e-9)
    return np.pad(values.clip(0, 255), ((0, 0), (0, BINS - values.shape[1]))).astype(np.uint8)


class Spectrogram:
    """The tiles used last. Where one is missing, a neighbouring level stands in."""

    def __init__(self, duration: float) -> None:
        self._duration = duration
        self.version = 0
        self._tiles: OrderedDict[Key, np.ndarray] = OrderedDict()
        self._put_at: dict[Key, int] = {}

    def put(self, key: Key, tile: np.ndarray) -> None:
        self._tiles[key] = tile
        self.version += 1
        self._put_at[key] = self.version
        if len(self._tiles) > _KEPT_TILES:
            del self._put_at[self._tiles.popitem(last=False)[0]]

    def missing(self, start: float, end: float, columns: int) -> Key | None:
        return next((k for k in self._keys(start, end, columns) if k not in self._tiles), None)

    def version_of(self, start: float, end: float, columns: int) -> int:
        """What ``version`` was when the last tile of a picture came, or 0 while it lacks one."""
        versions = [self._put_at.get(key, 0) for key in self._keys(start, end, columns)]
        return max(versions) if all(versions) else 0

    def _keys(self, start: float, end: float, columns: int) -> list[Key]:
        level = _level(start, end, columns)
        first, last = (
            int(min(max(time, 0), self._duration) / (_step(level) * COLUMNS))
            for time in (start, end)
        )
        return [(level, place) for place in range(first, last + 1)]

    def picture(self, start: float, end: float, columns: int) -> np.ndarray:
        """``BINS`` rows of ``columns`` bytes, the highest frequency first."""
        times = start + (np.arange(columns) + 0.5) * (end - start) / columns
        picture = np.zeros((columns, BINS), np.uint8)
        wanted = (times >= 0) & (times < self._duration)
        best = _level(start, end, columns)
        for level in (best + offset for offset in (0, -1, 1, 2, -2, 3, 4)):
            if not wanted.any():
                break
            places, rows = np.divmod((times / _step(level)).astype(int), COLUMNS)
            for place in range(places[0], places[-1] + 1):
                if (tile := self._tiles.get((level, place))) is not None:
                    self._tiles.move_to_end((level, place))
                    here = wanted & (places == place)
                    picture[here] = tile[rows[here]]
                    wanted &= ~here
        return np.ascontiguousarray(picture.T[::-1])


def column_seconds(start: float, end: float, columns: int) -> float:
    """The time step of the tiles that suit a picture of so many columns."""
    return _step(_level(start, end, columns))


def _level(start: float, end: float, columns: int) -> int:
    return max(0, round(math.log2((end - start) / columns / _FINEST_STEP)))
