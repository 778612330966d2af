import gzip
import io
import json

import pytest

from labeltool.cli import main
from predictors.corpus import read_corpus
from predictors.models import load_predictor, save_model

TEXT = "“Well,” said Dr. Lee — who paid $5 — # is it far?\n\nIt isn’t.\n"


@pytest.fixture
def predict(tmp_path, capsys):
    def run(text, *options):
        path = tmp_path / "talk.txt"
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        status = main(["predict", str(path), *map(str, options)])
        return status, *capsys.readouterr()

    return run


@pytest.fixture
def model(tmp_path):
    path = tmp_path / "model.json"
    save_model(path, [load_predictor("breaks", "cart")], {})
    return path


@pytest.mark.parametrize(
    ("lang", "text"), [("en", TEXT), ("de", "Als Dr. Meier kam – z. B. am 3. Mai –, war es leer.")]
)
def test_tsv_is_a_corpus_with_one_row_for_each_token_as_typed(predict, tmp_path, lang, text):
    status, out, _ = predict(text, "--format", "tsv", "--lang", lang)
    assert (status, out.splitlines()[:2]) == (0, ["word\taccent\tbreak", "# talk"])
    (tmp_path / "out.tsv").write_text(out, encoding="utf-8")
    (document,) = read_corpus(tmp_path / "out.tsv", lang)
    assert [word.text for word in document.words] == text.split()
    assert {word.accent for word in document.words} == ({0, 1} if lang == "en" else {None})


def test_mandarin_is_segmented_with_its_punctuation_attached(predict):
    _, out, _ = predict("今天下雨，我们回家。", "--lang", "zh", "--format", "tsv")
    words = [line.split("\t")[0] for line in out.splitlines()[2:-1]]
    assert ("".join(words), words[0]) == ("今天下雨，我们回家。", "今天")
    assert "#3，" in predict("今天下雨，我们回家。", "--lang", "zh")[1]


def test_marked_text_comes_from_standard_input(monkeypatch, capsys):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(b"The dog -- a pug -- slept.")))
    assert main(["predict", "-", "--accents", "hirschberg", "--breaks", "punctuation"]) == 0
    assert capsys.readouterr().out == "The *dog -- | a *pug -- | *slept. |\n"


def test_bracketed_trees_are_read_as_sentences(predict):
    tree = "(S (NP (DT The) (NN dog)) (VP (VBD slept)) (. .))"
    assert predict(tree, "--breaks", "parse-tree")[1] == "The *dog *slept. |\n"


@pytest.mark.parametrize("encoding", ["utf-16", "utf-8-sig", "cp1252"])
def test_the_encoding_makes_no_difference(predict, encoding):
    assert predict(TEXT.replace("\n", "\r\n").encode(encoding))[:2] == predict(TEXT)[:2]


def test_a_model_file_chooses_its_method(predict, model):
    assert predict(TEXT, "--model", model) == predict(TEXT, "--breaks", "cart")


def refusal(result):
    status, out, error = result
    assert (status, out, error.count("\n")) == (2, "", 1)
    return error


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (" ... \n", "", "no words"),
        (b"RIFF\0\0\0\0WAVE\xff", "", "not a text file"),
        ("今天下雨，我们回家。", "", "--lang zh"),
        (TEXT, "--breaks carte", "use one of combined, cart"),
        (TEXT, "--lang de --breaks cart", "does not handle German"),
        (TEXT, "--lang de --accents hirschberg", "use one of content-words"),
        (TEXT, "--set speed=3", "use one of accent-threshold, parse, break-threshold"),
        (TEXT, "--set break-threshold=2", "from 0 to 1"),
        (TEXT, "--model missing.json", "missing.json"),
    ],
)
def test_bad_input_gets_one_sentence(predict, text, options, message):
    assert message in refusal(predict(text, *options.split()))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda text: text.replace('"version": 1', '"version": 2').encode(), "update labeltool"),
        (lambda text: text.replace('"lang": "en"', '"lang": "de"').encode(), "for German"),
        (lambda text: text.replace('"feature"', '"future"').encode(), "damaged"),
        (lambda text: text[:300].encode(), "line"),
        (lambda text: gzip.compress(text.encode())[:-20], "damaged"),
        (lambda text: json.dumps([1]).encode(), "not a labeltool model"),
    ],
)
def test_a_model_that_cannot_be_used_is_named_with_the_cause(predict, model, change, message):
    model.write_bytes(change(model.read_text(encoding="utf-8")))
    error = refusal(predict(TEXT, "--model", model))
    assert message in error and "model.json" in error


def test_a_model_for_another_method_than_the_one_named_is_refused(predict, model):
    assert "holds 'cart' breaks" in refusal(predict(TEXT, "--model", model, "--breaks", "tbl"))


def test_a_terminals_colours_are_not_part_of_a_word(predict):
    assert predict(f"\x1b[1;32m{TEXT}\x1b[0m") == predict(TEXT)
