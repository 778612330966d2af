"""Bracketed constituent trees in a file beside a corpus."""

import re
from collections.abc import Callable
from pathlib import Path

from predictors.document import Document
from predictors.errors import PredictorError
from predictors.files import read_text

TREE_SUFFIXES = (".mrg", ".ptb", ".trees")


def attach_trees(documents: list[Document], corpus: Path, warn: Callable[[str], None]) -> None:
    """Give each sentence its tree, if a file of trees has the corpus's stem."""
    beside = (corpus.with_suffix(suffix) for suffix in TREE_SUFFIXES)
    path = next((p for p in beside if p != corpus and p.is_file()), None)
    if path is None:
        return
    trees = _split_trees(read_text(path, warn), path)
    sentences = [sentence for document in documents for sentence in document.sentences]
    if len(trees) != len(sentences):
        raise PredictorError(
            f"{path} has {len(trees)} trees but {corpus.name} has {len(sentences)} sentences; "
            "give one tree for each sentence, in the same order."
        )
    for sentence, tree in zip(sentences, trees, strict=True):
        sentence.tree = tree


def _split_trees(text: str, path: Path) -> list[str]:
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
        raise PredictorError(f"{path}, line {line}: the brackets do not pair up; correct the tree.")
    return trees
