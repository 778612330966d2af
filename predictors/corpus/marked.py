"""Running text with its boundaries marked: ``#1`` to ``#4`` in Mandarin, or ``|`` in any language.

The marks are taken out, the text is split as for prediction, and each mark is given to the word
before it. So a corpus is cut into the same words and sentences as the text a model later meets.
"""

import re
from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass, field

from predictors.document import Document, Word
from predictors.errors import PredictorError
from predictors.text import split_text

HAN = re.compile("[\u3400-\u9fff]")
LEVEL = re.compile(r"[#＃]([0-9０-９])")
BAR = re.compile(r"(\|\|?|[‖｜])")
# Without a tab after it, a line's number must be one that no sentence would start with.
_LINE_NUMBER = re.compile(r'^"?(?:0[0-9]{2,}|[0-9]{6,})"?[ ,;]+')
_PINYIN = re.compile(r"[A-Za-züv:]+[1-6]\b")
_NAME = re.compile(r"#(?:\s+(.*))?")
_ACCENT = re.compile(r"(?<![\w*])\*(?=[^\w\s*]*\w)")
_SPOKEN = re.compile(r"[^\W_]|[&%@+=％]")


@dataclass(slots=True)
class Passage:
    """Text without its marks. Places count the characters that are not white space."""

    text: str = ""
    breaks: dict[int, int] = field(default_factory=dict)
    accents: set[int] = field(default_factory=set)


def read_levels(lines: list[str], name: str, warn: Callable[[str], None]) -> list[Document]:
    """Mandarin with ``#1`` to ``#4`` after words, as in the Biaobei (BZNSYP) corpus."""
    documents = [Document(lang="zh")]
    cuts = 0
    unmarked = []
    for number, line in enumerate(lines, 1):
        if heading := _NAME.fullmatch(line.strip()):
            documents.append(Document(lang="zh", name=heading[1] or ""))
        elif not line.strip() or (_PINYIN.search(line) and not HAN.search(line)):
            continue
        elif not LEVEL.search(line):
            unmarked.append(number)
        else:
            passage = _without_levels(_sentence_in(line), f"{name}, line {number}")
            part = split_text(passage.text, "zh")
            cuts += _label(part, passage, name)
            last = _last_spoken(part.words)
            last.break_index = last.break_index or 4
            documents[-1].sentences += part.sentences
    if unmarked:
        warn(
            f"{name}: {len(unmarked)} line(s) without any mark were left out, "
            f"the first being line {unmarked[0]}."
        )
    if cuts:
        warn(
            f"{name}: {cuts} marked boundaries lie inside a word of the segmenter, which was "
            "split there; raw text gets no such help, so scores are a little high."
        )
    return [document for document in documents if document.sentences]


def _sentence_in(line: str) -> str:
    """A line without its number, its other columns, or a spreadsheet's quotes around cells."""
    line = line.strip()
    text = _LINE_NUMBER.sub("", "".join(filter(LEVEL.search, line.split("\t"))))
    return text[1:-1] if text != line and line[0] == '"' == text[:1] == text[-1:] else text


def _without_levels(line: str, where: str) -> Passage:
    def level(mark: str) -> int:
        if int(mark) > 4:
            raise PredictorError(f"{where}: #{mark} is no boundary mark; use #1 to #4.")
        return int(mark)

    passage = _passage(LEVEL.split(line), level)
    if not _SPOKEN.search(passage.text):
        raise PredictorError(f"{where}: there are marks but no words; delete the line.")
    return passage


