import pickle
import struct

import numpy as np
import pytest
import soundfile

from labeltool.errors import LabeltoolError
from labeltool.speech.audio import audio_files, open_audio


def tone(rate, hertz=200, seconds=1.0):
    return 0.5 * np.sin(2 * np.pi * hertz * np.arange(int(rate * seconds)) / rate)


def strongest(samples, rate):
    return np.abs(np.fft.rfft(samples)).argmax() * rate / len(samples)


def esps_file(samples, order):
    head = bytearray(400)
    struct.pack_into(f"{order}3i", head, 8, len(head), 2, 27162)
    struct.pack_into(f"{order}h", head, 32, 13)
    struct.pack_into(f"{order}5i", head, 132, 0, 0, 0, 1, 0)
    struct.pack_into(f"{order}h", head, 188, 8)
    struct.pack_into(f"{order}12sihd", head, 300, b"record_freq", 1, 1, 16000.0)
    return bytes(head) + (samples * 32768).astype(f"{order}i2").tobytes()


@pytest.mark.parametrize(
    ("name", "rate", "kind", "subtype"),
    [
        ("a.wav", 8000, "WAV", "PCM_U8"),
        ("a.wav", 8000, "WAV", "ULAW"),
        ("a b é 語.WAV", 44100, "WAV", "PCM_24"),
        ("a.wav", 96000, "WAVEX", "FLOAT"),
        ("a.flac", 22050, "FLAC", "PCM_16"),
        ("a.ogg", 44100, "OGG", "VORBIS"),
        ("a.mp3", 44100, "MP3", "MPEG_LAYER_III"),
        ("a.sph", 16000, "NIST", "PCM_16"),
        ("timit.wav", 16000, "NIST", "PCM_16"),
    ],
)
def test_every_kind_of_audio_reads_the_same_from_the_middle(tmp_path, name, rate, kind, subtype):
    soundfile.write(tmp_path / name, tone(rate), rate, subtype, format=kind)
    audio = open_audio(tmp_path / name)
    assert audio.duration == pytest.approx(1.0, abs=0.01)
    stretch = slice(rate // 2, 3 * rate // 4)
    assert audio.read(stretch.start, stretch.stop) == pytest.approx(tone(rate)[stretch], abs=0.05)


@pytest.mark.parametrize("order", "<>")
def test_esps_audio_reads_in_either_byte_order(tmp_path, order):
    (tmp_path / "a.sd").write_bytes(esps_file(tone(16000), order))
    audio = open_audio(tmp_path / "a.sd")
    assert (audio.rate, audio.frames) == (16000, 16000)
    assert audio.read(100, 900) == pytest.approx(tone(16000)[100:900], abs=1e-4)


def test_a_channel_can_be_chosen_and_survives_pickling(tmp_path):
    path = tmp_path / "two.wav"
    soundfile.write(path, np.stack([tone(8000, 100), tone(8000, 300)], axis=1), 8000)
    right = pickle.loads(pickle.dumps(open_audio(path, 2)))
    assert strongest(open_audio(path, 1).read(0, 8000), 8000) == 100
    assert strongest(right.read(0, 8000), 8000) == 300
    with pytest.raises(LabeltoolError, match="no channel 3; choose 1 to 2"):
        open_audio(path, 3)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "is empty"),
        (b"just some words", "not a recording"),
        (b"RIFF\x10\0\0\0WAVE", "cut off"),
        (b"\0\0\0\x18ftypM4A ", "ffmpeg"),
        (esps_file(tone(16000), ">")[:150], "ESPS header is cut off"),
        (
            b"NIST_1A\n   1024\nsample_coding -s26 pcm,embedded-shorten-v2.00\nend_head\n".ljust(
                2000
            ),
            "shorten.*sph2pipe",
        ),
    ],
    ids=["empty", "text", "cut", "m4a", "esps", "shorten"],
)
def test_unreadable_audio_is_refused_with_its_name_and_cause(tmp_path, content, message):
    (tmp_path / "bad.wav").write_bytes(content)
    with pytest.raises(LabeltoolError, match=f"bad.wav.*{message}"):
        open_audio(tmp_path / "bad.wav")


def test_a_folder_lists_only_its_visible_recordings(tmp_path):
    for name in ("b.WAV", "a.flac", "._a.flac", "a.txt"):
        (tmp_path / name).touch()
    assert [path.name for path in audio_files(tmp_path)] == ["a.flac", "b.WAV"]
