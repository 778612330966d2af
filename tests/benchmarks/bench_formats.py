"""Reading and writing the TextGrid of an hour of speech, beside Praat; and longer files."""

import json
import random
import tempfile
import time
import timeit
from functools import partial
from pathlib import Path

from labeltool import formats
from labeltool.errors import ignore
from labeltool.formats.writing import grid_files
from labeltool.reports.times_table import read_times_table
from labeltool.tobi.tiers import Grid, Interval, Point
from labeltool.tobi.transcription import Transcription
from predictors.corpus import read_corpus
from tests.benchmarks.memory import peak_bytes
from tests.benchmarks.rows import row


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


def _seconds(call, repeat) -> float:
    return min(timeit.repeat(call, "gc.enable()", time.process_time, repeat, number=1))


def _clock(seconds):
    return f"{seconds // 3600:02.0f}:{seconds // 60 % 60:02.0f}:{seconds % 60:06.3f}"


def _files(count):
    """For each reader, a file with so many words."""
    words = _transcription(count).words
    grid, items = Grid(0, words.items[-1].end, [words]), words.items
    long = formats.textgrid_bytes(grid).decode()

    def lines(line):
        return "".join(f"{line(word)}\n" for word in items)

    segments = [{"start": w.start, "end": w.end, "text": w.label} for w in items]
    timed = {
        "long TextGrid": long,
        "other TextGrid": long.replace(" \n", "\n"),
        "ELAN": grid_files(grid, Path("a.eaf"))[Path("a.eaf")].decode(),
        "xlabel": "#\n" + lines(lambda w: f"{w.end:f} 121 {w.label}"),
        "HTK": lines(lambda w: f"{w.start * 1e7:.0f} {w.end * 1e7:.0f} {w.label}"),
        "Whisper": json.dumps({"segments": segments}),
        "subtitles": lines(lambda w: f"{_clock(w.start)} --> {_clock(w.end)}\n{w.label}\n"),
        "table": lines(lambda w: f"{w.start:f}\t{w.end:f}\t{w.label}"),
        "CTM": lines(lambda w: f"a 1 {w.start:f} {w.end - w.start:f} {w.label}"),
        "CHAT": lines(lambda w: f"*A:\t{w.label} . \x15{w.start * 1e3:.0f}_{w.end * 1e3:.0f}\x15"),
        "ELAN text": lines(lambda w: f"A   {w.label}\nTC  {_clock(w.start)} - {_clock(w.end)}"),
    }
    times = "file,labeler,mode,corpus,labeling_seconds,speech_seconds\n" + "".join(
        f"{n},Ann,scratch,news,100,10\n" for n in range(count // 10)
    )
    return {name: (formats.read_transcription, text) for name, text in timed.items()} | {
        "transcript": (formats.read_transcript, lines(lambda w: f"{w.label},")),
        "corpus": (read_corpus, "word\taccent\tbreak\n" + lines(lambda w: f"{w.label}\t1\t1")),
        "times table": (lambda path: read_times_table(path, ignore), times),
    }


def _growth(words):
    """Time and memory for ten hours, as multiples of those for one.

    The two are timed in turns, best of three, so that a slow minute falls on both.
    """
    costs, hour, ten_hours = {}, _files(words), _files(10 * words)
    with tempfile.TemporaryDirectory() as folder:
        paths = Path(folder, "short.txt"), Path(folder, "long.txt")
        for name, (read, text) in hour.items():
            paths[0].write_text(text, "utf-8")
            paths[1].write_text(ten_hours[name][1], "utf-8")
            calls = [partial(read, path) for path in paths]
            turns = [[_seconds(call, 1) for call in calls] for _ in range(3)]
            costs[name] = [
                (min(turn[size] for turn in turns), peak_bytes(calls[size])) for size in (0, 1)
            ]
    for column, what in enumerate(("Time", "Memory")):
        ratios = {name: large[column] / small[column] for name, (small, large) in costs.items()}
        worst = max(ratios, key=ratios.get)
        yield row(
            f"{what} to read {10 * words:,} words, in {len(ratios)} formats",
            f"{words:,} words",
            f"{min(ratios.values()):.1f} to {ratios[worst]:.1f} times ({worst})",
            "at most 15 times",
            ratios[worst] <= 15,
        )


def run(quick: bool) -> list[dict]:
    import parselmouth

    def seconds(call) -> float:
        return _seconds(call, 3 if quick else 15)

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
            "measured": f"{read:.3f} s, {read / praat:.2f} times as long",
            "target": "at most 1.2 times as long",
            "met": read <= 1.2 * praat,
        },
        {
            "what": f"Write a TextGrid of {words:,} words",
            "beside": "Praat's writer, through parselmouth",
            "measured": f"{write:.3f} s, {write / praat_write:.2f} times as long",
            "target": "no longer",
            "met": write <= praat_write,
        },
        *_growth(words),
    ]
