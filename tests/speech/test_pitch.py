import numpy as np
import parselmouth
import pytest
import soundfile

from labeltool.speech import pitch
from labeltool.speech.accent_times import turning_points
from labeltool.speech.audio import open_audio
from labeltool.tobi.tiers import Interval

RATE = 8000


def voice(path, times, hertz):
    """A buzz whose f0 passes through the given points; 0 Hz is silence."""
    f0 = np.interp(np.arange(int(times[-1] * RATE)) / RATE, times, hertz)
    phase = 2 * np.pi * np.cumsum(f0) / RATE
    samples = sum(np.sin(n * phase) / n for n in range(1, 6)) * 0.3 * (f0 > 50)
    soundfile.write(path, samples, RATE)
    return open_audio(path)


def test_a_glide_is_tracked_and_silence_is_nan(tmp_path):
    audio = voice(tmp_path / "a.wav", [0, 1, 1.001, 1.5], [100, 200, 0, 0])
    track = pitch.track(audio, pitch.PitchRange())
    glide = track.times < 0.95
    assert track.f0[glide] == pytest.approx(100 + 100 * track.times[glide], abs=1)
    assert np.isnan(track.f0[track.times > 1.1]).all()


def test_chunks_and_stretches_give_the_frames_of_praats_single_pass(tmp_path, monkeypatch):
    monkeypatch.setattr(pitch, "_CHUNK_SECONDS", 3)
    audio = voice(tmp_path / "a.wav", [0, 4, 7, 10.237], [100, 220, 90, 180])
    whole = parselmouth.Sound(str(audio.path)).to_pitch_ac(0.01, 75)
    expected = whole.selected_array["frequency"]
    track = pitch.track(audio, pitch.PitchRange())
    assert track.times == pytest.approx(whole.xs())
    assert track.f0 == pytest.approx(expected, abs=0.05)
    part = pitch.track(audio, pitch.PitchRange(), 4.5, 6.0)
    assert part.f0 == pytest.approx(expected[(whole.xs() >= 4.5) & (whole.xs() < 6)], abs=0.05)


def test_the_range_follows_the_speaker(tmp_path):
    low = pitch.estimate_range(voice(tmp_path / "low.wav", [0, 2], [85, 120]))
    high = pitch.estimate_range(voice(tmp_path / "high.wav", [0, 2], [200, 300]))
    assert low.floor < 85 < high.floor < 200
    assert 120 < low.ceiling < 300 < high.ceiling


def test_audio_too_short_or_silent_has_no_f0_and_the_usual_range(tmp_path):
    audio = voice(tmp_path / "a.wav", [0, 0.01], [0, 0])
    assert len(pitch.track(audio, pitch.PitchRange()).f0) == 0
    assert pitch.estimate_range(audio) == pitch.PitchRange()


def test_a_high_accent_finds_the_peak_a_low_one_the_valley_and_silence_the_middle(tmp_path):
    times, hertz = [0, 0.3, 0.7, 1, 1.001, 1.5], [150, 190, 130, 160, 0, 0]
    vowels = [Interval(0.2, 0.5, ""), Interval(0.5, 0.8, ""), Interval(1.2, 1.4, "")]
    found = turning_points(voice(tmp_path / "a.wav", times, hertz), vowels, ["L+H*", "L*", "H*"])
    assert found == pytest.approx([0.3, 0.7, 1.3], abs=0.015)
