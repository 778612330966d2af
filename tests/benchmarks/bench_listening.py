"""Whether listening stays linear on an hour of speech, and learning quick on 100 files."""

import os
import shutil
import tempfile
import time
from dataclasses import replace
from pathlib import Path
from unittest.mock import patch

import soundfile

from labeltool import formats
from labeltool.corpus import Corpus
from labeltool.errors import ignore
from labeltool.learning.while_labeling import learn
from labeltool.prefill import Settings, prefill, text_document
from labeltool.prefill.defaults import text_evidence
from labeltool.speech import pitch
from labeltool.speech.audio import open_audio
from labeltool.tunes.listener import listen_to_english
from predictors.shipped import resource
from tests.benchmarks.memory import peak_bytes

DEMO = resource("demo", "demo.flac")


def _repeated(folder, demo, minutes):
    samples, rate = soundfile.read(DEMO, dtype="int16")
    period = len(samples) / rate
    times = round(60 * minutes / period)
    path = folder / f"{minutes}.wav"
    with soundfile.SoundFile(path, "w", rate, 1) as file:
        for _ in range(times):
            file.write(samples)
    words, syllables = (
        [
            replace(item, start=item.start + n * period, end=item.end + n * period)
            for n in range(times)
            for item in tier.items
        ]
        for tier in (demo.words, demo.syllables)
    )
    document = text_document(demo, Settings())
    text = text_evidence(document, Settings().pipeline().predict(document))
    return open_audio(path), words, syllables, text * times


def _listen(audio, *rest):
    listen_to_english(audio, pitch.track(audio, pitch.PitchRange()), *rest, None, ignore).hints()


def _seconds(function, *arguments):
    start = time.process_time()
    function(*arguments)
    return time.process_time() - start


def _learning(folder, demo, files):
    """The first call listens to every file, and the second finds them in the cache."""
    folder.mkdir()
    for number in range(files):
        shutil.copy(DEMO, folder / f"{number}.flac")
        formats.write_grid(demo.to_grid(), folder / f"{number}.TextGrid")
    with patch.dict(os.environ, LABELTOOL_HOME=str(folder.with_name("home"))):
        first, again = (_seconds(learn, Corpus(folder), Settings(listen=True)) for _ in range(2))
    return {
        "what": f"Adapt to {files} files of {len(demo.words.items)} words, from cached features",
        "beside": "listening to them first",
        "measured": f"{again / first:.2f}x ({again:.2f} s)",
        "target": "at most 2 s",
        "met": again <= 2,
    }


def run(quick):
    short, long = (1, 5) if quick else (5, 60)
    demo = prefill(DEMO)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        few, many = (_repeated(Path(folder), demo, minutes) for minutes in (short, long))
        peak = peak_bytes(_listen, *few)
        small, large = (_seconds(_listen, *case) / case[0].duration for case in (few, many))
        f0 = _seconds(pitch.track, few[0], pitch.PitchRange()) / few[0].duration
        learning = _learning(Path(folder, "corpus"), demo, 20 if quick else 100)
    return [
        {
            "what": f"Listen to {long} min, for each minute",
            "beside": f"listening to {short} min",
            "measured": f"{large / small:.2f}x ({large * 60:.2f} s a minute)",
            "target": "at most 1.3x",
            "met": large <= 1.3 * small,
        },
        {
            "what": f"Listen to {short} min",
            "beside": "tracking f0 alone",
            "measured": f"{small / f0:.1f}x, with {peak / 1e6:.0f} MB allocated at most",
            "target": "",
            "met": None,
        },
        learning,
    ]
