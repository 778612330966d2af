from types import SimpleNamespace

import numpy as np
import pytest
import soundfile

from labeltool.speech.spectrogram import WIDE
from labeltool.workspace import measuring
from labeltool.workspace.analysis import VisibleRange


class Bench:
    """A measurer whose worker, timers and clock move only when the test says so."""

    def __init__(self, audio, monkeypatch):
        self.job, self.now, self.timers, self.told = None, 0.0, [], []
        monkeypatch.setattr(measuring, "time", SimpleNamespace(monotonic=lambda: self.now))
        self.measurer = measuring.Measurer(self, self, self.told.append, pytest.fail)
        self.analysis = self.measurer.analysis(audio, None)

    def start(self, job):
        self.job = job

    def later(self, _seconds, call):
        self.timers.append(call)

    def show(self, start, end):
        self.visible = VisibleRange(start, end, 500, WIDE)
        self.measurer.watch(self.analysis, self.visible)

    def finish_one(self):
        job, self.job = self.job, None
        job.done(job.call())

    def work(self, after=0.0):
        self.now += after
        timers, self.timers = self.timers, []
        for call in timers:
            call()
        while self.job:
            self.finish_one()


@pytest.fixture
def bench(tmp_path, monkeypatch):
    tone = 0.3 * np.sin(2 * np.pi * 200 * np.arange(70 * 8000) / 8000)
    soundfile.write(tmp_path / "a.wav", tone, 8000)
    return Bench(tmp_path / "a.wav", monkeypatch)


def test_a_narrow_view_gets_f0_while_it_moves(bench):
    bench.show(20, 25)
    bench.work()
    assert bench.analysis.f0_at(22) == pytest.approx(200, abs=1)
    assert bench.analysis.f0_at(65) is None


def test_a_wide_view_gets_its_spectrogram_at_once_and_f0_at_rest(bench):
    bench.show(0, 60)
    bench.work()
    assert bench.analysis.spectrograms[WIDE].missing(0, 60, 500) is None
    assert bench.analysis.f0_at(22) is None
    bench.told.clear()
    bench.work(after=1)
    assert bench.analysis.missing(bench.visible) is None and True in bench.told


@pytest.mark.parametrize("is_drawn_anyway", [True, False])
def test_a_result_for_an_earlier_view_is_drawn_once(bench, is_drawn_anyway):
    bench.show(20, 25)
    bench.timers.clear()
    bench.show(21, 26)
    bench.finish_one()
    if is_drawn_anyway:
        bench.show(22, 27)
    for call in bench.timers:
        call()
    assert bench.told == ([] if is_drawn_anyway else [True])
