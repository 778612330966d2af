"""Constituent trees over a sentence's words, projected from its dependency parse."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import IntEnum
from itertools import groupby

from predictors.document import Word


@dataclass(frozen=True, slots=True)
class Phrase:
    """A node over the leaves ``start`` to ``stop``. A leaf's own node is labelled with its tag."""

    label: str
    start: int
    stop: int


Tree = list[Phrase]
"""The nodes in the order of their opening brackets."""


class _Layer(IntEnum):
    """The phrases that a head projects, from the inside out."""

    WORD = 0
    BASE = 1
    MODIFIED = 2
    JOINED = 3
    PP = 4
    VP = 5
    JOINED_VP = 6
    AUXILIARY = 7
    S = 8
    SBAR = 9
    JOINED_S = 10
    OUTSIDE = 11


_IN_BASE = ("det", "amod", "compound", "nummod", "nmod")
_IN_NAME = ("flat", "fixed", "goeswith", "compound", "nummod")
_MODIFIERS = ("nmod", "acl", "appos", "amod", "case", "list")
_SUBJECTS = ("nsubj", "csubj", "expl")
_PHRASE_OF_TAG = {"JJ": "ADJP", "RB": "ADVP", "RP": "PRT", "UH": "INTJ", "VB": "VP", "MD": "VP"}
_NOMINAL_TAGS = ("NN", "NNS", "NNP", "NNPS", "PRP", "EX", "WP")


def project(words: Sequence[Word]) -> Tree:
    """A tree in the style of the Penn Treebank, whose leaves are the words that have a form.

    Where arcs cross, each unbroken stretch of a dependent's words is a phrase of its own.
    """
    return _Projection(words).tree()


class _Projection:
    def __init__(self, words: Sequence[Word]) -> None:
        leaf_of = {row: i for i, row in enumerate(r for r, word in enumerate(words) if word.form)}
        self.words = [words[row] for row in leaf_of]
        self.relations = [word.relation.partition(":")[0] for word in self.words]
        self.heads = [leaf_of.get(-1 if word.head is None else word.head) for word in self.words]
        self.dependents: list[list[int]] = [[] for _ in self.words]
        for leaf, head in enumerate(self.heads):
            if head is not None:
                self.dependents[head].append(leaf)
        self.top_down = [leaf for leaf, head in enumerate(self.heads) if head is None]
        for leaf in self.top_down:
            self.top_down += self.dependents[leaf]
        self.rank = {leaf: rank for rank, leaf in enumerate(self.top_down)}

    def tree(self) -> Tree:
        tree = [Phrase("TOP", 0, len(self.words))]
        waiting = [range(len(self.words))] if self.words else []
        while waiting:
            head, parts = self._divide(waiting.pop())
            tree += self._phrases(head, parts)
            waiting += [stretch for _, stretch in parts]
        return sorted(tree, key=lambda phrase: (phrase.start, -phrase.stop))

    def _divide(self, stretch: range) -> tuple[int, list[tuple[int, range]]]:
        """The head of some words, and each of its dependents with the words under that."""
        head, *others = sorted(stretch, key=self.rank.__getitem__)
        under: dict[int | None, int] = {}
        for leaf in others:
            under[leaf] = under.get(self.heads[leaf], leaf)
        runs = ((top, list(run)) for top, run in groupby(stretch, under.get))
        return head, [(top, range(run[0], run[-1] + 1)) for top, run in runs if top is not None]

    def _phrases(self, head: int, parts: list[tuple[int, range]]) -> list[Phrase]:
        """The head's own nodes, the outermost first."""
        word = self.words[head]
        reach: dict[_Layer, list[int]] = {}
        if word.tag in _NOMINAL_TAGS and self.relations[head] not in _IN_NAME:
            reach[_Layer.BASE] = []
        elif word.tag.startswith("VB") and self.relations[head] not in ("aux", "cop", "amod"):
            reach[_Layer.VP] = []
        before = [part for part in reversed(parts) if part[1].start < head]
        for side in (before, parts[len(before) :]):
            for layer, stretch in self._layers(head, side):
                reach.setdefault(layer, []).extend((stretch.start, stretch.stop))
        phrases = [Phrase(word.tag, head, head + 1)]
        for layer in sorted(reach.keys() - {_Layer.OUTSIDE}):
            edges = [*reach[layer], phrases[-1].start, phrases[-1].stop]
            phrases.append(Phrase(self._label(head, layer), min(edges), max(edges)))
        return phrases[::-1]

    def _layers(self, head: int, side: list[tuple[int, range]]) -> Iterator[tuple[_Layer, range]]:
        """Going outwards from the head, no dependent lies in a deeper phrase than the last."""
        layer = _Layer.WORD
        for dependent, stretch in side:
            layer = max(layer, self._layer(head, dependent))
            yield layer, stretch

    def _layer(self, head: int, dependent: int) -> _Layer:
        relation = self.relations[dependent]
        is_verb = self.words[head].tag.startswith(("VB", "MD"))
        is_clause = is_verb or self._has(head, "cop", *_SUBJECTS)
        if dependent > head:
            if relation in ("conj", "parataxis"):
                return self._joining(dependent, is_verb)
            if is_verb or (is_clause and relation not in (*_MODIFIERS, *_IN_NAME)):
                return _Layer.VP
            return _Layer.BASE if relation in _IN_NAME else _Layer.MODIFIED
        if relation == "cc":
            return _Layer.OUTSIDE if self.relations[head] == "conj" else _Layer.S
        if relation == "mark":
            return _Layer.AUXILIARY if self.words[dependent].tag == "TO" else _Layer.SBAR
        if relation in ("aux", "cop"):
            return _Layer.AUXILIARY if is_verb else _Layer.VP
        if relation == "case":
            return _Layer.PP
        if not is_clause or relation in _IN_BASE:
            return _Layer.BASE
        if relation == "advmod" and dependent == head - 1:
            return _Layer.VP if is_verb else _Layer.BASE
        subjects = (d for d in self.dependents[head] if self.relations[d] in _SUBJECTS)
        after_subject = relation == "advmod" and dependent > next(subjects, head)
        return _Layer.AUXILIARY if after_subject else _Layer.S

    def _joining(self, conjunct: int, of_verb: bool) -> _Layer:
        if self._has(conjunct, *_SUBJECTS) or self.relations[conjunct] == "parataxis":
            return _Layer.JOINED_S
        if of_verb or self.words[conjunct].tag.startswith("VB") or self._has(conjunct, "cop"):
            return _Layer.JOINED_VP
        return _Layer.JOINED

    def _has(self, head: int, *relations: str) -> bool:
        return any(self.relations[d] in relations for d in self.dependents[head])

    def _label(self, head: int, layer: _Layer) -> str:
        if layer < _Layer.PP:
            return _PHRASE_OF_TAG.get(self.words[head].tag[:2], "NP")
        if layer == _Layer.S and self.words[head].relation == "acl:relcl":
            return "SBAR"
        return {_Layer.PP: "PP", _Layer.S: "S", _Layer.SBAR: "SBAR", _Layer.JOINED_S: "S"}.get(
            layer, "VP"
        )
