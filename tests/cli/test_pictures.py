"""``labeltool render``, and ``labeltool demo`` with no display."""

import os
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest
from PySide6.QtGui import QImage

import labeltool
from labeltool.cli import main
from tests.gui.recordings import WORDS, write_recording


@pytest.fixture
def render(qapp, tmp_path):
    audio = write_recording(tmp_path)
    return lambda name, *more: main(["render", str(audio), "-o", str(tmp_path / name), *more])


def test_a_figure_holds_the_labels_of_its_stretch_as_text(render, tmp_path):
    assert render("a.svg", "--start", "1.25") == 0
    texts = {text.strip() for text in ElementTree.parse(tmp_path / "a.svg").getroot().itertext()}
    assert texts & {*WORDS, "L-L%"} == {"lemon", "jam", "today", "L-L%"}


def test_the_ending_chooses_the_format(render, tmp_path):
    assert render("a.png", "--width", "500") == render("a.PDF") == 0
    assert QImage(str(tmp_path / "a.png")).width() == 3 * 500
    assert (tmp_path / "a.PDF").read_bytes().startswith(b"%PDF")


@pytest.mark.parametrize(
    ("arguments", "remedy"),
    [
        (["a.gif"], ".svg"),
        (["a.png", "--start", "9"], "lasts 3.00 s"),
        (["a.png", "--pitch-range", "300", "100"], "floor below a ceiling"),
    ],
)
def test_a_figure_that_cannot_be_drawn_is_refused(render, tmp_path, capsys, arguments, remedy):
    assert render(*arguments) == 2
    assert remedy in capsys.readouterr().err
    assert not (tmp_path / arguments[0]).exists()


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_without_a_display_the_demo_writes_labels_and_a_picture():
    hidden = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    environment = {name: value for name, value in os.environ.items() if name not in hidden}
    command = [sys.executable, "-m", "labeltool", "demo"]
    done = subprocess.run(command, env=environment, capture_output=True, text=True, check=True)
    labels, picture = map(Path, done.stdout.splitlines())
    transcription = labeltool.load(labels)
    assert "synthetic" in done.stderr
    assert "H-H%" in [point.label for point in transcription.tones.items]
    assert labeltool.check(transcription) == []
    assert QImage(str(picture)).width() == 1366
