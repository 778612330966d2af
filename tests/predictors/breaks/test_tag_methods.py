import json

import pytest

from predictors import registry
from predictors.breaks.by_example import carry_over
from predictors.breaks.schmid_atterer import BETAS, smooth
from predictors.errors import PredictorError
from tests.predictors.breaks.tagged import marked, tagged, toy_corpus, toy_lines

LEARNERS = ["taylor-black", "hmm-tagger", "schmid-atterer", "pos-ngram", "by-example", "phrase-hmm"]
VARIANTS = [
    *((name, {}) for name in LEARNERS),
    *((name, {"tags": "search"}) for name in LEARNERS[1:]),
    ("taylor-black", {"backoff": "joint", "tags": "search"}),
    ("taylor-black", {"backoff": "joint", "tags": "full"}),
    ("hmm-tagger", {"input": "words", "window": 3}),
    ("schmid-atterer", {"context": "t t+1", "distance": "words"}),
    ("pos-ngram", {"tags": "CC|, .|*"}),
    *(("by-example", {"islands": kind}) for kind in ("punctuation", "ngram")),
    ("phrase-hmm", {"topology": "B", "states": 3}),
    ("phrase-hmm", {"topology": "C", "states": 0, "clusters": 10}),
]


def trained(name, documents=None, **options):
    predictor = registry.create("breaks", name, "en", options)
    predictor.fit(documents or toy_corpus())
    return predictor


@pytest.mark.parametrize(("name", "options"), VARIANTS)
def test_a_method_learns_a_regular_phrasing_and_keeps_it_through_json(name, options):
    predictor = trained(name, **options)
    unseen = tagged(*toy_lines(30, seed=1))
    guesses = predictor.predict(unseen)
    wrong = sum(g.label != w.break_index for g, w in zip(guesses, unseen.words, strict=True))
    assert wrong <= 3
    copy = registry.create("breaks", name, "en", options)
    copy.set_state(json.loads(json.dumps(predictor.get_state())))
    assert copy.predict(unseen) == guesses


@pytest.mark.parametrize("name", LEARNERS)
def test_a_method_copes_with_any_sentence(name):
    predictor = trained(name)
    endless = "the/DT odd/XX dog/NN saw/VBD it/PRP and/CC " * 100
    for line in ["Yes/UH", "—/:", "—/: so/RB —/: no/?? —/:", endless]:
        document = tagged(line)
        guesses = predictor.predict(document)
        assert len(guesses) == len(document.words)
        assert guesses[-1].label == 4
        assert all(0 <= guess.probability <= 1 for guess in guesses)


@pytest.mark.parametrize("name", LEARNERS)
def test_unknown_labels_are_not_learned_as_non_breaks(name):
    hidden = [line.replace("| and", "? and") for line in toy_lines(200, seed=2)]
    predictor = trained(name, [tagged(*toy_lines(80), *hidden)])
    document = tagged("the/DT dog/NN saw/VBD the/DT dog/NN and/CC it/PRP saw/VBD the/DT dog./NN")
    assert marked(predictor, document) == "the dog saw the dog | and it saw the dog. |"


@pytest.mark.parametrize("name", LEARNERS)
def test_the_smallest_corpus_trains_and_one_class_is_refused(name):
    document = tagged("a/DT dog./NN |")
    assert marked(trained(name, [document]), document) == "a dog. |"
    with pytest.raises(PredictorError, match="some without"):
        trained(name, [tagged("Yes./UH |", "No./UH |")])


@pytest.mark.parametrize("name", LEARNERS)
@pytest.mark.parametrize("mark", ";)")
def test_a_mark_that_the_corpus_lacks_counts_as_a_comma(name, mark):
    document = tagged(f"Today{mark}/RB it/PRP saw/VBD the/DT dog./NN")
    assert marked(trained(name), document) == f"Today{mark} | it saw the dog. |"


@pytest.mark.parametrize("name", ["hmm-tagger", "schmid-atterer"])
def test_a_word_of_the_comma_s_class_brings_no_break_before_it(name):
    document = tagged("it/PRP saw/VBD the/DT United/NNP States/NNPS today./NN")
    assert "United States" in marked(trained(name, tags="table4"), document)


def test_table_4_is_refused_for_german():
    predictor = registry.create("breaks", "schmid-atterer", "de", {"tags": "table4"})
    with pytest.raises(PredictorError, match="English tags"):
        predictor.fit([tagged("Der/ART Hund./NN |", lang="de")])


