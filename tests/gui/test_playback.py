"""The program plays into a PulseAudio null sink of the test's own, which is recorded."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pytest
import soundfile

ROOT = Path(__file__).parents[2]
PYTHON = os.environ.get("LABELTOOL_TEST_PLAYER", sys.executable)
"""What runs the program. .ci/wine names Windows Python."""
RATE = 16_000
WHOLE_WORD = pytest.approx(0.53, abs=0.06)
"""Half a second. On a busy machine, gaps in the recording make it count as a little more."""
pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs PulseAudio")


def pulse_environment(folder):
    places = dict.fromkeys(("HOME", "XDG_RUNTIME_DIR", "PULSE_RUNTIME_PATH"), str(folder))
    return os.environ | places | {"PULSE_SERVER": f"unix:{folder}/socket"}


@pytest.fixture(scope="module")
def server():
    if not (shutil.which("pulseaudio") and shutil.which("parec")):
        pytest.skip("needs pulseaudio and parec")
    with tempfile.TemporaryDirectory() as folder:
        modules = [
            "module-null-sink sink_name=nowhere norewinds=1",
            f"module-native-protocol-unix auth-anonymous=1 socket={folder}/socket",
        ]
        command = ["pulseaudio", "-n", "--exit-idle-time=-1", *(f"--load={m}" for m in modules)]
        environment = pulse_environment(folder)
        with subprocess.Popen(command, env=environment, stderr=subprocess.DEVNULL) as daemon:
            while not Path(folder, "socket").exists():
                assert daemon.poll() is None
                time.sleep(0.02)
            yield folder
            daemon.terminate()


def play(folder, audio, keys):
    command = [PYTHON, "-m", "tests.gui.listener", audio, keys]
    run = subprocess.run(command, cwd=ROOT, env=pulse_environment(folder), stdout=subprocess.PIPE)
    return json.loads(run.stdout)


def record(server, audio, keys):
    """Each word is a tone of its own: 400 Hz, 600 Hz and so on. Returns the seconds of each."""
    times = np.arange(3 * RATE) / RATE
    soundfile.write(
        audio, 0.4 * np.sin(2 * np.pi * (400 + 200 * ((times - 0.25) // 0.5)) * times), RATE
    )
    form = ["--format=s16le", f"--rate={RATE}", "--channels=1", "--latency-msec=20"]
    raw = audio.with_suffix(".raw")
    with raw.open("wb") as file:
        command = ["parec", "-d", "nowhere.monitor", *form]
        with subprocess.Popen(command, env=pulse_environment(server), stdout=file) as recorder:
            try:
                told = play(server, audio, keys)
            finally:
                recorder.terminate()
    samples = np.fromfile(raw, np.int16) / 32768
    frames = samples[: len(samples) // 160 * 160].reshape(-1, 160)
    pitches = np.abs(np.fft.rfft(frames[frames.std(axis=1) > 0.15])).argmax(axis=1) * 100
    found, counts = np.unique(pitches, return_counts=True)
    return {int(hz): n / 100 for hz, n in zip(found, counts, strict=True) if n > 5}, told


def test_tab_plays_the_word_with_a_moving_cursor(server, audio):
    heard, told = record(server, audio, "Right Tab")
    places = told["places"]
    assert heard == {600: WHOLE_WORD}
    assert places == sorted(places)
    assert 0.75 <= places[0] < places[len(places) * 2 // 3] < places[-1] == pytest.approx(1.25)


def test_slower_keeps_the_pitch(server, audio):
    heard, _ = record(server, audio, "Ctrl+D Shift+Right Tab")
    assert heard == {hz: pytest.approx(0.5 / 0.6, abs=0.07) for hz in (400, 600)}


def test_a_loop_goes_on_until_it_is_stopped(server, audio):
    heard, _ = record(server, audio, "Ctrl+L End Tab")
    assert list(heard) == [1200]
    assert heard[1200] > 0.9


def test_one_sink_plays_word_after_word_and_a_new_one_follows_unplugging(server, audio):
    plug = "pactl load-module module-null-sink sink_name=headphones norewinds=1"
    steps = [plug, "pactl set-default-sink headphones", "Tab", "Right Tab"]
    steps += ["pactl unload-module 2", "Right Tab", "Right Tab"]
    # The recorder follows the default sink too.
    heard, told = record(server, audio, " | ".join(steps))
    assert heard == dict.fromkeys((400, 600, 800, 1000), WHOLE_WORD)
    assert (told["sinks"], told["said"]) == (2, "")


def test_without_a_device_labeling_goes_on_and_the_window_says_why(tmp_path, audio):
    told = play(tmp_path, audio, "Tab")
    assert "no sound device was found" in told["said"]
    assert told["edits"] == 1
