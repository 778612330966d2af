"""An f0 contour that can be trusted with tones, and the loudness that goes with it.

The track that the window draws shows what the tracker found. This one is for deciding: it is
measured below 1 kHz so that fricatives give no f0, within the speaker's own range, and whatever
still jumps by an octave is moved back or dropped. Creak has no f0 and is marked as creak.
"""

from dataclasses import dataclass, fields
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]

RATE = 8000
STEP = 0.01
WIDEST_RANGE = (60.0, 650.0)
"""In Hz: where any speaker's usual f0 is looked for."""
BELOW_MEDIAN, ABOVE_MEDIAN = 10.0, 17.0
"""In semitones: how far a speaker goes from their median. The halved median lies outside."""
FLOORS = (50.0, 125.0)
"""In Hz. The upper limit is for a short utterance whose only clear voice is one high peak."""
VOICE_DEPTH = 30.0
"""In dB: how far below the loud vowels a frame may be and still carry a tone."""
CREAK_DEPTH = 18.0
JUMP = 2.5
"""In semitones from one frame to the next: faster than a larynx moves."""
SHORTEST_RUN = 3
TURN_PAUSE, LEAST_TURN = 15, 50
"""In frames: the pause at which the speaker may change, and the voice that shows a register."""
VOICE_GAP = 5.0
"""In semitones: turns on either side of such a gap are taken for two speakers'."""


@dataclass(frozen=True, slots=True)
class Contour:
    """One value every ``STEP`` seconds."""

    pitch: Floats
    """Semitones from the speaker's median; NaN where there is no usable f0."""
    loudness: Floats
    """Of the vowel band, in dB from the loud vowels."""
    creak: Flags
    sounding: Flags
    """False in silence."""
    periodic: Flags
    """Where the first, strict pass found voice. Whisper has next to none."""

    @classmethod
    def silence(cls, count: int) -> "Contour":
        flags = (np.zeros(count, dtype=bool) for _ in range(3))
        return cls(np.full(count, np.nan), np.full(count, -60.0), *flags)

    def paste(self, first: int, part: "Contour") -> None:
        for field in fields(self):
            values = getattr(part, field.name)
            getattr(self, field.name)[first : first + len(values)] = values


def frame_at(time: float) -> int:
    return max(0, round(time / STEP))


def measure_contour(samples: NDArray[np.floating], rate: int, spoken: Flags) -> Contour:
    """Analyse a stretch of speech. Each voice is measured on its own frames among ``spoken``."""
    analysis = _Analysis(samples, rate, len(spoken))
    whole = analysis.contour(spoken)
    higher = _higher_voice(np.where(whole.periodic, analysis.rough, np.nan), spoken)
    if higher is None:
        return whole
    low, high = analysis.contour(spoken & ~higher), analysis.contour(spoken & higher)
    names = (field.name for field in fields(Contour))
    return Contour(*(np.where(higher, getattr(high, name), getattr(low, name)) for name in names))


