"""To and from the objects of the ``tgt`` package, for labs that have scripts written with it."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from labeltool.errors import Warn, ignore
from labeltool.formats.repair import repair
from labeltool.formats.transcription import from_grid
from labeltool.tobi.tiers import Grid, Interval, IntervalTier, Point, PointTier
from labeltool.tobi.transcription import Transcription


def to_tgt(labels: Transcription | Grid) -> Any:
    """A ``tgt.TextGrid`` with every tier. Empty intervals are gaps, as tgt's reader has them."""
    import tgt

    grid = labels.to_grid() if isinstance(labels, Transcription) else labels
    grid = repair(grid, "The transcription", ignore)
    result = tgt.TextGrid()
    for tier in grid.tiers:
        start, end = tier.span or (grid.start, grid.end)
        if isinstance(tier, PointTier):
            made = tgt.PointTier(start, end, tier.name)
            made.add_points([tgt.Point(point.time, point.label) for point in tier.items])
        else:
            made = tgt.IntervalTier(start, end, tier.name)
            made.add_intervals(
                [
                    tgt.Interval(item.start, item.end, item.label)
                    for item in tier.items
                    if item.label
                ]
            )
        result.add_tier(made)
    return result


def from_tgt(
    textgrid: Any, tiers: Mapping[str, str] | None = None, warn: Warn = ignore
) -> Transcription:
    """The transcription in a ``tgt.TextGrid``, with tiers found as in a file."""
    import tgt

    spans = [(float(tier.start_time), float(tier.end_time)) for tier in textgrid.tiers]
    whole = (min((s[0] for s in spans), default=0.0), max((s[1] for s in spans), default=0.0))
    grid = Grid(*whole)
    for tier, span in zip(textgrid.tiers, spans, strict=True):
        own = None if span == whole else span
        if isinstance(tier, tgt.PointTier):
            grid.tiers.append(
                PointTier(tier.name, [Point(float(p.time), p.text) for p in tier], own)
            )
        else:
            items = [Interval(float(i.start_time), float(i.end_time), i.text) for i in tier]
            grid.tiers.append(IntervalTier(tier.name, items, own))
    name = Path(textgrid.filename or "TextGrid")
    return from_grid(repair(grid, name, warn), tiers or {}, name, warn)
