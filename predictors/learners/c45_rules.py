"""From a C4.5 tree to an ordered list of rules (Quinlan 1993, chapter 5)."""

import math
from collections.abc import Sequence
from itertools import accumulate
from operator import and_

import numpy as np

from predictors.learners.c45 import Node, log2_choose, pessimistic_errors
from predictors.learners.rules import Array, Condition, Rule, Table

# The share of a rule's description that counts, since features are partly redundant.
THEORY_WEIGHT = 0.5


class RuleExtractor:
    """Sets of cases are held as the bits of Python integers, which intersect and count fast."""

    def __init__(self, table: Table, labels: Array, classes: int, confidence: float = 0.25) -> None:
        self.table, self.labels, self.confidence = table, labels, confidence
        self.everything = (1 << len(labels)) - 1
        self.of_class = [_bits(labels == label) for label in range(classes)]
        self._meeting: dict[Condition, int] = {}

    def extract(self, tree: Node) -> list[Rule]:
        """Rules of which the first that matches decides. The last has no conditions."""
        simplified = dict.fromkeys(
            self.simplify(Rule(path, int(np.argmax(leaf.counts)))) for path, leaf in tree.leaves()
        )
        groups = [
            self._select([rule for rule in simplified if rule.label == label and rule.conditions])
            for label in range(len(self.of_class))
        ]
        rules, uncovered = self._order([group for group in groups if group])
        left = [((uncovered & cases).bit_count(), cases.bit_count()) for cases in self.of_class]
        return self._counted(self._polish([*rules, Rule((), left.index(max(left)))]))

    def simplify(self, rule: Rule) -> Rule:
        """Drop conditions one by one while the pessimistic error rate does not rise."""
        conditions = list(rule.conditions)
        while conditions:
            sets = [self._cases(condition) for condition in conditions]
            before = list(accumulate(sets, and_, initial=self.everything))
            after = list(accumulate(reversed(sets), and_, initial=self.everything))[::-1]
            without = [
                self._error_rate(before[i] & after[i + 1], rule.label) for i in range(len(sets))
            ]
            if min(without) > self._error_rate(before[-1], rule.label):
                break
            del conditions[without.index(min(without))]
        return Rule(tuple(sorted(_merged(conditions), key=str)), rule.label)

    def _select(self, rules: list[Rule]) -> list[Rule]:
        """The subset of one class's rules that, with its exceptions, takes the fewest bits."""
        if not rules:
            return []
        label = rules[0].label
        rules = sorted(rules, key=lambda rule: self._error_rate(self._covered(rule), label))
        covers = [_positions(self._covered(rule), len(self.labels)) for rule in rules]
        costs = [THEORY_WEIGHT * self._description(rule) for rule in rules]
        is_right = self.labels == label
        attempts = [_descend(covers, costs, is_right, start) for start in (False, True)]
        _, chosen = min(attempts)
        return [rule for rule, keep in zip(rules, chosen, strict=True) if keep]

    def _description(self, rule: Rule) -> float:
        """Bits to name each feature and its values, less the order of the conditions."""
        bits = -math.lgamma(len(rule.conditions) + 1) / math.log(2)
        for condition in rule.conditions:
            named = len(condition.value) if isinstance(condition.value, frozenset) else 1
            values = len(self.table[condition.feature].values)
            bits += math.log2(len(self.table)) + log2_choose(values, named)
        return max(bits, 1.0)

    def _order(self, groups: list[list[Rule]]) -> tuple[list[Rule], int]:
        """Next comes the class whose rules claim the fewest remaining cases of other classes."""
        ordered: list[Rule] = []
        uncovered = self.everything
        while groups:
            claims = [self._union(group) & uncovered for group in groups]
            false = [
                (claim & ~self.of_class[group[0].label]).bit_count()
                for claim, group in zip(claims, groups, strict=True)
            ]
            first = false.index(min(false))
            ordered += groups.pop(first)
            uncovered &= ~claims[first]
        return ordered, uncovered

    def _polish(self, rules: list[Rule]) -> list[Rule]:
        """Drop, from the last to the first, each rule without which the list errs no more."""
        covers = [self._covered(rule) for rule in rules]
        unclaimed = list(accumulate((~cover for cover in covers), and_, initial=self.everything))
        kept = [rules[-1]]
        right_later = self.of_class[rules[-1].label]
        for i in reversed(range(len(rules) - 1)):
            decided, right = covers[i] & unclaimed[i], self.of_class[rules[i].label]
            if (decided & right).bit_count() > (decided & right_later).bit_count():
                kept.append(rules[i])
                right_later = (covers[i] & right) | (right_later & ~covers[i])
        return kept[::-1]

    def _counted(self, rules: list[Rule]) -> list[Rule]:
        counted = []
        unclaimed = self.everything
        for rule in rules:
            decided = self._covered(rule) & unclaimed
            unclaimed &= ~decided
            counts = tuple((decided & cases).bit_count() for cases in self.of_class)
            counted.append(Rule(rule.conditions, rule.label, counts))
        return counted

    def _cases(self, condition: Condition) -> int:
        if condition not in self._meeting:
            column = self.table[condition.feature]
            self._meeting[condition] = _bits(column.satisfying(condition)[column.codes])
        return self._meeting[condition]

    def _covered(self, rule: Rule) -> int:
        cases = self.everything
        for condition in rule.conditions:
            cases &= self._cases(condition)
        return cases

    def _union(self, rules: list[Rule]) -> int:
        cases = 0
        for rule in rules:
            cases |= self._covered(rule)
        return cases

    def _error_rate(self, cases: int, label: int) -> float:
        size = cases.bit_count()
        errors = size - (cases & self.of_class[label]).bit_count()
        return pessimistic_errors(size, errors, self.confidence) / size if size else 1.0


