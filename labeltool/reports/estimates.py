"""Estimates with 95% intervals. The recording is the unit, since its words are not independent."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import stats

ALPHA = 0.05
Array = NDArray[np.float64]


@dataclass(frozen=True, slots=True)
class Estimate:
    """None stands wherever the data do not allow a figure."""

    value: float | None = None
    low: float | None = None
    high: float | None = None

    @classmethod
    def around(
        cls, value: float, variance: float, df: int, limits: tuple[float, float]
    ) -> "Estimate":
        if df < 1:
            return cls(float(value))
        reach = stats.t.isf(ALPHA / 2, df) * np.sqrt(variance)
        low, high = np.clip([value - reach, value + reach], *limits)
        return cls(float(value), float(low), float(high))

    @property
    def excludes_zero(self) -> bool:
        if self.low is None or self.high is None:
            return False
        return self.low > 1e-9 or self.high < -1e-9


def numbered(keys: Iterable[Hashable]) -> NDArray[np.intp]:
    """The same small number for each occurrence of a key."""
    numbers: dict[Hashable, int] = {}
    return np.array([numbers.setdefault(key, len(numbers)) for key in keys], dtype=np.intp)


def share(hits: Array, totals: Array) -> Estimate:
    """All hits over all totals, from each recording's counts."""
    if not totals.any():
        return Estimate()
    value, pull = _ratio(hits, totals)
    df = int(np.count_nonzero(totals)) - 1
    variance = max(float(pull @ pull) * (df + 1) / max(df, 1), _least_variance(hits, totals))
    return Estimate.around(value, variance, df, (0, 1))


def difference(hits: Array, totals: Array) -> Estimate:
    """The share in Default mode less that in Scratch mode, from counts by mode and recording."""
    if not totals.any(axis=1).all():
        return Estimate()
    (scratch, scratch_pull), (default, default_pull) = map(_ratio, hits, totals)
    if np.count_nonzero(totals, axis=1).min() < 2:
        return Estimate(default - scratch)
    pull, df = default_pull - scratch_pull, int(np.count_nonzero(totals.sum(axis=0))) - 2
    least = sum(map(_least_variance, hits, totals))
    variance = max(float(pull @ pull) * (df + 2) / max(df, 1), least)
    return Estimate.around(default - scratch, variance, df, (-1, 1))


def holm(p_values: Sequence[float | None]) -> list[float | None]:
    """Holm's correction for making all these tests. A test that was not made does not count."""
    made = sorted((p, index) for index, p in enumerate(p_values) if p is not None)
    corrected: list[float | None] = [None] * len(p_values)
    highest = 0.0
    for rank, (p, index) in enumerate(made):
        highest = corrected[index] = min(1.0, max(highest, p * (len(made) - rank)))
    return corrected


def _least_variance(hits: Array, totals: Array) -> float:
    """A few recordings that happen to be alike are no surer than independent words would be."""
    eased = (hits.sum() + 1) / (totals.sum() + 2)
    return float(eased * (1 - eased) / totals.sum())


def _ratio(hits: Array, totals: Array) -> tuple[float, Array]:
    """The ratio, and how far each recording pulls it, to first order."""
    value = float(hits.sum() / totals.sum())
    return value, (hits - value * totals) / totals.sum()
