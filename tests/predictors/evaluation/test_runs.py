import pytest

from predictors import evaluation
from predictors.base import Guess, Predictor
from predictors.document import Document, Sentence, Word
from predictors.errors import PredictorError
from predictors.models import Model


def document(name, sentences=3, labels=(1, 1, 4, 1, 1, 4)):
    """Every word is different from every other, and has its document's name."""

    def sentence(number):
        texts = [f"{name}s{number}w{row}" for row in range(len(labels))]
        pairs = zip(texts, labels, strict=True)
        return Sentence([Word(text, break_index=label, form=text) for text, label in pairs])

    return Document([sentence(number) for number in range(sentences)], name=name, analysed=True)


class Cheat(Predictor):
    """Right wherever it can see or remember the label."""

    name, task = "cheat", "breaks"

    def fit(self, documents):
        self.seen = {w.text: w.break_index for d in documents for w in d.words}

    def predict(self, document):
        return [Guess(w.break_index or self.seen.get(w.text, 1)) for w in document.words]


class SentenceEnds(Predictor):
    name, task, trainable = "ends", "breaks", False

    def predict(self, document):
        return [Guess(4 if w is s.words[-1] else 1) for s in document.sentences for w in s.words]


def test_cross_validation_shows_a_predictor_neither_the_labels_nor_the_text_it_is_scored_on():
    documents = [document(name) for name in "abcdefa"]
    cheat = Cheat()
    evaluation.train(cheat, documents)
    assert evaluation.score(cheat, documents).scores["recall"] == 1
    held_out = evaluation.cross_validate(Cheat, evaluation.make_folds(documents, 3)).scores
    assert (held_out["recall"], held_out["junctures"]) == (0, 7 * 18)


def test_folds_keep_documents_whole_and_are_even():
    sizes = {"a": 2, "b": 9, "c": 4, "d": 5, "e": 7}
    folds = evaluation.make_folds([document(name, n) for name, n in sizes.items()], 3)
    assert sorted("".join(sorted(d.name for d in fold)) for fold in folds) == ["ae", "b", "cd"]


def test_more_folds_than_documents_are_refused():
    with pytest.raises(PredictorError, match="use --folds 2"):
        evaluation.make_folds([document("a"), document("b")], 3)


def test_an_undivided_corpus_is_cut_into_stretches_and_a_repeated_sentence_stays_in_one():
    whole, warnings = document("a", 6), []
    whole.sentences.append(document("a").sentences[0])
    folds = evaluation.make_folds([whole], 3, warnings.append)
    numbers = ["".join(s.words[0].text[2] for s in fold[0].sentences) for fold in folds]
    assert numbers == ["010", "23", "45"]
    assert "not divided into documents" in warnings[0]


def test_internal_scores_leave_out_sentence_ends_and_unknown_labels_count_nowhere():
    found = evaluation.score(SentenceEnds(), [document("a", 2, (1, None, 4, 4))]).scores
    assert (found["junctures"], found["recall"]) == (6, 0.5)
    assert (found["internal"]["junctures"], found["internal"]["recall"]) == (4, 0)


@pytest.mark.parametrize(("count", "unit"), [(2, "sentences"), (12, "documents")])
def test_the_bootstrap_draws_documents_where_there_are_enough(count, unit):
    documents = [document(f"d{n}") for n in range(count)]
    assert evaluation.score(SentenceEnds(), documents).scores["resampled"] == unit


@pytest.mark.parametrize(
    ("corpus", "complaint"),
    [
        (document("a", 2), "too small"),
        (document("a", 1, (1,) * 60 + (4,)), "too small"),
        (document("a", 30, (1, 2, 0)), "one class: no word"),
        (document("a", 30, (3, 4)), "one class: every word"),
        (document("a", 30, (None, None)), "no break labels"),
    ],
)
def test_a_corpus_that_can_teach_nothing_is_refused(corpus, complaint):
    with pytest.raises(PredictorError, match=complaint):
        evaluation.train(Cheat(), [corpus])


@pytest.mark.parametrize("size", [40, 3000])
def test_a_model_knows_its_training_text_even_cut_up_and_mixed_with_other_text(size):
    model = Model("en", provenance=evaluation.provenance([document("a", size)], "", "", ""))
    part, other = document("a", size // 2), document("b", size // 2)
    assert evaluation.seen_share(model, [part]) == 1
    assert evaluation.seen_share(model, [other]) == 0
    assert evaluation.seen_share(model, [part, other]) == pytest.approx(0.5, abs=0.08)
