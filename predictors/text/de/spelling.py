"""German numbers, dates, times, money, units and abbreviations as they are said."""

import re

from predictors.text.de.abbreviations import ABBREVIATIONS, BEFORE_NUMBER, MONTHS, UNITS

_NAMES = "a be ce de e ef ge ha i jot ka el em en o pe ku er es te u vau we iks üpsilon zet ä ö ü"
_LETTER_NAMES = dict(zip("abcdefghijklmnopqrstuvwxyzäöü", _NAMES.split(), strict=True))
_ROMAN = {"I": 1, "V": 5, "X": 10}
_PIECES = re.compile(r"\d{1,3}(?:\.\d{3})+(?:,\d+)?|\d+(?:,\d+)?|km/h|°C|[^\W\d_]+|[%‰€$£§&+°]")


def spell_out(form: str, after_number: bool = False) -> tuple[str, ...]:
    """The spoken words, in lower case. Ordinals get the ending -e, whatever their case."""
    return tuple(_spell(form, after_number).lower().split())


def _spell(form: str, after_number: bool) -> str:
    bare = form.removesuffix(".")
    if bare in UNITS and (after_number or len(bare) > 1 or not bare.isalpha()):
        return UNITS[bare]
    if form.endswith("."):
        if said := ABBREVIATIONS.get(bare.lower()) or BEFORE_NUMBER.get(bare.lower()):
            return said
        if bare.isdecimal():
            return _number(bare, "ordinal")
        if re.fullmatch("[IVX]{2,}|I", bare):
            return "der " + _number(str(_roman(bare)), "ordinal")
        if bare.endswith("str"):
            return bare + "aße"
    date = re.fullmatch(r"(\d\d?)\.(0?[1-9]|1[0-2])\.(\d{4}|\d\d)?", form)
    if date:
        year = _spell(date[3], False) if date[3] else ""
        return f"{_number(date[1], 'ordinal')} {MONTHS[int(date[2]) - 1]} {year}"
    if time := re.fullmatch(r"([01]?\d|2[0-4]):([0-5]\d)", form):
        return f"{_number(time[1])} {_number(time[2]) if int(time[2]) else ''}"
    if re.fullmatch(r"1[1-9]\d\d", form):
        return _number(form, "year")
    if money := re.fullmatch(r"([€$£])(\d.*)", form):
        form = money[2] + money[1]
    if span := re.fullmatch(r"(\d[\d.,:]*)[-–](\d[^-–]*)", form):
        return f"{_spell(span[1], False)} bis {_spell(span[2], False)}"
    form = re.sub(r"(?<=[^\W\d])['’](?=\w)", "", form)
    pieces = _PIECES.findall(form)
    with_number = any(piece[0].isdecimal() for piece in pieces)
    return " ".join(_piece(piece, with_number) for piece in pieces)


def _piece(piece: str, with_number: bool) -> str:
    if piece[0].isdecimal():
        whole, _, fraction = piece.replace(".", "").partition(",")
        return " ".join([_number(whole), *["komma"] * bool(fraction), *map(_number, fraction)])
    if piece in UNITS and (with_number or not piece.isalpha()):
        return UNITS[piece]
    lower = piece.lower()
    vowels = sum(letter in "aeiouyäöü" for letter in lower)
    if len(piece) == 1 or not vowels or (piece.isupper() and len(piece) <= 3):
        return " ".join(_LETTER_NAMES.get(letter, letter) for letter in lower)
    return piece


def _number(digits: str, kind: str = "cardinal") -> str:
    from num2words import num2words

    if len(digits) > 12 or (len(digits) > 2 and digits.startswith("0")):
        return " ".join(map(_number, digits))
    return str(num2words(int(digits), lang="de", to=kind))


def _roman(numeral: str) -> int:
    values = [_ROMAN[letter] for letter in numeral]
    return sum(-v if v < after else v for v, after in zip(values, [*values[1:], 0], strict=True))
