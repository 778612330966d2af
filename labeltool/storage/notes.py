"""What a TextGrid cannot hold, kept in ``.labeltool/<name>.json`` beside it.

Notes are optional. Without them every label counts as a person's, which is the safe side.
"""

import contextlib
import hashlib
import json
from array import array
from dataclasses import dataclass
from pathlib import Path, PureWindowsPath

from labeltool.errors import Warn, ignore
from labeltool.storage import records
from labeltool.storage.places import hidden_beside, make_hidden
from labeltool.tobi.scheme import shipped_schemes
from labeltool.tobi.tiers import Point, PointTier
from labeltool.tobi.transcription import DEFAULT_SCHEME, Transcription
from predictors.files import write_atomic

FORMAT = "labeltool-notes"
VERSION = 1
POINT_TIERS = ("tones", "breaks", "misc", "comments")
SAME_TIME = 1e-4
"""Seconds by which another program may round a point's time without having moved it."""


@dataclass(frozen=True, slots=True)
class Origin:
    """What we know of the TextGrid that we last wrote under a name."""

    checksum: str
    labels: str
    """The checksum of what a labeler can edit in it."""
    edited: bool


def checksum(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def labels_checksum(transcription: Transcription) -> str:
    tiers = [getattr(transcription, name).items for name in POINT_TIERS]
    words = transcription.words.items
    times = [p.time for tier in tiers for p in tier] + [t for w in words for t in (w.start, w.end)]
    labels = "\0".join(item.label for tier in (*tiers, words) for item in tier)
    return checksum(array("d", times).tobytes() + labels.encode(errors="replace"))


def write_notes(path: Path, transcription: Transcription, origin: Origin) -> None:
    """Raises ``OSError``."""
    defaults = {
        name: [(p.time, p.label) for p in getattr(transcription, name).items if p.default]
        for name in POINT_TIERS
    }
    notes = {
        "format": FORMAT,
        "version": VERSION,
        "checksum": origin.checksum,
        "labels": origin.labels,
        "edited": origin.edited,
        "scheme": transcription.scheme,
        "text": transcription.text,
        "defaults": defaults,
        "hints": records.pack_hints(transcription.hints),
    }
    target = hidden_beside(path, ".json")
    make_hidden(target.parent)
    write_atomic(target, records.encode(notes))


def read_origin(path: Path) -> Origin | None:
    if notes := _read(path, ignore):
        with contextlib.suppress(KeyError):
            return Origin(notes["checksum"], notes["labels"], notes["edited"] is not False)
    return None


def apply_notes(path: Path, transcription: Transcription, warn: Warn) -> None:
    """Give a transcription that was just read from ``path`` whatever notes still fit it."""
    notes = _read(path, warn)
    if notes is None:
        return
    try:
        hints = records.unpack_hints(notes["hints"])
        tiers = {n: _flagged(getattr(transcription, n), notes["defaults"][n]) for n in POINT_TIERS}
        text, scheme = notes["text"] + "", notes["scheme"] + ""
        changed = notes["checksum"] != checksum(path.read_bytes())
    except records.DAMAGED:
        warn(_damaged(path))
        return
    if changed:
        if not _is_text_of(text, transcription):
            return
        hints = [hint for hint in hints if transcription.words.index_at(hint.time) is not None]
    for name, points in tiers.items():
        getattr(transcription, name).items = points
    transcription.hints, transcription.text = hints, text
    transcription.scheme = _located(scheme, path, warn)


def _located(scheme: str, path: Path, warn: Warn) -> str:
    """A lab's own scheme may have moved with the labels, or not have come along."""
    if scheme in shipped_schemes() or Path(scheme).is_file():
        return scheme
    name = PureWindowsPath(scheme).name
    near = (folder / sub / name for folder in path.absolute().parents for sub in ("", "schemes"))
    if found := next(filter(Path.is_file, near), None):
        return str(found)
    warn(f"{path} uses the scheme {name}, which is gone; put it beside the file, or give --scheme.")
    return DEFAULT_SCHEME


def _read(path: Path, warn: Warn) -> records.Record | None:
    file = hidden_beside(path, ".json")
    try:
        notes: records.Record = json.loads(file.read_bytes())
        if notes["format"] == FORMAT and notes["version"] <= VERSION:
            return notes
        warn(
            f"{file} is from a newer labeltool, so defaults are shown as a person's labels; "
            "update labeltool to use it."
        )
    except OSError:
        pass
    except records.DAMAGED:
        warn(_damaged(path))
    return None


def _damaged(path: Path) -> str:
    return (
        f"{hidden_beside(path, '.json')} is damaged, so defaults are shown as a person's labels; "
        "the next save replaces it."
    )


def _flagged(tier: PointTier, defaults: list[tuple[float, str]]) -> list[Point]:
    """One pass over both lists, which are in order of time."""
    points = list(tier.items)
    index = 0
    for time, label in defaults:
        while index < len(points) and points[index].time < time - SAME_TIME:
            index += 1
        near = index
        while near < len(points) and (point := points[near]).time <= time + SAME_TIME:
            if point.label == label:
                points[near] = Point(point.time, point.label, True)
            near += 1
    return points


def _is_text_of(text: str, transcription: Transcription) -> bool:
    """False where a file about another recording has taken the name."""
    words = transcription.words.items
    sample = words[:: len(words) // 50 + 1]
    text = text.casefold()
    return not text or 3 * sum(word.label.casefold() in text for word in sample) >= len(sample)
