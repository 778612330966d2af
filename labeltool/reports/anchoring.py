"""How much more often the final label equals the default when the labeler saw the default."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from labeltool.reports.categories import in_order
from labeltool.reports.estimates import Array, Estimate, difference, share
from labeltool.reports.sample import ASPECTS, NO_LABEL
from labeltool.reports.shuffling import Design


@dataclass(frozen=True, slots=True)
class Kept:
    """The share of defaults that the final label equals."""

    words: int
    seen: float | None
    """In Default mode."""
    unseen: float | None
    """In Scratch mode."""
    difference: Estimate


@dataclass(frozen=True, slots=True)
class Anchoring:
    overall: Kept
    permutation_p: float | None
    by_default_label: dict[str, Kept]


def measure_anchoring(design: Design, aspect: str) -> Anchoring:
    """Edge tones are counted where the default has one; accents and breaks on every word."""
    category = ASPECTS[aspect]
    by_file = [
        Counter((category(default), category(final)) for final, default in file.against_defaults)
        for file in design.files
    ]
    labels = in_order({default for found in by_file for default, _ in found if default})
    counts = np.zeros((len(by_file), len(labels), 2))
    for row, found in zip(counts, by_file, strict=True):
        for (default, final), times in found.items():
            if default:
                row[labels.index(default)] += (times * (default == final), times)
    by_recording = design.by_mode_and_recording(counts)
    overall = _kept(by_recording.sum(axis=2))
    in_use = {label for found in by_file for pair in found for label in pair}
    testable = overall.difference.value is not None and in_use != {NO_LABEL}
    return Anchoring(
        overall=overall,
        permutation_p=design.p_value(counts.sum(axis=1), _gap) if testable else None,
        by_default_label={label: _kept(by_recording[:, :, i]) for i, label in enumerate(labels)},
    )


def _kept(counts: Array) -> Kept:
    hits, totals = counts[..., 0], counts[..., 1]
    unseen, seen = (estimate.value for estimate in map(share, hits, totals))
    return Kept(int(totals.sum()), seen, unseen, difference(hits, totals))


def _gap(tables: Array) -> Array:
    shares = tables[..., 0] / np.maximum(tables[..., 1], 1)
    return np.abs(shares[..., 1] - shares[..., 0]) * tables[..., 1].all(axis=-1)