def _descend(
    covers: Sequence[Array], costs: Sequence[float], is_right: Array, start: bool
) -> tuple[float, list[bool]]:
    """From all rules or none, put in or take out single rules while that saves bits."""
    cases, wanted = len(is_right), int(is_right.sum())

    def exceptions(covered: int, right: int) -> float:
        false, missed = covered - right, wanted - right
        return _naming(covered, false) + _naming(cases - covered, missed)

    chosen = [start] * len(covers)
    depth = np.zeros(cases, np.int32)
    for cover in covers if start else ():
        depth[cover] += 1
    covered, right = int((depth > 0).sum()), int(is_right[depth > 0].sum())
    changed = True
    while changed:
        changed = False
        for i in sorted(range(len(covers)), reverse=start):
            sign = -1 if chosen[i] else 1
            alone = covers[i][depth[covers[i]] == int(chosen[i])]
            then = covered + sign * len(alone), right + sign * int(is_right[alone].sum())
            if exceptions(*then) + sign * costs[i] < exceptions(covered, right) - 1e-9:
                covered, right = then
                depth[covers[i]] += sign
                chosen[i], changed = not chosen[i], True
    theory = sum(cost for cost, keep in zip(costs, chosen, strict=True) if keep)
    return theory + exceptions(covered, right), chosen


def _naming(cases: int, errors: int) -> float:
    """Bits to name the errors. Past one half the binomial falls, so each then costs a bit."""
    half = cases // 2
    return log2_choose(cases, min(errors, half)) + max(0, errors - half)


def _merged(conditions: list[Condition]) -> list[Condition]:
    """One condition for all the values of a feature that a rule rules out."""
    excluded: dict[str, set] = {}
    others = []
    for condition in conditions:
        if condition.test in ("!=", "not in"):
            value = condition.value
            values = value if isinstance(value, frozenset) else {value}
            excluded.setdefault(condition.feature, set()).update(values)
        else:
            others.append(condition)
    return others + [Condition.among(name, values, False) for name, values in excluded.items()]


def _bits(flags: Array) -> int:
    return int.from_bytes(np.packbits(flags, bitorder="little").tobytes(), "little")


def _positions(bits: int, size: int) -> Array:
    packed = np.frombuffer(bits.to_bytes((size + 7) // 8, "little"), np.uint8)
    return np.flatnonzero(np.unpackbits(packed, bitorder="little")).astype(np.int32)
