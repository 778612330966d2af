"""Reading and writing the TextGrid of an hour of speech, beside Praat."""

import random
import tempfile
import time
import timeit
from pathlib import Path

from labeltool import formats
from labeltool.tobi.tiers import Interval, Point
from labeltool.tobi.transcription import Transcription


def _transcription(words: int) -> Transcription:
    draw = random.Random(1)
    result = Transcription(0.0, 0.0)
    for number in range(words):
        start = result.end + (0.6 * draw.random() if draw.random() < 0.2 else 0.0)
        end = result.end = start + 0.1 + 0.4 * draw.random()
        middle = (start + end) / 2
        result.words.items.append(Interval(start, end, f"word{draw.randrange(2000)}"))
        result.syllables.items.append(Interval(start, middle if number % 2 else end, "ˈwɜr"))
        if number % 2:
            result.syllables.items.append(Interval(middle, end, "də"))
        if draw.random() < 0.6:
            result.tones.items.append(Point(middle, "H*"))
        result.breaks.items.append(Point(end, "1"))
    return result


def run(quick: bool) -> list[dict]:
    import parselmouth

    def seconds(call) -> float:
        return min(timeit.repeat(call, timer=time.process_time, repeat=3 if quick else 9, number=1))

    words = 1000 if quick else 10_000
    transcription = _transcription(words)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "hour.TextGrid")
        formats.write_grid(transcription.to_grid(), path)
        read = seconds(lambda: formats.read_transcription(path))
        praat = seconds(lambda: parselmouth.read(str(path)))
        theirs = parselmouth.read(str(path))
        write = seconds(lambda: formats.write_grid(transcription.to_grid(), path))
        praat_write = seconds(lambda: theirs.save_as_text_file(str(path)))
    return [
        {
            "what": f"Read a TextGrid of {words:,} words and find its tiers",
            "beside": "Praat's reader, through parselmouth",
            "measured": f"{read:.3f} s, {read / praat:.1f} times as long",
            "target": "at most 3 times as long",
            "met": read <= 3 * praat,
        },
        {
            "what": f"Write a TextGrid of {words:,} words",
            "beside": "Praat's writer, through parselmouth",
            "measured": f"{write:.3f} s, {write / praat_write:.2f} times as long",
            "target": "no longer",
            "met": write <= praat_write,
        },
    ]
