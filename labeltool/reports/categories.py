"""Merging rare labels with their nearest kin before a chi-square test (the paper's footnote 5)."""

import re
from collections.abc import Iterable, Mapping
from math import inf

from labeltool.reports.estimates import Array
from labeltool.reports.sample import NO_LABEL

LEAST_EXPECTED = 5


def in_order(labels: Iterable[str]) -> list[str]:
    """No label first, then each label beside its downstepped form."""
    return sorted(labels, key=lambda label: (label != NO_LABEL, _plain(label), len(label), label))


def merge_rare(counts: Mapping[str, Array]) -> tuple[list[list[str]], list[str]]:
    """The categories to test, and the labels left out. ``counts`` has each label's two modes.

    The rarest category joins its nearest kin, the rarer of two equally near, until every
    expected count is high enough. "No accent" is kin to no accent, so it is left out if rare.
    """
    groups, omitted = [[label] for label in counts], []

    def size(group: list[str]) -> float:
        return sum(counts[label].sum() for label in group)

    while len(groups) > 1:
        modes = [sum(counts[label][m] for group in groups for label in group) for m in (0, 1)]
        rare = min(groups, key=size)
        if size(rare) * min(modes) >= LEAST_EXPECTED * sum(modes):
            break
        groups.remove(rare)
        apart, _, kin = min((_apart(rare, group), size(group), group) for group in groups)
        if apart == inf:
            omitted += rare
        else:
            kin[:] = in_order(kin + rare)
    return groups, omitted


def _apart(one: list[str], other: list[str]) -> float:
    return min(_distance(a, b) for a in one for b in other)


def _distance(one: str, other: str) -> float:
    if NO_LABEL in (one, other):
        return inf
    if one.isdigit() and other.isdigit():
        return abs(int(one) - int(other))
    shared = (a == b for a, b in zip(_traits(one), _traits(other), strict=True))
    return next((rank for rank, same in enumerate(shared) if same), 3)


def _traits(label: str) -> tuple[str, str, bool]:
    """From close to distant: all but downstep, the starred or boundary tone, being a boundary."""
    plain = _plain(label)
    main = re.search(r"[A-Z]?[*%]", plain)
    return plain, main[0] if main else "", "%" in plain


def _plain(label: str) -> str:
    return label.replace("!", "").replace("^", "")
