import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from predictors.text import analyse, split_text
from predictors.text.zh.segment import compound_tags, segment
from predictors.text.zh.syllables import initial_and_final, read_number


def analysed(text):
    document = split_text(text, "zh")
    analyse(document)
    return document


def test_opening_marks_go_with_the_next_word_and_others_with_the_last():
    assert segment("老师说：“下课！”") == ["老师", "说：", "“下课！”"]


def test_sentences_end_at_full_stops_and_short_lines_but_not_in_numbers():
    document = split_text("通知\n价格是3.5元。你买吗？\n\n不买。", "zh")
    texts = ["".join(word.text for word in s.words) for s in document.sentences]
    assert texts == ["通知", "价格是3.5元。", "你买吗？", "不买。"]
    assert [s.starts_paragraph for s in document.sentences] == [True, False, False, True]


def test_a_line_broken_at_the_margin_runs_on():
    line = "我们今天一起去公园散步" * 3
    assert len(split_text(f"{line}\n然后回家。", "zh").sentences) == 1


@settings(deadline=None, max_examples=60)
@given(st.text('我们的人力资源臺灣，。“”"（）a1１.%😀𪜀 \n', max_size=30))
def test_the_words_give_back_the_text(text):
    words = analysed(text).words
    assert "".join(word.text for word in words) == "".join(text.split())
    assert all(len(word.stress) == len(word.spoken) for word in words)


def test_a_long_compound_is_split_and_its_juncture_is_known():
    rows = segment("他管理人力资源。")
    assert rows == ["他", "管理", "人力", "资源。"]
    assert compound_tags(rows) == ["", "", "n"]


def test_a_cut_that_only_the_labels_made_does_not_show_as_a_compound():
    assert compound_tags(["图书", "馆"]) == [""]


def test_words_get_tags_pinyin_and_tones():
    bank, particle, *_ = analysed("银行的门开着。").words
    assert (bank.tag, bank.spoken, bank.stress) == ("n", ("yin", "hang"), (2, 2))
    assert (particle.tag, particle.stress) == ("uj", (0,))


def test_a_year_is_read_digit_by_digit():
    assert analysed("2008年").words[0].spoken == ("er", "ling", "ling", "ba")
    assert analysed("2008个").words[0].spoken == ("er", "qian", "ling", "ba")


@pytest.mark.parametrize(
    ("number", "spoken"),
    [("15", "十五"), ("110", "一百一十"), ("30005", "三万零五"), ("0.25", "零点二五")],
)
def test_numbers_are_read_out(number, spoken):
    assert read_number(number) == spoken


def test_syllables_divide_into_initial_and_final():
    assert [initial_and_final(s) for s in ("zhang", "er")] == [("zh", "ang"), ("", "er")]


def test_questions_are_told_apart():
    kinds = [s.kind for s in analysed("你去吗？你去哪里？我不去。").sentences]
    assert kinds == ["yes-no", "wh", "statement"]
