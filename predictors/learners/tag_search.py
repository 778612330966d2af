"""The best-first search that reduces a tag set (Read and Cox 2007, sections 5.1 to 5.3)."""

import heapq
from collections.abc import Iterator, Sequence

import numpy as np

from predictors.base import Setting
from predictors.document import Document
from predictors.errors import PredictorError
from predictors.learners.junctures import START, labelled_sentences, tag_windows
from predictors.learners.tag_classes import FULL, TABLE_4, TagClasses

_HELP = "tag classes: table4, full, search (find them in the corpus), or written as 'CC WDT|EX|*'"
TAGS = Setting("table4", _HELP)
FULL_TAGS = Setting(FULL, _HELP)

State = tuple[int, ...]
"""The class of each tag. Class 0 is the bag; the others are numbered in order of first use."""


def choose_classes(choice: str, documents: Sequence[Document]) -> TagClasses:
    """The classes that the ``tags`` setting asks for.

    Brackets, colons and dashes of which the corpus has no example count as commas.
    """
    marks = {juncture.mark for found in labelled_sentences(documents) for juncture in found}
    unseen = [mark for mark in ":()" if mark not in marks]
    return _named_classes(choice, documents).joining(unseen, ",")


def _named_classes(choice: str, documents: Sequence[Document]) -> TagClasses:
    if choice == "table4":
        if any(document.lang != "en" for document in documents):
            raise PredictorError("tags=table4 groups English tags; use tags=full or tags=search.")
        return TABLE_4
    if choice == "search":
        return search_classes(documents)
    if choice != FULL and "|" not in choice:
        raise PredictorError(
            f"tags={choice} is not known; use table4, full, search, or classes like 'CC WDT|EX|*'."
        )
    return TagClasses(choice)


class Heuristic:
    """Section 5.3: the trigram's F score with a given grouping, on development data.

    The sentences are dealt into two halves, and each half predicts the other.
    """

    def __init__(self, documents: Sequence[Document], beta: float = 1.0) -> None:
        counts: dict[tuple[str, ...], list[int]] = {}
        sentences = list(labelled_sentences(documents))
        for number, found in enumerate(sentences):
            # The text runs on, so that the period and no end symbol explains the last break.
            following = sentences[(number + 1) % len(sentences)][0]
            for juncture, window in zip(
                found, tag_windows([*found, following], 2, 1), strict=False
            ):
                if juncture.is_break is not None:
                    counts.setdefault(window, [0] * 4)[2 * (number % 2) + juncture.is_break] += 1
        self.tags = sorted({tag for window in counts for tag in window} - {START})
        index = {tag: i for i, tag in enumerate([*self.tags, START])}
        self._windows = np.array([[index[t] for t in w] for w in counts], int).reshape(-1, 3).T
        self._counts = np.array(list(counts.values()), float).reshape(-1, 4).T.copy()
        self._breaks = self._counts[1::2].sum()
        self._weight = beta**2

    def __call__(self, state: State) -> float:
        size = max(state, default=0) + 2
        first, second, third = np.array([*state, size - 1])[self._windows]
        cells = (first * size + second) * size + third
        none_a, breaks_a, none_b, breaks_b = (np.bincount(cells, row) for row in self._counts)
        says_a, says_b = breaks_a > none_a, breaks_b > none_b
        right = breaks_b @ says_a + breaks_a @ says_b
        predicted = right + none_b @ says_a + none_a @ says_b
        if not right:
            return 0.0
        return float((1 + self._weight) * right / (self._weight * self._breaks + predicted))


def expand(state: State) -> Iterator[State]:
    """Section 5.2: move one tag from the bag into each other class, and into a new one."""
    for position, current in enumerate(state):
        if current == 0:
            for target in range(1, max(state) + 2):
                moved = (*state[:position], target, *state[position + 1 :])
                numbers = {0: 0}
                yield tuple(numbers.setdefault(c, len(numbers)) for c in moved)


def search_classes(
    documents: Sequence[Document], beta: float = 1.0, patience: int = 10
) -> TagClasses:
    """Expand the best open state until ``patience`` expansions in a row bring no gain.

    A ``beta`` below 1 asks for a precise tag set, as islands of certainty do (section 6.1).
    """
    score = Heuristic(documents, beta)
    best = (0,) * len(score.tags)
    best_score = score(best)
    # Among equals, fewer classes come first.
    waiting = [(-best_score, 0, best)]
    seen = {best}
    idle = 0
    while waiting and idle < patience:
        idle += 1
        for state in expand(heapq.heappop(waiting)[2]):
            if state not in seen:
                seen.add(state)
                heapq.heappush(waiting, (-score(state), max(state), state))
        if waiting and -waiting[0][0] > best_score + 1e-9:
            best_score, best, idle = -waiting[0][0], waiting[0][2], 0
    groups = {0: ["*"]}
    for tag, number in zip(score.tags, best, strict=True):
        groups.setdefault(number, []).append(tag)
    return TagClasses("|".join(" ".join(tags) for tags in groups.values()))
