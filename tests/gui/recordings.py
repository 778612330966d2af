"""A short hum with words and default labels, whose f0 is known."""

import numpy as np
import soundfile

from labeltool import storage
from labeltool.tobi.tiers import Interval, Point
from labeltool.tobi.transcription import Hint, Reading, Transcription

RATE = 16_000
WORDS = ("Anna", "made", "lemon", "jam", "today")
PEAK = 0.62
"""When f0 is highest, late in the first word."""


def hum(seconds=3.0):
    times = np.arange(int(seconds * RATE)) / RATE
    f0 = 150 + 70 * np.exp(-(((times - PEAK) / 0.08) ** 2))
    phase = 2 * np.pi * np.cumsum(f0) / RATE
    return 0.2 * sum(np.sin(n * phase) / n for n in range(1, 6))


def defaults():
    t = Transcription(0.0, 3.0)
    for number, text in enumerate(WORDS):
        word = Interval(0.25 + number / 2, 0.75 + number / 2, text)
        is_last, accent = text == WORDS[-1], "H*" * (text != "made")
        reading = Reading(accent, "L-L%" * is_last, "4" if is_last else "1")
        t.words.items.append(word)
        t.syllables.items.append(word)
        t.tones.items += [Point(word.middle, accent, True)] * bool(accent)
        t.tones.items += [Point(word.end, reading.edge_tone, True)] * is_last
        t.breaks.items.append(Point(word.end, reading.break_index, True))
        likely = (reading, Reading("", "", "1"), Reading("L+H*", "L-", "3"))
        t.hints.append(Hint(word.middle, 0.6 if text == "jam" else 0.1, "<b>given</b>", likely))
    return t


def write_recording(folder, stem="one", labels=True):
    audio = folder / f"{stem}.wav"
    soundfile.write(audio, hum(), RATE)
    if labels:
        storage.save(defaults(), audio.with_suffix(".TextGrid"))
    return audio
