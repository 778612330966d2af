"""Reading ELAN annotation files.

ELAN has whole milliseconds, no points and no repeated tier names. We write a point as an
annotation of 1 ms on a tier of the type ``point``, and note the true names in a header property.
"""

import contextlib
import json
import math
import re
from collections import defaultdict
from itertools import pairwise
from pathlib import Path
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from labeltool.errors import LabeltoolError, Warn
from labeltool.formats.repair import repair
from labeltool.formats.source import quoted
from labeltool.tobi.tiers import Grid, Interval, IntervalTier, Point, PointTier

VERSION = 1
PROPERTY = "labeltool"
POINT_TYPE = "labeltool-point"
_SECONDS = {"milliseconds": 1000, "PAL-frames": 25, "NTSC-frames": 30000 / 1001}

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
    grid = Grid(start, end)
    for element in root.iterfind("TIER"):
        name = element.get("TIER_ID", "")
        items = []
        for annotation in element.iterfind("ANNOTATION/*"):
            identifier = annotation.get("ANNOTATION_ID", "")
            if identifier not in spans:
                raise _damaged(path, f"annotation {identifier} of tier {quoted(name)} has no time")
            items.append(Interval(*spans[identifier], annotation.findtext("ANNOTATION_VALUE", "")))
        name = names.get(name, name)
        if element.get("LINGUISTIC_TYPE_REF") == POINT_TYPE:
            grid.tiers.append(PointTier(name, [Point(item.start, item.label) for item in items]))
        else:
            grid.tiers.append(IntervalTier(name, items))
            grid.end = max([grid.end, *(item.end for item in items)])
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
        note = json.loads(root.findtext(f"HEADER/PROPERTY[@NAME='{PROPERTY}']", ""))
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
    spans: dict[str, _Span] = {}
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
