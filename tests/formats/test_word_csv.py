import csv

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from labeltool.formats import safe_cell, write_word_csv
from labeltool.speech.pitch import PitchTrack
from labeltool.tobi.tiers import Interval
from labeltool.tobi.transcription import Transcription
from tests.formats.grids import one_line, seeded
from tests.tobi.build import build


def table(transcription, folder, pitch=None):
    write_word_csv(transcription, folder / "a.csv", pitch)
    with (folder / "a.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def test_each_word_has_its_times_labels_and_f0(tmp_path):
    times = np.arange(400) / 100
    pitch = PitchTrack(times, np.where(times < 1, 100 + 100 * times, np.nan))
    first, second = table(build("Mary/L+H*,H*//1 _ left/HiF0/L-H%/4"), tmp_path, pitch)
    assert ",".join(first.values()) == (
        "a,1,Mary,0.000000,1.000000,1.000000,1.000000,L+H* H*,0.500000,,,,1,L+H* H*,"
        "149.5,100.0,199.0,150.0"
    )
    assert ",".join(second.values()) == (
        "a,2,left,2.000000,3.000000,1.000000,,,,L-H%,L-,H%,4,HiF0 L-H%,,,,"
    )


def test_labels_do_not_become_formulas(tmp_path):
    (row,) = table(build("=x/H*/-?/3-"), tmp_path)
    assert (row["word"], row["edge_tone"], row["break_index"]) == ("'=x", "'-?", "3-")


@pytest.mark.parametrize("text", ["=1", "+a", "-?", "@b", " =1", "\tx"])
def test_every_start_of_a_formula_is_made_text(text):
    assert safe_cell(text) == "'" + text


@seeded
@given(words=st.lists(one_line, max_size=5))
def test_any_words_read_back_one_to_a_row(words, tmp_path_factory):
    transcription = Transcription(0, 5)
    transcription.words.items = [Interval(n, n + 1, word) for n, word in enumerate(words)]
    rows = table(transcription, tmp_path_factory.getbasetemp())
    assert [row["word"] for row in rows] == [safe_cell(word) for word in words]
