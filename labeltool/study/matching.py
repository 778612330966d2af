"""Finding the same word in two transcriptions of one recording."""

import unicodedata
from collections.abc import Sequence
from functools import lru_cache

from labeltool.tobi.tiers import Interval


@lru_cache(maxsize=50_000)
def spelling(label: str) -> str:
    """A word without its case and punctuation."""
    letters = unicodedata.normalize("NFKC", label).casefold()
    return "".join(char for char in letters if char.isalnum()) or letters


def match_words(first: Sequence[Interval], second: Sequence[Interval]) -> list[tuple[int, int]]:
    """Positions of the words that both have, in order.

    Labelers move word ends and correct spellings, and they split, add and delete words. So
    words are matched by spelling, and what is left over by sharing most of its time.
    """
    ones, others = ([spelling(word.label) for word in words] for words in (first, second))
    if ones == others:
        return [(index, index) for index in range(len(ones))]
    from rapidfuzz.distance import Indel

    pairs: list[tuple[int, int]] = []
    i = j = 0
    for block in Indel.opcodes(ones, others).as_matching_blocks():
        while i < block.a and j < block.b:
            if _coincide(first[i], second[j]):
                pairs.append((i, j))
                i, j = i + 1, j + 1
            elif first[i].end <= second[j].end:
                i += 1
            else:
                j += 1
        pairs += [(block.a + k, block.b + k) for k in range(block.size)]
        i, j = block.a + block.size, block.b + block.size
    return pairs


def same_speech(first: Sequence[Interval], second: Sequence[Interval]) -> bool:
    """Whether at least half of the words of the shorter transcription are in the other too."""
    alike = sum(
        spelling(first[i].label) == spelling(second[j].label) for i, j in match_words(first, second)
    )
    return alike > 0 and 2 * alike >= min(len(first), len(second))


def _coincide(one: Interval, other: Interval) -> bool:
    overlap = min(one.end, other.end) - max(one.start, other.start)
    return overlap > 0.5 * max(one.end - one.start, other.end - other.start)