def read_bars(lines: list[str], name: str, lang: str) -> list[Document]:
    """Text with ``|`` after each phrase and, if accents are marked, ``*`` before each accent.

    Where both are used, ``|`` is the weaker boundary and ``||`` the stronger.
    """
    parts: list[tuple[str, list[str]]] = [("", [])]
    for line in lines:
        if heading := _NAME.fullmatch(line.strip()):
            parts.append((heading[1] or "", []))
        else:
            parts[-1][1].append(line)
    texts = [(title, "\n".join(body)) for title, body in parts]
    two_levels = len({len(m) > 1 or m == "‖" for _, t in texts for m in BAR.findall(t)}) == 2
    weak, strong = (1, 2) if lang == "zh" else (3, 4)
    has_accents = any(_ACCENT.search(text) for _, text in texts)

    def level(mark: str) -> int:
        return weak if two_levels and mark in "|｜" else strong

    documents = []
    for title, text in texts:
        passage = _passage(BAR.split(text), level)
        if _SPOKEN.search(passage.text):
            if has_accents:
                passage = _without_stars(passage)
            document = split_text(passage.text, lang)
            document.name = title
            _label(document, passage, name, has_accents)
            documents.append(document)
    # Many people leave out the mark at a sentence's end, where it goes without saying.
    ends = [_last_spoken(s.words) for document in documents for s in document.sentences]
    if 2 * sum(word.break_index == strong for word in ends) < len(ends):
        for word in ends:
            word.break_index = strong
    return documents


def _passage(pieces: list[str], level: Callable[[str], int]) -> Passage:
    """``pieces`` are stretches of text with a mark between each two."""
    passage = Passage()
    place = 0
    for text, mark in zip(pieces[::2], pieces[1::2], strict=False):
        place += _length(text)
        passage.breaks[place] = max(level(mark), passage.breaks.get(place, 0))
    # A space in place of a mark would tell the Mandarin segmenter where the boundaries are.
    joined = "\0".join(pieces[::2])
    joined = re.sub(r"[ \t]*\0[\0 \t]*(?=[,.;:!?])", "", joined)
    joined = re.sub(r"(?<=[^\0-\u2e7f])[ \t]*\0[ \t]*|[ \t]*\0[ \t]*(?=[^\0-\u2e7f])", "", joined)
    passage.text = joined.replace("\0", " ")
    return passage


def _without_stars(passage: Passage) -> Passage:
    stars, place = [], 0
    pieces = _ACCENT.split(passage.text)
    for piece in pieces[:-1]:
        place += _length(piece)
        stars.append(place)
        place += 1
    breaks = {at - bisect_left(stars, at): level for at, level in passage.breaks.items()}
    return Passage("".join(pieces), breaks, {at - before for before, at in enumerate(stars)})


def _length(text: str) -> int:
    return sum(map(len, text.split()))


def _label(document: Document, passage: Passage, name: str, has_accents: bool = False) -> int:
    """Put the passage's marks on the words, and say how many words had to be cut for that."""
    if sum(_length(word.text) for word in document.words) != _length(passage.text):
        raise PredictorError(
            f"{name}: the text from {passage.text.strip()[:20]!r} on holds invisible characters "
            "that shift the marks; remove them, or use the table format."
        )
    place = cuts = 0
    previous: Word | None = None
    for sentence in document.sentences:
        words = []
        for whole in sentence.words:
            pieces = _cut(whole.text, place, passage.breaks)
            cuts += len(pieces) - 1
            for word in [whole] if len(pieces) == 1 else map(Word, pieces):
                words.append(word)
                for character in "".join(word.text.split()):
                    if word is not previous and _SPOKEN.match(character):
                        previous = word
                        word.break_index = 0 if document.lang == "zh" else 1
                    if has_accents and (word is previous or place in passage.accents):
                        word.accent = word.accent or int(place in passage.accents)
                    place += 1
                    if previous and place in passage.breaks:
                        previous.break_index = max(previous.break_index or 0, passage.breaks[place])
        sentence.words = words
    return cuts


def _cut(text: str, place: int, breaks: dict[int, int]) -> list[str]:
    """Split a word at each mark that has something spoken on both sides."""
    pieces = [""]
    for index, character in enumerate(text):
        pieces[-1] += character
        if not character.isspace():
            place += 1
            if place in breaks and _SPOKEN.search(pieces[-1]) and _SPOKEN.search(text, index + 1):
                pieces.append("")
    return [piece.strip() for piece in pieces]


def _last_spoken(words: list[Word]) -> Word:
    return next((word for word in reversed(words) if word.break_index is not None), words[-1])
