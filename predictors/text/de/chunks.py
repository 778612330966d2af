"""German chunks from STTS tags, of the kinds in Atterer and Klein's examples (4) and (6)."""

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

_MODIFIER = "(?:[RQJ]*A(?:&(?=A))?|C|H&?)"
_NOUN = f"(?:D*(?:{_MODIFIER}*(?:N+C?|E+)|{_MODIFIER}*[AC])|D?S)"

GERMAN = Grammar(
    lambda word: _STTS_LETTERS.get(word.tag, "-"),
    {
        "px": f"P+(?:R?{_NOUN}|[OR])",
        # An adverb before an article or a bare noun is not part of the noun phrase.
        "nx": f"(?![RQJ]){_NOUN}",
        "vx": "(?:Z?V)+X?|[FXU]",
        "ax": "[RQ]*J",
        "rx": "Q?R+",
        "pronoun": "O",
    },
)
