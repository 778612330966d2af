"""k-means over tag strings, by Levenshtein distance (Read and Cox 2007, section 7.1)."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

_MAX_ROUNDS = 30
_BLOCK = 1000


def cluster(phrases: Sequence[str], k: int, seed: int = 0) -> dict[str, int]:
    """The cluster of each distinct phrase. There are fewer than k only if the phrases are fewer.

    The first centres are random phrases. A centre is then the member whose greatest distance
    to the others is least, and the rounds end when no phrase changes its cluster.
    """
    counts = Counter(phrases)
    distinct = sorted(counts)
    weights = np.array([counts[phrase] for phrase in distinct], float)
    chosen = np.random.RandomState(seed).choice(
        len(distinct), min(k, len(distinct)), replace=False, p=weights / weights.sum()
    )
    centres = [distinct[i] for i in chosen]
    member_of = _distances(distinct, centres).argmin(axis=1)
    for _ in range(_MAX_ROUNDS):
        for number in range(len(centres)):
            inside = np.flatnonzero(member_of == number)
            centres[number] = _most_central([distinct[i] for i in inside], weights[inside])
        previous, member_of = member_of, _distances(distinct, centres).argmin(axis=1)
        if (previous == member_of).all():
            break
    return dict(zip(distinct, member_of.tolist(), strict=True))


def _most_central(members: list[str], weights: np.ndarray) -> str:
    """Ties in the greatest distance are common; the total distance settles them."""
    greatest, total = [], []
    for start in range(0, len(members), _BLOCK):
        distances = _distances(members[start : start + _BLOCK], members)
        greatest.append(distances.max(axis=1))
        total.append(distances @ weights)
    return members[np.lexsort((np.concatenate(total), np.concatenate(greatest)))[0]]


def _distances(rows: Sequence[str], columns: Sequence[str]) -> np.ndarray:
    from rapidfuzz.distance import Levenshtein
    from rapidfuzz.process import cdist

    return cdist(rows, columns, scorer=Levenshtein.distance)
