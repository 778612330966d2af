"""Recordings and label files to pre-fill."""

from importlib.resources import files
from pathlib import Path

import numpy as np
import soundfile

from labeltool import formats
from labeltool.tobi.tiers import Grid, Interval, IntervalTier

DEMO = Path(str(files("labeltool_resources") / "demo" / "demo.flac"))
TEXT = DEMO.with_suffix(".txt").read_text(encoding="utf-8").strip()
SAMPLES, RATE = soundfile.read(DEMO)
FIRST_SENTENCE = TEXT.partition(".")[0] + "."


def timed(labels):
    """Words of 0.3 s each; ``_`` is a pause of 0.3 s."""
    words = [Interval(i * 3 / 10, (i + 1) * 3 / 10, w) for i, w in enumerate(labels.split())]
    return [word for word in words if word.label != "_"]


def with_words(folder, labels, text=None, more=()):
    """A silent recording with timed words, and perhaps a transcript, beside it."""
    words, audio = timed(labels), folder / "words.wav"
    soundfile.write(audio, np.zeros(int(8000 * words[-1].end) + 800), 8000)
    grid = Grid(0, words[-1].end, [IntervalTier("words", words), *more])
    formats.write_grid(grid, audio.with_suffix(".TextGrid"))
    if text:
        audio.with_suffix(".txt").write_text(text, encoding="utf-8")
    return audio


def first_sentence(path, text=FIRST_SENTENCE):
    soundfile.write(path, SAMPLES[: int(2.6 * RATE)], RATE)
    if text:
        path.with_suffix(".txt").write_text(text, encoding="utf-8")
    return path
