import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from predictors.pipeline import Pipeline
from predictors.text import split_text
from predictors.text.en import in_dictionary, pronunciations, spell_out
from tests.predictors.made_up import parsed

DEFAULTS = Pipeline.load()


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("1,204 cows", "one thousand two hundred four cows"),
        ("in 1455,", "in fourteen fifty five"),
        ("the 1980s", "the nineteen eighties"),
        ("1500 people", "one thousand five hundred people"),
        ("$3.50", "three dollars and fifty cents"),
        ("£1", "one pound"),
        ("$2 million", "two million dollars"),
        ("15% of 3.14", "fifteen percent of three point one four"),
        ("the 21st", "the twenty first"),
        ("Jan. 5", "january fifth"),
        ("at 10:05", "at ten oh five"),
        ("1 km", "one kilometer"),
        ("Dr. Lee of Elm Dr.", "doctor lee of elm drive"),
        ("St. Paul and Main St.", "saint paul and main street"),
        ("Henry VIII", "henry the eighth"),
        ("a well-known R&B song", "a well known r and b song"),
        ("“Don’t” —", "don't"),
    ],
)
def test_text_is_spelled_out_as_it_is_said(text, said):
    assert " ".join(word for words in spell_out(text.split()) for word in words) == said


@pytest.mark.parametrize(
    "sentences",
    [
        ["Mr. J. Smith left at 5 p.m.", "Then it rained."],
        ["MR. SMITH LEFT.", "THEN IT RAINED."],
        ['"Is it far?" she asked.', "It cost $3.50, e.g. today."],
        ["it rained.", "we left."],
        ["you like john", "we like mary"],
    ],
)
def test_sentences_end_where_a_reader_would_end_them(sentences):
    found = split_text("\n".join(sentences)).sentences
    assert [" ".join(word.text for word in sentence.words) for sentence in found] == sentences


def test_a_blank_line_starts_a_paragraph():
    sentences = split_text("One.\nTwo.\n \nThree.").sentences
    assert [sentence.starts_paragraph for sentence in sentences] == [True, False, True]


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("Is it raining?", "yes-no"),
        ("You like John?", "yes-no"),
        ("When he came, did you see him?", "yes-no"),
        ("Can you tell me where it is?", "yes-no"),
        ("DO YOU LIKE JOHN", "yes-no"),
        ("Where is he?", "wh"),
        ("And to whom did you speak?", "wh"),
        ("John, what's that?", "wh"),
        ("what time is it", "wh"),
        ("when he came we left", "statement"),
        ("do your homework", "statement"),
        ("What a day!", "statement"),
    ],
)
def test_questions_are_told_apart(text, kind):
    assert parsed(text).sentences[0].kind == kind


def test_words_get_tags_lemmas_noun_phrases_and_heads():
    words = parsed("The young children are reading their books.").words
    assert [w.tag for w in words] == ["DT", "JJ", "NNS", "VBP", "VBG", "PRP$", "NNS"]
    assert [w.lemma for w in words] == ["the", "young", "child", "be", "read", "their", "book"]
    assert [w.noun_phrase for w in words] == [*[(0, 3)] * 3, None, None, (5, 7), (5, 7)]
    assert [w.head for w in words] == [2, 2, 4, 4, -1, 6, 4]


def test_an_endless_sentence_is_parsed_in_pieces_into_one_tree():
    words = parsed("the dog saw a cat and " * 80).words
    assert [word.head for word in words].count(-1) == 1
    assert all(word.head == i + 1 for i, word in enumerate(words) if word.form in ("the", "a"))


@pytest.mark.parametrize("text", ["you like John", "YOU LIKE JOHN"])
def test_a_subject_is_given_a_verb(text):
    assert [word.tag for word in parsed(text).words] == ["PRP", "VBP", "NNP"]


def test_stress_follows_the_part_of_speech():
    stress = [word.stress for word in parsed("They will record a record, an umbrella.").words]
    assert (stress[2], stress[4], stress[6]) == ((0, 1), (1, 0), (0, 1, 0))


def test_a_word_outside_the_dictionary_gets_a_pronunciation():
    assert not in_dictionary("woodcutters") and not in_dictionary("blick-zorp")
    assert pronunciations("woodcutters") == [("W", "UH1", "D", "K", "AH2", "T", "ER0", "Z")]
    assert pronunciations("zorp") == [("Z", "AO1", "R", "P")]


@settings(max_examples=150, deadline=None, database=None)
@given(st.text() | st.text("aI1029 \n.,'\"$%-/:?(½²"))
def test_any_text_keeps_its_tokens_and_gets_a_guess_for_each(text):
    document = split_text(text)
    prediction = DEFAULTS.predict(document)
    assert [word.text for word in document.words] == text.split()
    assert len(prediction.accents) == len(prediction.breaks) == len(text.split())
