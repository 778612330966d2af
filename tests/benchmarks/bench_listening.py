"""Whether listening stays quick and linear on an hour of speech: the demo, repeated."""

import tempfile
import time
import tracemalloc
from dataclasses import replace
from pathlib import Path

import soundfile

from labeltool.prefill import Settings, prefill, text_priors
from labeltool.speech import pitch
from labeltool.speech.audio import open_audio
from labeltool.speech.listening import listen
from predictors.shipped import resource


def _repeated(folder, demo, minutes):
    samples, rate = soundfile.read(resource("demo", "demo.flac"), dtype="int16")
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
    return open_audio(path), words, syllables, text_priors(demo, Settings()) * times


def _share_of_real_time(function, audio, *arguments):
    start = time.process_time()
    function(audio, *arguments)
    return (time.process_time() - start) / audio.duration


def run(quick):
    short, long = (1, 5) if quick else (5, 60)
    demo = prefill(resource("demo", "demo.flac"), predict=False)
    with tempfile.TemporaryDirectory() as folder:
        few, many = (_repeated(Path(folder), demo, minutes) for minutes in (short, long))
        tracemalloc.start()
        listen(*few)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        small, large = (_share_of_real_time(listen, *case) for case in (few, many))
        f0 = _share_of_real_time(pitch.track, few[0], pitch.PitchRange())
        del few, many  # Windows cannot remove a file that is open.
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
    ]
