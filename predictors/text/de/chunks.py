"""German chunks from STTS tags, of the kinds in Atterer and Klein's examples (4) and (6)."""

from predictors.document import Word
from predictors.text.chunks import Grammar

_STTS_LETTERS = {
    tag: letter
    for letter, tags in {
        "P": "APPR APPRART",
        "D": "ART PDAT PIAT PIDAT PPOSAT PRELAT PWAT",
        "A": "ADJA",
        "C": "CARD",
        "N": "NN FM XY",
        "E": "NE",
        "H": "TRUNC",
        "S": "PDS PIS PPOSS",
        "O": "PPER PRF",
        "J": "ADJD",
        "R": "ADV PAV PROAV",
        "Q": "PTKA PTKNEG",
        "F": "VVFIN VVIMP",
        "X": "VAFIN VMFIN VAIMP",
        "V": "VVINF VVPP VVIZU VAINF VAPP VMINF VMPP",
        "Z": "PTKZU",
        "U": "PTKVZ",
        "&": "KON",
    }.items()
    for tag in tags.split()
}
_FOCUS_PARTICLES = frozenset(
    "auch nur erst sogar fast etwa ungefähr rund kaum mitten bis aber sehr so z.b. u.a.".split()
)
"""Adverbs that head no chunk of their own: "erst am Abend", "fast die Hälfte"."""


def _letter(word: Word) -> str:
    if word.tag in ("ADV", "ADJD") and word.form.lower() in _FOCUS_PARTICLES:
        return "Q"
    return _STTS_LETTERS.get(word.tag, "-")


_MODIFIER = "(?:[RQJ]*A(?:&(?=A))?|C|H&?)"
_NOUN = f"(?:D*(?:{_MODIFIER}*(?:N+C?|E+)|{_MODIFIER}*[AC])|D?S)"

GERMAN = Grammar(
    _letter,
    {
        "px": f"P+(?:[RQ]?{_NOUN}|[OR])",
        # An adverb before an article or a bare noun is not part of the noun phrase.
        "nx": f"(?![RQJ]){_NOUN}",
        "vx": "(?:Z?V)+X?|[FXU]",
        "ax": "[RQ]*J",
        "rx": "Q?R+",
        "pronoun": "O",
    },
)
