"""The findings in plain sentences, for a reader who is no statistician."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Literal

from labeltool.reports.agreement import ANY_MODE
from labeltool.reports.bias import Bias
from labeltool.reports.estimates import ALPHA, Estimate, holm
from labeltool.reports.report import Report
from labeltool.reports.sample import NO_LABEL
from labeltool.reports.wording import (
    ASPECT_TITLES,
    count,
    interval,
    listed,
    number,
    p_equals,
    percent,
    points,
)
from labeltool.study.records import ALL_CORPORA, DEFAULT, GROUP, MODES, SCRATCH

ENOUGH_FILES = 10
"""With fewer in a mode, a finding is called too little data."""

_SPEED_ALONE = "There are no label files to read, so this report covers speed alone."
_NO_DEFAULTS = "The default labels are not known; a times table can name them in a defaults column."


@dataclass(frozen=True, slots=True)
class Finding:
    topic: str
    verdict: Literal["good", "caution", "neutral", "missing"]
    headline: str
    sentences: list[str]


def findings(report: Report) -> list[Finding]:
    if not report.files:
        waiting = ["No file has been finished, so there is nothing to compare."]
        return [Finding("speed", "missing", "Too little data: nothing to report yet.", waiting)]
    if not report.bias:
        headline = "Bias, accuracy and agreement were not measured."
        return [_speed(report), Finding("bias", "missing", headline, [_SPEED_ALONE])]
    return [tell(report) for tell in (_speed, _bias, _anchoring, _accuracy, _agreement)]


def _interval(estimate: Estimate, spell: Callable[[float], str]) -> str:
    if estimate.low is None:
        return "too few files for an interval"
    return f"95% interval {interval(estimate.low, estimate.high, spell)}"


def _too_few(files: Mapping[str, int], noun: str) -> list[str]:
    if min(files.values()) >= ENOUGH_FILES:
        return []
    return [
        f"So far the count is {count(files[SCRATCH], noun)} in Scratch mode and {files[DEFAULT]} "
        f"in Default mode; wait for at least {ENOUGH_FILES} in each."
    ]


def _less(saved: float) -> str:
    return f"{number(abs(saved), 1)}% {'less' if saved >= 0 else 'more'}"


def _saved_interval(saved: Estimate) -> str:
    text = _interval(saved, _less)
    return text.replace(" less to ", " to ")


def _speed(report: Report) -> Finding:
    speed, sentences = report.speed, []
    saved, rtf = speed.percent_saved[GROUP], speed.rtf[GROUP]
    if saved.value is not None:
        sentences.append(
            f"For the same labeler, a typical file took {_less(saved.value)} time with defaults "
            f"than from scratch ({_saved_interval(saved)})."
        )
    elif None not in rtf.values():
        sentences.append("No labeler has files in both modes, so no saving can be estimated.")
    if speed.active and (active := speed.active.percent_saved[GROUP]).value is not None:
        sentences.append(
            f"Without idle stretches it took {_less(active.value)} ({_saved_interval(active)})."
        )
    ways = {SCRATCH: "from scratch", DEFAULT: "with defaults"}
    if rates := [f"{number(rtf[m], 1)} seconds {ways[m]}" for m in MODES if rtf[m] is not None]:
        sentences.append(f"In all, one second of speech took {listed(rates)}.")
    few = _too_few({mode: total.files for mode, total in speed.totals[GROUP].items()}, "timed file")
    if few or saved.value is None or saved.low is None:
        headline = "Too little data to say whether defaults save time."
        return Finding("speed", "missing", headline, sentences + few)
    if not saved.excludes_zero:
        sentences.append("The interval includes no difference; more files would narrow it.")
        return Finding("speed", "neutral", "No clear difference in speed.", sentences)
    amount = f"{number(abs(saved.value), 0 if abs(saved.value) >= 1 else 1)}%"
    if saved.value > 0:
        return Finding("speed", "good", f"Defaults saved about {amount} of the time.", sentences)
    return Finding("speed", "caution", f"Defaults cost about {amount} more time.", sentences)


def _largest_shift(aspect: str, bias: Bias) -> str:
    """Of the categories that moved, name one that Default mode has more of."""
    ranks = {name: (bias.residual(name) or 0, u.shift.value) for name, u in bias.labels.items()}
    label = max(ranks, key=ranks.__getitem__)
    use = bias.labels[label]
    name = "no accent" if label == NO_LABEL else f"break {label}" if aspect == "breaks" else label
    return (
        f"{name} made up {percent(use.shares[DEFAULT])} with defaults and "
        f"{percent(use.shares[SCRATCH])} from scratch ({points(use.shift.value)} points, "
        f"{_interval(use.shift, points)})"
    )


def _names(aspects: Iterable[str]) -> str:
    return listed([ASPECT_TITLES[aspect].lower() for aspect in aspects])


def _bias(report: Report) -> Finding:
    sentences, moved, still, untested = [], [], [], []
    for aspect, overall in report.bias[ALL_CORPORA].items():
        title = ASPECT_TITLES[aspect]
        where = [corpus for corpus, tests in report.bias.items() if tests[aspect].found]
        if where:
            test = report.bias[where[0]][aspect]
            within = "" if overall.found else f" in {listed(where)}"
            chance = p_equals(test.permutation_p_corrected or 0.0)
            sentences.append(f"{title} differ{within} ({chance}): {_largest_shift(aspect, test)}.")
            moved.append(aspect)
        elif overall.chi2 is None:
            untested.append(f"{title} could not be tested: {overall.not_tested}.")
        else:
            still.append(aspect)
    if still:
        shifts = [u.shift for a in still for u in report.bias[ALL_CORPORA][a].labels.values()]
        ends = [abs(end) for s in shifts for end in (s.low, s.high) if end is not None]
        sentence = f"For {_names(still)}, the differences could be chance"
        if ends:
            sentence += f"; no label's 95% interval goes beyond {number(100 * max(ends), 1)} points"
        sentences.append(sentence + ".")
    sentences += untested
    if moved:
        return Finding("bias", "caution", f"Defaults shifted the {_names(moved)}.", sentences)
    few = _too_few(report.study.recordings_with_labels, "recording")
    if few or not still:
        headline = "Too little data to say whether defaults bias the labels."
        return Finding("bias", "missing", headline, sentences + few)
    return Finding("bias", "neutral", "No sign that defaults changed the mix of labels.", sentences)


def _anchoring(report: Report) -> Finding:
    if not report.anchoring:
        return Finding("anchoring", "missing", "Anchoring was not measured.", [_NO_DEFAULTS])
    told, pulled, results = {}, [], report.anchoring[ALL_CORPORA]
    corrected = holm([result.permutation_p for result in results.values()])
    for (aspect, result), p in zip(results.items(), corrected, strict=True):
        kept = result.overall
        if p is not None and kept.difference.value is not None:
            told[aspect] = (
                f"{ASPECT_TITLES[aspect]} matched the default {percent(kept.seen)} of the time "
                f"when it was shown and {percent(kept.unseen)} when it was hidden "
                f"({points(kept.difference.value)} points, {_interval(kept.difference, points)})."
            )
            pulled += [aspect] * (p <= ALPHA and kept.difference.value > 0)
    sentences = [told[aspect] for aspect in pulled or told]
    if pulled:
        if others := [aspect for aspect in told if aspect not in pulled]:
            sentences.append(f"There was no clear pull for {_names(others)}.")
        headline = f"Labelers leaned toward the default {_names(pulled)}."
        return Finding("anchoring", "caution", headline, sentences)
    few = _too_few(report.study.recordings_with_labels, "recording")
    if few or not sentences:
        headline = "Too little data to say whether labelers lean toward the defaults."
        return Finding("anchoring", "missing", headline, sentences or few)
    return Finding("anchoring", "neutral", "No sign of leaning toward the defaults.", sentences)


def _accuracy(report: Report) -> Finding:
    if not report.accuracy:
        headline = "The accuracy of the defaults was not measured."
        return Finding("accuracy", "missing", headline, [_NO_DEFAULTS])
    by_mode = report.accuracy[ALL_CORPORA]
    mode = SCRATCH if by_mode[SCRATCH].words else DEFAULT
    result = by_mode[mode]
    scores = {"accents": result.accent.overall, "phrase ends": result.major_phrase.overall}
    known = {name: score for name, score in scores.items() if score.value is not None}
    if not known:
        nothing = ["Neither the defaults nor the labelers marked an accent or a phrase end."]
        return Finding("accuracy", "missing", "The defaults had nothing to predict.", nothing)
    right = listed([f"{percent(score.value, 0)} right on {name}" for name, score in known.items()])
    details = listed(
        [f"{percent(s.value)} for {n} ({_interval(s, percent)})" for n, s in known.items()]
    )
    judges = "did not see" if mode == SCRATCH else "saw, and may have followed,"
    sentence = f"Judged by labelers who {judges} them, on {count(result.words, 'word')}: {details}."
    return Finding("accuracy", "neutral", f"Defaults were {right}.", [sentence])


def _agreement(report: Report) -> Finding:
    if not report.agreement:
        reason = ["No recording has been finished by two labelers."]
        return Finding("agreement", "missing", "Agreement was not measured.", reason)
    overall, sentences, brief = report.agreement[ANY_MODE], [], []
    topics = {
        "accent_presence": ("whether a word is accented", "accents"),
        "break_index": ("the break index", "breaks"),
    }
    for key, (topic, short) in topics.items():
        score = overall.measures[key]
        if len(score.confusion) < 2:
            continue
        modes = ""
        if all(mode in report.agreement for mode in MODES):
            scratch, default = (report.agreement[m].measures[key].agreement.value for m in MODES)
            modes = f": {percent(scratch)} from scratch and {percent(default)} with defaults"
        sentences.append(
            f"Two labelers agreed on {topic} for {percent(score.agreement.value)} of words "
            f"({_interval(score.agreement, percent)}; kappa {number(score.kappa.value)}){modes}."
        )
        brief.append(f"{percent(score.agreement.value, 0)} on {short}")
    sentences.append(f"This rests on {count(overall.recordings, 'shared recording')}.")
    if overall.recordings < ENOUGH_FILES / 2 or not brief:
        return Finding("agreement", "missing", "Too little data to judge agreement.", sentences)
    return Finding("agreement", "neutral", f"Labelers agreed {listed(brief)}.", sentences)
