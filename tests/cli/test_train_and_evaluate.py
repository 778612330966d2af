import itertools
import json
import shlex
from pathlib import Path

import numpy as np
import pytest
import soundfile

from labeltool import storage
from labeltool.cli import main
from predictors import registry
from predictors.models import load_model
from predictors.shipped import resource
from tests.tobi.build import build


def story(animal):
    """A break before "and" has no punctuation, so only a trained method finds it."""
    pairs = itertools.product(("garden", "kitchen"), ("slept", "waited"))
    return f"# {animal}\n" + "".join(
        f"The *{animal} ran into the *{place} | and *{verb} there. |\n" for place, verb in pairs
    )


@pytest.fixture
def labeltool(tmp_path, monkeypatch, capsys):
    """Runs a command line in a folder with two corpora; gives its status, output and errors."""
    monkeypatch.chdir(tmp_path)
    Path("train.txt").write_text("".join(map(story, ("cat", "dog", "horse", "rabbit"))))
    Path("test.txt").write_text(story("mouse"))
    return lambda line: (main(shlex.split(line)), *capsys.readouterr())


def scores(labeltool, arguments):
    status, out, _ = labeltool(f"evaluate {arguments} --json")
    assert status == 0
    return json.loads(out)


def test_a_trained_model_learns_what_punctuation_misses(labeltool):
    assert labeltool("train train.txt --breaks pos-ngram -o models/m.json")[0] == 0
    found = scores(labeltool, "test.txt --model models/m.json --breaks pos-ngram,punctuation")
    assert (found["documents"], found["sentences"], found["words"]) == (1, 4, 36)
    assert found["breaks"]["pos-ngram"]["f"] == 1
    punctuation = found["breaks"]["punctuation"]
    assert (punctuation["recall"], punctuation["internal"]["f"]) == (0.5, 0)


def test_a_model_records_its_data_licence_and_a_command_that_makes_it_again(labeltool):
    labeltool("train train.txt --breaks pos-ngram --set after=2 --licence 'CC BY' -o m.json.gz")
    made, model = Path("m.json.gz").read_bytes(), load_model("m.json.gz")
    assert (model.provenance["data"], model.provenance["licence"]) == ("train.txt", "CC BY")
    assert model.breaks.options["after"] == 2
    assert labeltool(model.provenance["command"].removeprefix("labeltool "))[0] == 0
    assert Path("m.json.gz").read_bytes() == made


def test_only_a_model_scored_on_its_own_training_data_brings_the_warning(labeltool):
    labeltool("train train.txt --breaks pos-ngram -o m.json")
    assert "own training data" in labeltool("evaluate train.txt --model m.json")[2]
    assert "training data" not in labeltool("evaluate test.txt --model m.json")[2]
    assert "training data" not in labeltool("evaluate train.txt --breaks pos-ngram --folds 2")[2]


def test_a_shipped_model_on_its_own_training_data_brings_the_warning(labeltool):
    corpus = shlex.quote(str(resource("corpora", "zh-model-labelled.txt")))
    status, out, err = labeltool(f"evaluate {corpus} --lang zh --breaks tbl")
    assert status == 0
    assert "shipped tbl model is scored on its own training data" in err
    assert all(title in out for title in ("F0", "F1", "F2", "Acc1", "Acc2", "true \\ predicted"))


def test_all_methods_make_one_table_and_one_figure(labeltool):
    status, out, err = labeltool("evaluate train.txt test.txt --breaks all --plot scores.svg")
    header, *rows = out.split("\n\n")[1].splitlines()
    assert status == 0, err
    assert {"P", "R", "F", "BC", "NC", "JC", "JI", "BI"} <= set(header.split())
    assert [row.split()[0] for row in rows] == registry.names("breaks", "en")
    assert all(row.split()[0] in Path("scores.svg").read_text("utf-8") for row in rows)


def test_a_setting_that_the_shipped_model_lacks_is_cross_validated(labeltool):
    found = scores(labeltool, "train.txt test.txt --breaks pos-ngram,punctuation --set after=2")
    result = found["breaks"]["pos-ngram"]
    assert (result["scored"], result["settings"]["after"]) == ("5 folds", 2)


def test_accents_are_scored_by_accuracy_per_word(labeltool):
    rows = "The\t0\t1\ncat\t1\t1\nof\t1\t1\nthe\t0\t1\nking\t_\t1\n"
    Path("c.tsv").write_text("word\taccent\tbreak\n" + rows)
    found = scores(labeltool, "c.tsv --accents hirschberg")
    assert "breaks" not in found
    assert found["accents"]["hirschberg"]["accuracy"] == 0.75


