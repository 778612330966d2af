"""Move the listening model's weights toward a lab's labels.

Each choice is a logistic model, fitted with a Gaussian prior centred on its present weights: a few
files adjust it a little and many can overrule it.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from labeltool.learning.targets import Target
from labeltool.speech.listening.cues import Cues
from labeltool.speech.listening.decide import phrases
from labeltool.speech.listening.evidence import Evidence
from labeltool.speech.listening.model import Choice, Model, allowed_labels

WEIGHT_SPREAD = 0.8
BIAS_SPREAD = 1.5
"""The prior's standard deviations. Labs differ most in how often they use a label."""
NEW_LABEL_EXAMPLES = 3
NEW_LABEL_BIAS = -2.0


def fit_model(start: Model, files: Iterable[tuple[Evidence, Sequence[Target]]]) -> Model:
    rows, labels = defaultdict(list), defaultdict(list)
    for evidence, targets in files:
        for name, cues, label in _examples(evidence, targets):
            rows[name].append(start[name].strengths(cues))
            labels[name].append(label)
    fitted = {}
    for name, choice in start.items():
        allowed = allowed_labels(name)
        choice = _with_new_labels(choice, [label for label in labels[name] if label in allowed])
        known = [i for i, label in enumerate(labels[name]) if label in choice.labels]
        columns = np.array([choice.labels.index(labels[name][i]) for i in known])
        fitted[name] = _fit(choice, np.array(rows[name])[known], columns) if known else choice
    return fitted


def _examples(evidence: Evidence, targets: Sequence[Target]) -> Iterator[tuple[str, Cues, str]]:
    """Each choice that the labeler made, with its cues in the labeler's own phrasing."""
    for phrase in phrases([bool(target.ends_phrase) for target in targets]):
        nucleus = max((i for i in phrase if targets[i].accented), default=phrase[-1])
        previous = None
        for index in phrase:
            target = targets[index]
            if not evidence.sound.causes[index]:
                yield from _word_examples(evidence.word(index), target, index + 1 == len(targets))
                if target.accent:
                    cues = evidence.accent(
                        index, previous, phrase[-1] if index == nucleus else None
                    )
                    yield "accent_type", cues, target.accent
                if target.ends_phrase:
                    cues = evidence.edge(index, phrase.start, nucleus)
                    if index + 1 < len(targets):
                        yield "break_index", cues, str(target.level)
                    if target.edge_tone:
                        name = "edge_tone" if target.level == 4 else "phrase_accent"
                        yield name, cues, target.edge_tone
            if target.accented:
                previous = index


def _word_examples(cues: Cues, target: Target, last: bool) -> Iterator[tuple[str, Cues, str]]:
    if target.accented is not None:
        yield "accent", cues, "yes" if target.accented else "no"
    if target.ends_phrase is not None and not last:
        yield "phrase_end", cues, "yes" if target.ends_phrase else "no"
    if target.level in (0, 1):
        yield "word_break", cues | {"accented": float(bool(target.accented))}, str(target.level)


def _with_new_labels(choice: Choice, labels: Sequence[str]) -> Choice:
    counts = Counter(label for label in labels if label not in choice.labels)
    new = sorted(label for label, count in counts.items() if count >= NEW_LABEL_EXAMPLES)
    weights = np.zeros((len(choice.weights), len(new)))
    weights[0] = NEW_LABEL_BIAS
    return Choice((*choice.labels, *new), choice.terms, np.hstack([choice.weights, weights]))


def _fit(choice: Choice, strengths: np.ndarray, columns: np.ndarray) -> Choice:
    """scikit-learn can only pull weights toward zero, hence the loss is written out."""
    from scipy.optimize import minimize
    from scipy.special import log_softmax

    wanted = np.eye(len(choice.labels))[columns]
    precision = np.full((len(choice.weights), 1), WEIGHT_SPREAD**-2)
    precision[0] = BIAS_SPREAD**-2

    def loss(flat: np.ndarray) -> tuple[float, np.ndarray]:
        change = flat.reshape(choice.weights.shape)
        logs = log_softmax(strengths @ (choice.weights + change), axis=1)
        value = (precision * change**2).sum() / 2 - (wanted * logs).sum()
        return value, (precision * change + strengths.T @ (np.exp(logs) - wanted)).ravel()

    change = minimize(loss, np.zeros(choice.weights.size), jac=True, method="L-BFGS-B").x
    return Choice(
        choice.labels, choice.terms, choice.weights + change.reshape(choice.weights.shape)
    )
