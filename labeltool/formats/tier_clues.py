"""What a tier's name and labels suggest that it holds."""

import re
from functools import cached_property

from labeltool.formats.silence import event_name, is_silence
from labeltool.tobi.tiers import Interval, IntervalTier, Item, Tier

_SAMPLE = 400
# For each role, the names that mean it and those that only may.
_NAMES = {
    "words": (
        "word words wrd wrds wd ort ortho orthographic orthography wort wörter woerter worte mot "
        "mots palabra palabras palavra palavras parola parole woord woorden sanat ord 词 词语 單詞",
        "text txt token tokens tokensalign transcript transcription trans hanzi 汉字",
    ),
    "phones": (
        "phone phones phoneme phonemes phon phn phonalign mau segment segments seg fonemas 音素",
        "phonetic phonetics lab laut laute ipa sampa",
    ),
    "tones": ("tone tones ton tonal töne toene tonos tons", "tobi gtobi accent accents intonation"),
    "breaks": ("break breaks brk bi breakindex breakindices", "index indices juncture junctures"),
}
_SOMETHING_ELSE = re.compile(
    r"gloss\w*|transl\w*|pos|tags?|lemma\w*|syl\w*|silben?|morph\w*|misc\w*|comments?|notes?"
    r"|field|language|foot|feet|kan|errors?"
)
_TONE = re.compile(r"[%!^<>()+HLMX]*[HLMX][*%\-][HLMX!^+*%\-?()<>]*|%[HLr]|[*%\-]\?|HiF0")
_BREAK = re.compile(r"[0-6][-pmrt?]{0,2}|[Xx]")
_ARPABET = re.compile(
    r"(?:A[AEHOWXY]|E[HRY]|I[HXY]|O[WY]|U[HW])[012]?|[CDHJSTZ]H|NG|DX|[BDFGKLMNPRSTVWYZ]"
)
_WORD_CLASS = re.compile(
    r"NN\w?S?|VB\w?|JJ\w?|RB|DT|PRP\$?|MD|CC|NOUN|VERB|ADJ|ADV|ADP|DET|PRON|PROPN|AUX"
    r"|[Cc]ontent|[Ff]unction"
)
_HAN = re.compile("[\u3400-\u9fff]")


def name_parts(name: str) -> list[str]:
    """``A_TranscWords2`` gives a, transc, words and 2."""
    name = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", name)
    return re.findall(r"[^\W\d_]+|\d+", name.casefold())


class Clues:
    """Judged from an even sample of the labels, so that a long tier takes no longer."""

    def __init__(self, tier: Tier) -> None:
        self.tier = tier
        self.parts = name_parts(tier.name)
        self.has_intervals = isinstance(tier, IntervalTier)

    def rank(self, role: str) -> int:
        """3 for ``words`` or ``Ann - words``, 2 for ``words-Ann``, 1 for ``text``, else 0."""
        certain, possible = (names.split() for names in _NAMES[role])
        words = [part for part in self.parts if not part.isdigit()]
        if words and words[-1] in certain:
            return 2 if self.is_named_otherwise else 3
        if self.is_named_otherwise:
            return 0
        return 2 if set(words) & set(certain) else int(bool(set(words) & set(possible)))

    @cached_property
    def is_named_otherwise(self) -> bool:
        return any(_SOMETHING_ELSE.fullmatch(p) for p in self.parts)

    @cached_property
    def speaker(self) -> frozenset[str]:
        """What is left of the name without the words for roles."""
        known = " ".join(names for pair in _NAMES.values() for names in pair).split()
        return frozenset(self.parts) - set(known)

    @cached_property
    def sample(self) -> list[Item]:
        items: list[Item] = [item for item in self.tier.items if item.label]
        return [
            item
            for item in items[:: len(items) // _SAMPLE + 1]
            if not is_silence(item.label) and not event_name(item.label)
        ]

    @cached_property
    def labels(self) -> list[str]:
        return [item.label.strip() for item in self.sample]

    def _share(self, pattern: re.Pattern[str]) -> float:
        firsts = [label.split()[0].replace("\\", "") for label in self.labels]
        return sum(bool(pattern.fullmatch(label)) for label in firsts) / max(1, len(firsts))

    @cached_property
    def tone_share(self) -> float:
        return self._share(_TONE)

    @cached_property
    def break_share(self) -> float:
        return self._share(_BREAK)

    @cached_property
    def number_share(self) -> float:
        return self._share(re.compile(r"[\d.,\-]+"))

    @cached_property
    def usual_seconds(self) -> float:
        lengths = sorted(i.end - i.start for i in self.sample if isinstance(i, Interval))
        return lengths[len(lengths) // 2] if lengths else 0.0

    @cached_property
    def are_codes(self) -> bool:
        """Classes of words or syllables, such as C and F for content and function words."""
        kinds = set(self.labels)
        if self._share(_WORD_CLASS) > 0.7:
            return True
        if not kinds or not all(len(kind) <= 2 and kind.isascii() for kind in kinds):
            return False
        return kinds <= set("CFSWsw") or 2 * len(kinds) <= min(len(self.labels), 8)

    @cached_property
    def are_phones(self) -> bool:
        if len(self.labels) < 3 or self.are_codes or _HAN.search("".join(self.labels)):
            return False
        letters = sum(char.isalpha() for label in self.labels for char in label)
        short = letters <= 2 * len(self.labels) and self.usual_seconds < 0.15
        return short or (self._share(_ARPABET) > 0.9 and self.usual_seconds < 0.25)

    @cached_property
    def are_phrases(self) -> bool:
        """Whether the labels are stretches of text, not single words."""
        words = sum(len(label.split()) + len(_HAN.findall(label)) / 3 for label in self.labels)
        return self.has_intervals and words > 2.5 * len(self.labels)

    @cached_property
    def are_text(self) -> bool:
        other = max(self.tone_share, self.break_share, self.number_share)
        return bool(self.labels) and other < 0.6 and not self.are_codes and not self.are_phones
