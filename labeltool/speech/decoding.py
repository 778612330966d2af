"""Compressed sound and the sound of video, through PyAV.

Neither a header's length nor a container's seeking is trusted. The packets are counted, and a
place in the sound is found by that count.
"""

import tempfile
import weakref
from array import array
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np

_IN_MEMORY = 1 << 24  # bytes; more go to a temporary file
_SHORT = 2000  # packets, about a minute: decoded all at once
_PROBED = 50  # packets
_BLOCK, _RUN_UP = 32, 12  # packets; an MP3 frame borrows bits from those before it
_FIXED_SIZE = {"aac", "ac3", "eac3", "mp2"}
_RESTARTABLE = _FIXED_SIZE | {"mp3", "vorbis", "opus", "flac", "alac"}
_PRAAT_MP3_DELAY = 625  # samples that Praat takes off the start of every MP3


class NoSound(ValueError):
    """The file is a video or a picture without a sound track."""


def _scratch(owner: object) -> Any:
    file = tempfile.SpooledTemporaryFile(_IN_MEMORY)  # noqa: SIM115
    weakref.finalize(owner, file.close)
    return file


class DecodedCopy:
    """Sound that was decoded once from start to end, and is kept as plain samples."""

    def __init__(self, blocks: Iterable[np.ndarray], rate: int, channels: int) -> None:
        self.rate, self.channels, self.frames = rate, channels, 0
        self._file = _scratch(self)
        for block in blocks:
            self._file.write(np.ascontiguousarray(block, np.float32).tobytes())
            self.frames += len(block)

    def read(self, start: int, stop: int) -> np.ndarray:
        self._file.seek(start * self.channels * 4)
        data = self._file.read((stop - start) * self.channels * 4)
        return np.frombuffer(data, np.float32).reshape(-1, self.channels).copy()


