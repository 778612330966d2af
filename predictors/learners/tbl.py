"""Transformation-based learning (Brill 1995).

As in Ngai and Florian (2001), the score of every possible rule is kept up to date, and
applying a rule revisits only the cases that it touched.
"""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from predictors.learners.rules import HIDDEN, Array, Column, Condition, Rule, Table, Value

UNKNOWN = -1


@dataclass(frozen=True, slots=True)
class Slot:
    """A variable of a template: a feature's value, or which side of a ``divide`` that is on.

    A number divides at a threshold, and a name divides that value from all others.
    """

    feature: str
    divide: Value | None = None

    def codes(self, column: Column, cases: Array | slice) -> Array:
        if self.divide is None:
            return column.codes[cases]
        return column.satisfying(self._sides(self.divide)[0]).astype(np.int32)[column.codes[cases]]

    def size(self, column: Column) -> int:
        return len(column.values) if self.divide is None else 2

    def condition(self, column: Column, case: int) -> Condition:
        value = column.values[column.codes[case]]
        if self.divide is None:
            return Condition(self.feature, "==", value)
        return next(side for side in self._sides(self.divide) if side.holds(value))

    def _sides(self, divide: Value) -> list[Condition]:
        tests = (">", "<=") if isinstance(divide, int) else ("==", "!=")
        return [Condition(self.feature, test, divide) for test in tests]


Template = tuple[Slot, ...]
Refresh = Callable[[Array, Array], Array]
"""Given all labels and the cases that changed, update the table; return the cases affected."""


class TransformationLearner:
    """Each instance of a template is a context; ``gains[context, label]`` is its rule's score.

    ``moving`` names the features that depend on the current labels, which ``refresh`` keeps
    up to date. ``worth[true][given]`` is what a label earns. Cases whose truth is
    ``UNKNOWN`` are relabelled like the others but earn nothing.
    """

    def __init__(
        self,
        table: Table,
        truth: Array,
        templates: Sequence[Template],
        worth: Sequence[Sequence[int]],
        moving: Collection[str] = (),
        refresh: Refresh = lambda labels, changed: changed,
    ) -> None:
        self.table, self.truth, self.moving, self.refresh = table, truth, moving, refresh
        # Of two rules that score alike, the one with fewer conditions is found first.
        self.templates = sorted(templates, key=len)
        self.classes = len(worth)
        self.earns = np.array([*worth, [0] * self.classes], np.int32)[truth]

    def fit(self, start: int, min_gain: int, max_rules: int) -> list[Rule]:
        """Rules to apply in order. The first has no conditions and gives every case ``start``."""
        everything = np.arange(len(self.truth))
        labels = np.full(len(everything), start)
        self.refresh(labels, everything)
        self._index(int(np.ceil(min_gain / np.ptp(self.earns))))
        self._score(everything, labels, 1)
        rules = [Rule((), start)]
        decided_by = np.zeros(len(labels), int)
        while len(rules) <= max_rules:
            context = int(self.best.argmax())
            if self.best[context] < min_gain:
                break
            label = int(self.gains[context].argmax())
            number = int(np.searchsorted(self.offsets, context, "right")) - 1
            matched = np.flatnonzero(self.contexts[number] == context)
            slots = self.templates[number]
            conditions = tuple(s.condition(self.table[s.feature], matched[0]) for s in slots)
            changed = matched[labels[matched] != label]
            decided_by[changed] = len(rules)
            rules.append(Rule(conditions, label))
            before = labels.copy()
            labels[changed] = label
            affected = self.refresh(labels, changed)
            self._score(affected, before, -1)
            self._locate(affected)
            self._score(affected, labels, 1)
        known = self.truth != UNKNOWN
        counts = np.zeros((len(rules), self.classes), int)
        np.add.at(counts, (decided_by[known], self.truth[known]), 1)
        return [
            Rule(rule.conditions, rule.label, tuple(row))
            for rule, row in zip(rules, counts.tolist(), strict=True)
        ]

    def _index(self, min_cases: int) -> None:
        """Number the contexts. Number 0 collects those that cannot become a rule."""
        self.bases = np.zeros((len(self.templates), len(self.truth)), np.int32)
        self.offsets = []
        total = 1
        for number, template in enumerate(self.templates):
            keys = np.zeros(len(self.truth), np.int64)
            usable = np.ones(len(keys), bool)
            span = 1
            for slot in template:
                column = self.table[slot.feature]
                if slot.feature in self.moving:
                    span *= slot.size(column)
                    continue
                keys = keys * slot.size(column) + slot.codes(column, slice(None))
                keys = np.unique(keys, return_inverse=True)[1]
                if column.values[0] == HIDDEN:
                    usable &= column.codes != 0
            frequent = np.bincount(keys, usable) >= min_cases
            first = total + (np.cumsum(frequent) - 1) * span
            self.bases[number] = np.where(frequent, first, 0)[keys]
            self.offsets.append(total)
            total += int(frequent.sum()) * span
        self.contexts = self.bases.copy()
        self.gains = np.zeros((total, self.classes), np.int32)
        self.best = np.zeros(total, np.int32)
        self._locate(np.arange(len(self.truth)))

    def _locate(self, cases: Array) -> None:
        codes: Mapping[Slot, Array] = {
            slot: slot.codes(self.table[slot.feature], cases)
            for slot in {s for t in self.templates for s in t if s.feature in self.moving}
        }
        for number, template in enumerate(self.templates):
            if slots := [slot for slot in template if slot in codes]:
                within = codes[slots[0]]
                for slot in slots[1:]:
                    within = within * slot.size(self.table[slot.feature]) + codes[slot]
                base = self.bases[number, cases]
                self.contexts[number, cases] = np.where(base > 0, base + within, 0)

    def _score(self, cases: Array, labels: Array, sign: int) -> None:
        """Add or take back what these cases contribute to the rules that match them."""
        contexts = self.contexts[:, cases].ravel()
        earns = self.earns[cases]
        change = sign * (earns - earns[np.arange(len(cases)), labels[cases], None])
        for label in range(self.classes):
            np.add.at(
                self.gains[:, label], contexts, np.tile(change[:, label], len(self.templates))
            )
        best = self.gains[contexts, 0]
        for label in range(1, self.classes):
            np.maximum(best, self.gains[contexts, label], out=best)
        self.best[contexts] = best
        self.best[0] = 0