class _Analysis:
    """What is the same whoever speaks: levels in three bands, and f0 over the widest range."""

    def __init__(self, samples: NDArray[np.floating], rate: int, count: int) -> None:
        import soxr

        sound = soxr.resample(np.asarray(samples, dtype=np.float64), rate, RATE)
        size = max(RATE // 4, round(count * STEP * RATE))
        sound = np.pad(sound, (0, max(0, size - len(sound))))
        bands = _bands(sound, (70, 900), (300, 2500), (2500, 4000))
        self.voice = bands[0]
        self.levels = [_level(band, count) for band in bands]
        self.rough, self.strength = _track(self.voice, count, *WIDEST_RANGE, voicing=0.55)

    def contour(self, spoken: Flags) -> Contour:
        voice_db, vowel_db, hiss_db = self.levels
        depth = voice_db - np.percentile(voice_db[spoken], 98)
        loudness = vowel_db - np.percentile(vowel_db[spoken], 98)
        # Mains hum has an f0 too, so a tone must also stand out from the quietest frames.
        noise = np.clip(np.percentile(depth, 2) + 3, -VOICE_DEPTH, -CREAK_DEPTH)
        audible = (depth > noise) & (voice_db > hiss_db - 3)

        clear = np.where(spoken & audible & (self.strength > 0.75), self.rough, np.nan)
        periodic = np.zeros(len(spoken), dtype=bool)
        for first, stop in _smooth_pieces(12 * np.log2(clear), SHORTEST_RUN + 1):
            periodic[first:stop] = self.strength[first:stop].max() > 0.88
        pitch = np.full(len(spoken), np.nan)
        if periodic.any():
            usual = _weighted_median(clear[periodic], self.strength[periodic] ** 4)
            floor = float(np.clip(usual * 2 ** (-BELOW_MEDIAN / 12), *FLOORS))
            ceiling = usual * 2 ** (ABOVE_MEDIAN / 12)
            f0, strength = _track(self.voice, len(spoken), floor, ceiling, voicing=0.5)
            pitch = np.where(audible, 12 * np.log2(f0 / usual), np.nan)
            pitch = mend_octaves(pitch, strength * np.clip(1.3 + depth / VOICE_DEPTH, 0, 1))
        if (own := spoken & np.isfinite(pitch)).any():
            pitch -= np.median(pitch[own])

        vocalic = (depth > -CREAK_DEPTH) & (loudness > -CREAK_DEPTH) & (vowel_db > hiss_db + 3)
        creak = _long_runs(vocalic & np.isnan(pitch), 5)
        total = np.maximum.reduce(self.levels)
        quiet, loud = np.percentile(total, 3), np.percentile(total[spoken], 98)
        sounding = total > np.clip(quiet + 6, loud - 42, loud - 25)
        return Contour(pitch, loudness, creak, sounding, periodic)


def _higher_voice(f0: Floats, spoken: Flags) -> Flags | None:
    """The turns of the higher of two speakers, if the turns fall into two distant registers."""
    pauses = [(a + b) // 2 for a, b in runs(~spoken) if b - a >= TURN_PAUSE]
    turns = []
    for first, stop in pairwise([0, *pauses, len(spoken)]):
        if len(voiced := f0[first:stop][np.isfinite(f0[first:stop])]):
            turns.append((12 * float(np.log2(np.median(voiced))), len(voiced), first, stop))
    long = sorted(turn for turn in turns if turn[1] >= LEAST_TURN)
    gaps = [(high[0] - low[0], (high[0] + low[0]) / 2) for low, high in pairwise(long)]
    gap, border = max(gaps, default=(0.0, 0.0))
    if gap < VOICE_GAP:
        return None
    higher = np.zeros(len(spoken), dtype=bool)
    for height, _, first, stop in turns:
        higher[first:stop] = height > border
    return higher


def runs(flags: Flags) -> list[tuple[int, int]]:
    """Start and stop of each stretch of true values."""
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False)).tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))


