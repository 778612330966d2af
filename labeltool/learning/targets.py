"""What a finished transcription says about each word, with None where it leaves that open."""

from dataclasses import dataclass, replace

from labeltool.study.readings import unread_tones, word_labels
from labeltool.tobi.by_word import WordLabels
from labeltool.tobi.scheme import Scheme, load_scheme, scheme_for, tidy
from labeltool.tobi.transcription import DEFAULT_SCHEME, Transcription


@dataclass(frozen=True, slots=True)
class Target:
    """An uncertainty mark is neither learned from nor scored."""

    accented: bool | None
    accent: str | None
    """The type, or an empty string on a word without an accent."""
    ends_phrase: bool | None
    level: int | None
    """The break index without its diacritic."""
    edge_tone: str | None
    """An empty string inside a phrase."""


def read_targets(transcription: Transcription, lang: str) -> list[Target]:
    """A file without any break index, as in EMU's databases, is phrased by its edge tones."""
    if transcription.scheme == DEFAULT_SCHEME:  # As for any file that does not name its scheme.
        transcription = replace(transcription, scheme=scheme_for(lang).name)
    scheme = load_scheme(transcription.scheme)
    words = word_labels(transcription)
    has_accents = any(word.accent for word in words)
    by_tones = not any(word.break_index for word in words) and any(w.edge_tone for w in words)
    tones, unread = transcription.tones, unread_tones(transcription)
    targets = []
    for word in words:
        points = tones.between(word.word.start, word.word.end)
        misspelt = any(tidy(p.label) in unread for p in points)
        accented: bool | None = bool(word.accent)
        if not has_accents or word.accent == "*?" or (misspelt and not word.accent):
            accented = None
        accent = None if accented is None or word.accent in scheme.uncertain else word.accent
        targets.append(Target(accented, accent, *_ending(word, scheme, by_tones)))
    return targets


def _ending(
    word: WordLabels, scheme: Scheme, by_tones: bool
) -> tuple[bool | None, int | None, str | None]:
    index = scheme.break_index(word.break_index)
    level = index.level if index else None
    if by_tones and not word.edge_tone:
        return False, None, ""
    if by_tones and word.phrase_accent != "-?":
        level = 4 if word.boundary_tone else 3
    if level is None:
        return None, None, None
    if level < 3:
        return False, level, None if word.edge_tone else ""
    whole = word.phrase_accent and bool(word.boundary_tone) == (level == 4)
    unsure = {word.phrase_accent, word.boundary_tone} & scheme.uncertain
    return True, level, word.edge_tone if whole and not unsure else None
