"""Results as text for a fixed-width font. Every measure is in percent."""

from collections.abc import Sequence
from typing import Any

from predictors.columns import columns
from predictors.evaluation.runs import Result

_JUNCTURE_MEASURES = ("bc", "nc", "jc", "ji", "bi")
_CLASSES = {
    "B0": "inside a prosodic word",
    "B1": "between prosodic words",
    "B2": "between phrases",
}


def comparison(results: Sequence[Result], bases: Sequence[str]) -> str:
    """One row for each result of one task. ``bases`` say where each predictor came from."""
    cells = _accent_columns if results[0].task == "accents" else _break_columns
    rows = [[results[0].task, *(title for title, _ in cells(results[0].scores)), "scored"]]
    for result, basis in zip(results, bases, strict=True):
        rows.append([result.name, *(cell for _, cell in cells(result.scores)), basis])
    return _table(rows)


def confusion(result: Result) -> str:
    """The confusion matrix of a break predictor, with each class's scores."""
    rows = [["true \\ predicted", *_CLASSES, "P", "R", "F", ""]]
    for (name, meaning), counts in zip(_CLASSES.items(), result.scores["confusion"], strict=True):
        scores = map(_percent, result.scores["classes"][name].values())
        rows.append([name, *map(str, counts), *scores, meaning])
    return _table(rows)


def _accent_columns(scores: dict[str, Any]) -> list[tuple[str, str]]:
    return [
        ("accuracy", _percent(scores["accuracy"])),
        ("95%", _interval(scores["accuracy_interval"])),
        *_detection(scores),
    ]


def _break_columns(scores: dict[str, Any]) -> list[tuple[str, str]]:
    # Without B0 in the corpus, Zhao's measures say no more than Read and Cox's.
    levels = scores["classes"].items() if any(scores["confusion"][0]) else ()
    return [
        *_detection(scores),
        ("95%", _interval(scores["f_interval"])),
        ("internal F", _percent(scores["internal"]["f"])),
        ("95%", _interval(scores["internal"]["f_interval"])),
        *((key.upper(), _percent(scores[key])) for key in _JUNCTURE_MEASURES),
        *((f"F{name[1]}", _percent(level["f"])) for name, level in levels),
        ("Acc1", _percent(scores["acc1"])),
        ("Acc2", _percent(scores["acc2"])),
    ]


def _detection(scores: dict[str, Any]) -> list[tuple[str, str]]:
    return [(key[0].upper(), _percent(scores[key])) for key in ("precision", "recall", "f")]


def _percent(share: float | None) -> str:
    return "-" if share is None else f"{100 * share:.1f}"


def _interval(bounds: list[float] | None) -> str:
    return "-".join(map(_percent, bounds)) if bounds else "-"


def _table(rows: list[list[str]]) -> str:
    """The first and last columns hold words, and the others numbers."""
    return columns(rows, (0, len(rows[0]) - 1))
