"""Viterbi search and posteriors over sequences of breaks and non-breaks."""

import math
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True, slots=True)
class Lattice:
    """A path takes one arc at each of ``length`` positions, and scores the sum of their weights.

    ``arcs(position, state)`` gives each way on as (is a break, next state, log weight).
    """

    length: int
    start: Hashable
    arcs: Callable[[int, Any], Iterable[tuple[bool, Hashable, float]]]

    def best_path(self) -> list[bool]:
        """The Viterbi path."""
        scores = {self.start: 0.0}
        came_from = []
        for position in range(self.length):
            reached: dict[Hashable, float] = {}
            back = {}
            for state, score in scores.items():
                for is_break, target, weight in self.arcs(position, state):
                    if target not in reached or score + weight > reached[target]:
                        reached[target] = score + weight
                        back[target] = (state, is_break)
            scores = reached
            came_from.append(back)
        state = max(scores, key=scores.__getitem__)
        path = []
        for back in reversed(came_from):
            state, is_break = back[state]
            path.append(is_break)
        return path[::-1]

    def posteriors(self) -> list[float]:
        """The share of all paths' weight that has a break at each position (forward-backward)."""
        forward = {self.start: 0.0}
        taken = []
        for position in range(self.length):
            reached: dict[Hashable, float] = {}
            arcs = []
            for state, score in forward.items():
                for is_break, target, weight in self.arcs(position, state):
                    reached[target] = _add(reached.get(target), score + weight)
                    arcs.append((state, score, is_break, target, weight))
            forward = reached
            taken.append(arcs)
        total = None
        for score in forward.values():
            total = _add(total, score)
        backward = dict.fromkeys(forward, -(total or 0.0))
        chances = []
        for arcs in reversed(taken):
            reached = {}
            chance = 0.0
            for state, score, is_break, target, weight in arcs:
                rest = weight + backward[target]
                reached[state] = _add(reached.get(state), rest)
                if is_break:
                    chance += math.exp(score + rest)
            backward = reached
            chances.append(min(chance, 1.0))
        return chances[::-1]


def _add(a: float | None, b: float) -> float:
    """The log of a sum of two terms given as logs; None is the empty sum."""
    if a is None:
        return b
    return max(a, b) + math.log1p(math.exp(-abs(a - b)))
