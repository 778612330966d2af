"""Dependencies from a UDPipe parser that reads our tagger's labels."""

from collections.abc import Sequence
from functools import cache
from typing import Any

from predictors.errors import PredictorError
from predictors.shipped import resource

MODEL = ("models", "en", "parser.udpipe")
LONGEST_PIECE = 200


def parse_tokens(tokens: Sequence[str], labels: Sequence[str]) -> list[tuple[int, str]]:
    """Each token's head (-1 for the root) and relation.

    The parser's time grows with the square of the length, so a transcript that is one endless
    sentence is parsed in pieces, whose roots hang from the first.
    """
    arcs: list[tuple[int, str]] = []
    top = (-1, "root")
    while (start := len(arcs)) < len(tokens):
        stop = _end_of_piece(labels, start)
        piece = _parse(tokens[start:stop], labels[start:stop])
        arcs += [top if head < 0 else (start + head, relation) for head, relation in piece]
        if not start:
            top = (arcs.index(top), "parataxis")
    return arcs


def _end_of_piece(labels: Sequence[str], start: int) -> int:
    """Before a conjunction, if there is one in the second half."""
    limit = start + LONGEST_PIECE
    if limit >= len(labels):
        return len(labels)
    late = range(limit, start + LONGEST_PIECE // 2, -1)
    return next((i for i in late if labels[i].endswith("CONJ")), limit)


def _parse(tokens: Sequence[str], labels: Sequence[str]) -> list[tuple[int, str]]:
    from ufal import udpipe

    sentence = udpipe.Sentence()
    for token, label in zip(tokens, labels, strict=True):
        word = sentence.addWord(token.encode("utf-8", "replace").decode())
        word.xpostag, word.upostag = label.split()
    _model().parse(sentence, udpipe.Model.DEFAULT)
    words = sentence.words
    return [((word := words[i + 1]).head - 1, word.deprel) for i in range(len(tokens))]


@cache
def _model() -> Any:
    from ufal import udpipe

    path = resource(*MODEL)
    model = udpipe.Model.load(str(path))
    if model is None:
        raise PredictorError(f"{path}: the English parser cannot be read; install labeltool again.")
    return model
