"""The checker's rules, after the ToBI annotation conventions (Beckman and Hirschberg).

Each function yields a finding with the position of the word that it is about.
"""

from collections.abc import Iterator
from math import inf

from labeltool.tobi.by_word import ByWord, WordLabels
from labeltool.tobi.labels import Label, ToneDemand
from labeltool.tobi.rules import Finding
from labeltool.tobi.scheme import Scheme
from labeltool.tobi.spelling import tidy
from labeltool.tobi.tiers import Point
from labeltool.tobi.transcription import Role

FARTHEST_BREAK = 0.15
"""Seconds that a break may lie from its word's end, or from the end of the pause after it."""
PAUSE = 0.1
"""The shortest silence, in seconds, that no clitic group spans."""
_NEAR_BREAK = 0.08
_PEAK, _RESTART = "HiF0", "%r"
_LATE_PEAK = 0.2
_SECOND = "is a second one at its word's end"

Found = Iterator[tuple[int, Finding]]


def word_findings(view: ByWord, words: range) -> Found:
    """What can be told from a word and its neighbours."""
    for tier, judge in ((Role.TONES, _tone), (Role.BREAKS, _break)):
        for index, point in _points(view, tier, words):
            yield from ((index, finding) for finding in judge(view, index, point))
    for index in words:
        labels = view[index]
        for finding in (*_juncture(view, index, labels), *_order(view.scheme, labels)):
            yield index, finding


def _points(view: ByWord, tier: Role, words: range) -> Iterator[tuple[int, Point]]:
    start = view.words[words.start - 1].start if words.start else -inf
    end = view.words[words.stop].end if words.stop < len(view.words) else inf
    for point in view.speaker[tier].between(start, end):
        if (index := view.owner(tier, point)) is None or index in words:
            yield index or 0, point


def _unknown(scheme: Scheme, point: Point, tier: Role) -> Finding:
    kind = "break index" if tier is Role.BREAKS else "tone"
    meant = scheme.nearest(point.label, tier)
    message = f"“{point.label}” is not a {kind}" if point.label.strip() else "A tone has no label"
    message += f"; did you mean {meant}?" if meant else "."
    return Finding(point.time, "unknown-label", message, tier, point)


def _at(point: Point, rule: str, message: str) -> Finding:
    return Finding(point.time, rule, message, Role.TONES, point)


def _tone(view: ByWord, index: int, point: Point) -> Iterator[Finding]:
    scheme, tone = view.scheme, view.scheme.tone(point.label)
    if not tone.known:
        yield _unknown(scheme, point, Role.TONES)
    if view.tone_owner(point) is None and tone.accent:
        message = f"The pitch accent {tone.accent} lies outside every word."
        yield _at(point, "accent-outside-word", message)
    if view.tone_owner(point) is None and tone.edge:
        rule = _stray_rule(scheme, scheme.highest(tone.edge_parts))
        yield _at(point, rule, f"{tone.edge} follows no word.")
    if not view.words:
        return
    for text in tone.initial:
        if text != _RESTART and not _begins_phrase(view, index, point, text):
            phrase = scheme.levels[scheme.level_begun_by(text)].phrase
            message = f"{text} is not at the start of its {phrase}."
            yield _at(point, "misplaced-initial-tone", message)
    if _PEAK in tone.marks and not _is_on_high_accent(view, index, point):
        message = f"{_PEAK} is not on a pitch accent that has a high tone."
        yield _at(point, "hif0-without-accent", message)


def _begins_phrase(view: ByWord, index: int, point: Point, text: str) -> bool:
    scheme, labels = view.scheme, view[index]
    if any(_RESTART in scheme.tone(mark.label).initial for mark in labels.tones):
        return True
    if any(accent.time < point.time for accent in labels.accents):
        return False
    if index == 0:
        return True
    before, lowest = view[index - 1], scheme.level_begun_by(text)
    if any(before.edge_parts[lowest:]) or not scheme.has_breaks:
        return any(before.edge_parts[lowest:])
    known = scheme.break_index(before.break_index)
    if known is None or known.level is None:
        return True
    full = scheme.implied_break(lowest)
    return full is None or known.level >= (full.level or 0)


def _is_on_high_accent(view: ByWord, index: int, point: Point) -> bool:
    """A late peak may fall just inside the next word."""
    accents = list(view[index].accents)
    if index and point.time - view.words[index - 1].end < _LATE_PEAK:
        accents += [p for p in view[index - 1].accents if point.time - p.time < 2 * _LATE_PEAK]
    return any(_may_be_high(view.scheme, view.scheme.tone(p.label).accent) for p in accents)


