"""What people have decided about each word of a transcription."""

from dataclasses import replace
from itertools import zip_longest

from labeltool.study.readings import unread_tones, word_labels
from labeltool.tobi.by_word import ByWord, WordLabels
from labeltool.tobi.corrections import UNKNOWN
from labeltool.tobi.labels import ToneDemand
from labeltool.tobi.review import is_reviewed
from labeltool.tobi.scheme import Scheme, load_scheme, scheme_for
from labeltool.tobi.spelling import tidy
from labeltool.tobi.transcription import DEFAULT_SCHEME, Reading, Transcription
from predictors.document import Document

UNREVIEWED = Reading(UNKNOWN, UNKNOWN, "")


def scheme_of(part: Transcription, lang: str) -> Scheme:
    """A file that does not name its scheme has that of its language."""
    return scheme_for(lang) if part.scheme == DEFAULT_SCHEME else load_scheme(part.scheme)


def final_readings(part: Transcription, lang: str, finished: bool = False) -> list[Reading]:
    """One speaker's reviewed labels, or all of them if the file was handed in as ``finished``.

    What is left open is ``UNKNOWN``, or for a break empty. A break loses its diacritic.
    """
    scheme = scheme_of(part, lang)
    part = replace(part, scheme=scheme.name)
    view, words = ByWord(part), word_labels(part)
    reviewed = [finished or is_reviewed(view, index) for index in range(len(words))]
    if not part.hints and not any(point.default for point in part.tones.items + part.breaks.items):
        # No defaults were offered, so a word that the labeler passed over has no tones.
        last = max((index for index, seen in enumerate(reviewed) if seen), default=-1)
        reviewed = [index <= last for index in range(len(words))]
    has_accents = any(word.accent for word in words)
    has_edges = any(word.edge_tone for word in words)
    unread, finals = unread_tones(part), []
    for word, seen in zip(words, reviewed, strict=True):
        points = part.tones.between(word.word.start, word.word.end)
        misspelt = not word.accent and any(tidy(point.label) in unread for point in points)
        accent = _spelled(word.accent, scheme) if has_accents and not misspelt else UNKNOWN
        finals.append(Reading(accent, *_ending(word, scheme, has_edges)) if seen else UNREVIEWED)
    return finals


def _spelled(tone: str, scheme: Scheme) -> str:
    """A bare ``*``, ``-`` or ``%`` leaves the type open, as ``X*?``, ``X-?`` and ``X%?`` do."""
    return f"X{tone}?" if tone in scheme.uncertain and tone in "*-%" else tone


def _ending(word: WordLabels, scheme: Scheme, has_edges: bool) -> tuple[str, str]:
    """An edge tone that does not go with its break is not learned from."""
    index, parts = scheme.break_index(word.break_index), scheme.tone(word.edge_tone).edge_parts
    edge = "".join(_spelled(part, scheme) for part in parts) or word.edge_tone
    if index is None or index.level is None:
        return edge if has_edges and (edge or not word.break_index) else UNKNOWN, ""
    plain = scheme.break_index(str(index.level)) or index
    for level, part in zip_longest(scheme.levels, parts):
        if plain.demand(level) is (ToneDemand.FORBIDDEN if part else ToneDemand.REQUIRED):
            return UNKNOWN, str(index.level)
    return edge, str(index.level)


def label_document(document: Document, finals: list[Reading]) -> None:
    """Give a text its accents and breaks. Without break indices, the edge tones tell them."""
    for word, final in zip(document.words, finals, strict=True):
        word.accent = None if final.accent in (UNKNOWN, "*?") else int(bool(final.accent))
        if final.break_index:
            word.break_index = int(final.break_index)
        elif final.edge_tone != UNKNOWN and not final.edge_tone.startswith("-?"):
            word.break_index = 4 if "%" in final.edge_tone else 3 if final.edge_tone else 1
