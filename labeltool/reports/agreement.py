"""Agreement between labelers: every pair of transcriptions of a recording, word by word."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from labeltool.errors import Warn, ignore
from labeltool.reports.categories import in_order
from labeltool.reports.estimates import Array, Estimate, numbered, share
from labeltool.reports.sample import ASPECTS, NO_LABEL, File, Marks, grouped
from labeltool.reports.wording import listed
from labeltool.study.matching import same_speech
from labeltool.study.records import MODES

ANY_MODE = "all"
MIXED_MODES = "mixed"


@dataclass(frozen=True, slots=True)
class Measure:
    title: str
    category: Callable[[Marks], str]
    """A word counts only if both labelers' categories are not empty."""
    has_own_table: bool = True
    """False where the confusion table repeats all or part of another measure's."""
    agrees: Callable[[str, str], bool] = str.__eq__


MEASURES = {
    "accent_presence": Measure("Accent presence", lambda m: "accent" if m.accent else NO_LABEL),
    "accent_type": Measure("Accent type, all words", ASPECTS["accents"]),
    "accent_type_if_both": Measure("Accent type, where both have one", lambda m: m.accent, False),
    "edge_tone": Measure("Edge tone, all words", lambda m: m.edge_tone or NO_LABEL),
    "edge_tone_if_both": Measure("Edge tone, where both have one", ASPECTS["edge_tones"], False),
    "break_index": Measure("Break index, exact", ASPECTS["breaks"]),
    "break_index_within_one": Measure(
        "Break index, within one", ASPECTS["breaks"], False, lambda a, b: abs(int(a) - int(b)) <= 1
    ),
}


@dataclass(frozen=True, slots=True)
class Score:
    word_pairs: int
    agreement: Estimate
    kappa: Estimate
    """Cohen's. With more than two labelers, chance is worked out for each pair and pooled."""
    confusion: dict[str, dict[str, int]]
    """By the label of the labeler who is named first, then by the other's."""


@dataclass(frozen=True, slots=True)
class Agreement:
    recordings: int
    labelers: list[str]
    measures: dict[str, Score]


@dataclass(frozen=True, slots=True)
class Pair:
    """Two transcriptions of one recording."""

    recording: str
    labelers: tuple[str, str]
    mode: str
    words: Counter[tuple[Marks, Marks]]


def pair_up(files: Sequence[File], note: Warn = ignore) -> list[Pair]:
    pairs, unlike, unmatched = [], [], 0
    order = list(grouped(files, lambda file: file.labeler))
    for recording, versions in grouped(files, lambda file: file.recording).items():
        for one, other in combinations(sorted(versions, key=lambda f: order.index(f.labeler)), 2):
            if not (one.labels and other.labels):
                continue
            if not same_speech(one.labels.words, other.labels.words):
                unlike.append(f"{recording} ({one.labeler} and {other.labeler})")
                continue
            words = one.labels.beside(other.labels)
            unmatched += len(one.marks) + len(other.marks) - 2 * len(words)
            mode = one.mode if one.mode == other.mode else MIXED_MODES
            pairs.append(Pair(recording, (one.labeler, other.labeler), mode, Counter(words)))
    if unlike:
        note(f"Left out of agreement for having too few words in common: {listed(unlike)}.")
    if unmatched:
        note(f"Words left out of agreement because only one of a pair has them: {unmatched}.")
    return pairs


def agreement_by_mode(pairs: Sequence[Pair]) -> dict[str, Agreement]:
    """For ``all`` pairs, and for those made in each mode or in ``mixed`` modes, where any were."""
    parts = {
        mode: [pair for pair in pairs if mode in (ANY_MODE, pair.mode)]
        for mode in (ANY_MODE, *MODES, MIXED_MODES)
    }
    return {mode: _agreement(part) for mode, part in parts.items() if part}


def agreement_by_pair(pairs: Sequence[Pair]) -> list[Agreement]:
    couples = dict.fromkeys(pair.labelers for pair in pairs)
    return [_agreement([pair for pair in pairs if pair.labelers == two]) for two in couples]


def _agreement(pairs: Sequence[Pair]) -> Agreement:
    return Agreement(
        recordings=len({pair.recording for pair in pairs}),
        labelers=list(dict.fromkeys(name for pair in pairs for name in pair.labelers)),
        measures={name: _score(pairs, measure) for name, measure in MEASURES.items()},
    )


def _cells(pair: Pair, measure: Measure) -> Iterator[tuple[str, str, int]]:
    for (one, other), times in pair.words.items():
        if (first := measure.category(one)) and (second := measure.category(other)):
            yield first, second, times


def _score(pairs: Sequence[Pair], measure: Measure) -> Score:
    cells = [list(_cells(pair, measure)) for pair in pairs]
    labels = in_order({label for found in cells for cell in found for label in cell[:2]})
    if not labels:
        return Score(0, Estimate(), Estimate(), {})
    recordings, couples = numbered(p.recording for p in pairs), numbered(p.labelers for p in pairs)
    hits = np.zeros(recordings.max() + 1)
    uses = np.zeros((len(hits), couples.max() + 1, 2, len(labels)))
    confusion = {label: dict.fromkeys(labels, 0) for label in labels}
    for recording, couple, found in zip(recordings, couples, cells, strict=True):
        for first, second, times in found:
            confusion[first][second] += times
            hits[recording] += times * measure.agrees(first, second)
            uses[recording, couple, 0, labels.index(first)] += times
            uses[recording, couple, 1, labels.index(second)] += times
    totals = uses[:, :, 0].sum(axis=(1, 2))
    weights = np.array([[measure.agrees(a, b) for b in labels] for a in labels], dtype=float)
    kappa = _jackknifed_kappa(hits[totals > 0], uses[totals > 0], weights)
    return Score(int(totals.sum()), share(hits, totals), kappa, confusion)


def _kappa(hits: float, uses: Array, weights: Array) -> float | None:
    """``uses`` counts each label by pair of labelers and by member of the pair."""
    words = uses[:, 0].sum(axis=1)
    chance = (((uses[:, 0] @ weights) * uses[:, 1]).sum(axis=1) / np.maximum(words, 1)).sum()
    room = words.sum() - chance
    return float((hits - chance) / room) if room > 1e-9 else None


def _jackknifed_kappa(hits: Array, uses: Array, weights: Array) -> Estimate:
    """The interval comes from leaving out one recording at a time."""
    all_hits, all_uses = hits.sum(), uses.sum(axis=0)
    kappa = _kappa(all_hits, all_uses, weights)
    without = [_kappa(all_hits - h, all_uses - u, weights) for h, u in zip(hits, uses, strict=True)]
    if kappa is None or None in without or len(set(without)) == 1:
        return Estimate(kappa)
    df = len(hits) - 1
    return Estimate.around(kappa, df * np.array(without).var(), df, (-1, 1))
