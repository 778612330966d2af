"""Boundaries marked in running Mandarin text, carried over to the segmenter's words."""

from collections.abc import Sequence

from predictors.document import Sentence, Word
from predictors.text.zh.segment import segment, split_marks


def labelled_sentence(pieces: Sequence[tuple[str, int | None]]) -> tuple[Sentence, int]:
    """Build a sentence from stretches of text, each with the break marked after it, if any.

    The text is segmented without its marks, as it will be in prediction: cutting at the
    marks first would hand the answers to the segmenter and flatter every score. A mark
    inside a word therefore labels nothing; the second result counts those. A mark may
    stand on either side of punctuation. An unmarked juncture is 0, but unknown at the end
    of the sentence and before a pause mark, where 0 cannot be meant.
    """
    text = ""
    marks: dict[int, int] = {}
    for piece, label in pieces:
        text += piece
        if label is not None and (position := _letters(text)):
            marks[position] = max(label, marks.get(position, 0))
    words = []
    position = 0
    rows = segment(text)
    for number, row in enumerate(rows, 1):
        position += _letters(row)
        pauses = number == len(rows) or bool(set(split_marks(row)[2]) & set("，。；：！？,;!?"))
        words.append(Word(row, break_index=marks.pop(position, None if pauses else 0)))
    return Sentence(words), sum(label > 0 for label in marks.values())


def _letters(text: str) -> int:
    return sum(map(str.isalnum, text))
