"""A concordance: the words, or the tunes, that match a query."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from itertools import groupby
from operator import attrgetter
from typing import Any, NamedTuple

from labeltool.corpus.rows import Word
from labeltool.errors import LabeltoolError
from labeltool.tobi.spelling import tidy

ANY, NONE = "any", "none"
CONTEXT = 4
"""Words shown on either side of a hit."""
_TEXT, _TONES = attrgetter("word"), attrgetter("tones")
_EDGE = re.compile(r"(.+-)([^-]+%)")
_PUNCTUATION = re.compile(r"^[^\w*?]+|[^\w*]+$")


class Query(NamedTuple):
    """An empty field asks nothing. Commas part alternatives; a label may be ``any`` or ``none``."""

    word: str = ""
    """Case and punctuation do not count, and ``*`` stands for any letters."""
    accent: str = ""
    edge: str = ""
    """A whole edge tone, or its phrase accent or boundary tone alone."""
    break_index: str = ""
    tune: str = ""
    """Tones that follow one another in a phrase, such as ``L* H-H%``."""
    speaker: str = ""
    review: str = ""


class Hit(NamedTuple):
    """Places in ``words``, which are one speaker's in one file."""

    words: Sequence[Word]
    first: int
    last: int
    """A tune spans words; any other hit has one."""

    @property
    def word(self) -> Word:
        return self.words[self.first]

    @property
    def matched(self) -> Sequence[Word]:
        return self.words[self.first : self.last + 1]

    @property
    def tones(self) -> str:
        return " ".join(filter(None, map(_TONES, self.matched)))

    def texts(self) -> tuple[str, str, str]:
        """The words before it, its own, and those after it."""
        words, first, last = self
        start = first if first < CONTEXT else CONTEXT
        near = [*map(_TEXT, words[first - start : last + 1 + CONTEXT])]
        stop = start + last + 1 - first
        return " ".join(near[:start]), " ".join(near[start:stop]), " ".join(near[stop:])

    def to_data(self) -> dict[str, Any]:
        """Of a tune, the word of its first tone, with the edge tone that ends the tune."""
        last = self.words[self.last]
        context = dict(zip(("before", "text", "after"), self.texts(), strict=True))
        span = {"edge_tone": last.edge_tone, "tones": self.tones, "text_end": last.end}
        return self.word.to_data() | span | context


def find(files: Iterable[Sequence[Word]], query: Query) -> list[Hit]:
    """With a tune, the word and accent are asked of its first word, and the rest of its last."""
    tune = [tone for label in tidy(query.tune).split() for tone in _split(label.upper())]
    tests = [  # Which end of a hit is tested, by which of its word's fields, and how.
        (end, attrgetter(*names.split()), cache(make(wanted)))
        for wanted, end, names, make in (
            (query.word, 0, "word", _word_test),
            (query.accent, 0, "accent", _label_test),
            (query.speaker, 0, "speaker", _word_test),
            (query.review, 0, "review", _label_test),
            (query.edge, 1, "edge_tone phrase_accent boundary_tone", _label_test),
            (query.break_index, 1, "break_index", _label_test),
        )
        if wanted.strip()
    ]
    hits = []
    for file in files:
        for _, group in groupby(file, key=attrgetter("part")):
            words = list(group)
            spans = list(_tunes(words, tune)) if tune else [(n, n) for n in range(len(words))]
            for end, fields, test in tests:
                spans = [span for span in spans if test(fields(words[span[end]]))]
            hits += [Hit(words, *span) for span in spans]
    return hits


def _label_test(wanted: str) -> Callable[[Any], bool]:
    choices = {tidy(choice).replace(" ", "").casefold() for choice in wanted.split(",")}

    def test(labels: str | tuple[str, ...]) -> bool:
        present = (labels if isinstance(labels, str) else " ".join(labels)).casefold().split()
        return not choices.isdisjoint([*present, ANY] if present else [NONE])

    return test


def _word_test(wanted: str) -> Callable[[Any], bool]:
    choices = [_plain(choice) for choice in wanted.split(",") if choice.strip()]
    if not choices:
        raise LabeltoolError(f'"{wanted}" holds no word to look for; type one.')
    pattern = re.compile("|".join(".*".join(map(re.escape, c.split("*"))) for c in choices))
    return lambda text: bool(pattern.fullmatch(_plain(text)))


def _plain(text: str) -> str:
    text = unicodedata.normalize("NFC", text.strip()).casefold().replace("’", "'")
    return _PUNCTUATION.sub("", text) or text


def _split(label: str) -> Sequence[str]:
    """``H-H%`` and ``H- H%`` are the same two tones, and ``L*H-H%`` is ``L* H-H%``."""
    if joined := re.fullmatch(r"(.*\*(?:\+[!^]?[HL])?)([!^]?[HL][-%].*)", label):
        return joined[1], *_split(joined[2])
    return found.groups() if (found := _EDGE.fullmatch(label)) else (label,)


def _tunes(words: Sequence[Word], tune: list[str]) -> Iterator[tuple[int, int]]:
    tones = [
        (place, tone.upper())
        for place, word in enumerate(words)
        for tone in (*word.accent.split(), word.phrase_accent, word.boundary_tone)
        if tone
    ]
    for at in range(len(tones) - len(tune) + 1):
        run = tones[at : at + len(tune)]
        pairs = zip(run, tune, strict=True)
        if all(tone == want or (want == "ANY" and "*" in tone) for (_, tone), want in pairs):
            yield run[0][0], run[-1][0]
