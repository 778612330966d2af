from collections import Counter
from itertools import product

import numpy as np
import pytest

from predictors.learners.context_tree import grow
from predictors.learners.good_turing import KatzModel, good_turing
from predictors.learners.junctures import junctures, tag_windows, tags_around
from predictors.learners.phrase_clusters import cluster
from predictors.learners.phrase_models import allowed_transitions, baum_welch
from predictors.learners.tag_classes import TABLE_4, TagNgram
from predictors.learners.tag_search import expand, search_classes
from tests.predictors.breaks.tagged import tagged, toy_corpus


def test_punctuation_and_genitives_are_tokens_in_the_tag_windows():
    found = junctures(tagged("Ann's/NNP dog,/NN ran/VBD").sentences[0])
    assert tag_windows(found, 2, 1)[:2] == [("NNP", "POS", "NN"), ("NN", ",", "VBD")]
    assert tags_around(found, str)[1:] == [("NNP", "NN", "$,"), ("$,", "VBD", "</s>")]


def test_table_4_has_eight_classes_and_takes_unlisted_tags_as_nouns():
    assert len({TABLE_4.of(tag) for tag in TABLE_4.written.replace("|", " ").split()}) == 8
    assert TABLE_4.of("WDT") == TABLE_4.of("CC") != TABLE_4.of("VB") == TABLE_4.of("DT")
    assert TABLE_4.of("SYM") == TABLE_4.of("JJ")


def test_the_trigram_gives_the_share_of_breaks():
    document = tagged("a/NN | b/CC", *["a/NN b/CC"] * 3)
    assert TagNgram().fit([document]).probabilities(document.sentences[0]) == [0.25, 0]


def test_expansion_moves_one_tag_out_of_the_bag():
    assert set(expand((0, 0, 0))) == {(1, 0, 0), (0, 1, 0), (0, 0, 1)}
    assert set(expand((0, 1, 1))) == {(1, 1, 1), (1, 2, 2)}


def test_the_search_separates_only_the_tags_that_matter():
    classes = search_classes(toy_corpus())
    assert classes.of("CC") != classes.of("IN") == classes.of("VBD") == classes.of("never seen")


def test_good_turing_follows_the_counts_of_counts():
    discount = good_turing([1] * 10 + [2] * 3 + [3, 9])
    assert [discount(r) for r in (0, 1, 9)] == pytest.approx([0, 0.6, 9])


def test_katz_distributions_sum_to_one_and_rule_nothing_out():
    model = KatzModel({(0, 1): 8, (0, 2): 1, (1, 0): 2, (1, 1): 1}, size=4)
    for history in [(), (0,), (1,), (3,)]:
        assert sum(model.distribution(history)) == pytest.approx(1)
        assert min(model.distribution(history)) > 0
    assert model.distribution((0,))[1] > 0.8


def test_the_context_tree_keeps_only_the_history_that_informs():
    events = {("".join(h), h[-2] == "B"): 50 for h in product("BN", repeat=4)}
    chances = grow(events, pruning=2)
    assert max(map(len, chances)) == 2
    assert chances["BN"] > 0.99 > 0.01 > chances["NB"]
    assert list(grow(events, pruning=1000)) == [""]


def test_similar_phrases_share_a_cluster():
    groups = cluster(["DN", "DJN", "DJJN", "VVPVVP", "VVPVV", "VPVVP"], k=2, seed=1)
    assert groups["DN"] == groups["DJN"] == groups["DJJN"] != groups["VVPVVP"] == groups["VPVVP"]
    assert len(set(cluster(["A", "A", "B"], k=45).values())) == 2


def test_the_three_topologies_allow_what_the_figures_show():
    from_first = {kind: allowed_transitions(4, kind)[1].astype(int).tolist() for kind in "ABC"}
    assert from_first == {"A": [1, 1, 1, 1, 1], "B": [1, 1, 0, 0, 0], "C": [1, 1, 0, 0, 1]}
    assert not allowed_transitions(4, "A")[3, :2].any()


@pytest.mark.parametrize("topology", "ABC")
def test_each_round_of_baum_welch_raises_the_likelihood(topology):
    phrases = Counter({(0, 1, 2): 30, (0, 1, 1, 2): 20, (0, 0, 0, 1, 2): 10, (1, 2, 2): 10})

    def log_likelihood(model):
        total = 0.0
        for phrase, count in phrases.items():
            reach = model.transitions[0]
            for symbol in phrase:
                reach = (reach[:-1] * model.emissions[:, symbol]) @ model.transitions[1:]
            total += count * np.log(reach[-1])
        return total

    scores = [log_likelihood(baum_welch(phrases, 3, topology, 3, rounds)) for rounds in range(5)]
    assert scores == sorted(set(scores))