def _may_be_high(scheme: Scheme, text: str) -> bool:
    return "H" in text or text in scheme.uncertain


def _break(view: ByWord, index: int, point: Point) -> Iterator[Finding]:
    label = point.label.strip()
    if label and view.scheme.break_index(label) is None:
        yield _unknown(view.scheme, point, Role.BREAKS)
    if fault := _break_fault(view, index, point):
        what = f"Break {label}" if label else "An empty break"
        yield Finding(point.time, "misplaced-break", f"{what} {fault}.", Role.BREAKS, point)


def _break_fault(view: ByWord, index: int, point: Point) -> str:
    if view.break_owner(point.time) is None:
        return "follows no word"
    word = view.words[index]
    if point.time == word.end and len(view.speaker.breaks.between(word.end, word.end)) == 1:
        return "" if point.label.strip() or view[index].break_point == point else _SECOND
    resumes = view.words[index + 1].start if index + 1 < len(view.words) else inf
    in_pause = view.speaker.breaks.between(word.end + FARTHEST_BREAK, resumes - _NEAR_BREAK)
    if point in in_pause:  # One finding stands for all that follow it in the same pause.
        more = f", as do {len(in_pause) - 1} more, so words may be missing" * (len(in_pause) > 1)
        return f"lies in a pause{more}" if point == in_pause[0] else ""
    if view[index].break_point != point:
        return _SECOND
    if any(abs(edge.time - point.time) < _NEAR_BREAK for edge in view[index].edges):
        return ""  # The phrase ends here, and the word's interval takes in the pause after it.
    holder = word if point.time <= resumes else view.words[index + 1]
    off = min(point.time - holder.start, holder.end - point.time)
    is_far = off > FARTHEST_BREAK or off > max(_NEAR_BREAK, (holder.end - holder.start) / 3)
    return f"lies inside “{holder.label}”, not at a word's end" if is_far else ""


def _stray_rule(scheme: Scheme, level: int) -> str:
    return "stray-boundary-tone" if level == len(scheme.levels) - 1 else "stray-phrase-accent"


def _juncture(view: ByWord, index: int, labels: WordLabels) -> Iterator[Finding]:
    scheme, word, text = view.scheme, labels.word, labels.break_index
    if not text and scheme.has_breaks:
        yield Finding(word.end, "missing-break", f"“{word.label}” has no break index.", Role.BREAKS)
    known = scheme.break_index(text)
    doubled: set[Point] = set()
    for number, (level, part) in enumerate(zip(scheme.levels, labels.edge_parts, strict=False)):
        points = [p for p in labels.edges if scheme.tone(p.label).edge_parts[number]]
        rule = _stray_rule(scheme, number)
        for extra in (point for point in points[1:] if point not in doubled):
            doubled.add(extra)
            yield _at(extra, rule, f"“{word.label}” has a second {level.name}.")
        is_sure = part and part not in scheme.may_be_absent
        if is_sure and known and known.demand(level) is ToneDemand.FORBIDDEN:
            message = f"The {level.name} {part} on “{word.label}” does not go with break {text}."
            yield _at(points[0], rule, message)
    yield from _missing_tones(scheme, labels, known)
    if known and known.text == "0" and index + 1 < len(view.words):
        pause = view.words[index + 1].start - word.end
        if pause >= PAUSE:
            message = (
                f"Break 0 joins “{word.label}” to the next word across {pause:.2f} s of pause."
            )
            yield Finding(word.end, "zero-across-pause", message, Role.BREAKS, labels.break_point)


def _missing_tones(scheme: Scheme, labels: WordLabels, known: Label | None) -> Iterator[Finding]:
    """Those that the break demands, or else those of the smaller phrases that end here too."""
    word, parts = labels.word, labels.edge_parts or ("",) * len(scheme.levels)
    needed = [
        n for n, x in enumerate(scheme.levels) if known and known.demand(x) is ToneDemand.REQUIRED
    ]
    whose, top = f"Break {labels.break_index} after", max(needed, default=-1)
    if labels.edge_tone and (highest := scheme.highest(parts)) > top:
        needed += () if scheme.levels[highest].replaces_lower else range(highest)
        whose = f"{parts[highest]} on"
    if missing := [f"a {scheme.levels[n].name}" for n in sorted(set(needed)) if not parts[n]]:
        rule = "missing-edge-tone" if top == len(parts) - 1 else "missing-phrase-accent"
        message = f"{whose} “{word.label}” needs {' and '.join(missing)}."
        yield Finding(word.end, rule, message, Role.TONES)


