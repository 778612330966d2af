"""Share a corpus out among folds, so that no text is both trained on and scored."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from predictors.document import Document
from predictors.errors import PredictorError
from predictors.models import fingerprint


def make_folds(
    documents: Sequence[Document], count: int, warn: Callable[[str], None] = lambda _: None
) -> list[list[Document]]:
    """Folds of about equal size, the same on every run.

    A document stays whole, and in one fold with other labelings of the same text. Only a corpus
    that is not divided into documents is cut, into stretches of consecutive sentences.
    """
    if count < 2:
        raise PredictorError(f"Cross-validation needs 2 folds or more, not {count}.")
    groups: dict[str, list[Document]] = {}
    for document in documents:
        groups.setdefault(fingerprint(document), []).append(document)
    if len(documents) == 1 or not any(document.name for document in documents):
        if len(groups) < count:
            return _stretches(documents, count, warn)
    elif len(groups) < count:
        remedy = f"use --folds {len(groups)}" if len(groups) > 1 else "add more"
        raise PredictorError(
            f"The corpus is too small for {count} folds: it has {len(groups)} different "
            f"document(s), and each stays within one fold; {remedy}."
        )
    folds: list[list[Document]] = [[] for _ in range(count)]
    sizes = [0] * count
    for group in sorted(groups.values(), key=_size, reverse=True):
        lightest = sizes.index(min(sizes))
        folds[lightest] += group
        sizes[lightest] += _size(group)
    return folds


def _size(documents: Sequence[Document]) -> int:
    return sum(len(sentence.words) for document in documents for sentence in document.sentences)


def _stretches(
    documents: Sequence[Document], count: int, warn: Callable[[str], None]
) -> list[list[Document]]:
    """A sentence that comes again goes to the fold in which it first stood."""
    prints = [[fingerprint(Document([s])) for s in document.sentences] for document in documents]
    different = dict.fromkeys(key for keys in prints for key in keys)
    if len(different) < count:
        raise PredictorError(
            f"The corpus is too small for {count} folds: it has {len(different)} different "
            "sentence(s); add more, or use fewer folds."
        )
    warn(
        f"The corpus is not divided into documents, so it was cut into {count} stretches of "
        "sentences; put '# name' before each document to keep it within one fold."
    )
    fold_of = {key: position * count // len(different) for position, key in enumerate(different)}
    folds: list[list[Document]] = [[] for _ in range(count)]
    for document, keys in zip(documents, prints, strict=True):
        for number, fold in enumerate(folds):
            pairs = zip(document.sentences, keys, strict=True)
            if sentences := [sentence for sentence, key in pairs if fold_of[key] == number]:
                fold.append(replace(document, sentences=sentences))
    return folds
