"""ELAN annotation files.

ELAN has whole milliseconds, no points and no repeated tier names. We write a point as an
annotation of 1 ms on a tier of the type ``point``, and note the true names in a header property.
"""

import contextlib
import json
import math
import os
import re
from collections import defaultdict
from datetime import UTC, datetime
from itertools import pairwise
from pathlib import Path
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

from labeltool.errors import LabeltoolError, Warn
from labeltool.formats.repair import repair
from labeltool.formats.source import quoted
from labeltool.tobi.tiers import Grid, Interval, IntervalTier, Point, PointTier, Tier

VERSION = 1
_PROPERTY = "labeltool"
_POINT_TYPE, _INTERVAL_TYPE = "labeltool-point", "default-lt"
_SECONDS = {"milliseconds": 1000, "PAL-frames": 25, "NTSC-frames": 30000 / 1001}
_NOT_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")

_Span = tuple[float, float]


def is_eaf(text: str) -> bool:
    return text[:200].lstrip().startswith("<") and "ANNOTATION_DOCUMENT" in text[:100_000]


def declared_text(data: bytes) -> str | None:
    """The text of XML that names a legacy encoding and is not in fact UTF-8."""
    found = re.match(rb"<\?xml[^>]{0,40}encoding=[\"']([\w-]+)", data)
    if not found or found[1].lower().startswith(b"utf"):
        return None
    for encoding in ("utf-8", found[1].decode()):
        with contextlib.suppress(UnicodeError, LookupError):
            return data.decode(encoding)
    return None


def parse(text: str, path: Path, warn: Warn) -> Grid:
    root = _root(text, path)
    spans = _aligned_spans(root, path, warn)
    _add_dependent_spans(root, spans, path, warn)
    start, end, names = _read_note(root, path)
    grid = Grid(start, max([end, *(span[1] for span in spans.values())]))
    for element in root.iterfind("TIER"):
        name = element.get("TIER_ID", "")
        items = []
        for annotation in element.iterfind("ANNOTATION/*"):
            identifier = annotation.get("ANNOTATION_ID", "")
            if identifier not in spans:
                raise _damaged(path, f"annotation {identifier} of tier {quoted(name)} has no time")
            items.append(Interval(*spans[identifier], annotation.findtext("ANNOTATION_VALUE", "")))
        name = names.get(name, name)
        if element.get("LINGUISTIC_TYPE_REF") == _POINT_TYPE:
            grid.tiers.append(PointTier(name, [Point(item.start, item.label) for item in items]))
        else:
            grid.tiers.append(IntervalTier(name, items))
    media = root.find("HEADER/MEDIA_DESCRIPTOR")
    if media is not None and (offset := media.get("TIME_ORIGIN", "0")) != "0":
        warn(f"{path}: its times count from {offset} ms into the recording and were not shifted.")
    return repair(grid, path, warn)


def _damaged(path: Path, cause: str) -> LabeltoolError:
    return LabeltoolError(f"{path}: {cause}; save it again from ELAN, or restore it from a copy.")


def _root(text: str, path: Path) -> Element:
    # ELAN declares no entities, and a few nested ones can fill all memory.
    if "<!ENTITY" in text:
        raise _damaged(path, "it declares XML entities, and the limit for those is none")
    try:
        return ElementTree.fromstring(text.lstrip())
    except ElementTree.ParseError as error:
        raise _damaged(path, f"the XML is cut off or damaged at line {error.position[0]}") from None


def _read_note(root: Element, path: Path) -> tuple[float, float, dict[str, str]]:
    with contextlib.suppress(ValueError, TypeError, KeyError, AttributeError, RecursionError):
        note = json.loads(root.findtext(f"HEADER/PROPERTY[@NAME='{_PROPERTY}']", ""))
        if note["version"] > VERSION:
            raise LabeltoolError(f"{path} is from a newer labeltool; upgrade to read it.")
        if math.isfinite(note["end"] - note["start"]):
            return note["start"], note["end"], {k: str(v) for k, v in note["names"].items()}
    return 0.0, 0.0, {}


