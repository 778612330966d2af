"""Recordings of any length, read a stretch at a time."""

import os
import sys
import threading
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any

import numpy as np

from labeltool.errors import LabeltoolError
from labeltool.speech import esps

AUDIO_SUFFIXES = (
    *(".wav", ".flac", ".aiff", ".aif", ".aifc", ".au", ".sph", ".nist", ".sd", ".d"),
    *(".ogg", ".oga", ".opus", ".mp3"),
)
"""Lossless formats come first."""

MAX_HOURS = 12
MIN_RATE, MAX_RATE = 4_000, 384_000
_MP3_RUN_UP = 16 * 1152  # an MP3 frame borrows bits from those before it


@dataclass(eq=False)
class Audio:
    """One channel of a recording, or the mix of all. Threads may share it, and it pickles."""

    path: Path
    rate: int
    frames: int
    channels: int
    channel: int | None = None
    """Counted from 1. None is the mix."""
    _layout: esps.Layout | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        self._lock = threading.Lock()
        self._file: Any = None

    def __reduce__(self) -> tuple[Any, ...]:
        return Audio, tuple(getattr(self, f.name) for f in fields(self))

    @property
    def duration(self) -> float:
        return self.frames / self.rate

    def read(self, start_frame: int, stop_frame: int) -> np.ndarray:
        """Mono float32 samples. The part of the stretch outside the recording is left off."""
        start, stop = max(0, int(start_frame)), min(self.frames, int(stop_frame))
        if stop <= start:
            return np.zeros(0, np.float32)
        try:
            if self._layout:
                block = esps.read_samples(self.path, self._layout, start, stop)
            else:
                block = self._decode(start, stop)
        except (RuntimeError, OSError):
            raise LabeltoolError(
                f"{self.path}: the audio between {start / self.rate:.1f} and "
                f"{stop / self.rate:.1f} s is damaged or gone; copy the file again from its source."
            ) from None
        if self.channel or self.channels == 1:
            mono = np.ascontiguousarray(block[:, (self.channel or 1) - 1])
        else:
            mono = block @ np.full(self.channels, 1 / self.channels, np.float32)
        if not np.isfinite(mono).all():
            mono = np.nan_to_num(mono, posinf=0.0, neginf=0.0)
        # A compressed file's header may promise a little more than it holds.
        return mono if len(mono) == stop - start else np.pad(mono, (0, stop - start - len(mono)))

    def _decode(self, start: int, stop: int) -> np.ndarray:
        with self._lock:
            file, self._file = self._file or _open(self.path), None
            run_up = min(start, _MP3_RUN_UP) if file.format == "MP3" else 0
            file.seek(start - run_up)
            block = file.read(stop - start + run_up, dtype="float32", always_2d=True)
            self._file = file  # not kept after an error, which leaves the decoder unusable
        return block[run_up:]


def _open(path: Path) -> Any:
    import soundfile

    # Bytes carry a name in any legacy encoding; Windows needs the wide string.
    return soundfile.SoundFile(str(path) if sys.platform == "win32" else os.fsencode(path))


def _why_unreadable(path: Path, head: bytes) -> str:
    if not head:
        return "the file is empty; copy it again from its source"
    if b"shorten" in head and head.startswith(b"NIST_1A"):
        return (
            "this SPHERE file is compressed with shorten; convert it first with "
            f"sph2pipe -f wav {path.name} {path.stem}.wav"
        )
    if head.startswith(b"ajkg"):
        return "this file is compressed with shorten; convert it to WAV first with ffmpeg"
    if head[4:8] == b"ftyp" or head.startswith((b"\x1aE\xdf\xa3", b"0&\xb2u")):
        return "M4A, WMA and video files cannot be read; convert it to WAV first with ffmpeg"
    if head.startswith((b"RIFF", b"fLaC", b"OggS", b"NIST_1A", b"FORM", b"ID3")):
        return "the audio is cut off, damaged or in a rare encoding; save it again as plain WAV"
    return "this is not a recording in a known format; use WAV, FLAC, MP3, OGG, SPHERE or ESPS"


def open_audio(path: Path | str, channel: int | None = None) -> Audio:
    """Read a recording's header. The format is told from the content, not from the name."""
    path = Path(path)
    if not path.is_file():
        cause = "this is not a file" if path.exists() else "there is no such file"
        raise LabeltoolError(f"{path}: {cause}; give the path of a recording.")
    try:
        with path.open("rb") as raw:
            head = raw.read(1024)
    except OSError as error:
        raise LabeltoolError(f"{path}: {error.strerror}; check its permissions.") from None
    if esps.is_esps(head):
        layout = esps.read_layout(path)
        audio = Audio(path, round(layout.rate), layout.frames, layout.channels, channel, layout)
    else:
        try:
            with _open(path) as file:
                audio = Audio(path, file.samplerate, file.frames, file.channels, channel)
        except (RuntimeError, TypeError):
            raise LabeltoolError(f"{path}: {_why_unreadable(path, head)}.") from None
    _check_limits(audio)
    return audio


def _check_limits(audio: Audio) -> None:
    if not MIN_RATE <= audio.rate <= MAX_RATE:
        problem = f"the sampling rate of {audio.rate} Hz is out of range; resample it to 16000 Hz"
    elif audio.frames <= 0:
        problem = "the recording holds no samples; copy it again from its source"
    elif audio.frames >= 1 << 62:
        problem = "the recording does not state its length and may be cut off; save it again as WAV"
    elif audio.duration > MAX_HOURS * 3600:
        problem = f"the recording is longer than {MAX_HOURS} hours; cut it into parts"
    elif audio.channel is not None and not 1 <= audio.channel <= audio.channels:
        choices = "1" if audio.channels == 1 else f"1 to {audio.channels}"
        problem = f"there is no channel {audio.channel}; choose {choices}"
    else:
        return
    raise LabeltoolError(f"{audio.path}: {problem}.")


def audio_files(folder: Path | str) -> list[Path]:
    """The recordings directly in a folder, by name, without hidden files."""
    found = [
        path
        for path in Path(folder).iterdir()
        if path.suffix.lower() in AUDIO_SUFFIXES and path.name[0] != "." and path.is_file()
    ]
    return sorted(found, key=lambda path: (path.name.casefold(), path.name))