def _order(scheme: Scheme, labels: WordLabels) -> Iterator[Finding]:
    """Pitch accents come first, and then the edge tones from the smallest phrase up."""
    if not labels.edges or sum(len(scheme.tone(p.label).edge) for p in labels.edges) > len(
        labels.edge_tone
    ):
        return  # A second edge tone is reported as that.
    latest, rank = labels.edges[0], -1
    for point in sorted({*labels.accents, *labels.edges}, key=lambda point: point.time):
        tone = scheme.tone(point.label)
        ranks = [n for n, part in enumerate((tone.accent, *tone.edge_parts)) if part]
        if ranks[0] < rank and point.time > latest.time:
            message = f"{tidy(point.label)} must come before {tidy(latest.label)}, not after it."
            yield _at(point, "tones-out-of-order", message)
        elif ranks[-1] > rank:
            latest, rank = point, ranks[-1]


def phrase_findings(view: ByWord, words: range) -> Found:
    """What can be told from each whole phrase among these words."""
    first = words.start
    while first < words.stop:
        phrase = range(first, view.phrase_end(first) + 1)
        yield from _one_phrase(view, phrase)
        first = phrase.stop


def _one_phrase(view: ByWord, phrase: range) -> Found:
    scheme = view.scheme
    accented = high = peak = False
    for index, point in _points(view, Role.TONES, phrase):
        tone = scheme.tone(point.label)
        accented |= bool(tone.accent) and view.tone_owner(point) is not None
        if _RESTART in tone.initial:
            high = peak = False
        for part in filter(None, (*tone.initial, tone.accent, *tone.edge_parts[:-1])):
            if not high and part.partition("H")[0].endswith("!"):
                message = f"{part} is downstepped, but no high tone precedes it in its phrase."
                yield index, _at(point, "downstep-without-high", message)
            high |= _may_be_high(scheme, part)
        if _PEAK in tone.marks:
            if peak:
                message = f"This is a second {_PEAK} in one {scheme.levels[0].phrase}."
                yield index, _at(point, "two-hif0", message)
            peak = True
    if accented or not scheme.labels["pitch_accents"]:
        return
    # A last phrase may be cut off before its accent, unless it is all that there is.
    if view.ends_phrase(phrase[-1]) or (phrase.start == 0 and view[phrase[-1]].break_index):
        first, last = view.words[phrase[0]], view.words[phrase[-1]]
        text = last.label if len(phrase) == 1 else f"{first.label} … {last.label}"
        message = f"The phrase “{text}” has no pitch accent."
        yield phrase[-1], Finding(last.end, "phrase-without-accent", message, Role.TONES)


def open_last_phrase(view: ByWord) -> Iterator[Finding]:
    if view.words:
        last = len(view.words) - 1
        labels = view[last]
        is_labelled = labels.break_index if view.scheme.has_breaks else view.speaker.tones.items
        if is_labelled and not labels.edge_tone and not view.ends_phrase(last):
            message = f"The last word, “{labels.word.label}”, ends no phrase."
            tier = Role.BREAKS if view.scheme.has_breaks else Role.TONES
            yield Finding(labels.word.end, "open-last-phrase", message, tier)


def unpaired_events(points: list[Point]) -> Iterator[Finding]:
    """``laugh<`` opens an event and ``laugh>`` closes it."""
    opened: dict[str, list[Point]] = {}
    for point in points:
        label = point.label.strip()
        name = label[:-1].strip().casefold()
        if label.endswith("<"):
            opened.setdefault(name, []).append(point)
        elif label.endswith(">") and not name.startswith("<"):
            if opened.get(name):
                opened[name].pop()
            else:
                message = f"“{label}” ends an event that no “{label[:-1]}<” began."
                yield Finding(point.time, "unpaired-event", message, Role.MISC, point)
    for point in (p for waiting in opened.values() for p in waiting):
        label = point.label.strip()
        message = f"“{label}” begins an event that no “{label[:-1]}>” ends."
        yield Finding(point.time, "unpaired-event", message, Role.MISC, point)