def test_islands_split_a_sentence_that_no_whole_example_resembles():
    document = tagged("Today,/RB " * 6 + "it/PRP saw/VBD the/DT dog./NN")
    assert marked(trained("by-example", islands="punctuation"), document).count("|") == 7
    assert marked(trained("by-example", islands="none"), document).count("|") < 7


def test_the_published_back_off_overrates_the_tag_that_was_never_seen_there():
    corpus = [tagged(*["a/A b/B c/C d/D |"] * 10, *["x/X b/B | c/C d/D |"] * 30)]
    document = tagged("a/A b/B c/C d/D")
    for backoff, expected in [("separate", "a b | c d |"), ("joint", "a b c d |")]:
        predictor = trained("taylor-black", corpus, tags="full", backoff=backoff)
        assert marked(predictor, document) == expected


def test_punctuation_rows_share_the_juncture_of_the_word_before():
    predictor = registry.create("breaks", "punctuation")
    assert marked(predictor, tagged("—/: a/DT dog/NN —/: ran/VBD")) == "— a dog | — | ran |"


def test_content_function_breaks_before_function_words_and_optionally_at_punctuation():
    document = tagged("Now,/RB dogs/NNS have/VBP run/VBN in/IN the/DT old/JJ park./NN")
    predictor = registry.create("breaks", "content-function")
    assert marked(predictor, document) == "Now, | dogs | have run | in the old park. |"
    predictor.options["punctuation"] = False
    assert marked(predictor, document) == "Now, dogs | have run | in the old park. |"


def test_equations_4_and_5_on_a_worked_example():
    # 1/4 overall; then (2 + 2/4) / (3 + 2) = 1/2; then (0 + 2/2) / (1 + 2).
    assert smooth([(30, 10), (1, 2), (1, 0)], beta=2) == pytest.approx(1 / 3)


def test_break_probability_by_distance_is_the_relative_frequency_up_to_the_first_gap():
    lengths = [1] * 100 + [2] * 300 + [3] * 100 + [5] * 100
    predictor = trained("schmid-atterer", [tagged(*("a/NN " * n + "|" for n in lengths))], beta=1)
    assert predictor.hazard[1:] == pytest.approx([1 / 6, 3 / 5, 2 / 4], abs=1e-3)


def test_beta_is_tuned_low_when_rare_words_decide_the_break():
    lines = [
        f"so/RB so/RB w{i}/NN {'|' * (i % 5 == 0)} so/RB so/RB {'so/RB' * (i % 2)} end./NN |"
        for _ in range(2)
        for i in range(90)
    ]
    predictor = trained("schmid-atterer", [tagged(*lines)], context="w,t")
    assert predictor.beta in BETAS[:3]


def test_content_words_can_be_kept_out_of_the_model():
    assert "banana" in json.dumps(trained("schmid-atterer").get_state())
    state = json.dumps(trained("schmid-atterer", words="function").get_state())
    assert "banana" not in state
    assert "and NN CC" in state


@pytest.mark.parametrize(
    ("name", "options", "remedy"),
    [
        ("schmid-atterer", {"context": "t+2"}, "least relevant first"),
        ("pos-ngram", {"tags": "tabel4"}, "use table4"),
        ("pos-ngram", {"tags": "NN|NN DT"}, "two classes"),
    ],
)
def test_a_bad_setting_is_explained(name, options, remedy):
    with pytest.raises(PredictorError, match=remedy):
        trained(name, **options)


def test_an_example_s_breaks_follow_the_alignment():
    assert "".join(carry_over("ABCDE", "-|--|", "XABCDE")) == "--|---"
    assert "".join(carry_over("ABCDE", "-|--|", "ACDE")) == "|---"


def test_k_neighbours_outvote_the_nearest():
    options = {"tags": "full", "islands": "none"}
    corpus = [tagged("a/A | b/B c/C d/D |", *["a/A b/B | c/C d/E |"] * 2)]
    document = tagged("a/A b/B c/C d/D")
    assert marked(trained("by-example", corpus, k=1, **options), document) == "a | b c d |"
    assert marked(trained("by-example", corpus, k=3, **options), document) == "a b | c d |"


def test_a_sentence_shorter_than_every_strict_phrase_model_is_one_phrase():
    predictor = trained("phrase-hmm", topology="B", clusters=1)
    assert marked(predictor, tagged("it/PRP saw/VBD")) == "it saw |"
