"""Mel cepstra as the CMU Sphinx US English model expects them (its ``feat.params``)."""

from contextlib import AbstractContextManager
from functools import cache

import numpy as np
from threadpoolctl import ThreadpoolController

from labeltool.speech.audio import Audio

FRAME_RATE = 100
_RATE = 16_000
_SHIFT, _WINDOW, _FFT = 160, 410, 512
_FILTERS, _LOWEST, _HIGHEST = 25, 130.0, 6800.0
_CEPSTRA, _LIFTER = 13, 22
_PRE_EMPHASIS = 0.97
_NOISE_FLOOR = 1e-3  # of the peak; the model has never heard digital silence
_LEAST_CONTRAST, _CLEAN_CONTRAST = 10.0, 1000.0  # of a band's loud frames to its quiet ones
_OVER_SUBTRACTION, _LEAST_GAIN = 2.0, 0.05
_SPEECH_RANGE = 7.0  # in log energy: about 30 dB


_thread_pools = cache(ThreadpoolController)


def one_thread() -> AbstractContextManager[object]:
    """The products here are small: more threads only spin, and slow down parallel jobs."""
    return _thread_pools().limit(limits=1, user_api="blas")


def frame_count(audio: Audio) -> int:
    return int(audio.duration * FRAME_RATE)


@cache
def _mel_filters() -> np.ndarray:
    mels = np.linspace(np.log1p(_LOWEST / 700), np.log1p(_HIGHEST / 700), _FILTERS + 2)
    edges = np.round(700 * np.expm1(mels) * _FFT / _RATE)
    bins = np.arange(_FFT // 2 + 1)
    filters = [
        np.interp(bins, edges[i : i + 3], [0, 2 / (edges[i + 2] - edges[i]), 0])
        for i in range(_FILTERS)
    ]
    return np.array(filters, np.float32).T


@cache
def _cosines() -> np.ndarray:
    order = np.arange(_CEPSTRA)
    basis = np.cos(np.pi * np.outer(np.arange(_FILTERS) + 0.5, order) / _FILTERS)
    basis *= np.sqrt(np.where(order == 0, 1, 2) / _FILTERS)
    return (basis * (1 + _LIFTER / 2 * np.sin(np.pi * order / _LIFTER))).astype(np.float32)


def _samples(audio: Audio, first: int, stop: int) -> np.ndarray:
    """At 16 kHz and full scale, padded so that each window is centred on its 10 ms frame."""
    import soxr

    samples = audio.read(first * audio.rate // FRAME_RATE, stop * audio.rate // FRAME_RATE)
    if audio.rate != _RATE:
        samples = soxr.resample(samples, audio.rate, _RATE)
    samples = samples - samples.mean()
    samples /= max(float(np.abs(samples).max()), 1e-6)
    before = (_WINDOW - _SHIFT) // 2 + 1
    after = (stop - first - 1) * _SHIFT + _WINDOW + 1 - before - len(samples)
    samples = np.pad(samples, (before, after))
    noise = np.random.default_rng(0).random(len(samples), np.float32) - 0.5
    return samples + _NOISE_FLOOR * noise


def _without_noise(energies: np.ndarray) -> np.ndarray:
    """Spectral subtraction, as far as is needed to bring steady noise down to that of a studio."""
    padded = np.pad(energies, ((2, 2), (0, 0)), mode="edge")
    smooth = np.lib.stride_tricks.sliding_window_view(padded, 5, axis=0).mean(axis=-1) + 1e-12
    noise, speech = np.percentile(smooth, [5, 95], axis=0).astype(np.float32)
    if (speech / noise).max() < _LEAST_CONTRAST:
        return energies
    floor = np.clip(speech / noise / _CLEAN_CONTRAST, _LEAST_GAIN, 1)
    return energies * np.maximum(1 - _OVER_SUBTRACTION * noise / smooth, floor)


def features(audio: Audio, first: int, stop: int) -> np.ndarray:
    """Cepstra and their first and second differences, as 3 streams by 13 by frames."""
    samples = _samples(audio, first, stop)
    emphasised = samples[1:] - _PRE_EMPHASIS * samples[:-1]
    windows = np.lib.stride_tricks.sliding_window_view(emphasised, _WINDOW)[::_SHIFT]
    spectra = np.fft.rfft(windows * np.hamming(_WINDOW).astype(np.float32), _FFT)
    with one_thread():
        energies = (spectra.real**2 + spectra.imag**2).astype(np.float32) @ _mel_filters()
        cepstra = np.log(_without_noise(energies) + 1e-12) @ _cosines()

    # The mean is taken around speech only, so that long pauses do not shift it.
    level = np.log(energies.sum(axis=1) + 1e-12)
    loud = level > max(np.percentile(level, 98) - _SPEECH_RANGE, np.percentile(level, 10))
    near_speech = np.convolve(loud, np.ones(21))[10:-10] > 0
    cepstra -= cepstra[near_speech if loud.any() else slice(None)].mean(axis=0)

    c = np.pad(cepstra, ((3, 3), (0, 0)), mode="edge").T
    delta = c[:, 5:-1] - c[:, 1:-5]
    acceleration = (c[:, 6:] - c[:, 2:-4]) - (c[:, 4:-2] - c[:, :-6])
    return np.stack([c[:, 3:-3], delta, acceleration])
