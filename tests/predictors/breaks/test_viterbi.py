"""Each search against all paths, scored straight from the paper's equation."""

import math
from itertools import product

import numpy as np
import pytest

from predictors import registry
from predictors.learners.junctures import junctures, tag_windows, tags_around
from predictors.learners.phrase_models import PhraseModel, PhraseNetwork, allowed_transitions
from tests.predictors.breaks.tagged import tagged, toy_corpus

SENTENCES = [
    "it/PRP saw/VBD",
    "the/DT beautiful/JJ banana/NN in/IN the/DT garden/NN in/IN it./PRP",
    "Today,/RB dog/NN and/CC and/CC banana/NN in/IN odd/XX banana./NN",
    "abracadabraabracadabra/NN abracadabraabracadabra/NN in/IN the/DT dog/NN and/CC it/PRP",
]


def trained(name, **options):
    predictor = registry.create("breaks", name, "en", options)
    predictor.fit(toy_corpus(noise=0.5))
    return predictor


def assert_matches_brute_force(predictor, score):
    for line in SENTENCES:
        document = tagged(line)
        found = junctures(document.sentences[0])
        paths = [(*path, True) for path in product((False, True), repeat=len(found) - 1)]
        weights = {path: math.exp(score(found, path)) for path in paths}
        guesses = predictor.predict(document)
        chosen = tuple(guess.label == 4 for guess in guesses)
        assert weights[chosen] == pytest.approx(max(weights.values()), rel=1e-9, abs=0)
        for i, guess in enumerate(guesses):
            share = sum(w for path, w in weights.items() if path[i]) / sum(weights.values())
            assert guess.probability == pytest.approx(share)


@pytest.mark.parametrize("order", [1, 2, 6])
def test_taylor_black_finds_the_best_path(order):
    predictor = trained("taylor-black", order=order)

    def score(found, path):
        tags = [1, *map(int, path)]
        return sum(
            math.log(
                predictor.ngram.distribution(tuple(tags[max(0, i + 2 - order) : i + 1]))[path[i]]
            )
            + predictor.emission(predictor.classes.of_all(window))[path[i]]
            for i, window in enumerate(tag_windows(found, 2, 1))
        )

    assert_matches_brute_force(predictor, score)


@pytest.mark.parametrize(("unit", "context"), [("words", 0), ("words", 12), ("syllables", 24)])
def test_hmm_tagger_maximises_equation_2(unit, context):
    predictor = trained("hmm-tagger", input=unit, context=context, pruning=1)

    def score(found, path):
        history, total = "B", 0.0
        windows = tags_around(found, predictor.classes.of)
        for juncture, tags, is_break in zip(found, windows, path, strict=True):
            dummies = juncture.syllables - 1 if unit == "syllables" else 0
            for tag in "N" * dummies + "NB"[is_break]:
                chance = predictor.tree.chance(history)
                total += math.log(chance if tag == "B" else 1 - chance)
                history += tag
            total += predictor.lexical(tags[1:])[is_break]
        return total

    assert_matches_brute_force(predictor, score)


@pytest.mark.parametrize("unit", ["words", "syllables"])
@pytest.mark.parametrize("weights", [(1, 1, 1), (0.7, 1.3, 2)])
def test_schmid_atterer_maximises_equation_3(unit, weights):
    lambdas = {f"lambda{i}": weight for i, weight in enumerate(weights, 1)}
    predictor = trained("schmid-atterer", distance=unit, beta=4, **lambdas)
    prior = predictor.counts[""][1] / sum(predictor.counts[""])

    def score(found, path):
        distance, total = 0, 0.0
        for juncture, local, is_break in zip(found, predictor.local(found), path, strict=True):
            distance += juncture.syllables if unit == "syllables" else 1
            chances = (predictor.hazard[min(distance, len(predictor.hazard) - 1)], local, prior)
            logs = [math.log(p if is_break else 1 - p) for p in chances]
            total += weights[0] * logs[0] + weights[1] * logs[1] - weights[2] * logs[2]
            distance *= not is_break
        return total

    assert_matches_brute_force(predictor, score)


def all_state_paths(models, bigram, scale, symbols, may_end):
    """Every way through the models, as (where phrases end, probability)."""
    states = [(m, s) for m, model in enumerate(models) for s in range(len(model.emissions))]
    for ends in product(*[(False, True) if may else (False,) for may in may_end[:-1]], (True,)):
        for path in product(states, repeat=len(symbols)):
            weight, before = 1.0, -1
            for t, (m, s) in enumerate(path):
                moves = models[m].transitions
                if t == 0 or ends[t - 1]:
                    weight *= bigram[before, m] ** scale * moves[0, s]
                else:
                    weight *= moves[path[t - 1][1] + 1, s] if m == before else 0
                weight *= models[m].emissions[s, symbols[t]] * (moves[s + 1, -1] if ends[t] else 1)
                before = m
            yield ends, weight * bigram[before, -1] ** scale


@pytest.mark.parametrize("topology", "ABC")
@pytest.mark.parametrize("seed", range(4))
def test_the_phrase_network_finds_the_best_segmentation(topology, seed):
    random = np.random.default_rng(seed)
    models = []
    for size in (1, 3):
        moves = allowed_transitions(size, topology) * random.random((size + 1, size + 1))
        moves /= moves.sum(axis=1, keepdims=True)
        models.append(PhraseModel(moves, random.dirichlet([0.5] * 3, size)))
    bigram, scale = random.dirichlet([2] * 3, 3), seed / 2
    symbols, may_end = random.integers(3, size=5).tolist(), [True, seed % 2 == 0, True, True, True]
    paths = list(all_state_paths(models, bigram, scale, symbols, may_end))
    network = PhraseNetwork(models, bigram, scale)
    best = max(paths, key=lambda path: path[1])[1]
    chosen = tuple(network.best_path(symbols, may_end))
    assert max(w for ends, w in paths if ends == chosen) == pytest.approx(best, rel=1e-9, abs=0)
    total = sum(weight for _, weight in paths)
    shares = [sum(weight for ends, weight in paths if ends[t]) / total for t in range(5)]
    assert network.posteriors(symbols, may_end) == pytest.approx(shares)
