import pickle
import shutil
from dataclasses import replace

import pytest

from labeltool import formats, storage
from labeltool.errors import LabeltoolError
from labeltool.learning import is_labelled_folder, study_documents, train_from_study
from labeltool.prefill import Settings, prefill
from labeltool.tobi.by_word import labels_by_word
from labeltool.tobi.checker import check
from labeltool.tobi.tiers import Point
from predictors.models import load_model
from tests.learning.lab import label, labelled_folder, record


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    return labelled_folder(tmp_path_factory.mktemp("lab") / "finished", 20)


@pytest.fixture(scope="module")
def trained(lab):
    return train_from_study([lab], lab.parent / "lab.json", licence="CC0")


def readings(transcription):
    return [word.reading for word in labels_by_word(transcription)]


def test_a_model_that_wins_on_the_files_kept_aside_is_recommended(trained):
    assert (len(trained.trained_on), len(trained.kept_aside)) == (15, 5)
    assert not set(trained.trained_on) & set(trained.kept_aside)
    assert trained.new.corrections < trained.old.corrections
    assert trained.recommended and "is recommended" in trained.summary()
    assert pickle.loads(pickle.dumps(trained)) == trained


def test_the_model_gives_the_labs_own_labels_to_a_new_recording(trained, tmp_path):
    audio, words = record(tmp_path, "new", 99)
    heard = prefill(audio, Settings(model=trained.model, listen=True))
    assert readings(heard) == readings(label(words))
    assert readings(prefill(audio, Settings(listen=True))) != readings(heard)
    assert check(heard) == []


def test_the_model_also_works_without_listening(trained, tmp_path):
    audio, _ = record(tmp_path, "new", 99)
    read = prefill(audio, Settings(model=trained.model))
    assert {reading.accent for reading in readings(read)} == {"", "H*"}
    assert check(read) == []


def test_the_model_records_its_data_licence_and_command(trained):
    record = load_model(trained.model).provenance
    assert (record["data"], record["licence"]) == ("finished", "CC0")
    assert record["command"] == "labeltool train finished -o lab.json"


def test_a_model_that_does_not_win_is_not_recommended(tmp_path):
    for seed in range(4):
        audio, _ = record(tmp_path / "same", f"take{seed}", seed)
        accepted = prefill(audio, Settings(listen=True))
        formats.write_grid(accepted.to_grid(), audio.with_suffix(".TextGrid"))
    comparison = train_from_study([tmp_path / "same"], tmp_path / "model.json")
    assert comparison.old.corrections == 0
    assert not comparison.recommended and "Keep the old model" in comparison.summary()


def test_copies_of_a_recording_are_never_on_both_sides(tmp_path):
    first = labelled_folder(tmp_path / "ana", 2)
    second = shutil.copytree(first, tmp_path / "ben")
    comparison = train_from_study([first, second], tmp_path / "model.json")
    assert (len(comparison.trained_on), len(comparison.kept_aside)) == (1, 1)
    assert len(comparison.new.errors) == 12


def test_an_old_model_is_not_scored_on_what_it_was_trained_on(lab, trained, tmp_path):
    again = train_from_study([lab], tmp_path / "next.json", model=trained.model)
    assert not set(again.kept_aside) & set(trained.trained_on)
    assert not again.recommended


def test_the_old_model_is_not_overwritten(lab, trained):
    with pytest.raises(LabeltoolError, match="is the old model"):
        train_from_study([lab], trained.model, model=trained.model)


def test_one_recording_is_too_few(tmp_path):
    with pytest.raises(LabeltoolError, match="finish more files"):
        train_from_study([labelled_folder(tmp_path / "one", 1)], tmp_path / "model.json")
    assert not (tmp_path / "model.json").exists()


def test_bad_files_are_left_out_with_a_warning_each(tmp_path):
    folder = labelled_folder(tmp_path / "lab", 5)
    (folder / "take0.wav").write_bytes(b"not audio")
    (folder / "take1.TextGrid").write_text("File type = ")
    (folder / "take2.wav").unlink()
    audio, _ = record(folder, "unchecked", 9)
    storage.save(prefill(audio), audio.with_suffix(".TextGrid"))
    warnings = []
    comparison = train_from_study([folder], tmp_path / "model.json", warn=warnings.append)
    assert sorted(comparison.trained_on + comparison.kept_aside) == ["lab/take3", "lab/take4"]
    for word in ("take0", "take1", "take2", "unchecked defaults"):
        assert sum(word in warning for warning in warnings) == 1


def test_label_files_without_audio_make_a_corpus_in_which_doubt_is_unknown(tmp_path):
    audio, transcription = record(tmp_path, "take", 0)
    audio.unlink()
    label(transcription).tones.items.insert(2, Point(transcription.words.items[3].middle, "*?"))
    transcription.breaks.items[2] = replace(transcription.breaks.items[2], label="X")
    formats.write_grid(transcription.to_grid(), audio.with_suffix(".TextGrid"))
    (document,) = study_documents([tmp_path])
    assert document.words[-1].text == "lawn."
    assert [word.accent for word in document.words] == [0, 1, 0, None, 0, 1]
    assert [word.break_index for word in document.words] == [1, 3, None, 1, 1, 4]


def test_a_folder_without_labels_is_not_a_labelled_folder(tmp_path, lab):
    assert is_labelled_folder(lab) and not is_labelled_folder(tmp_path)
    with pytest.raises(LabeltoolError, match="holds no label files"):
        study_documents([tmp_path])
