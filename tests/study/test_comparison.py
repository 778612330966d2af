import pytest

from labeltool.errors import LabeltoolError
from labeltool.study import Comparison
from labeltool.tobi.by_word import labels_by_word
from labeltool.tobi.checker import check
from tests.tobi.build import build

ANA = "the///0 cat/H*//1 sat/H*/L-/3 down/H*/L-L%/4"
BEN = "the///1 cat/L+H*//1 sat/H*//1 down/H*/L-L%/4"
CY = "the///1 cat/L*//1 sat/H*//1 down/H*/L-L%/4"


def compare(*lines):
    return Comparison(dict(zip(("Ana", "Ben", "Cy"), map(build, lines), strict=False)))


def readings(transcription):
    return [labels.reading for labels in labels_by_word(transcription)]


def test_disagreements_come_in_order_and_say_what_differs():
    found = compare(ANA, BEN).disagreements
    assert [(one.word.label, one.aspects) for one in found] == [
        ("the", ("break_index",)),
        ("cat", ("accent",)),
        ("sat", ("edge_tone", "break_index")),
    ]
    assert found[1].describe() == "Ana H* 1; Ben L+H* 1"


def test_the_consensus_follows_the_majority_and_marks_ties():
    comparison = compare(ANA, BEN, CY)
    merged = comparison.consensus()
    assert readings(merged) == readings(build(BEN.replace("L+H*", "H*")))
    assert [one.word.label for one in comparison.undecided(merged)] == ["cat"]
    assert check(merged) == []
    assert readings(comparison.transcriptions["Ana"]) == readings(build(ANA))


def test_adopting_a_labelers_reading_settles_a_tie():
    comparison = compare(ANA, BEN, CY)
    merged = comparison.consensus()
    comparison.adopt(merged, comparison.undecided(merged)[0], "Cy").apply(merged)
    assert readings(merged) == readings(build(CY))
    assert comparison.undecided(merged) == []


def test_a_word_that_only_one_has_is_the_only_disagreement():
    [found] = compare(ANA, ANA.replace("cat", "um///2 cat")).disagreements
    assert (found.word.label, found.aspects) == ("um", ("word",))


@pytest.mark.parametrize("lines", [[ANA], [ANA, "dogs/H*//1 bark/H*/L-L%/4"]])
def test_one_transcription_or_two_recordings_cannot_be_compared(lines):
    with pytest.raises(LabeltoolError):
        compare(*lines)
