"""Good-Turing discounting, and an n-gram model that backs off with it (Katz 1987)."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping

_RELIABLE = 5


def good_turing(frequencies: Iterable[int]) -> Callable[[int], float]:
    """The function from a frequency r to its estimate (r + 1) n(r + 1) / n(r).

    Frequencies above five are trusted. Where the counts of counts are too ragged to give an
    estimate between r - 1 and r, half a count is taken off instead.
    """
    times = Counter(frequencies)
    estimates = {}
    for r in range(1, _RELIABLE + 1):
        estimate = (r + 1) * times[r + 1] / times[r] if times[r] else 0.0
        estimates[r] = estimate if r - 1 < estimate < r else r - 0.5
    return lambda r: estimates.get(r, float(r))


class KatzModel:
    """P(symbol | history) over the symbols 0 to ``size - 1``, from counts of whole n-grams."""

    def __init__(self, counts: Mapping[tuple[int, ...], int], size: int) -> None:
        self.size = size
        self._after: dict[tuple[int, ...], Counter[int]] = defaultdict(Counter)
        for gram, count in counts.items():
            for start in range(len(gram)):
                self._after[gram[start:-1]][gram[-1]] += count
        by_length: dict[int, list[int]] = defaultdict(list)
        for history, after in self._after.items():
            by_length[len(history)].extend(after.values())
        self._discount = {length: good_turing(seen) for length, seen in by_length.items()}
        self._known: dict[tuple[int, ...], list[float]] = {}

    def distribution(self, history: tuple[int, ...]) -> list[float]:
        if history not in self._known:
            self._known[history] = self._estimate(history)
        return self._known[history]

    def _estimate(self, history: tuple[int, ...]) -> list[float]:
        lower = self.distribution(history[1:]) if history else [1 / self.size] * self.size
        after = self._after.get(history)
        if not after:
            return lower
        total = after.total()
        if len(after) == self.size:
            return [after[symbol] / total for symbol in range(self.size)]
        kept = {symbol: self._discount[len(history)](count) for symbol, count in after.items()}
        freed = max(total - sum(kept.values()), 0.5)
        whole = sum(kept.values()) + freed
        unseen = sum(p for symbol, p in enumerate(lower) if symbol not in kept)
        return [kept.get(s, freed * lower[s] / unseen) / whole for s in range(self.size)]
