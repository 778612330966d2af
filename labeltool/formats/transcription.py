"""From the tiers of any label file to a transcription."""

from collections.abc import Mapping
from pathlib import Path

from labeltool.errors import Warn
from labeltool.formats.repair import joined
from labeltool.formats.roles import find_roles, own_tiers
from labeltool.formats.silence import event_name, is_silence
from labeltool.formats.source import quoted
from labeltool.formats.tier_clues import Clues
from labeltool.formats.transcript import clean_transcript
from labeltool.tobi.tiers import Grid, Interval, IntervalTier, Point, PointTier, Tier
from labeltool.tobi.transcription import Transcription

_NEAR = 0.015


def from_grid(grid: Grid, chosen: Mapping[str, str], path: Path, warn: Warn) -> Transcription:
    roles = find_roles(grid.tiers, chosen, path, warn)
    result = Transcription(grid.start, grid.end)
    for role in ("misc", "comments"):
        if isinstance(tier := roles.get(role), PointTier):
            getattr(result, role).items = tier.items
    if isinstance(syllables := roles.get("syllables"), IntervalTier):
        result.syllables.items = [item for item in syllables.items if item.label.strip()]
    words = roles.get("words")
    if words is not None and words is own_tiers(grid.tiers).get("words"):
        result.words.items = _spoken(_intervals(words, grid.start))
    elif words is not None and Clues(words).are_phrases:
        del roles["words"]
        lines = (item.label for item in words.items if not is_silence(item.label))
        result.text = clean_transcript("\n\n".join(lines))
        warn(
            f"{path}: tier {quoted(words.name)} holds stretches of text, not single words, "
            "so it serves as the transcript."
        )
    elif words is not None:
        _take_words(result, _spoken(_intervals(words, grid.start)))
    if tones := roles.get("tones"):
        result.tones.items = _tone_points(tones)
    if breaks := roles.get("breaks"):
        result.breaks.items = _break_points(breaks, result.words)
    result.others = [t for t in grid.tiers if all(t is not used for used in roles.values())]
    return result


def _intervals(tier: Tier, start: float) -> list[Interval]:
    """Words that are kept as points mark their ends, as in xwaves."""
    if isinstance(tier, IntervalTier):
        return tier.items
    starts = [start, *(point.time for point in tier.items)]
    pairs = zip(starts, tier.items, strict=False)
    return [Interval(at, point.time, point.label) for at, point in pairs if point.time > at]


def _spoken(intervals: list[Interval]) -> list[Interval]:
    silent = set(filter(is_silence, {item.label for item in intervals}))
    return [item for item in intervals if item.label not in silent]


def _take_words(result: Transcription, intervals: list[Interval]) -> None:
    """Laughs and noises get no break index; ToBI notes them on the misc tier."""
    events = {label: event_name(label) for label in {item.label for item in intervals}}
    result.words.items = [item for item in intervals if not events[item.label]]
    noted = [Point(item.middle, name) for item in intervals if (name := events[item.label])]
    result.misc.items = joined(result.misc.items + noted)


def _tone_points(tier: Tier) -> list[Point]:
    """In an interval, an initial tone goes to the start, an edge tone to the end."""
    if isinstance(tier, PointTier):
        return tier.items
    points = []
    for item in _spoken(tier.items):
        inner = []
        for label in item.label.split():
            if label[0] == "%" and label[1:2].isalpha():
                points.append(Point(item.start + min(0.001, (item.end - item.start) / 4), label))
            elif "*" not in label and ("%" in label or "-" in label):
                points.append(Point(item.end, label))
            else:
                inner.append(label)
        step = (item.end - item.start) / (len(inner) + 1)
        points += [Point(item.start + n * step, label) for n, label in enumerate(inner, 1)]
    return joined(points)


def _break_points(tier: Tier, words: IntervalTier) -> list[Point]:
    """An interval stands for the last word end in it, or else for its own end."""
    if isinstance(tier, PointTier):
        return tier.items
    points = []
    for item in _spoken(tier.items):
        near = words.between(item.start - _NEAR, item.end + _NEAR)
        ends = [word.end for word in near if item.start - _NEAR <= word.end <= item.end + _NEAR]
        time = min(ends, key=lambda end: abs(end - item.end), default=item.end)
        points.append(Point(time, item.label))
    return joined(points)
