import pytest

from labeltool.prefill.matching import timed_document
from tests.prefill.recordings import timed


def matched(labels, text="", lang="en"):
    warnings = []
    document = timed_document(timed(labels), text, lang, warnings.append)
    sentences = (" ".join(word.text for word in s.words) for s in document.sentences)
    return " / ".join(sentences), warnings


@pytest.mark.parametrize(
    ("labels", "text", "expected"),
    [
        ("YES WE LEFT DID YOU", "Yes, we left. Did you?", "Yes, we left. / Did you?"),
        ("yes um we left did you", "Yes, we left. Did you?", "Yes, um we left. / Did you?"),
        ("yes we went did you", "Yes, we left. Did you?", "Yes, we went. / Did you?"),
        ("we left did you", "We left early. Did you?", "We left. / Did you?"),
        ("we are going to do you", "We are gonna. Do you?", "We are going to. / Do you?"),
        ("in fourteen fifty five he came", "In 1455, he came.", "In fourteen fifty five, he came."),
        ("in 1455 he came", "In fourteen fifty-five, he came.", "In 1455, he came."),
        ("ask doctor lee now", "Ask Dr. Lee—now!", "Ask Dr. Lee— now!"),
        ("we left", "It rained. We left. Did you?", "We left."),
        ("we _ left", "We left.", "We left."),
        ("Yes, we left. Did you?", "", "Yes, we left. / Did you?"),
    ],
)
def test_punctuation_reaches_the_right_timed_word(labels, text, expected):
    assert matched(labels, text) == (expected, [])


@pytest.mark.parametrize("text", ["", "we left did you"])
def test_pauses_mark_sentences_where_there_is_no_punctuation(text):
    assert matched("WE LEFT _ DID YOU", text) == ("we left / did you", [])


def test_a_text_about_something_else_is_reported_and_not_used():
    result, warnings = matched("we left _ did you", "Apples, pears. Plums?")
    assert result == "we left / did you"
    assert "not used" in warnings[0]


def test_a_partial_text_is_reported_where_it_ends_and_pauses_take_over():
    result, warnings = matched("we left early it rained _ did you stay", "We left early.")
    assert result == "We left early. / it rained / did you stay"
    assert "0.90 s" in warnings[0]


def test_mandarin_matches_whatever_the_segmentation():
    result, _ = matched("今天 天 气 很好 我们 走吧", "今天天气很好，我们走吧。", "zh")
    assert result == "今天 天 气 很好， 我们 走吧。"
