"""Transcriptions, hints and edits as plain JSON data, without loss."""

import json
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from labeltool.formats.textgrid import GappedTier
from labeltool.tobi.history import Change, Edit
from labeltool.tobi.tiers import Interval, IntervalTier, Item, Point, PointTier
from labeltool.tobi.transcription import TIER_NAMES, Hint, Reading, Transcription

Record = dict[str, Any]

ITEMS_PER_RECORD = 300
"""Encoding a record holds the interpreter, so records are short and the window runs between."""

DAMAGED = (ValueError, TypeError, LookupError, AttributeError, RecursionError)
"""What unpacking raises for data of the wrong shape."""

_KINDS: dict[str, Any] = {"points": PointTier, "intervals": IntervalTier, "gapped": GappedTier}
_KIND_NAMES = {kind: name for name, kind in _KINDS.items()}


def encode(record: Record) -> bytes:
    """One line of ASCII."""
    return json.dumps(record, separators=(",", ":"), default=_number).encode() + b"\n"


def _number(value: Any) -> Any:
    """NumPy's scalars find their way into times and flags."""
    if hasattr(value, "item"):
        return value.item()
    raise TypeError(f"{type(value).__name__} is not JSON data")


def pack_items(items: Iterable[Item]) -> list[Any]:
    return [
        (i.time, i.label, i.default) if isinstance(i, Point) else (i.start, i.end, i.label)
        for i in items
    ]


def unpack_items(rows: Iterable[Sequence[Any]]) -> list[Any]:
    return [Point(*row) if isinstance(row[1], str) else Interval(*row) for row in rows]


def pack_hints(hints: Iterable[Hint]) -> Record:
    """The few distinct readings are listed once, and the hints refer to them by number."""
    numbers: dict[tuple[str, str, str], int] = {}
    rows = []
    for hint in hints:
        readings = [(r.accent, r.edge_tone, r.break_index) for r in hint.alternatives]
        choices = [numbers.setdefault(reading, len(numbers)) for reading in readings]
        rows.append((hint.time, hint.doubt, hint.reason, choices))
    return {"readings": list(numbers), "rows": rows}


def unpack_hints(record: Record) -> list[Hint]:
    reading = [Reading(*map(str, row)) for row in record["readings"]].__getitem__
    return [
        Hint(float(time), float(doubt), str(reason), tuple(map(reading, choices)))
        for time, doubt, reason, choices in record["rows"]
    ]


def pack_edit(edit: Edit) -> Record:
    changes = [(c.tier, pack_items(c.removed), pack_items(c.added)) for c in edit.changes]
    return {"edit": edit.name, "changes": changes}


def unpack_edit(record: Record) -> Edit:
    changes = (
        Change(tier, tuple(unpack_items(removed)), tuple(unpack_items(added)))
        for tier, removed, added in record["changes"]
    )
    return Edit(record["edit"], tuple(changes))


def pack_transcription(transcription: Transcription) -> Iterator[Record]:
    """The whole transcription as a series of short records."""
    t = transcription
    yield {"start": t.start, "end": t.end, "scheme": t.scheme, "text": t.text}
    for tier in t.tiers:
        yield {"tier": tier.name, "kind": _KIND_NAMES[type(tier)], "span": tier.span}
        for first in range(0, len(tier.items), ITEMS_PER_RECORD):
            yield {"items": pack_items(tier.items[first : first + ITEMS_PER_RECORD])}
    for first in range(0, len(t.hints), ITEMS_PER_RECORD):
        yield pack_hints(t.hints[first : first + ITEMS_PER_RECORD])


def unpack_transcription(records: Iterable[Record]) -> Transcription:
    head, *rest = records
    tiers: list[Any] = []
    hints: list[Hint] = []
    for record in rest:
        if "tier" in record:
            kind = _KINDS[record["kind"]]
            tiers.append(kind(record["tier"], span=record["span"] and tuple(record["span"])))
        elif "items" in record:
            tiers[-1].items += unpack_items(record["items"])
        else:
            hints += unpack_hints(record)
    ours = dict(zip(TIER_NAMES, tiers, strict=False))
    return Transcription(**head, **ours, others=tiers[len(TIER_NAMES) :], hints=hints)
