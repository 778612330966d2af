import pytest

from predictors.corpus import corpus_text, read_corpus
from predictors.errors import PredictorError

TABLE = """word\taccent\tbreak
# Café
"Well,\t1\t4
Zoë\t1\t1
#1\t0\t3
—\t_\t_
NA."\t1\t4

Yes.\t1\t4

# two
It\t0\t0
rained.\t1\t4

"""
PLAIN = "word\taccent\tbreak\n# one\nZoë\t1\t1\nleft.\t0\t4\n\nYes.\t_\t3\n\n"


@pytest.fixture
def read(tmp_path):
    def read(content, lang="en", warnings=None):
        path = tmp_path / "corpus.txt"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_corpus(path, lang, [].append if warnings is None else warnings.append)

    return read


def breaks(documents):
    return " ".join(f"{w.text}{w.break_index}" for d in documents for w in d.words)


def test_a_table_gives_documents_sentences_and_labels_and_is_written_back_the_same(read):
    first, second = documents = read(TABLE)
    assert (first.name, second.name) == ("Café", "two")
    assert [len(sentence.words) for sentence in first.sentences] == [5, 1]
    labels = [(word.text, word.accent, word.break_index) for word in first.words[2:5]]
    assert labels == [("#1", 0, 3), ("—", None, None), ('NA."', 1, 4)]
    assert corpus_text(documents) == TABLE


@pytest.mark.parametrize(
    "saved",
    [
        PLAIN.encode("utf-8-sig"),
        PLAIN.encode("utf-16"),
        PLAIN.encode("cp1252"),
        PLAIN.replace("\n", "\r\n"),
        PLAIN.replace("ë", "e\u0308"),
        PLAIN.replace("\t", " "),
        PLAIN.replace("\t", ";"),
        PLAIN.replace("\n\n", "\n\t\t\n").replace("one", "one\t\t"),
        "My corpus\n\n" + PLAIN.replace("word\taccent\tbreak", "Word\tAccent\tBreak"),
        PLAIN.split("\n", 1)[1],
        '"word","accent","break"\n"# one",,\n"Zoë",1.0,1\n"left.",0,4\n,,\n"Yes.",NA,3-\n',
        "break\tword\tnote\taccent\n# one\n1\tZoë\tx\t1\n4\tleft.\t\t0\n\n3\tYes.\t\t_\n",
    ],
)
def test_a_table_reads_the_same_however_it_was_saved(read, saved):
    assert corpus_text(read(saved)) == PLAIN


@pytest.mark.parametrize(
    ("row", "complaint"),
    [
        ("left.\t0", "2 of the header's 3 columns"),
        ("left.\t0\t4\textra", "4 of the header's 3 columns"),
        ("left.\t2\t4", "the accent is '2'"),
        ("left.\t0\t7", "the break is '7'"),
        ("left.\t0\tfour", "the break is 'four'"),
        ("\t0\t4", "no word"),
    ],
)
def test_a_bad_row_is_refused_with_its_line(read, row, complaint):
    with pytest.raises(PredictorError, match=rf"corpus\.txt, line 4: .*{complaint}"):
        read(PLAIN.replace("left.\t0\t4", row))


@pytest.mark.parametrize(
    ("content", "lang", "complaint"),
    [
        ("", "en", "no words"),
        ("word\taccent\tbreak\n", "en", "no words"),
        ("Plain text has no marks.", "en", "no labels"),
        ("今天#1下雨#4。", "en", "add --lang zh"),
        (PLAIN, "zh", "no Chinese"),
        ("今天#1下雨#4。\n今天#7下雨#4。", "zh", "line 2: #7"),
    ],
)
def test_a_file_that_is_no_corpus_of_the_language_is_refused(read, content, lang, complaint):
    with pytest.raises(PredictorError, match=complaint):
        read(content, lang)


@pytest.mark.parametrize(
    "line",
    [
        "今天#1早上#3，下了#2小雨#4。",
        "000001\t今天#1早上#3，下了#2小雨#4。\n\tjin1 tian1 zao3 shang4 xia4 le5 xiao2 yu3",
        "7\t今天#1早上#3，下了#2小雨#4。\tchecked",
        "000001 今天 #1 早上 #3 ，下了 #2 小雨 #4。",
        '"000001","今天#1早上#3，下了#2小雨#4。"',
        "今天＃1早上，#3下了#2小雨。",
        "今天#1早上#3，下了#2小雨#4。".encode("gb18030"),
    ],
)
def test_marked_mandarin_gives_each_level_to_the_word_before_it(read, line):
    assert breaks(read(line, "zh")) == "今天1 早上，3 下0 了2 小雨。4"


def test_a_year_that_starts_a_mandarin_line_is_not_taken_for_its_number(read):
    assert breaks(read("2008 年#2下雨#4。", "zh")).startswith("2008")


def test_a_mark_inside_a_segmented_word_splits_it_with_a_warning(read):
    warnings = []
    assert breaks(read("今#1天#4。", "zh", warnings)) == "今1 天。4"
    assert "inside a word" in warnings[0]


def test_bars_mark_phrase_ends_and_go_without_saying_at_a_sentences_end(read):
    documents = read("# a\nDr. Lee left, | and\nwe stayed.\n# b\nIt rained|all day.")
    assert [document.name for document in documents] == ["a", "b"]
    assert breaks(documents) == "Dr.1 Lee1 left,4 and1 we1 stayed.4 It1 rained4 all1 day.4"
    assert {word.accent for word in documents[0].words} == {None}


def test_double_bars_are_the_stronger_boundary_and_stars_are_accents(read):
    (document,) = read('*"Well," | he *said, || "*no." ||')
    assert breaks([document]) == '"Well,"3 he1 said,4 "no."4'
    assert [word.accent for word in document.words] == [1, 0, 1, 1]


def test_trees_beside_a_corpus_go_to_its_sentences_one_for_one(read, tmp_path):
    trees = tmp_path / "corpus.mrg"
    trees.write_text("(S (NP Zoe)\n (VP left))\n(INTJ Yes)")
    assert [s.tree for s in read(PLAIN)[0].sentences] == ["(S (NP Zoe) (VP left))", "(INTJ Yes)"]
    trees.write_text("(INTJ Yes)")
    with pytest.raises(PredictorError, match=r"1 trees but corpus\.txt has 2 sentences"):
        read(PLAIN)
