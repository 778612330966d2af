"""Constituent trees in the bracketed form of the Penn Treebank."""

import re
import unicodedata
from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate

from predictors.document import Document, Sentence, Word
from predictors.errors import PredictorError
from predictors.text.constituents import Phrase, Tree

_TOKEN = re.compile(r"[()]|[^\s()]+")
_OPENING = re.compile(r"\s*(?:\(\s*){1,2}(?:S|[A-Z]{2,5})(?:-[\w=-]+)?\s*\(\s*[^\s()]+[\s(]")
_ESCAPES = {"-LRB-": "(", "-RRB-": ")", "-LSB-": "[", "-RSB-": "]", "-LCB-": "{", "-RCB-": "}"}
_LEANS_BACK = re.compile(r"n['’]t|['’](?:s|re|ve|ll|d|m)|''|[.,;:?!%)\]}'’”…]+", re.IGNORECASE)
_LEANS_FORWARD = ("``", "`", "“", "‘", "(", "[", "{", "$", "£", "€")
_TRACE = "-NONE-"


def is_bracketed(text: str) -> bool:
    """Whether a text starts like ``(S (NP ...``."""
    return bool(_OPENING.match(text))


def split_trees(text: str, name: str) -> list[str]:
    """Each tree of a file on one line. ``name`` is the file's, for messages."""
    trees = []
    depth = start = 0
    for bracket in re.finditer(r"[()]", text):
        if depth == 0:
            start = bracket.start()
        depth += 1 if bracket[0] == "(" else -1
        if depth < 0:
            break
        if depth == 0:
            trees.append(" ".join(text[start : bracket.end()].split()))
    if depth:
        line = text.count("\n", 0, start) + 1
        raise PredictorError(f"{name}, line {line}: the brackets do not pair up; correct the tree.")
    return trees


def read_trees(text: str, name: str) -> Document:
    """A sentence for each tree, with contractions and punctuation joined to their words."""
    sentences: list[Sentence] = []
    for tree in split_trees(text, name):
        rows: list[str] = []
        opened = False
        for leaf in _read(tree)[1]:
            written = '"' if leaf in ("``", "''") else leaf
            if opened or (rows and _LEANS_BACK.fullmatch(leaf)):
                rows[-1] += written
            else:
                rows.append(written)
            opened = leaf in _LEANS_FORWARD
        if rows:
            words = [Word(row) for row in rows]
            sentences.append(Sentence(words, starts_paragraph=not sentences, tree=tree))
    return Document(sentences)


def fit_tree(written: str, words: Sequence[Word]) -> tuple[Tree, list[int]]:
    """The tree without traces and punctuation, and the last leaf of each word."""
    tree, leaves = _read(written)
    spoken = [letters for letters in map(_letters, leaves) if letters]
    typed = [_letters(word.text) for word in words]
    if "".join(spoken) != "".join(typed):
        raise PredictorError(
            f"The tree of '{' '.join(word.text for word in words[:8])}' has other words "
            f"('{' '.join(leaves[:8])}'); give each sentence its own tree, in the same order."
        )
    ends = list(accumulate(map(len, spoken)))
    return tree, [max(0, bisect_right(ends, end) - 1) for end in accumulate(map(len, typed))]


def _read(written: str) -> tuple[Tree, list[str]]:
    """The nodes over the spoken leaves, and all leaves but traces. The brackets must pair up."""
    tree = [Phrase("TOP", 0, 0)]
    unclosed = [0]
    leaves: list[str] = []
    spoken = 0
    tokens = _TOKEN.findall(written)
    for before, token, after in zip(["", *tokens], tokens, [*tokens[1:], ""], strict=False):
        if token == "(":
            unclosed.append(len(tree))
            tree.append(Phrase("" if after in "()" else after, spoken, spoken))
        elif token == ")":
            at = unclosed.pop()
            tree[at] = Phrase(re.split("[-=]", tree[at].label)[0], tree[at].start, spoken)
        elif before != "(" and before != _TRACE:
            leaves.append(_ESCAPES.get(token, token.replace("\\", "")))
            if _letters(leaves[-1]):
                if not (after == ")" and before == tree[unclosed[-1]].label):
                    # A leaf with no tag of its own, as in (NP the girl).
                    tree.append(Phrase("X", spoken, spoken + 1))
                spoken += 1
    inner = [p for p in tree[1:] if p.start < p.stop and p.label not in ("", "TOP", "ROOT")]
    return [Phrase("TOP", 0, spoken), *inner], leaves


def _letters(text: str) -> str:
    return "".join(c for c in unicodedata.normalize("NFKD", text).lower() if c.isalnum())
