"""Making tiers sound: in order, without overlaps, and with one point at a time."""

import re
from collections import defaultdict
from dataclasses import replace
from itertools import groupby
from operator import le, lt
from pathlib import Path

from labeltool.errors import LabeltoolError, Warn
from labeltool.formats.silence import is_silence
from labeltool.formats.source import quoted
from labeltool.tobi.tiers import END, START, TIME, Grid, Interval, Point, PointTier, Tier

MAX_ROUNDING = 0.005
"""The largest overlap, in seconds, that is put down to rounding."""
MAX_SECONDS = 1e10
SLIVER = 0.0001
"""The length given to a labelled interval that has none."""


def repair(grid: Grid, source: Path | str, warn: Warn) -> Grid:
    """A sound grid with the same labels. Sound tiers are shared with ``grid``, never changed."""
    tiers = []
    for tier in grid.tiers:
        where = f"{source}, tier {quoted(tier.name)}"
        repairs: dict[str, list[float]] = defaultdict(list)
        span = tier.span or (grid.start, grid.end)
        if span[1] < span[0]:
            raise LabeltoolError(f"{where} ends before it starts; correct its xmin and xmax.")
        if isinstance(tier, PointTier):
            tier = replace(tier, items=_points(tier.items, repairs))
        else:
            tier = replace(tier, items=_intervals(tier.items, span[1], where, repairs))
        first, last = extent(tier) or span
        if first < span[0] - MAX_ROUNDING or last > span[1] + MAX_ROUNDING:
            outside = first if first < span[0] else last
            repairs["a label lay outside the stated times, which were widened"].append(outside)
        if tier.span:
            tier.span = (min(first, span[0]), max(last, span[1]))
        for what, times in repairs.items():
            more = f" and {len(times) - 1} more" if len(times) > 1 else ""
            warn(f"{where}: {what} (at {times[0]:.3f} s{more}).")
        tiers.append(tier)
    times = [grid.start, grid.end, *(time for tier in tiers for time in extent(tier) or ())]
    if not all(abs(time) < MAX_SECONDS for time in times):
        raise LabeltoolError(
            f"{source} has a time past the limit of {MAX_SECONDS:g} s; correct it in a text editor."
        )
    return Grid(min(times), max(times), tiers)


def extent(tier: Tier) -> tuple[float, float] | None:
    """From the first item to the last, for a tier that is in order."""
    if not tier.items:
        return None
    if isinstance(tier, PointTier):
        return tier.items[0].time, tier.items[-1].time
    return tier.items[0].start, tier.items[-1].end


def filled(intervals: list[Interval], start: float, end: float) -> list[Interval]:
    """The intervals, with an empty one in each gap."""
    result = []
    for interval in intervals:
        if interval.start > start:
            result.append(Interval(start, interval.start, ""))
        result.append(interval)
        start = interval.end
    if start < end or not result:
        result.append(Interval(start, end, ""))
    return result


def joined(points: list[Point]) -> list[Point]:
    """The points in order, with those at one time made into one that has all their labels."""
    return _points(points, defaultdict(list))


def _points(points: list[Point], repairs: dict[str, list[float]]) -> list[Point]:
    times = list(map(TIME, points))
    if all(map(lt, times, times[1:])):
        return points
    result = []
    for time, group in groupby(sorted(points, key=TIME), TIME):
        first, *rest = group
        if rest:
            repairs["points at one time became one point with both labels"].append(time)
            first = Point(time, _one_label([point.label for point in (first, *rest)]))
        result.append(first)
    return result


def _one_label(labels: list[str]) -> str:
    """A phrase accent and a boundary tone make an edge tone; anything else gets a space."""
    labels = list(dict.fromkeys(label.strip() for label in labels if label.strip()))
    phrase = next((x for x in labels if re.fullmatch(r"[!^]?[HLX]?-\??", x)), None)
    boundary = next((x for x in labels if re.fullmatch(r"[!^]?[HLX]?%\??", x)), None)
    if phrase and boundary:
        labels = [x + boundary if x == phrase else x for x in labels if x != boundary]
    return " ".join(labels)


def _intervals(
    intervals: list[Interval], limit: float, where: str, repairs: dict[str, list[float]]
) -> list[Interval]:
    starts, ends = list(map(START, intervals)), list(map(END, intervals))
    if all(map(lt, starts, ends)) and all(map(le, ends, starts[1:])):
        return intervals
    result: list[Interval] = []
    before = None
    for item in sorted(intervals, key=lambda item: (item.start, item.end)):
        start, end = item.start, item.end
        if end < start - MAX_ROUNDING:
            raise LabeltoolError(
                f"{where}: the interval {_described(item)} ends before it starts; "
                "correct its times in a text editor."
            )
        if end <= start and is_silence(item.label):
            repairs["a silent interval of zero length was left out"].append(start)
            continue
        if before and before.end > start:
            if before.end - start > MAX_ROUNDING + 1e-9:
                raise LabeltoolError(
                    f"{where}: the intervals {_described(before)} and {_described(item)} "
                    "overlap; correct one of them, or move it to a tier of its own."
                )
            repairs["an overlap from rounding was closed"].append(start)
        start = max(start, result[-1].end) if result else start
        if end <= start:
            repairs["an interval of zero length was given 0.1 ms to keep its label"].append(start)
            end = start + SLIVER
        result.append(Interval(start, end, item.label))
        before = item if before is None or item.end > before.end else before
    return _pulled_back(result, max(limit, *ends))


def _pulled_back(intervals: list[Interval], limit: float) -> list[Interval]:
    """Slivers at the very end of a tier take their time from the interval before them."""
    for index in reversed(range(len(intervals))):
        item = intervals[index]
        if item.end <= limit:
            break
        start = item.start if item.start < limit else limit - SLIVER
        intervals[index], limit = Interval(start, limit, item.label), start
    return intervals


def _described(interval: Interval) -> str:
    return f"{quoted(interval.label)} ({interval.start:.10g} to {interval.end:.10g} s)"
