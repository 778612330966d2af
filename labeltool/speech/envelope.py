"""The outline of a waveform at any zoom, in time that does not depend on its length."""

import numpy as np

from labeltool.speech.audio import Audio

BLOCK = 32
"""Samples in one entry of the finest level."""
TILE = 1 << 19
"""Samples that are measured at a time."""
_STEP = 8
_LEVELS = 5


def measure(audio: Audio, tile: int) -> np.ndarray:
    """The lowest and highest sample of each block in a tile, as two rows."""
    samples = audio.read(tile * TILE, (tile + 1) * TILE)
    return _extremes(samples, samples, np.arange(0, len(samples), BLOCK))


def _extremes(low: np.ndarray, high: np.ndarray, starts: np.ndarray) -> np.ndarray:
    return np.stack([np.minimum.reduceat(low, starts), np.maximum.reduceat(high, starts)])


class Envelope:
    """A pyramid of extremes that fills tile by tile. What is not yet measured reads as silence."""

    def __init__(self, audio: Audio) -> None:
        self.audio = audio
        self.measured = np.zeros(-(-audio.frames // TILE), bool)
        self.peak = 1e-4
        sizes = (len(self.measured) * TILE // (BLOCK * _STEP**level) for level in range(_LEVELS))
        self._levels = [np.zeros((2, size), np.float32) for size in sizes]

    def put(self, tile: int, extremes: np.ndarray) -> None:
        self.measured[tile] = True
        self.peak = max(self.peak, float(np.abs(extremes).max()))
        for level in self._levels:
            at = tile * (level.shape[1] // len(self.measured))
            level[:, at : at + extremes.shape[1]] = extremes
            extremes = _extremes(extremes[0], extremes[1], np.arange(0, extremes.shape[1], _STEP))

    def tiles(self, start: float, end: float) -> range:
        first, last = (int(max(time, 0) * self.audio.rate) // TILE for time in (start, end))
        return range(first, min(last + 1, len(self.measured)))

    def outline(self, start: float, end: float, columns: int) -> np.ndarray:
        """The lowest and highest sample in each column, as two rows."""
        edges = np.linspace(start, end, columns + 1) * self.audio.rate
        per_column = edges[1] - edges[0]
        if per_column < BLOCK:
            first = max(0, int(edges[0]))
            low = high = self.audio.read(first, int(edges[-1]) + 2)
            places = edges - first
        else:
            depth = min(int(np.log(per_column / BLOCK) / np.log(_STEP)), _LEVELS - 1)
            places = edges / (BLOCK * _STEP**depth)
            first = max(0, int(places[0]))
            low, high = self._levels[depth][:, first : max(int(places[-1]) + 1, 0)]
            places -= first
        outline = np.zeros((2, columns), np.float32)
        inside = (places[:-1] >= 0) & (places[:-1] < len(low))
        if inside.any():
            outline[:, inside] = _extremes(low, high, places[:-1][inside].astype(int))
        return outline
