"""What is known so far of a recording's waveform, f0 and spectrogram, and what to measure next.

The window has the measuring done in another process, since Praat's code holds Python's lock.
Times are in seconds.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from pathlib import Path
from typing import Any

import numpy as np

from labeltool.corpus.pitch import Tracking, tracking_for
from labeltool.corpus.pitch_options import PitchOptions
from labeltool.speech import envelope, intensity, pitch, spectrogram
from labeltool.speech.audio import Audio, open_audio
from labeltool.speech.pitch import TIME_STEP, PitchRange, PitchTrack
from labeltool.speech.pitch.repairs import repaired
from labeltool.speech.spectrogram import NARROW, WIDE, Band, Spectrogram
from labeltool.tobi.tiers import Interval
from labeltool.tobi.transcription import Speaker, Transcription

PITCH_TILE_SECONDS = 10
_WIDE_SECONDS = 30
"""f0 cannot keep up with a longer view as it scrolls, and trying would slow every frame."""
_AT_ONCE = 2
"""So few waveform tiles are quicker to read on the spot than to wait for."""

_PitchTile = tuple[PitchTrack, np.ndarray, np.ndarray]
"""The f0 as tracked, the f0 as repaired, and the decibels."""


@dataclass(frozen=True, slots=True)
class Measurement:
    """``measure`` can run in any process; ``store`` takes its result."""

    measure: Callable[[], Any]
    store: Callable[[Any], None]


@dataclass(frozen=True, slots=True)
class VisibleRange:
    """What a picture shows, over how many columns of pixels."""

    start: float
    end: float
    columns: int
    band: Band | None
    """None where there is no spectrogram."""


class Analysis:
    """``f0`` (repaired, in hertz), ``tracked_f0`` and ``decibels`` have a value for each of
    ``times``, which is NaN until it is measured."""

    def __init__(self, audio: Audio, given: PitchOptions | None = None) -> None:
        """What is ``given`` overrides the choices of the file and its corpus."""
        self.audio = audio
        self.envelope = envelope.Envelope(audio)
        self.spectrograms = {band: Spectrogram(audio.duration) for band in (WIDE, NARROW)}
        self.times = (np.arange(int(audio.duration / TIME_STEP) + 2) + 0.5) * TIME_STEP
        self.f0, self.tracked_f0, self.decibels = np.full((3, len(self.times)), np.nan, np.float32)
        self.tracking: Tracking | None = None
        self.repairs: list[Interval] = []
        self.version = 0
        """Grows whenever something new is known."""
        self._source = (audio.path, audio.channel, audio.path.stat().st_mtime_ns)
        self._given, self._part = given, Transcription(0.0, audio.duration)
        self._voice: object = "", None, None
        self._is_voice_known = False
        self._is_tracked = np.zeros(math.ceil(audio.duration / PITCH_TILE_SECONDS), bool)
        self._tracked_at = np.zeros(len(self._is_tracked), int)

    def is_of(self, path: Path, channel: int | None) -> bool:
        return self._source == (path, channel, path.stat().st_mtime_ns)

    @property
    def pitch_range(self) -> PitchRange | None:
        return self.tracking.range if self.tracking else None

    def follow(self, part: Transcription) -> None:
        """Take over a speaker's pitch range, method and repairs. What they change is measured
        again, and until then the old values stay."""
        speaker, method = part.speaker, part.settings.get("pitch_method")
        if (speaker.name, speaker.pitch_range, method) != self._voice:
            self._voice = speaker.name, speaker.pitch_range, method
            # The worker needs no labels, and the words only to tell one speaker from another.
            sent = Speaker(speaker.name, pitch_range=speaker.pitch_range)
            sent.words.items = list(speaker.words.items) if speaker.name else []
            self._part = replace(part, speakers=[sent], others=[])
            self._is_voice_known = False
        if (repairs := speaker.pitch_repairs.items) != self.repairs:
            for changed in set(repairs) ^ set(self.repairs):
                tiles = _pitch_tiles(changed.start, changed.end)
                self._is_tracked[tiles.start : tiles.stop] = False
            self.repairs = list(repairs)

    def pitch_version(self, start: float, end: float) -> int:
        """Changes whenever the f0 of a stretch does."""
        tiles = _pitch_tiles(start, end)
        return int(self._tracked_at[tiles.start : tiles.stop].max(initial=0))

    def frames(self, start: float, end: float, step: int = 1) -> slice:
        """Every ``step``-th frame of a stretch: the same ones wherever the stretch begins."""
        first, stop = np.searchsorted(self.times, (start, end))
        return slice(first - first % step, stop, step)

    def pitch(self, start: float, end: float) -> PitchTrack:
        frames = self.frames(start, end)
        return PitchTrack(self.times[frames], self.f0[frames])

    def f0_at(self, time: float) -> float | None:
        return _value_at(self.f0, time)

    def decibels_at(self, time: float) -> float | None:
        return _value_at(self.decibels, time)

    def outline(self, start: float, end: float, columns: int) -> np.ndarray:
        """The lowest and highest sample in each column, as shares of the file's peak."""
        tiles = self.envelope.tiles(start, end)
        if len(tiles) <= _AT_ONCE:
            for tile in (tile for tile in tiles if not self.envelope.measured[tile]):
                self.envelope.put(tile, envelope.measure(self.audio, tile))
        return self.envelope.outline(start, end, columns) / self.envelope.peak

    def missing(self, visible: VisibleRange, *, quick: bool = False) -> Measurement | None:
        """What a picture lacks most. What is ``quick`` leaves out the f0 of a wide one."""
        return next(self._all_missing(visible, quick), None)

    def missing_nearby(self, visible: VisibleRange, *, quick: bool = False) -> Measurement | None:
        """What scrolling will want: the neighbouring screens, then, unless ``quick``, the rest."""
        start, end = visible.start, visible.end
        ranges = [
            replace(visible, start=start + by, end=end + by) for by in (end - start, start - end)
        ]
        ranges += [VisibleRange(0, self.audio.duration, 1, None)] * (not quick)
        return next(filter(None, (self.missing(r, quick=quick) for r in ranges)), None)

    def complete(self, visible: VisibleRange) -> None:
        """Measure here and now all that a picture lacks."""
        while missing := self.missing(visible):
            missing.store(missing.measure())

    def _all_missing(self, visible: VisibleRange, quick: bool) -> Iterator[Measurement]:
        if not self._is_voice_known:
            put = partial(self._put_tracking, self._voice)
            yield self._measurement(put, tracking_for, self._part, self._given)
        tiles = self.envelope.tiles(visible.start, visible.end)
        if (tile := _first_open(self.envelope.measured, tiles)) is not None:
            yield self._measurement(partial(self.envelope.put, tile), envelope.measure, tile)
        tiles = _pitch_tiles(visible.start, visible.end)
        waits = quick and visible.end - visible.start > _WIDE_SECONDS
        both = [None if waits else self._missing_pitch(tiles), self._missing_spectrogram(visible)]
        # f0 matters more, unless there is so much of it that the spectrogram would wait long.
        yield from filter(None, both if len(tiles) <= 3 else both[::-1])

    def _missing_pitch(self, tiles: range) -> Measurement | None:
        if (tile := _first_open(self._is_tracked, tiles)) is None:
            return None
        used = self.tracking, self.repairs
        return self._measurement(partial(self._put_f0, used, tile), _pitch_tile, tile, *used)

    def _missing_spectrogram(self, visible: VisibleRange) -> Measurement | None:
        if visible.band is None:
            return None
        tiles = self.spectrograms[visible.band]
        if (key := tiles.missing(visible.start, visible.end, visible.columns)) is None:
            return None
        return self._measurement(partial(tiles.put, key), spectrogram.measure, key, visible.band)

    def _measurement(
        self, put: Callable[[Any], None], function: Callable[..., Any], *arguments: Any
    ) -> Measurement:
        def store(result: Any) -> None:
            put(result)
            self.version += 1

        return Measurement(partial(_measure, self._source, function, *arguments), store)

    def _put_tracking(self, voice: object, new: Tracking) -> None:
        if voice == self._voice:
            old, self.tracking, self._is_voice_known = self.tracking, new, True
            if old and (old.range, old.method) != (new.range, new.method):
                self._is_tracked[:] = False

    def _put_f0(self, used: tuple[object, object], tile: int, result: _PitchTile) -> None:
        if used[0] is self.tracking and used[1] is self.repairs:
            track, f0, decibels = result
            frames = (track.times / TIME_STEP + 1e-4).astype(int)
            self.times[frames], self.tracked_f0[frames], self.f0[frames] = track.times, track.f0, f0
            first = round(tile * PITCH_TILE_SECONDS / TIME_STEP)
            self.decibels[first : first + len(decibels)] = decibels
            self._is_tracked[tile], self._tracked_at[tile] = True, self.version + 1


