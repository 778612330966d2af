"""The obvious fix for a finding. Where the labeler's meaning is in doubt, there is none."""

from dataclasses import replace

from labeltool.tobi import edits
from labeltool.tobi.by_word import ByWord
from labeltool.tobi.draft import Draft
from labeltool.tobi.history import Edit
from labeltool.tobi.labels import Label, ToneDemand
from labeltool.tobi.rules import Finding
from labeltool.tobi.spelling import tidy
from labeltool.tobi.tiers import Point
from labeltool.tobi.transcription import Role

_FARTHEST = 0.3
"""Seconds from the nearest word past which a label more likely belongs to a missing word."""


def fix(view: ByWord, finding: Finding, *, guess: bool = True) -> Edit | None:
    """Without ``guess``, only repairs: no label is proposed that the labeler has not chosen."""
    if finding.point is not None:
        return _repair(view, finding, finding.point)
    index = view.nearest_end(finding.time)
    return _complete(view, finding.rule, index) if guess and index is not None else None


def _repair(view: ByWord, finding: Finding, point: Point) -> Edit | None:
    transcription, tier = view.transcription, finding.tier
    if not point.label.strip():
        return edits.delete_points(view, tier, point)
    if finding.rule == "unknown-label":
        meant = view.scheme.nearest(point.label, tier)
        return (
            edits.put_point(transcription, tier, Point(point.time, meant), point) if meant else None
        )
    index = view.owner(tier, point)
    if index is None:
        return None
    labels = view[index]
    word = labels.word
    if max(word.start - point.time, point.time - word.end) > _FARTHEST:
        return None
    match finding.rule:
        case "downstep-without-high":
            plain = Point(point.time, point.label.replace("!", "", 1))
            return edits.put_point(transcription, tier, plain, point)
        case "misplaced-break" if point == labels.break_point or not labels.break_index:
            draft = Draft(transcription)
            draft.remove(tier, point, labels.break_point)
            draft.add(tier, Point(word.end, point.label))
            return draft.edit(f"Move the break to the end of “{word.label}”")
        case "misplaced-break" if tidy(point.label) == labels.break_index:
            return edits.delete_points(view, tier, point)
        case "accent-outside-word" if not labels.accents:
            inside = Point(edits.accent_time(view, index), point.label)
            edit = edits.put_point(transcription, tier, inside, point)
            return edit and replace(edit, name=f"{edit.name} into “{word.label}”")
        case "stray-boundary-tone" | "stray-phrase-accent" if point in labels.edges:
            return _fit_break(view, index, point)
        case "tones-out-of-order":
            return _put_in_order(view, index)
        case "two-hif0" if tidy(point.label) == "HiF0":
            return edits.delete_points(view, tier, point)
        case "zero-across-pause" if one := view.scheme.break_index("1"):
            return edits.set_label(view, index, one)
    return None


def _fit_break(view: ByWord, index: int, point: Point) -> Edit | None:
    """Drop a tone that is there twice, or raise a plain break to what the tones say."""
    labels, scheme = view[index], view.scheme
    if any(tidy(p.label) == tidy(point.label) for p in labels.edges if p != point):
        return edits.delete_points(view, Role.TONES, point)
    implied = scheme.implied_break(scheme.highest(labels.edge_parts))
    if implied and implied.text != labels.break_index and labels.break_index.isdigit():
        draft = Draft(view.transcription)
        draft.remove(Role.BREAKS, labels.break_point)
        draft.add(Role.BREAKS, Point(labels.word.end, implied.text))
        return draft.edit(f"{implied.text} on “{labels.word.label}”")
    return None


def _put_in_order(view: ByWord, index: int) -> Edit | None:
    """Put the word's edge tones at its end as one point, if that loses none of them."""
    labels = view[index]
    tokens = [token for point in labels.edges for token in tidy(point.label).split()]
    is_late = any(accent.time >= labels.word.end for accent in labels.accents)
    if is_late or len("".join(tokens)) != len(labels.edge_tone):
        return None
    draft = Draft(view.transcription)
    draft.remove(Role.TONES, *labels.edges)
    draft.add(Role.TONES, Point(labels.word.end, labels.edge_tone))
    return draft.edit(f"Put {labels.edge_tone} at the end of “{labels.word.label}”")


def _complete(view: ByWord, rule: str, index: int) -> Edit | None:
    """Supply what is missing with the scheme's first, and commonest, label of its kind."""
    scheme, labels = view.scheme, view[index]
    if rule == "missing-break":
        top = scheme.highest(labels.edge_parts)
        label = scheme.implied_break(top) if labels.edge_tone else scheme.break_index("1")
        return edits.set_label(view, index, label) if label else None
    if rule == "phrase-without-accent":
        label = next(iter(scheme.labels["pitch_accents"].values()), None)
        return edits.set_label(view, index, label) if label else None
    known = scheme.break_index(labels.break_index)
    needed = [
        n for n, x in enumerate(scheme.levels) if known and known.demand(x) is ToneDemand.REQUIRED
    ]
    top = max([*needed, scheme.highest(labels.edge_parts)])
    endings = [scheme.tone(text).edge_parts for text in scheme.endings(top % len(scheme.levels))]
    if not endings:
        return None
    given = labels.edge_parts or ("",) * len(scheme.levels)
    best = max(endings, key=lambda parts: sum(map(str.__eq__, parts, given)))
    text = "".join(old or new for old, new in zip(given, best, strict=True))
    return edits.set_label(view, index, Label(text, "edge_tones"))
