"""A table of tones: a row for each word of each recording, with its accent and edge tone."""

import csv
from pathlib import Path

from labeltool.tobi.corrections import UNKNOWN
from labeltool.tobi.spelling import tidy
from labeltool.tobi.transcription import Reading
from predictors.files import read_text

_COLUMNS = ("file", "word", "accent", "edge_tone")
_HEADER_WITHIN = 10


def read_tone_table(path: Path) -> dict[str, list[tuple[str, Reading]]] | None:
    """The words of each recording, by its name in the table. None for any other kind of file.

    ``none`` or an empty cell means no tone, and ``_`` or ``NA`` an unknown one. A table that also
    has a ``break`` column is a text corpus.
    """
    if not path.is_file() or path.suffix.lower() not in (".tsv", ".csv", ".txt"):
        return None
    lines = read_text(path).splitlines()
    for number, line in enumerate(lines[:_HEADER_WITHIN]):
        for delimiter in "\t,;" if "edge" in line.lower() else "":
            header = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
            names = ["_".join(cell.lower().split()) for cell in header]
            if set(names) >= set(_COLUMNS) and "break" not in names:
                return _files(lines[number + 1 :], delimiter, list(map(names.index, _COLUMNS)))
    return None


def _files(lines: list[str], delimiter: str, at: list[int]) -> dict[str, list[tuple[str, Reading]]]:
    files: dict[str, list[tuple[str, Reading]]] = {}
    for line in lines:  # One at a time, so that a word's own quotation mark joins no rows.
        quote = None if line.count('"') % 2 else '"'
        cells = next(
            csv.reader([line], delimiter=delimiter, quotechar=quote, skipinitialspace=True), []
        )
        name, word, *tones = (cells[i].strip() if i < len(cells) else "" for i in at)
        if name and word and name.lower() != "file":
            accent, edge = ({"none": "", "na": UNKNOWN}.get(t.lower(), tidy(t)) for t in tones)
            files.setdefault(name, []).append((word, Reading(accent, edge, "")))
    return files