def _pitch_tiles(start: float, end: float) -> range:
    first, last = (int(max(time, 0) / PITCH_TILE_SECONDS) for time in (start, end))
    return range(first, last + 1)


def _pitch_tile(audio: Audio, tile: int, tracking: Tracking, repairs: list[Interval]) -> _PitchTile:
    span = tile * PITCH_TILE_SECONDS, (tile + 1) * PITCH_TILE_SECONDS
    track = pitch.track(audio, tracking.range, *span, method=tracking.method)
    f0 = repaired(track, repairs, audio, tracking.range).f0
    return track, f0, intensity.track(audio, *span)[1]


def _value_at(values: np.ndarray, time: float) -> float | None:
    value = float(values[min(max(int(time / TIME_STEP), 0), len(values) - 1)])
    return None if math.isnan(value) else value


def _first_open(done: np.ndarray, among: range) -> int | None:
    still_open = np.flatnonzero(~done[among.start : among.stop])
    return among.start + int(still_open[0]) if len(still_open) else None


def _measure(
    source: tuple[Path, int | None, int], function: Callable[..., Any], *arguments: Any
) -> Any:
    return function(_opened(*source), *arguments)


@lru_cache(maxsize=2)
def _opened(path: Path, channel: int | None, _modified: int) -> Audio:
    return open_audio(path, channel)
