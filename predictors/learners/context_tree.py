"""Break probabilities given a history of variable length, pruned as the TreeTagger prunes.

A history is a string of "B" and "N", newest last. The tree asks about the newest tag first.
"""

import math
from collections.abc import Iterable, Mapping


def _information(counts: Iterable[int]) -> float:
    counts = [count for count in counts if count]
    return -sum(count * math.log2(count / sum(counts)) for count in counts)


def grow(events: Mapping[tuple[str, bool], int], pruning: float) -> dict[str, float]:
    """The chance of a break in each context that is worth keeping.

    ``events`` counts (history, is a break). From the leaves up, a question is dropped when
    its information gain, weighted by frequency, is under ``pruning`` bits.
    """
    counts: dict[str, list[int]] = {"": [0, 0]}
    for (history, is_break), count in events.items():
        for start in range(len(history) + 1):
            counts.setdefault(history[start:], [0, 0])[is_break] += count
    kept = {""}
    asking: set[str] = set()
    for context in sorted(counts, key=len, reverse=True):
        children = [tag + context for tag in "BN" if tag + context in counts]
        # Histories cut short by an unknown label stop above the children.
        reaching = [sum(counts[child][label] for child in children) for label in (0, 1)]
        gain = _information(reaching) - sum(_information(counts[child]) for child in children)
        if gain > pruning or asking.intersection(children):
            asking.add(context)
            kept.update(children)
    chances: dict[str, float] = {}
    for context in sorted(kept, key=lambda context: (len(context), context)):
        parent = chances[context[1:]] if context else 0.5
        chances[context] = (counts[context][1] + parent) / (sum(counts[context]) + 1)
    return chances


class ContextTree:
    """The tree as a finite automaton, whose state is as much of the history as can matter."""

    def __init__(self, chances: Mapping[str, float]) -> None:
        self.chances = dict(chances)
        self._states = {context[:stop] for context in chances for stop in range(len(context) + 1)}
        self._arcs: dict[str, tuple[tuple[str, float], ...]] = {}

    def chance(self, history: str) -> float:
        while history and history not in self.chances:
            history = history[1:]
        return self.chances[history]

    def state(self, history: str) -> str:
        while history and history not in self._states:
            history = history[1:]
        return history

    def arcs(self, state: str) -> tuple[tuple[str, float], ...]:
        """The next state and the log probability, for a non-break and for a break."""
        if state not in self._arcs:
            chance = self.chance(state)
            self._arcs[state] = (
                (self.state(state + "N"), math.log1p(-chance)),
                (self.state(state + "B"), math.log(chance)),
            )
        return self._arcs[state]
