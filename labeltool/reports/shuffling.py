"""The permutation test: what would the counts be, had the files been given other modes?"""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from labeltool.reports.estimates import Array, numbered
from labeltool.reports.sample import File, grouped
from labeltool.study.records import MODES

SHUFFLES = 9999


class Design:
    """Which file had which mode, and the other assignments that were as likely.

    Modes are exchanged among recordings of the same corpus, batch and labelers, as they were
    dealt. All transcriptions of a shared recording change sides together. Where that leaves
    nothing to exchange, as when nobody worked in both modes, all files are shuffled freely.
    """

    def __init__(self, files: Sequence[File]) -> None:
        self.files = files
        self._modes = np.array([MODES.index(file.mode) for file in files], dtype=np.intp)
        self._recordings = self._units = numbered(file.recording for file in files)
        versions = grouped(files, lambda file: file.recording).values()
        leading = [min(same, key=lambda file: file.labeler) for same in versions]
        strata = numbered(
            (same[0].corpus, same[0].batch, frozenset(file.labeler for file in same))
            for same in versions
        )
        self._flips = _flips(np.array([MODES.index(file.mode) for file in leading]), strata)
        self.is_within_labeler = bool(self._flips.any())
        if not self.is_within_labeler:
            self._units = np.arange(len(files))
            self._flips = _flips(self._modes, np.zeros_like(self._modes))

    def by_mode_and_recording(self, counts: Array) -> Array:
        """Add up ``counts``, which has a row for each file."""
        return self._summed(counts, self._recordings)

    def p_value(self, counts: Array, statistic: Callable[[Array], Array]) -> float:
        """How often a shuffle makes ``statistic`` as large as it is.

        ``statistic`` takes tables of shape (..., mode, column), the sums of ``counts``.
        """
        scratch, default = summed = self._summed(counts, self._units)
        table = summed.sum(axis=1)
        moved = np.vstack([part @ (scratch - default) for part in np.array_split(self._flips, 20)])
        shuffled = statistic(np.stack([table[0] - moved, table[1] + moved], axis=1))
        as_large = np.count_nonzero(shuffled >= statistic(table) - 1e-9)
        return float((1 + as_large) / (1 + len(shuffled)))

    def _summed(self, counts: Array, units: NDArray[np.intp]) -> Array:
        summed = np.zeros((len(MODES), units.max() + 1, *counts.shape[1:]))
        np.add.at(summed, (self._modes, units), counts)
        return summed


def _flips(modes: NDArray[np.intp], strata: NDArray[np.intp]) -> NDArray[np.bool_]:
    """For each shuffle, the units that change sides. The same data give the same shuffles."""
    rng = np.random.default_rng(0)
    flips = np.zeros((SHUFFLES, len(modes)), dtype=bool)
    for stratum in np.unique(strata):
        own = modes[strata == stratum].astype(bool)
        flips[:, strata == stratum] = rng.permuted(np.tile(own, (SHUFFLES, 1)), axis=1) != own
    return flips
