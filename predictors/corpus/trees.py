"""Bracketed constituent trees in a file beside a corpus."""

from collections.abc import Callable
from pathlib import Path

from predictors.document import Document
from predictors.errors import PredictorError
from predictors.files import read_text
from predictors.text.bracketed import split_trees

TREE_SUFFIXES = (".mrg", ".ptb", ".trees")


def attach_trees(documents: list[Document], corpus: Path, warn: Callable[[str], None]) -> None:
    """Give each sentence its tree, if a file of trees has the corpus's stem."""
    beside = (corpus.with_suffix(suffix) for suffix in TREE_SUFFIXES)
    path = next((p for p in beside if p != corpus and p.is_file()), None)
    if path is None:
        return
    trees = split_trees(read_text(path, warn), str(path))
    sentences = [sentence for document in documents for sentence in document.sentences]
    if len(trees) != len(sentences):
        raise PredictorError(
            f"{path} has {len(trees)} trees but {corpus.name} has {len(sentences)} sentences; "
            "give one tree for each sentence, in the same order."
        )
    for sentence, tree in zip(sentences, trees, strict=True):
        sentence.tree = tree
