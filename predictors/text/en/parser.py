"""Dependencies from a UDPipe parser that reads our tagger's labels."""

from collections.abc import Sequence
from functools import cache
from typing import Any

from predictors.errors import PredictorError
from predictors.shipped import resource

MODEL = ("models", "en", "parser.udpipe")


def parse_tokens(tokens: Sequence[str], labels: Sequence[str]) -> list[tuple[int, str]]:
    """Each token's head (-1 for the root) and relation."""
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
