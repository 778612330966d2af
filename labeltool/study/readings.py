"""Labels by word for transcriptions from anywhere, which may stray from the scheme."""

import re
from dataclasses import replace
from functools import lru_cache
from math import inf

from labeltool.tobi.by_word import WordLabels, labels_by_word
from labeltool.tobi.scheme import Label, Scheme, load_scheme
from labeltool.tobi.spelling import tidy
from labeltool.tobi.transcription import Transcription

_EDGE = re.compile(r"([!^]?[A-Z]+-)?([!^]?[A-Z]*%)?")


def word_labels(transcription: Transcription) -> list[WordLabels]:
    """Like ``labels_by_word``, but a tone outside the scheme counts by its shape.

    A comparison must not lose a label that the checker dislikes: ``H*+L`` is an accent.
    """
    return labels_by_word(transcription, _scheme_with_all_tones(transcription))


def in_speaking_order(transcription: Transcription) -> Transcription:
    """With its speakers in the order of their first words, whatever each labeler called them."""
    speakers = sorted(
        transcription.speakers, key=lambda s: s.words.items[0].start if s.words.items else inf
    )
    return replace(transcription, speakers=speakers)


def unread_tones(transcription: Transcription) -> set[str]:
    """The labels on the tones tier that have the shape of no tone."""
    scheme = _scheme_with_all_tones(transcription)
    labels = {tidy(point.label) for s in transcription.speakers for point in s.tones.items}
    return {label for label in labels if label and not scheme.tone(label).known}


def _scheme_with_all_tones(transcription: Transcription) -> Scheme:
    scheme = load_scheme(transcription.scheme)
    labels = {point.label for s in transcription.speakers for point in s.tones.items}
    tokens = {token for label in labels for token in tidy(label).split()}
    unknown = frozenset(token for token in tokens if not scheme.tone(token).known)
    return _extended(scheme, unknown) if unknown else scheme


@lru_cache(maxsize=256)
def _extended(scheme: Scheme, tokens: frozenset[str]) -> Scheme:
    labels = {kind: dict(known) for kind, known in scheme.labels.items()}
    for token in tokens:
        found: dict[str, str | None] = {}
        if "*" in token:
            found = {"pitch_accents": token}
        elif edge := _EDGE.fullmatch(token):
            found = {scheme.levels[0].kind: edge[1], scheme.levels[-1].kind: edge[2]}
        for kind, text in found.items():
            if text:
                labels[kind].setdefault(text, Label(text, kind))
    return replace(scheme, labels=labels)