class Packets:
    """A file's first sound track. Raises ``ValueError`` if none of it can be decoded."""

    def __init__(self, path: Path) -> None:
        import av

        try:
            self._scan(path)
        except av.FFmpegError as error:
            raise ValueError(error) from None
        count = len(self._durations)
        restartable = count > _SHORT and self._codec.codec.canonical_name in _RESTARTABLE
        self.rate = self.channels = 0
        self._next = 0
        probe = [self._decode(index) for index in range(min(count, _PROBED))]
        if not self.rate:
            raise ValueError("no packet could be decoded")
        sizes = self._sizes([len(block) for block in probe]) if restartable else None
        self._copy = None
        if sizes is None:
            self._copy = DecodedCopy(self._all(probe), self.rate, self.channels)
        else:
            self._starts = np.concatenate([[0], np.cumsum(sizes)])
            self._block = lru_cache(maxsize=8)(self._decode_block)
        self._lead = self._lead_in(path, probe)
        self.frames = self._lead + (self._copy.frames if self._copy else int(self._starts[-1]))

    def _scan(self, path: Path) -> None:
        """Copy the packets, so that a video's pictures are read past only once."""
        import av

        self._file = _scratch(self)
        self._offsets, self._durations = array("q", [0]), array("q")
        self._times: list[int | None] = []
        # Given a file and no name, FFmpeg cannot follow a playlist to other files or addresses.
        options = {"ignore_length": "1", "protocol_whitelist": "none"}
        # Before version 19, PyAV must be told to put up with tags that are not UTF-8.
        is_strict = int(av.__version__.partition(".")[0]) < 19
        lenient: dict[str, Any] = {"metadata_errors": "ignore"} if is_strict else {}
        with path.open("rb") as file:
            container = av.open(file, "r", options=options, **lenient)
            weakref.finalize(self, container.close)
            streams = [stream for stream in container.streams.audio if stream.codec_context]
            if not streams:
                raise NoSound if container.streams.video else ValueError
            stream = streams[0]
            self._codec: Any = stream.codec_context
            self._tick, self._format = float(stream.time_base or 0), container.format.name
            self._origin = max(0, container.start_time or 0) / 1e6 if container.streams.video else 0
            self._video = bool(container.streams.video)
            with suppress(av.FFmpegError):  # What precedes a cut or damaged end is kept.
                for packet in container.demux(stream):
                    if size := self._file.write(packet) if packet.size else 0:
                        self._offsets.append(self._offsets[-1] + size)
                        self._durations.append(packet.duration or 0)
                        self._end = (packet.pts or 0) + self._durations[-1]
                        if len(self._times) < _PROBED:
                            self._times.append(packet.pts)

    def _sizes(self, probed: list[int]) -> np.ndarray | None:
        """The samples in each packet, if they can be told without decoding it."""
        if self._codec.codec.canonical_name in _FIXED_SIZE:
            sizes = np.full(len(self._durations), probed[-1])
        elif self._codec.codec.canonical_name == "vorbis":
            sizes = self._vorbis_sizes()
            if abs(sizes.sum() - self._end * self._tick * self.rate) > 0.1 * self.rate:
                return None
        else:
            sizes = np.round(np.array(self._durations) * self._tick * self.rate).astype(int)
        sizes[:2] = probed[:2]
        return sizes if sizes[:_PROBED].tolist() == probed else None

    def _vorbis_sizes(self) -> np.ndarray:
        """FFmpeg misjudges a packet at the start of an Ogg page, so the packets are asked.

        Each gives a quarter of its own window and of the one before (Vorbis I, section 4.3.8).
        The usual encoders have two windows, and the packet's second bit says which.
        """
        header = self._codec.extradata
        powers = header[header.index(b"\x01vorbis") + 28]
        is_long = []
        for offset in self._offsets[:-1]:
            self._file.seek(offset)
            is_long.append(self._file.read(1)[0] & 2)
        windows = np.where(is_long, 1 << (powers >> 4), 1 << (powers & 15))
        return np.concatenate([[0], (windows[:-1] + windows[1:]) // 4])

    def _lead_in(self, path: Path, probe: list[np.ndarray]) -> int:
        """Samples of silence before the first decoded one; negative where some are dropped."""
        if self._format == "mp3":
            # Praat plays the frame that holds the Xing header, which FFmpeg passes over.
            size = max(map(len, probe))
            return size * _has_header_frame(path) - _PRAAT_MP3_DELAY
        index = min(2, len(probe) - 1)
        if (ticks := self._times[index]) is None:
            return 0
        time = ticks * self._tick - self._origin
        lead = round(time * self.rate) - sum(map(len, probe[:index]))
        return lead if lead < 0 or self._video else 0

    def _all(self, probe: list[np.ndarray]) -> Iterator[np.ndarray]:
        yield from probe
        yield from map(self._decode, range(len(probe), len(self._durations) + 1))

    def _decode(self, index: int) -> np.ndarray:
        """A packet's samples; silence if it is damaged. One past the last drains the decoder."""
        import av

        packet = None
        if index < len(self._durations):
            self._file.seek(self._offsets[index])
            data = self._file.read(self._offsets[index + 1] - self._offsets[index])
            packet = av.Packet(len(data))
            packet.update(data)
        self._next = index + 1
        try:
            blocks = [self._samples(frame) for frame in self._codec.decode(packet)]
        except av.FFmpegError:
            rate = self.rate or self._codec.sample_rate
            lost = round(self._durations[index] * self._tick * rate) if packet else 0
            return np.zeros((lost, 1), np.float32).repeat(self.channels or self._codec.channels, 1)
        if len(blocks) == 1:
            return blocks[0]
        return np.concatenate(blocks or [np.zeros((0, self.channels or 1), np.float32)])

    def _samples(self, frame: Any) -> np.ndarray:
        """Frames by channels, at the rate and with the channels that the sound began with."""
        values, channels = frame.to_ndarray(), frame.layout.nb_channels
        self.rate, self.channels = self.rate or frame.sample_rate, self.channels or channels
        block = values.T if frame.format.is_planar else values.reshape(-1, channels)
        if block.dtype.kind != "f":
            full_scale = 2.0 ** (8 * block.itemsize - 1)
            block = block / full_scale - (block.dtype.kind == "u")
        if channels != self.channels:
            block = block.mean(axis=1, keepdims=True).repeat(self.channels, axis=1)
        if frame.sample_rate != self.rate:
            count = round(len(block) * self.rate / frame.sample_rate)
            places = np.arange(count) * len(block) / count
            block = np.stack([np.interp(places, np.arange(len(block)), c) for c in block.T], 1)
        return block.astype(np.float32, copy=False)

    def _decode_block(self, number: int) -> np.ndarray:
        first, stop = number * _BLOCK, min((number + 1) * _BLOCK, len(self._durations))
        if self._next != first:
            self._codec.flush_buffers()
            for index in range(max(0, first - _RUN_UP), first):
                self._decode(index)
        ends = self._starts[first : stop + 1] - self._starts[first]
        block = np.zeros((ends[-1], self.channels), np.float32)
        for index, start, end in zip(range(first, stop), ends, ends[1:], strict=False):
            samples = self._decode(index)
            # A decoder trims the start of its first packet only once.
            samples = samples[: end - start] if index else samples[max(0, len(samples) - end) :]
            block[start : start + len(samples)] = samples
        return block

    def read(self, start: int, stop: int) -> np.ndarray:
        silence = np.zeros((max(0, min(stop, self._lead) - start), self.channels), np.float32)
        start, stop = max(0, start - self._lead), max(0, stop - self._lead)
        if self._copy:
            return np.concatenate([silence, self._copy.read(start, stop)])
        first, last = (np.searchsorted(self._starts[:-1], (start, stop), "right") - 1) // _BLOCK
        samples = np.concatenate([self._block(number) for number in range(first, last + 1)])
        at = self._starts[first * _BLOCK]
        return np.concatenate([silence, samples[start - at : stop - at]])


def _has_header_frame(path: Path) -> bool:
    with path.open("rb") as file:
        head = file.read(10)
        while head.startswith(b"ID3") and len(head) == 10:
            file.seek(sum(byte << 7 * place for place, byte in enumerate(head[:5:-1])), 1)
            head = file.read(10)
        first_frame = (head + file.read(4096)).lstrip(b"\0")[:48]
    return any(tag in first_frame for tag in (b"Xing", b"Info", b"VBRI"))