def _aligned_spans(root: Element, path: Path, warn: Warn) -> dict[str, _Span]:
    header = root.find("HEADER")
    rate = _SECONDS.get("" if header is None else header.get("TIME_UNITS", ""), 1000)
    times = {}
    for slot in root.iterfind("TIME_ORDER/TIME_SLOT[@TIME_VALUE]"):
        value = slot.attrib["TIME_VALUE"].strip()
        if not re.fullmatch(r"-?\d{1,15}(\.\d*)?", value):
            raise _damaged(path, f"the time {quoted(value)} is not a number")
        times[slot.get("TIME_SLOT_ID", "")] = float(value) / rate
    tiers = [
        (tier, [(a.get("ANNOTATION_ID", ""), *_slots(a)) for a in _aligned(tier)])
        for tier in root.iterfind("TIER")
    ]
    # A parent's slots must have their times before its children share them out.
    parents = {tier.get("TIER_ID"): tier.get("PARENT_REF") for tier, _ in tiers}
    spans = {}
    for tier, rows in sorted(tiers, key=lambda pair: _depth(pair[0].get("TIER_ID"), parents)):
        if _share_out({first: second for _, first, second in rows}, times):
            warn(_evenly(path, tier))
        spans |= {name: (times[a], times[b]) for name, a, b in rows if a in times and b in times}
    return spans


def _aligned(tier: Element) -> list[Element]:
    return tier.findall("ANNOTATION/ALIGNABLE_ANNOTATION")


def _slots(annotation: Element) -> tuple[str, str]:
    return annotation.get("TIME_SLOT_REF1", ""), annotation.get("TIME_SLOT_REF2", "")


def _depth(name: str | None, parents: dict[str | None, str | None]) -> int:
    depth = 0
    while (name := parents.get(name)) and depth < 100:
        depth += 1
    return depth


def _share_out(following: dict[str, str], times: dict[str, float]) -> bool:
    """Space evenly the slots without a time that lie on a chain between two with one."""
    before = len(times)
    for first in [slot for slot in following if slot in times]:
        chain, slot = [], following.pop(first)
        while slot not in times and slot in following:
            chain.append(slot)
            slot = following.pop(slot)
        if slot in times:
            step = (times[slot] - times[first]) / (len(chain) + 1)
            times |= {between: times[first] + n * step for n, between in enumerate(chain, 1)}
    return len(times) > before


def _evenly(path: Path, tier: Element) -> str:
    return (
        f"{path}: tier {quoted(tier.get('TIER_ID', ''))} has parts without times of their own, "
        "which were spaced evenly."
    )


def _add_dependent_spans(root: Element, spans: dict[str, _Span], path: Path, warn: Warn) -> None:
    """Annotations that refer to a parent share its time, in the order of their links."""
    tiers = root.findall("TIER")
    parents = {tier.get("TIER_ID"): tier.get("PARENT_REF") for tier in tiers}
    for tier in sorted(tiers, key=lambda tier: _depth(tier.get("TIER_ID"), parents)):
        families = defaultdict(list)
        for annotation in tier.iterfind("ANNOTATION/REF_ANNOTATION"):
            families[annotation.get("ANNOTATION_REF", "")].append(annotation)
        for parent in families.keys() & spans.keys():
            names = _in_order(families[parent])
            start, end = spans[parent]
            cuts = [start + (end - start) * n / len(names) for n in range(len(names))]
            spans |= zip(names, pairwise([*cuts, end]), strict=True)
        if any(len(family) > 1 for family in families.values()):
            warn(_evenly(path, tier))


def _in_order(family: list[Element]) -> list[str]:
    after = {a.get("PREVIOUS_ANNOTATION"): a.get("ANNOTATION_ID", "") for a in family}
    names: list[str] = []
    while (name := after.pop(names[-1] if names else None, None)) is not None:
        names.append(name)
    return names if len(names) == len(family) else [a.get("ANNOTATION_ID", "") for a in family]