def mend_octaves(pitch: Floats, trust: Floats) -> Floats:
    """Keep, drop or move by an octave each smooth piece, whichever makes the likeliest line.

    Changing a piece costs more the longer and clearer it is. A step between neighbours costs
    what exceeds the speed of a voice, so a steep question rise across a consonant survives.
    """
    pieces = _smooth_pieces(pitch, SHORTEST_RUN)
    costs = np.array([0.0] + [np.nansum(trust[a:b] ** 2) for a, b in pieces]).cumsum()
    # A state is a kept piece with its shift: (cost, piece, shift, the state before).
    states: list[tuple[float, int, float, int]] = [(0.0, -1, 0.0, -1)]
    for index, (first, stop) in enumerate(pieces):
        weight = costs[index + 1] - costs[index]
        height = float(np.median(pitch[first:stop]))
        earlier = range(max(0, len(states) - 15), len(states))
        # A tracker halves f0 more often than it doubles it.
        for shift, price in ((0.0, 0.0), (12.0, 0.5 + 0.8 * weight), (-12.0, 0.5 + 1.3 * weight)):
            outside = max(0.0, -10 - (height + shift), height + shift - 15)
            own = price + 0.4 * weight * outside
            options = []
            for back in earlier:
                cost, piece, moved, _ = states[back]
                cost += own + costs[index] - costs[piece + 1]
                if piece >= 0:
                    last = pieces[piece][1] - 1
                    step = abs(pitch[first] + shift - pitch[last] - moved)
                    cost += 2.0 * max(0.0, step - 3.0 - 55 * STEP * (first - last))
                options.append((cost, index, shift, back))
            states.append(min(options))
    best = min(range(len(states)), key=lambda s: states[s][0] - costs[states[s][1] + 1])
    mended = np.full(len(pitch), np.nan)
    while best > 0:
        _, piece, shift, best = states[best]
        first, stop = pieces[piece]
        padded = np.pad(pitch[first:stop], 1, mode="edge")
        mended[first:stop] = np.convolve(padded, [0.25, 0.5, 0.25], "valid") + shift
    return mended


def _smooth_pieces(pitch: Floats, shortest: int) -> list[tuple[int, int]]:
    pieces = []
    for first, stop in runs(np.isfinite(pitch)):
        jumps = first + 1 + np.flatnonzero(np.abs(np.diff(pitch[first:stop])) > JUMP)
        pieces += [(a, b) for a, b in pairwise([first, *jumps, stop]) if b - a >= shortest]
    return pieces


def _long_runs(flags: Flags, shortest: int) -> Flags:
    kept = np.zeros(len(flags), dtype=bool)
    for first, stop in runs(flags):
        kept[first:stop] = stop - first >= shortest
    return kept


def _bands(sound: Floats, *bands: tuple[float, float]) -> list[Floats]:
    """The sound through band-pass filters with gentle slopes and no delay."""
    size = -(-(len(sound) + 400) // 4096) * 4096
    spectrum = np.fft.rfft(sound - sound.mean(), size)
    hertz = np.maximum(np.fft.rfftfreq(size, 1 / RATE), 1.0)
    gains = (1 / (1 + (low / hertz) ** 4) / (1 + (hertz / high) ** 4) for low, high in bands)
    return [np.fft.irfft(spectrum * gain, size)[: len(sound)] for gain in gains]


def _level(sound: Floats, count: int) -> Floats:
    hop = round(RATE * STEP)
    sound = np.pad(sound, (0, hop))[: count * hop]
    power = np.pad((sound**2).reshape(count, hop).mean(axis=1), 1, mode="edge")
    return 10 * np.log10(np.convolve(power, [0.3, 0.4, 0.3], "valid") + 1e-14)


def _track(
    sound: Floats, count: int, floor: float, ceiling: float, voicing: float
) -> tuple[Floats, Floats]:
    """F0 in Hz and its strength, by Praat's autocorrelation method, on our own frames."""
    import parselmouth

    margin = RATE // 20
    found = parselmouth.Sound(np.pad(sound, margin), RATE, -margin / RATE).to_pitch_ac(
        time_step=STEP,
        pitch_floor=floor,
        pitch_ceiling=ceiling,
        voicing_threshold=voicing,
        silence_threshold=0.02,
        octave_cost=0.03,
    )
    nearest = np.round(((np.arange(count) + 0.5) * STEP - found.x1) / STEP).astype(int)
    chosen = found.selected_array[np.clip(nearest, 0, found.n_frames - 1)]
    return np.where(chosen["frequency"] > 0, chosen["frequency"], np.nan), chosen["strength"]


def _weighted_median(values: Floats, weights: Floats) -> float:
    order = np.argsort(values)
    total = np.cumsum(weights[order])
    return float(values[order][np.searchsorted(total, total[-1] / 2)])