def test_with_no_method_named_the_defaults_are_scored(labeltool):
    found = scores(labeltool, "test.txt")
    for task in ("accents", "breaks"):
        assert list(found[task]) == [registry.default_name(task, "en")]


def test_a_model_of_both_kinds_is_scored_on_the_labels_that_the_corpus_has(labeltool):
    labeltool("train train.txt --accents hirschberg --breaks pos-ngram -o m.json")
    assert {"accents", "breaks"} <= set(scores(labeltool, "test.txt --model m.json"))
    Path("bars.txt").write_text(story("mouse").replace("*", ""))
    assert "accents" not in scores(labeltool, "bars.txt --model m.json")


def test_labelled_recordings_with_no_method_named_give_a_model_and_a_comparison(labeltool):
    Path("lab").mkdir()
    time = np.arange(80_000) / 16_000
    for animal, f0 in {"cat": 110, "dog": 160, "horse": 210}.items():
        line = f"the///1 {animal}/L+H*/L-/3 ran/H*//1 home./L*/L-L%/4"
        storage.save(build(line), f"lab/{animal}.TextGrid")
        hum = 0.3 * np.sin(2 * np.pi * f0 * time) * np.sin(np.pi * time) ** 2
        soundfile.write(f"lab/{animal}.wav", hum, 16_000)
    status, out, err = labeltool("train lab -o m.json --licence CC0")
    assert status == 0, err
    assert "kept aside" in out
    model = load_model("m.json")
    assert "listening" in model.extras
    assert model.provenance["licence"] == "CC0"


def test_a_folder_of_textgrids_without_audio_is_a_corpus(labeltool):
    Path("grids").mkdir()
    for animal in ("cat", "dog"):
        line = f"the///1 {animal}/H*/L-/3 ran/H*//1 home./H*/L-L%/4"
        storage.save(build(line), f"grids/{animal}.TextGrid")
    found = scores(labeltool, "grids --breaks punctuation")
    assert found["documents"] == 2
    assert found["breaks"]["punctuation"]["confusion"] == [[0, 0, 0], [0, 4, 0], [0, 2, 2]]


def test_punctuation_scores_its_published_baseline_on_the_stories(labeltool, shared):
    corpus = shlex.quote(str(shared / "text" / "en-stories.tsv"))
    found = scores(labeltool, f"{corpus} --breaks punctuation")
    assert found["breaks"]["punctuation"]["f"] == pytest.approx(0.846, abs=0.001)


@pytest.mark.parametrize(
    ("line", "complaint"),
    [
        ("train train.txt --breaks guess -o m.json", "schmid-atterer"),
        ("train train.txt -o m.json", "--breaks NAME"),
        ("train test.txt --breaks tbl -o m.json", "test.txt: the corpus is too small"),
        ("train nowhere.tsv --breaks tbl -o m.json", "nowhere.tsv does not exist"),
        ("train train.txt --breaks tbl -o test.txt", "test.txt exists and is not a model"),
        ("train train.txt --breaks tbl -o .", "is a folder"),
        ("train train.txt --breaks pos-ngram --set colour=red -o m.json", "no setting 'colour'"),
        ("train train.txt --breaks pos-ngram --set after -o m.json", "KEY=VALUE"),
        ("train train.txt --lang de --breaks tbl -o m.json", "does not handle German"),
        ("evaluate train.txt --breaks guess", "schmid-atterer"),
        ("evaluate train.txt --breaks all --folds 9", "use --folds 4"),
        ("evaluate train.txt --breaks tbl --folds 1", "2 or more"),
        ("evaluate train.txt --breaks tbl --plot scores.doc", ".png"),
        ("evaluate train.txt --model test.txt", "not a labeltool model"),
    ],
)
def test_unusable_input_gets_one_sentence_and_changes_nothing(labeltool, line, complaint):
    before = {file: file.read_bytes() for file in Path().iterdir()}
    status, out, err = labeltool(line)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert complaint in err
    assert {file: file.read_bytes() for file in Path().iterdir()} == before


@pytest.mark.parametrize(
    ("change", "arguments", "complaint"),
    [
        ({}, "--lang de", "is for English"),
        ({"version": 99}, "", "format version 99"),
        ({}, "--breaks tbl", "holds pos-ngram breaks"),
    ],
)
def test_a_model_that_does_not_fit_is_refused(labeltool, change, arguments, complaint):
    labeltool("train train.txt --breaks pos-ngram -o m.json")
    model = Path("m.json")
    model.write_text(json.dumps(json.loads(model.read_bytes()) | change))
    status, _, err = labeltool(f"evaluate test.txt --model m.json {arguments}")
    assert status == 2
    assert complaint in err
