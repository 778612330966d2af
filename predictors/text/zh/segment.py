"""Mandarin text into sentences of words, each with its punctuation attached."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate

import rjieba

from predictors.document import Document, Sentence, Word

HAN = "\u3007\u3400-\u4dbf\u4e00-\u9fff\uf900-\ufaff\U00020000-\U000323af"
_ALNUM = rf"(?:(?![{HAN}])[^\W_]|[\u0300-\u036f])"
_TOKEN = re.compile(
    rf"(?P<han>[{HAN}]+)"
    rf"|(?P<other>[$¥￥€£]?{_ALNUM}+"
    rf"(?:(?:[-'’.&]|(?<=\d)[:/．](?=\d)|(?<=\d),(?=\d{{3}})){_ALNUM}+)*[%％‰℃°]?)"
    r"|(?P<mark>\S)"
)
_SENTENCE_END = re.compile(r"[。｡！？!?]|(?<!\.)\.(?!\.)")
_NUMERAL_PART = re.compile(r"^百分之|.+?[百千万亿][多余]?(?=[^百千万亿多余].)|.+")
# A prosodic word has two or three syllables, so longer words may hide a boundary.
_LONGEST_WHOLE = 3
_NAME_TAGS = ("nr", "nrt", "nrfg", "ns", "nt", "nz")
_DATE_UNITS = "年月日号"
_WRAPPED_WIDTH = 30


def split_text(text: str) -> Document:
    """One word for each segmented word. Joined, the words give the text without its spaces."""
    sentences: list[Sentence] = []
    for paragraph in re.split(r"\n\s*\n", text):
        first = len(sentences)
        for line in _unwrapped(paragraph):
            words: list[Word] = []
            for row in segment(line):
                words.append(Word(row))
                if _SENTENCE_END.search(split_marks(row)[2]):
                    sentences.append(Sentence(words))
                    words = []
            if words:
                sentences.append(Sentence(words))
        if first < len(sentences):
            sentences[first].starts_paragraph = True
    return Document(sentences, lang="zh")


def segment(text: str) -> list[str]:
    """The words of one line. Opening marks go with the next word, the others with the last."""
    rows: list[str] = []
    opening = ""
    in_quote = False
    for match in _TOKEN.finditer(text):
        token = match.group()
        if match.lastgroup == "mark":
            in_quote ^= token == '"'
            opens = unicodedata.category(token) in ("Ps", "Pi") or (token == '"' and in_quote)
            if opens or opening or not rows:
                opening += token
            else:
                rows[-1] += token
            continue
        after_digit = text[match.start() - 1 : match.start()].isdecimal()
        words = _cut(token, after_digit) if match.lastgroup == "han" else [token]
        rows += [opening + words[0], *words[1:]]
        opening = ""
    if opening:
        rows[-1:] = ["".join(rows[-1:]) + opening]
    return rows


def split_marks(row: str) -> tuple[str, str, str]:
    """The marks before a row's word, the word, and the marks after it."""
    words = [match for match in _TOKEN.finditer(row) if match.lastgroup != "mark"]
    if not words:
        return "", "", row.strip()
    start, end = words[0].start(), words[-1].end()
    return row[:start].strip(), row[start:end], row[end:].strip()


def compound_tags(rows: Sequence[str]) -> list[str]:
    """For each juncture, the tag of the word of jieba's that ``segment`` splits there, or empty.

    A word that jieba only guessed has the tag "guess".
    """
    inside = {}
    for run in re.finditer(f"[{HAN}]+", "".join(rows)):
        place = run.start()
        for word in rjieba.cut(run.group()):
            for end in accumulate(map(len, _parts(word)[:-1])):
                inside[place + end] = rjieba.tag(word)[0][1] if rjieba.has_word(word) else "guess"
            place += len(word)
    return [inside.get(end, "") for end in accumulate(map(len, rows[:-1]))]


def _cut(han: str, after_digit: bool) -> list[str]:
    words: list[str] = rjieba.cut(han)
    if after_digit and han[0] in _DATE_UNITS and not rjieba.has_word(words[0]):
        words = [han[0], *rjieba.cut(han[1:])]
    return [part for word in words for part in _parts(word)]


@lru_cache(maxsize=1 << 16)
def _parts(word: str) -> tuple[str, ...]:
    """Split those of jieba's words that often hide a prosodic boundary.

    They are long compounds (人力 资源), long numerals, and the words that jieba guesses
    from a run of single characters (上放 in 桌子上放着), unless they look like names.
    """
    known = rjieba.has_word(word)
    if len(word) == 1 or (known and len(word) <= _LONGEST_WHOLE):
        return (word,)
    tag = rjieba.tag(word)[0][1]
    if not known:
        stays = tag in _NAME_TAGS or not _is_simplified(word)
        return (word,) if stays else tuple(word)
    if tag == "m" and len(numerals := _NUMERAL_PART.findall(word)) > 1:
        return tuple(numerals)
    for cut in range(2, len(word) - 1):
        first, second = word[:cut], word[cut:]
        # Parts of a transliterated name are often words too, by accident.
        if tag != "nrt" and rjieba.has_word(first) and rjieba.has_word(second):
            return (*_parts(first), *_parts(second))
    stem = _parts(word[:-1]) if tag in ("n", "nt") and rjieba.has_word(word[:-1]) else ()
    return (*stem[:-1], stem[-1] + word[-1]) if stem else (word,)


def _is_simplified(word: str) -> bool:
    """jieba's dictionary lacks words in traditional characters, so there its guess is the best."""
    return len(word.encode("gb2312", errors="ignore")) == 2 * len(word)


def _unwrapped(paragraph: str) -> list[str]:
    """The lines, joining those that were only broken at the margin."""
    lines = [line.strip() for line in paragraph.splitlines() if line.strip()]
    margin = max([_WRAPPED_WIDTH, *(len(line) - 2 for line in lines)])
    joined: list[str] = []
    runs_on = False
    for line in lines:
        if runs_on:
            between_letters = joined[-1][-1].isascii() and line[0].isascii()
            joined[-1] += " " * between_letters + line
        else:
            joined.append(line)
        runs_on = len(line) >= margin or line[-1] in "，、,"
    return joined
