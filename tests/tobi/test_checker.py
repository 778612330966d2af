import pytest

from labeltool.errors import LabeltoolError
from labeltool.tobi.by_word import ByWord
from labeltool.tobi.checker import check
from labeltool.tobi.fixes import fix
from labeltool.tobi.scheme import load_scheme, scheme_for
from labeltool.tobi.tiers import Point
from tests.tobi.build import build

FAULTS = [
    ("a/H*,h*/L-L%/4", "unknown-label"),
    ("a///7 b/H*/L-L%/4", "unknown-label"),
    ("a/// b/H*/L-L%/4", "missing-break"),
    ("a/H*//3 b/H*/L-L%/4", "missing-phrase-accent"),
    ("a/H*//4", "missing-edge-tone"),
    ("a/H*/L-/4", "missing-edge-tone"),
    ("a/H*/H%/4", "missing-edge-tone"),
    ("a/H*/L-L%/3", "stray-boundary-tone"),
    ("a/H*/L-/1 b/H*/L-L%/4", "stray-phrase-accent"),
    ("a/H*/L-/3 b//L-L%/4", "phrase-without-accent"),
    ("a/H*/L-/2 b//L-L%/4", "phrase-without-accent"),
    ("a/L*//1 b/!H*/L-L%/4", "downstep-without-high"),
    ("a/H*/H-/3 b/L+!H*/L-L%/4", "downstep-without-high"),
    ("a/H*,HiF0//1 b/H*,HiF0/L-L%/4", "two-hif0"),
    ("a/H*//1", "open-last-phrase"),
]


def rules(transcription, scheme=None):
    return [finding.rule for finding in check(transcription, scheme)]


@pytest.mark.parametrize(("line", "rule"), FAULTS)
def test_each_fault_is_found_once_and_its_fix_removes_it(line, rule):
    transcription = build(line)
    assert rules(transcription) == [rule]
    fix(ByWord(transcription), check(transcription)[0]).apply(transcription)
    assert rule not in rules(transcription)


@pytest.mark.parametrize(
    "line",
    [
        "a///0 b/H*/L-/3 c/H+!H*/!H-L%/4",
        "a/H*/L-L%/2 b/H*//2 c//L-L%/4",
        "a/*?/-?/1 b//X-?X%?/4",
        "a/H*/L-%?/3 b/X*?//3- c/!H*/L-/4-",
        "a/%H//1p b/%r,!H*,</L–H%/4",
    ],
)
def test_grammatical_and_licensed_labels_pass(line):
    assert check(build(line)) == []


def test_edge_tones_may_be_two_points_inside_the_last_word():
    transcription = build("a/H*//4")
    transcription.tones.items += [Point(0.7, "L-"), Point(0.9, "H%")]
    assert check(transcription) == []


def test_a_break_inside_a_word_is_misplaced_and_the_fix_moves_it():
    transcription = build("a/H*/L-L%/4")
    transcription.breaks.items = [Point(0.8, "4")]
    assert rules(transcription) == ["misplaced-break", "missing-break"]
    fix(ByWord(transcription), check(transcription)[0]).apply(transcription)
    assert transcription.breaks.items == [Point(1.0, "4")]


def test_an_accent_in_a_pause_is_outside_every_word():
    transcription = build("a/H*//1 _ b//L-L%/4")
    transcription.tones.items.insert(1, Point(1.5, "L*"))
    assert rules(transcription) == ["accent-outside-word"]


def test_events_in_misc_must_pair_by_name():
    transcription = build("a/H*/L-L%/4")
    labels = ["laugh<", "cough<", "laugh>", "disfl>", "<noise>"]
    transcription.misc.items = [Point(i / 10, label) for i, label in enumerate(labels)]
    assert [(f.point.label, f.severity) for f in check(transcription)] == [
        ("cough<", "warning"),
        ("disfl>", "warning"),
    ]


@pytest.mark.parametrize(
    ("typed", "meant"), [("h*", "H*"), ("L+H", "L+H*"), ("LL%", "L-L%"), ("*H", "H*")]
)
def test_an_unknown_tone_suggests_the_nearest(typed, meant):
    assert load_scheme("mae-tobi").nearest(typed, "tones") == meant


def test_fixes_that_guess_a_label_can_be_withheld():
    transcription = build("a/H*//4")
    assert fix(ByWord(transcription), check(transcription)[0], guess=False) is None


@pytest.mark.parametrize(("lang", "line"), [("de", "a///1 b///4"), ("zh", "a///0 b///2")])
def test_other_languages_pass_with_breaks_alone(lang, line):
    assert check(build(line), scheme_for(lang)) == []


def test_a_lab_can_bring_its_own_scheme(tmp_path):
    path = tmp_path / "own.toml"
    text = 'version = 1\nrules = ["unknown-label"]\n[breaks]\nw = { key = "1" }\n'
    path.write_text(text, encoding="utf-16")
    assert rules(build("a///w b///1"), load_scheme(path)) == ["unknown-label"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("version = 9", "newer"),
        ("version = 1", "no breaks"),
        ('version = 1\nrules = ["x"]', "not a known rule"),
        ("version = ", "not a label scheme"),
    ],
)
def test_a_bad_scheme_is_refused_with_its_cause(tmp_path, text, cause):
    path = tmp_path / "bad.toml"
    path.write_text(text)
    with pytest.raises(LabeltoolError, match=cause):
        load_scheme(path)
