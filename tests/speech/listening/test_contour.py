import numpy as np
import pytest

from labeltool.speech.listening.contour import frame_at, measure_contour, mend_octaves
from tests.speech.listening.voice import RATE, Said, synthesise


def test_a_halved_stretch_is_moved_back():
    line = np.linspace(2, -2, 60)
    tracked = line.copy()
    tracked[25:35] -= 12
    assert mend_octaves(tracked, np.ones(60)) == pytest.approx(line, abs=0.1)


def test_a_doubled_stretch_is_dropped():
    tracked = np.zeros(60)
    tracked[25:35] = 12
    assert np.flatnonzero(mend_octaves(tracked, np.ones(60)) != 0).tolist() == list(range(25, 35))
    assert np.nanmax(mend_octaves(tracked, np.ones(60))) == 0


def test_a_steep_rise_across_a_consonant_is_kept():
    line = np.concatenate([np.full(30, -2.0), np.full(12, np.nan), np.linspace(8, 11, 20)])
    assert mend_octaves(line, np.ones(62)) == pytest.approx(line, abs=0.1, nan_ok=True)


@pytest.mark.parametrize("hertz", [80, 300])
def test_f0_is_in_semitones_from_the_speakers_median(hertz):
    samples, (word,) = synthesise([Said("ah", (-4, 4), seconds=1.0)], hertz)
    spoken = np.zeros(frame_at(len(samples) / RATE), dtype=bool)
    spoken[frame_at(word.start) : frame_at(word.end)] = True
    pitch = measure_contour(samples, RATE, spoken).pitch
    assert pitch[[45, 70, 95]] == pytest.approx([-2, 0, 2], abs=0.25)
    assert np.isnan(pitch[:15]).all()
