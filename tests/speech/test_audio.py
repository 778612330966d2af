import pickle
import struct

import av
import numpy as np
import parselmouth
import pytest
import soundfile

from labeltool.errors import LabeltoolError
from labeltool.speech import decoding
from labeltool.speech.audio import open_audio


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
        ("a.opus", 48000, "OGG", "OPUS"),
        ("a.wav", 8000, "WAV", "GSM610"),
        ("a.wav", 8000, "WAV", "IMA_ADPCM"),
        ("a.sph", 16000, "NIST", "PCM_16"),
        ("timit.wav", 16000, "NIST", "PCM_16"),
    ],
)
def test_every_kind_of_audio_reads_the_same_from_the_middle(tmp_path, name, rate, kind, subtype):
    soundfile.write(tmp_path / name, tone(rate), rate, subtype, format=kind)
    audio = open_audio(tmp_path / name)
    assert audio.duration == pytest.approx(1.0, abs=0.045)
    stretch = slice(rate // 2, 3 * rate // 4)
    assert audio.read(stretch.start, stretch.stop) == pytest.approx(tone(rate)[stretch], abs=0.12)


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
        (b"\0\0\0\x18ftypM4A ", "cut off"),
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


def sweep(rate, seconds=3.0):
    """No stretch of it is like another, and its density varies, as a variable bit rate needs."""
    times = np.arange(int(rate * seconds)) / rate
    hiss = np.random.default_rng(0).normal(0, 0.05, len(times)) * (times % 1 < 0.1)
    return (0.4 * np.sin(2 * np.pi * (150 * times + 100 * times**2)) + hiss).astype(np.float32)


def encode(path, codec, rate, video=False, sound=True, **options):
    with av.open(str(path), "w", options=options) as container:
        container.metadata["title"] = "Gruesse"
        stream = container.add_stream(codec, rate, layout="mono") if sound else None
        if sound:
            stream.codec_context.bit_rate = 64000
        if video:
            pictures = container.add_stream("mpeg4", 5, width=32, height=32)
            for _ in range(15):
                container.mux(pictures.encode(av.VideoFrame(32, 32, "yuv420p")))
            container.mux(pictures.encode(None))
        if sound:
            frame = av.AudioFrame.from_ndarray(sweep(rate)[None], "flt", "mono")
            frame.rate, frame.pts = rate, 0
            container.mux([*stream.encode(frame), *stream.encode(None)])
    return path


def lag(samples, reference):
    """By how many samples the first comes later."""
    size = len(samples) + len(reference)
    spectrum = np.fft.rfft(samples, size) * np.fft.rfft(reference, size).conj()
    return (int(np.fft.irfft(spectrum, size).argmax()) + size // 2) % size - size // 2


@pytest.fixture(params=["short", "long"])
def any_length(request, monkeypatch):
    if request.param == "long":
        monkeypatch.setattr(decoding, "_SHORT", 10)
        monkeypatch.setattr("labeltool.speech.audio._KEPT_SECONDS", 0)


def read_backwards(audio):
    starts = range(0, audio.frames, 7001)
    return np.concatenate([audio.read(at, at + 7001) for at in reversed(starts)][::-1])


@pytest.mark.parametrize(
    ("name", "codec", "rate", "video"),
    [
        ("phone.m4a", "aac", 44100, False),
        ("lossless.m4a", "alac", 44100, False),
        ("browser.webm", "libopus", 48000, False),
        ("message.opus", "libopus", 48000, False),
        ("camera.mp4", "aac", 48000, True),
        ("camera.mov", "pcm_s16be", 48000, True),
        ("screen.mkv", "aac", 44100, True),
    ],
)
def test_phones_and_cameras_keep_their_times(tmp_path, any_length, name, codec, rate, video):
    audio = open_audio(encode(tmp_path / name, codec, rate, video))
    assert audio.duration == pytest.approx(3.0, abs=0.03)
    samples = read_backwards(pickle.loads(pickle.dumps(audio)))
    assert abs(lag(samples, sweep(rate))) <= rate / 1000
    assert (samples - audio.read(0, audio.frames)).std() < 0.02  # AAC makes up its own hiss


def test_seeks_in_ogg_vorbis_are_exact(tmp_path, any_length):
    soundfile.write(tmp_path / "a.ogg", sweep(44100), 44100)
    expected, _ = soundfile.read(tmp_path / "a.ogg")
    audio = open_audio(tmp_path / "a.ogg")
    samples = read_backwards(audio)
    assert (audio._source._copy is None) == (decoding._SHORT == 10), "a long file is not copied"
    assert np.abs(samples[: len(expected)] - expected).max() < 1e-3


@pytest.mark.parametrize("header", "01")
@pytest.mark.parametrize("rate", [16000, 44100])
def test_an_mp3_has_praats_times(tmp_path, any_length, rate, header):
    path = encode(tmp_path / "a.mp3", "libmp3lame", rate, write_xing=header)
    praats, audio = parselmouth.Sound(str(path)), open_audio(path)
    assert lag(read_backwards(audio), praats.values[0]) == 0
    assert audio.duration == pytest.approx(praats.duration, abs=0.08)


def test_a_variable_rate_mp3_without_its_header_is_read_to_the_end(tmp_path, any_length):
    path = tmp_path / "a.mp3"
    soundfile.write(path, sweep(44100), 44100, bitrate_mode="VARIABLE", compression_level=0.5)
    data = path.read_bytes()
    path.write_bytes(data[data.index(b"\xff\xfb", 100) :])
    audio = open_audio(path)
    assert audio.duration == pytest.approx(3.02, abs=0.03)
    assert strongest(audio.read(128000, 132000), 44100) == pytest.approx(737, abs=15)


@pytest.mark.parametrize("stated", [0, 4000, 0xFFFFFFFF])
def test_a_wav_that_was_never_closed_is_read_to_the_end(tmp_path, stated):
    soundfile.write(path := tmp_path / "a.wav", sweep(8000), 8000, "PCM_24")
    data = bytearray(path.read_bytes())
    struct.pack_into("<I", data, data.index(b"data") + 4, stated)
    path.write_bytes(data)
    np.testing.assert_allclose(open_audio(path).read(0, 10**6), sweep(8000), atol=1e-4)


def test_notes_after_a_wavs_samples_are_not_sound(tmp_path):
    soundfile.write(path := tmp_path / "a.wav", sweep(8000), 8000)
    path.write_bytes(path.read_bytes() + b"iXML" + struct.pack("<I", 5000) + b"x" * 5000)
    assert open_audio(path).frames == 24000


def test_a_flac_that_is_cut_off_or_has_no_length_gives_what_it_holds(tmp_path):
    soundfile.write(path := tmp_path / "a.flac", sweep(16000), 16000)
    data = path.read_bytes()
    path.write_bytes(data[:22] + bytes(4) + data[26:])
    np.testing.assert_allclose(open_audio(path).read(0, 10**6), sweep(16000), atol=1e-4)
    path.write_bytes(data[: len(data) // 2])
    assert 1 < open_audio(path).duration < 2


@pytest.mark.parametrize(("right", "mixed"), [(-1.0, 1.0), (-0.7, 1.0), (0.5, 0.75), (0.0, 0.5)])
def test_channels_are_mixed_unless_they_cancel(tmp_path, right, mixed):
    soundfile.write(tmp_path / "a.wav", np.outer(tone(8000), [1, right]), 8000)
    assert open_audio(tmp_path / "a.wav").read(0, 8000) == pytest.approx(
        mixed * tone(8000), abs=1e-3
    )


def test_a_tag_that_is_not_utf8_does_no_harm(tmp_path):
    clean = encode(tmp_path / "a.m4a", "aac", 16000)
    assert b"Gruesse" in clean.read_bytes()
    (tmp_path / "b.m4a").write_bytes(clean.read_bytes().replace(b"Gruesse", b"Gr\xfc\xdfe!!"))
    ours, theirs = (open_audio(tmp_path / name).read(0, 16000) for name in ("a.m4a", "b.m4a"))
    assert ours.any() and np.array_equal(ours, theirs)


def test_a_video_without_sound_says_so(tmp_path):
    with pytest.raises(LabeltoolError, match="has no sound track"):
        open_audio(encode(tmp_path / "a.mp4", "aac", 8000, video=True, sound=False))