def eaf_bytes(grid: Grid, path: Path, audio: Path | None, warn: Warn) -> bytes:
    root = Element(
        "ANNOTATION_DOCUMENT",
        {
            "AUTHOR": "",
            "DATE": datetime.now(UTC).isoformat(timespec="seconds"),
            "FORMAT": "3.0",
            "VERSION": "3.0",
            "xmlns:xsi": "http://www.w3.org/2001/XMLSchema-instance",
            "xsi:noNamespaceSchemaLocation": "http://www.mpi.nl/tools/elan/EAFv3.0.xsd",
        },
    )
    header = SubElement(root, "HEADER", MEDIA_FILE="", TIME_UNITS="milliseconds")
    if audio:
        SubElement(header, "MEDIA_DESCRIPTOR", _media(audio, path))
    order = SubElement(root, "TIME_ORDER")
    names = _unique_names(grid.tiers)
    slots: list[tuple[int, Element, str]] = []
    for identifier, tier in zip(names, grid.tiers, strict=True):
        kind = _POINT_TYPE if isinstance(tier, PointTier) else _INTERVAL_TYPE
        element = SubElement(root, "TIER", LINGUISTIC_TYPE_REF=kind, TIER_ID=identifier)
        for start, end, label in _milliseconds(tier, path):
            name = f"a{len(slots) // 2 + 1}"
            holder = SubElement(element, "ANNOTATION")
            annotation = SubElement(holder, "ALIGNABLE_ANNOTATION", ANNOTATION_ID=name)
            SubElement(annotation, "ANNOTATION_VALUE").text = label
            slots += [(start, annotation, "TIME_SLOT_REF1"), (end, annotation, "TIME_SLOT_REF2")]
    for number, (time, annotation, key) in enumerate(sorted(slots, key=lambda s: s[0]), 1):
        SubElement(order, "TIME_SLOT", TIME_SLOT_ID=f"ts{number}", TIME_VALUE=str(time))
        annotation.set(key, f"ts{number}")
    for kind in (_INTERVAL_TYPE, _POINT_TYPE):
        SubElement(root, "LINGUISTIC_TYPE", LINGUISTIC_TYPE_ID=kind, TIME_ALIGNABLE="true")
    renamed = {identifier: name for identifier, name in names.items() if identifier != name}
    note = {"version": VERSION, "start": grid.start, "end": grid.end, "names": renamed}
    SubElement(header, "PROPERTY", NAME="lastUsedAnnotationId").text = str(len(slots) // 2)
    SubElement(header, "PROPERTY", NAME=_PROPERTY).text = json.dumps(note)
    ElementTree.indent(root, "    ")
    text, replaced = _NOT_XML.subn(" ", ElementTree.tostring(root, "unicode"))
    if replaced:
        warn(f"{path}: XML has no control characters, so {replaced} of them became spaces.")
    if any(abs(time - round(time, 3)) > 1e-9 for tier in grid.tiers for time in _times(tier)):
        warn(f"{path}: ELAN keeps whole milliseconds, so the times were rounded.")
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{text}\n'.encode()


def _media(audio: Path, path: Path) -> dict[str, str]:
    kind = "audio/x-wav" if audio.suffix.lower() == ".wav" else "audio/*"
    media = {"MEDIA_URL": audio.resolve().as_uri(), "MIME_TYPE": kind}
    with contextlib.suppress(ValueError):  # Windows has no relative path to another drive.
        relative = Path(os.path.relpath(audio, path.parent)).as_posix()
        media["RELATIVE_MEDIA_URL"] = relative if relative[:3] == "../" else "./" + relative
    return media


def _unique_names(tiers: list[Tier]) -> dict[str, str]:
    """Each tier's true name by the name that it gets in ELAN."""
    names: dict[str, str] = {}
    for number, tier in enumerate(tiers, 1):
        identifier = " ".join(_NOT_XML.sub(" ", tier.name).split())
        while not identifier or identifier in names:
            identifier = f"{identifier or 'tier'}-{number}"
        names[identifier] = tier.name
    return names


def _times(tier: Tier) -> list[float]:
    if isinstance(tier, PointTier):
        return [point.time for point in tier.items]
    return [time for item in tier.items if item.label for time in (item.start, item.end)]


def _milliseconds(tier: Tier, path: Path) -> list[tuple[int, int, str]]:
    """Annotations of at least 1 ms that never overlap."""
    if min(_times(tier), default=0.0) < -0.0005:
        raise LabeltoolError(
            f"{path}: ELAN has no times before zero, and tier {quoted(tier.name)} does; "
            'use "Shift times to" in Praat first.'
        )
    if isinstance(tier, PointTier):
        items = [Interval(point.time, point.time, point.label) for point in tier.items]
    else:
        # An empty interval is a gap, unless it is needed to keep a boundary between two.
        following = [*(item.label for item in tier.items[1:]), "end"]
        pairs = zip(tier.items, following, strict=False)
        items = [item for item, after in pairs if item.label or (not after and item.end > 0)]
    rows, end = [], 0
    for item in items:
        start = max(end, round(item.start * 1000))
        end = max(start + 1, round(item.end * 1000))
        rows.append((start, end, item.label))
    return rows
