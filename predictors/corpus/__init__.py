"""Labelled text: the corpus format, marked Mandarin, and text with ``|`` marks."""

from collections.abc import Callable
from pathlib import Path

from predictors.corpus.table import corpus_text, find_layout, read_table
from predictors.document import Document
from predictors.errors import PredictorError
from predictors.files import read_text

__all__ = ["corpus_text", "read_corpus"]


def read_corpus(
    path: str | Path, lang: str = "en", warn: Callable[[str], None] = lambda _: None
) -> list[Document]:
    """Read a corpus file of any kind, told by its content. The documents are not yet analysed."""
    path = Path(path)
    lines = read_text(path, warn).splitlines()
    if layout := find_layout(lines):
        return read_table(lines, layout, str(path), lang)
    raise PredictorError(f"{path}: this is not a corpus; start it with word, accent and break.")
