import pytest

from labeltool.speech.syllables import stressed_vowel, syllabify, with_stress
from labeltool.tobi.tiers import Interval


def timed(names):
    return [Interval(i, i + 1, name) for i, name in enumerate(names.split())]


@pytest.mark.parametrize(
    ("phones", "expected"),
    [
        ("EH1 K S T R AH0", [(0, 2, "ˈɛk"), (2, 6, "stɹə")]),
        ("S IH1 NG ER0", [(0, 3, "ˈsɪŋ"), (3, 4, "ɚ")]),
        ("AE2 T L AE1 N T IH0 K", [(0, 2, "ˌæt"), (2, 5, "ˈlæn"), (5, 8, "tɪk")]),
        ("K EY1 AA0 S", [(0, 2, "ˈkeɪ"), (2, 4, "ɑs")]),
        ("HH M", [(0, 2, "hm")]),
    ],
)
def test_a_syllable_takes_the_longest_onset_that_english_allows(phones, expected):
    phones = timed(phones)
    syllables = syllabify(Interval(0, len(phones), ""), phones)
    assert syllables == [Interval(*each) for each in expected]


@pytest.mark.parametrize(
    ("heard", "ways", "expected", "result"),
    [
        ("P ER M IH T", ["P ER0 M IH1 T", "P ER1 M IH2 T"], (1, 2), "P ER1 M IH2 T"),
        ("P ER M IH T", ["P ER0 M IH1 T", "P ER1 M IH2 T"], (0, 1), "P ER0 M IH1 T"),
        ("S P OW Z", ["S AH0 P OW1 Z"], (), "S P OW1 Z"),
        ("AX Z", ["IH1 Z"], (), "AX0 Z"),
        ("P ER1 M IH0 T", ["P ER0 M IH1 T"], (0, 1), "P ER1 M IH0 T"),
    ],
)
def test_phones_without_stress_get_it_from_the_dictionary(heard, ways, expected, result):
    assert with_stress(timed(heard), [way.split() for way in ways], expected) == timed(result)


def test_the_stressed_vowel_has_primary_stress_if_any_has():
    assert stressed_vowel(timed("AE2 T L AE1 N T IH0 K")).start == 3
    assert stressed_vowel(timed("DH AH0")).start == 1
    assert stressed_vowel(timed("HH M")) is None
