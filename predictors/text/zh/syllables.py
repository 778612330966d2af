"""The syllables of a Mandarin word: pinyin, tone, initial and final."""

import re
import unicodedata
from functools import lru_cache

from predictors.text.zh.segment import HAN

_DIGITS = "零一二三四五六七八九"
_SIGNS = {"%": "百分之", "‰": "千分之", "°C": "摄氏度", "°": "度", "$": "美元", "¥": "元"}
_PIECE = re.compile(rf"[{HAN}]+|\d+(?:\.\d+)?|°C|[%‰°$¥]|[^\W\d_{HAN}]+")
_INITIAL = re.compile(r"[zcs]h|[bpmfdtnlgkhjqxrzcsyw](?=[aeiouv])|")
_LONGEST_CARDINAL = 12


@lru_cache(maxsize=1 << 16)
def syllables(form: str, is_year: bool = False) -> tuple[tuple[str, int], ...]:
    """Toneless pinyin and tone (0 for neutral). Digits are read out; Latin words get tone 0."""
    from pypinyin import Style, lazy_pinyin

    result: list[tuple[str, int]] = []
    for piece in _PIECE.findall(unicodedata.normalize("NFKC", form).replace(",", "")):
        if piece[0].isdecimal():
            piece = read_number(piece, is_year or f"{piece}年" in form)
        piece = _SIGNS.get(piece, piece)
        if re.match(f"[{HAN}]", piece):
            # With errors=list, each character that has no reading is still one syllable.
            for sound in lazy_pinyin(piece, Style.TONE3, errors=list):  # type: ignore[arg-type]
                result.append((sound[:-1], int(sound[-1])) if sound[-1] in "1234" else (sound, 0))
        else:
            beats = list(piece) if piece.isupper() else re.findall("[^aeiouy]*[aeiouy]+", piece)
            result += [(beat.lower(), 0) for beat in beats or [piece]]
    return tuple(result)


def initial_and_final(syllable: str) -> tuple[str, str]:
    """As pinyin spells them: "zhang" gives ("zh", "ang") and "er" gives ("", "er")."""
    match = _INITIAL.match(syllable)
    cut = match.end() if match else 0
    return syllable[:cut], syllable[cut:]


def read_number(number: str, is_year: bool = False) -> str:
    """A number in characters. Years, and codes with a leading zero, go digit by digit."""
    whole, _, fraction = number.partition(".")
    by_digit = (is_year and len(whole) == 4) or whole[0] == "0" or len(whole) > _LONGEST_CARDINAL
    spoken = _digits(whole) if by_digit else re.sub("^一十", "十", _cardinal(int(whole)))
    return f"{spoken}点{_digits(fraction)}" if fraction else spoken


def _digits(digits: str) -> str:
    return "".join(_DIGITS[int(digit)] for digit in digits)


def _cardinal(number: int) -> str:
    for size, unit in ((10**8, "亿"), (10**4, "万"), (1000, "千"), (100, "百"), (10, "十")):
        if number >= size:
            count, rest = divmod(number, size)
            gap = "零" if rest < size // 10 else ""
            return _cardinal(count) + unit + (gap + _cardinal(rest) if rest else "")
    return _DIGITS[number]
