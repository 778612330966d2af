import itertools
import math
import random

import numpy as np
import pytest

from predictors.learners.c45 import Node, TreeLearner, pessimistic_errors
from predictors.learners.c45_rules import RuleExtractor
from predictors.learners.rules import HIDDEN, Column, Condition, Rule
from predictors.learners.tbl import UNKNOWN, Slot, TransformationLearner

ONE_POINT = ((1, 0, 0), (0, 1, 0), (0, 0, 1))


def table_of(**cells):
    return {name: Column.of(list(values)) for name, values in cells.items()}


def entropy(*counts):
    return -sum(n / sum(counts) * math.log2(n / sum(counts)) for n in counts if n)


def noisy_concept(size, noise, seed=0):
    """Class 1 is "red and over 6", whatever the shape."""
    chance = random.Random(seed)
    colour = chance.choices(["red", "green", "blue"], k=size)
    number = chance.choices(range(10), k=size)
    shape = chance.choices("abcdefgh", k=size)
    labels = [
        (c == "red" and n > 6) != (chance.random() < noise)
        for c, n in zip(colour, number, strict=True)
    ]
    return table_of(colour=colour, number=number, shape=shape), np.array(labels, int)


def test_gain_and_gain_ratio_follow_their_definitions():
    labels = np.array([1, 1, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 0, 0])
    learner = TreeLearner(table_of(sky="aaaaabbbbccccc"), labels, 2, grouped=False)
    split = learner.best_split(np.arange(14))
    gain = entropy(9, 5) - 10 / 14 * entropy(2, 3)
    assert split.gain / 14 == pytest.approx(gain)
    assert split.ratio == pytest.approx(gain / entropy(5, 4, 5))


def test_gain_ratio_prefers_few_branches_where_gain_alone_would_not():
    table = table_of(many="aabbccddeeffgghh", two="xxxxxxxyyyyyyyyy", weak="pppppqqqpppqqqqq")
    labels = np.array([0] * 8 + [1] * 8)
    assert TreeLearner(table, labels, 2, grouped=False).best_split(np.arange(16)).feature == "two"


@pytest.mark.parametrize(("cases", "rate"), [(1, 0.750), (6, 0.206), (9, 0.143)])
def test_a_leaf_without_errors_is_expected_to_err_at_the_binomial_limit(cases, rate):
    assert pessimistic_errors(cases, 0, 0.25) / cases == pytest.approx(rate, abs=0.001)


def test_pruning_takes_away_what_only_fits_the_noise():
    learner = TreeLearner(*noisy_concept(3000, 0.15), 2, grouped=False, confidence=0.05)
    grown = learner.grow()
    pruned = learner.prune(grown)
    assert len(pruned.leaves()) < len(grown.leaves()) / 3
    for colour, number in itertools.product(["red", "blue"], range(10)):
        counts = pruned.follow({"colour": colour, "number": number, "shape": "a"}).counts
        assert (counts[1] > counts[0]) == (colour == "red" and number > 6)


def test_a_value_never_seen_stops_at_the_node_that_has_no_branch_for_it():
    tree = TreeLearner(table_of(f="aaaabbbb"), np.repeat([0, 1], 4), 2, grouped=False).fit()
    assert tree.follow({"f": "b"}).counts == (0, 4)
    assert tree.follow({"f": "new"}).counts == (4, 4)


def test_a_tree_comes_back_from_its_data():
    shape = random.Random(0).choices("abcdefgh", k=200)
    tree = TreeLearner(table_of(shape=shape), np.isin(shape, list("abc")).astype(int), 2).fit()
    assert tree.branches[0][0] == Condition("shape", "in", frozenset("abc"))
    assert Node.from_data(tree.to_data()) == tree


def test_rules_drawn_from_a_noisy_tree_state_the_concept():
    table, labels = noisy_concept(3000, 0.1)
    rules = RuleExtractor(table, labels, 2).extract(TreeLearner(table, labels, 2).fit())
    assert len(rules) <= 4
    assert not rules[-1].conditions
    assert sum(sum(rule.counts) for rule in rules) == 3000
    for colour, number in itertools.product(["red", "green", "blue"], range(10)):
        case = {"colour": colour, "number": number, "shape": "a"}
        first = next(r for r in rules if all(c.holds(case[c.feature]) for c in r.conditions))
        assert first.label == (colour == "red" and number > 6)


def test_a_condition_that_does_not_help_is_dropped_from_a_rule():
    needed = (Condition("colour", "==", "red"), Condition("number", ">", 6))
    rule = Rule((*needed, Condition("shape", "==", "a")), 1)
    assert RuleExtractor(*noisy_concept(1000, 0), 2).simplify(rule).conditions == needed


@pytest.mark.parametrize("seed", range(3))
def test_each_transformation_is_the_best_that_a_full_search_finds(seed):
    chance = np.random.default_rng(seed)
    cells = {"a": chance.integers(4, size=150), "b": chance.integers(3, size=150)}
    truth = (cells["a"] + cells["b"] * (chance.random(150) < 0.7)) % 3
    table = table_of(a=cells["a"].tolist(), b=cells["b"].tolist())
    table["left"] = Column([0, 1, 2], np.zeros(150, np.int32))

    def refresh(labels, changed):
        table["left"].codes[:] = np.roll(labels, 1)
        return np.union1d(changed, (changed + 1) % 150)

    names = [("a",), ("a", "b"), ("left", "b"), ("left", "a", "b")]
    templates = [tuple(map(Slot, template)) for template in names]
    learner = TransformationLearner(table, truth, templates, ONE_POINT, ["left"], refresh)
    start, *rules = learner.fit(start=1, min_gain=1, max_rules=100)
    labels = np.full(150, start.label)

    def applied(pairs, label):
        now = cells | {"left": np.roll(labels, 1)}
        return np.where(np.all([now[name] == value for name, value in pairs], 0), label, labels)

    def best_possible():
        return max(
            (applied(list(zip(template, values, strict=True)), label) == truth).sum()
            for template in names
            for values in itertools.product(range(4), repeat=len(template))
            for label in range(3)
        )

    assert len(rules) > 3
    for rule in rules:
        best = best_possible()
        labels = applied([(c.feature, c.value) for c in rule.conditions], rule.label)
        assert (labels == truth).sum() == best
    assert best_possible() == (labels == truth).sum()


def test_no_transformation_comes_from_unknown_labels_or_names_a_hidden_value():
    table = table_of(word=[HIDDEN] * 5 + ["seen"] * 5 + ["unlabelled"] * 5)
    truth = np.repeat([0, 2, UNKNOWN], 5)
    rules = TransformationLearner(table, truth, [(Slot("word"),)], ONE_POINT).fit(1, 1, 10)
    assert [(rule.conditions, rule.label) for rule in rules[1:]] == [
        ((Condition("word", "==", "seen"),), 2)
    ]
