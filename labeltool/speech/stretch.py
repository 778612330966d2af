"""A stretch of a recording as blocks to play, if wanted slower at the same pitch.

Slowing is waveform-similarity overlap-add (Verhelst and Roelands 1993).
"""

from collections.abc import Iterator

import numpy as np

from labeltool.speech.audio import Audio

_HOP_SECONDS = 0.015
_SEARCH_SECONDS = 0.008
_FADE_SECONDS = 0.003
_READ_SECONDS = 0.5


def blocks(audio: Audio, start: float, end: float, speed: float = 1.0) -> Iterator[np.ndarray]:
    """Mono samples at the recording's rate, read as they are asked for."""
    first, stop = max(0, round(start * audio.rate)), min(audio.frames, round(end * audio.rate))
    plain = _faded(audio, first, stop)
    return plain if speed == 1 else _slowed(plain, audio.rate, stop - first, speed)


def _faded(audio: Audio, first: int, stop: int) -> Iterator[np.ndarray]:
    """A cut in mid-wave would click."""
    size = round(_READ_SECONDS * audio.rate)
    for at in range(first, stop, size):
        places = np.arange(at, min(at + size, stop))
        gain = np.minimum(places - first, stop - places) / (_FADE_SECONDS * audio.rate)
        yield audio.read(at, at + len(places)) * gain.clip(0, 1).astype(np.float32)


def _slowed(
    source: Iterator[np.ndarray], rate: int, frames: int, speed: float
) -> Iterator[np.ndarray]:
    hop, search = round(_HOP_SECONDS * rate), round(_SEARCH_SECONDS * rate)
    rise = (np.sin(np.linspace(0, np.pi / 2, hop, endpoint=False)) ** 2).astype(np.float32)
    silence = np.zeros(2 * (hop + search), np.float32)
    held, dropped = silence[:search], 0
    follows = None
    for step in range(max(1, round(frames / speed / hop))):
        at = round(step * hop * speed)
        held, dropped = held[at - dropped :], at
        while len(held) < len(silence):
            held = np.concatenate([held, next(source, silence)])
        if follows is None:
            shift, follows = search, held[search : search + hop]
        else:
            shift = int(np.correlate(held[: hop + 2 * search], follows).argmax())
        yield follows * (1 - rise) + held[shift : shift + hop] * rise
        follows = held[shift + hop : shift + 2 * hop]
