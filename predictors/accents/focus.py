"""Given and new: the focus stack of Syrdal et al. 2001, 2.1.1, after Grosz and Sidner 1986."""

from functools import lru_cache

from predictors.accents.word_classes import table
from predictors.text.en.lexicon import in_dictionary

_SUFFIXES = ("ment", "ness", "ation", "ion", "ful", "ity", "ly")
_SHORTEST_ROOT = 4


@lru_cache(maxsize=2**16)
def root(lemma: str) -> str:
    """The lemma without a derivational ending, so that "assignment" makes "assign" given."""
    for suffix in _SUFFIXES:
        stem = lemma.removesuffix(suffix)
        if _SHORTEST_ROOT <= len(stem) < len(lemma):
            spellings = (stem[:-1] + "y",) if stem.endswith("i") else (stem, stem + "e")
            return next(filter(in_dictionary, spellings[:: -1 if suffix[0] in "ai" else 1]), lemma)
    return lemma


class Focus:
    """Local focus is a stack of spaces of roots. Global focus is the text's first sentence."""

    def __init__(self, memory: int = 0) -> None:
        """A root leaves local focus after ``memory`` sentences, or never if that is 0."""
        self._memory = memory
        self._spaces: list[dict[str, int]] = []
        self._global: set[str] = set()
        self._sentence = -1

    def start_sentence(self, starts_paragraph: bool, cues: set[str]) -> None:
        self._sentence += 1
        if starts_paragraph:
            self._spaces.clear()
        if cues & table("cue pop"):
            del self._spaces[-1:]
        if self._memory:
            oldest = self._sentence - self._memory
            for space in self._spaces:
                for forgotten in [key for key, said in space.items() if said < oldest]:
                    del space[forgotten]
            self._spaces[:-1] = filter(None, self._spaces[:-1])
        if not self._spaces or cues & table("cue push"):
            self._spaces.append({})

    def add(self, key: str) -> None:
        self._spaces[-1][key] = self._sentence
        if self._sentence == 0:
            self._global.add(key)

    def age(self, key: str) -> int | None:
        """How many sentences ago a root in local focus was said; None for any other."""
        said = next((space[key] for space in reversed(self._spaces) if key in space), None)
        return None if said is None else self._sentence - said

    def is_global(self, key: str) -> bool:
        return key in self._global

    def is_prefixed(self, lemma: str) -> bool:
        """A prefix on a hyphen ("non-smoker"), or on a given word ("unhappy" after "happy")."""
        if "-" in lemma:
            return lemma.partition("-")[0] in table("prefixes")
        rests = (lemma[n:] for n in range(2, 8) if lemma[:n] in table("prefixes"))
        return any(len(rest) > 2 and self.age(root(rest)) is not None for rest in rests)


def given_reason(age: int) -> str:
    when = {0: "earlier in this sentence", 1: "in the last sentence"}
    return f"given: said {when.get(age, f'{age} sentences ago')}"
