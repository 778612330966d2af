"""The phones and syllables of English timed words: from the user's phones, or else aligned."""

from bisect import bisect_left
from collections.abc import Sequence
from itertools import islice, product

from labeltool import formats
from labeltool.errors import Progress, ignore
from labeltool.speech.alignment.within import phones_within
from labeltool.speech.alignment.words import Pronunciations
from labeltool.speech.audio import Audio
from labeltool.speech.syllables import bare, is_arpabet, is_vowel, syllabify, with_stress
from labeltool.tobi.tiers import Interval, IntervalTier
from predictors.text.en import pronunciations, spell_out

Phones = list[list[Interval]]
"""The phones of each word."""

UNPRONOUNCEABLE = [("AH",)]
_MOST_WAYS = 6
_SNAP_SECONDS = 0.04


def ways_to_say(spoken: Sequence[str]) -> list[tuple[str, ...]]:
    """The pronunciations, with stress, of one or more words said in a row."""
    parts = [ways for word in spoken if (ways := pronunciations(word))]
    return [sum(way, ()) for way in islice(product(*parts), _MOST_WAYS)] if parts else []


def for_aligner(ways: Sequence[tuple[str, ...]]) -> Pronunciations:
    return list(dict.fromkeys(tuple(map(bare, way)) for way in ways)) or UNPRONOUNCEABLE


def ways_of(words: Sequence[Interval]) -> list[list[tuple[str, ...]]]:
    return [ways_to_say(spoken) for spoken in spell_out([word.label for word in words])]


def phones_of(
    audio: Audio, words: Sequence[Interval], tier: IntervalTier | None, progress: Progress = ignore
) -> Phones:
    """Read from the user's tier where that is in ARPAbet; found in the audio where it is not."""
    phones = [_given(word, tier) if tier else [] for word in words]
    ways = ways_of(words)
    missing = [index for index, own in enumerate(phones) if not own and ways[index]]
    found = phones_within(
        audio, [words[i] for i in missing], [for_aligner(ways[i]) for i in missing], progress
    )
    for index, own in zip(missing, found, strict=True):
        phones[index] = _snapped(own, tier) if tier else own
    return phones


def _given(word: Interval, tier: IntervalTier) -> list[Interval]:
    phones = [
        Interval(max(phone.start, word.start), min(phone.end, word.end), _plain(phone.label))
        for phone in tier.between(word.start, word.end)
        if word.start < phone.middle < word.end and not formats.is_silence(phone.label)
    ]
    names = [phone.label for phone in phones]
    return phones if all(map(is_arpabet, names)) and any(map(is_vowel, names)) else []


def _plain(label: str) -> str:
    """Kaldi marks a phone's place in the word, as in ``AH0_B``."""
    return label.strip().upper().partition("_")[0]


def _snapped(phones: list[Interval], tier: IntervalTier) -> list[Interval]:
    """Take over the nearby boundaries of phones that are in an alphabet unknown to us."""
    inner = sorted(phone.end for phone in tier.between(phones[0].start, phones[-1].end))
    phones = list(phones)
    for index in range(len(phones) - 1):
        left, right = phones[index : index + 2]
        at = bisect_left(inner, left.end)
        near = min(
            inner[max(0, at - 1) : at + 1], key=lambda t: abs(t - left.end), default=left.end
        )
        if abs(near - left.end) <= _SNAP_SECONDS and left.start < near < right.end:
            phones[index] = Interval(left.start, near, left.label)
            phones[index + 1] = Interval(near, right.end, right.label)
    return phones


def stressed(
    words: Sequence[Interval], phones: Phones, expected: Sequence[Sequence[int]]
) -> Phones:
    """``expected`` is each word's stress as the text analysis sees it."""
    return [with_stress(*each) for each in zip(phones, ways_of(words), expected, strict=True)]


def syllables_of(words: Sequence[Interval], phones: Phones) -> list[Interval]:
    return [part for word, own in zip(words, phones, strict=True) for part in syllabify(word, own)]
