"""Mandarin text into sentences of words, each with its punctuation attached."""

import re
import unicodedata
from functools import lru_cache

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
_NUMERAL_PART = re.compile(r".{2,}?[百千万亿][多余]?(?=..)|.[百千万亿](?=[^百千万亿多余].)|.+")
# A prosodic word has two or three syllables, so longer words may hide a boundary.
_LONGEST_WHOLE = 3
_NEVER_SPLIT = ("i", "nr", "nrt", "nrfg")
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
        words = _cut(token) if match.lastgroup == "han" else [token]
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


def in_dictionary(word: str) -> bool:
    return bool(rjieba.has_word(word))


def _cut(han: str) -> list[str]:
    return [part for word in rjieba.cut(han) for part in _parts(word)]


@lru_cache(maxsize=1 << 16)
def _parts(word: str) -> tuple[str, ...]:
    """Split a long compound or numeral, as 人力资源 into 人力 and 资源. Idioms stay whole."""
    if len(word) <= _LONGEST_WHOLE:
        return (word,)
    tag = rjieba.tag(word)[0][1]
    if tag in _NEVER_SPLIT:
        return (word,)
    if tag == "m":
        return tuple(_NUMERAL_PART.findall(word))
    for cut in range(2, len(word) - 1):
        if in_dictionary(word[:cut]) and in_dictionary(word[cut:]):
            return (*_parts(word[:cut]), *_parts(word[cut:]))
    return (word,)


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
