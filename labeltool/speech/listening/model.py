"""The listening model: seven small choices, each a sum of weighted cues.

A term turns one cue into a strength between 0 (at ``from``) and 1 (at ``to``) and adds that
times a weight to the log odds of some labels. The saturation keeps one wild measurement from
deciding alone, and the largest terms are the reason that the labeler is shown.
"""

import json
import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any

import numpy as np

from labeltool.errors import LabeltoolError
from labeltool.speech.listening.contour import Floats
from labeltool.tobi.scheme import load_scheme
from labeltool.tobi.transcription import DEFAULT_SCHEME

VERSION = 1
NEEDED_LABELS = {
    "accent": ("no", "yes"),
    "accent_type": ("H*",),
    "phrase_end": ("no", "yes"),
    "break_index": ("3", "4"),
    "word_break": ("1", "0"),
    "phrase_accent": ("L-",),
    "edge_tone": ("L-L%",),
}
OPEN_CHOICES = {
    "accent_type": "pitch_accents",
    "phrase_accent": "phrase_accents",
    "edge_tone": "edge_tones",
}
"""The choices to which a lab's files can add labels, with the scheme's name for their kind."""


@dataclass(frozen=True, slots=True)
class Term:
    cue: str
    start: float
    full: float
    says: str
    """The reason in words; ``{}`` stands for the cue's size."""

    def strength(self, cues: Mapping[str, float]) -> float:
        value = cues.get(self.cue)
        if value is None:
            return 0.0
        return min(1.0, max(0.0, (value - self.start) / (self.full - self.start)))


@dataclass(frozen=True, slots=True)
class Choice:
    """A multinomial logistic model. Row 0 of ``weights`` is the bias; each label has a column."""

    labels: tuple[str, ...]
    terms: tuple[Term, ...]
    weights: Floats

    def strengths(self, cues: Mapping[str, float]) -> Floats:
        return np.array([1.0, *(term.strength(cues) for term in self.terms)])

    def chances(self, cues: Mapping[str, float]) -> dict[str, float]:
        scores = (self.strengths(cues) @ self.weights).tolist()
        odds = [math.exp(max(-30.0, score - max(scores))) for score in scores]
        return {label: x / sum(odds) for label, x in zip(self.labels, odds, strict=True)}

    def support(self, cues: Mapping[str, float], label: str) -> list[tuple[float, Term]]:
        """What each term adds to ``label`` against its closest rival, the most helpful first."""
        chances = self.chances(cues)
        rival = max((x for x in self.labels if x != label), key=chances.__getitem__, default=label)
        gain = self.weights[:, self.labels.index(label)] - self.weights[:, self.labels.index(rival)]
        added = (self.strengths(cues) * gain)[1:].tolist()
        return sorted(zip(added, self.terms, strict=True), key=lambda pair: -pair[0])


Model = dict[str, Choice]


@cache
def shipped_model() -> Model:
    text = files("labeltool_resources").joinpath("models/en/listening.json").read_text("utf-8")
    return model_from_data(json.loads(text))


def model_from_data(data: Mapping[str, Any], source: object = "The model") -> Model:
    try:
        if data["version"] > VERSION:
            raise LabeltoolError(
                f"{source} has a listening part made by a newer labeltool; update labeltool."
            )
        return {name: _choice(name, data["choices"][name]) for name in NEEDED_LABELS}
    except (KeyError, TypeError, ValueError, AttributeError):
        raise LabeltoolError(
            f"{source} has a damaged listening part; copy the file again, or train it anew."
        ) from None


def model_to_data(model: Model) -> dict[str, Any]:
    def by_label(choice: Choice, row: int) -> dict[str, float]:
        pairs = zip(choice.labels, choice.weights[row].round(3).tolist(), strict=True)
        return {label: weight for label, weight in pairs if weight or row == 0}

    choices = {
        name: {
            "bias": by_label(choice, 0),
            "terms": [
                {"cue": t.cue, "from": t.start, "to": t.full, "says": t.says}
                | {"adds": by_label(choice, row)}
                for row, t in enumerate(choice.terms, 1)
            ],
        }
        for name, choice in model.items()
    }
    return {"version": VERSION, "choices": choices}


def allowed_labels(name: str) -> set[str]:
    if name not in OPEN_CHOICES:
        return set(NEEDED_LABELS[name])
    scheme = load_scheme(DEFAULT_SCHEME)
    return set(scheme.labels[OPEN_CHOICES[name]]) - scheme.uncertain


def _choice(name: str, data: Mapping[str, Any]) -> Choice:
    labels = tuple(data["bias"])
    terms = tuple(
        Term(str(t["cue"]), float(t["from"]), float(t["to"]), str(t["says"])) for t in data["terms"]
    )
    rows = [data["bias"], *(term["adds"] for term in data["terms"])]
    weights = np.array([[float(row.get(label, 0)) for label in labels] for row in rows])
    if (
        not set(NEEDED_LABELS[name]) <= set(labels) <= allowed_labels(name)
        or not all(set(row) <= set(labels) for row in rows)
        or not all(math.isfinite(t.full - t.start) and t.full != t.start for t in terms)
        or not (np.abs(weights) < 1e6).all()
    ):
        raise ValueError(name)
    return Choice(labels, terms, weights)
