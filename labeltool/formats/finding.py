"""Finding label files and transcripts by their names."""

import os
import unicodedata
from pathlib import Path

from labeltool.errors import LabeltoolError
from labeltool.formats import htk, source, textgrid, xlabel
from predictors.files import decode

_SET_SUFFIXES = [suffix for role in ("words", *xlabel.SUFFIXES) for suffix in xlabel.SUFFIXES[role]]
LABEL_SUFFIXES = tuple(dict.fromkeys([".textgrid", ".eaf", *_SET_SUFFIXES, ".lab", ".rec"]))
"""In lower case, and in order of preference."""
TRANSCRIPT_SUFFIXES = (".txt", ".lab")


def beside(path: Path, suffixes: tuple[str, ...]) -> list[Path]:
    """The files with the stem of ``path`` and one of these endings in any case, in that order."""
    # macOS and zip files spell accents in names as two characters, other systems as one.
    stems = {unicodedata.normalize(form, path.stem) for form in ("NFC", "NFD")} | {path.stem}
    try:
        with os.scandir(path.parent) as entries:
            names = sorted(e.name for e in entries if e.name.rpartition(".")[0] in stems)
    except OSError:
        return []
    found = [path.with_name(name) for name in names]
    return [f for suffix in suffixes for f in found if f.suffix.lower() == suffix and f.is_file()]


def text_or_nothing(path: Path) -> str:
    """For telling what a file is. Whoever then reads it reports its faults."""
    try:
        return decode(source.read_bytes(path), str(path))
    except LabeltoolError:
        return ""


def is_timed(text: str, path: Path) -> bool:
    """Whether a file with an ending that transcripts share, such as ``.lab``, holds labels."""
    return textgrid.is_textgrid(text) or xlabel.is_xlabel(text) or htk.is_htk(text, path)


def _is_label_file(path: Path) -> bool:
    return path.suffix.lower() not in (".lab", ".rec") or is_timed(text_or_nothing(path), path)


def labels_beside(audio: str | Path) -> Path | None:
    """The label file with a recording's stem: a TextGrid, else ELAN, xlabel or HTK."""
    return next(filter(_is_label_file, beside(Path(audio), LABEL_SUFFIXES)), None)


def transcript_beside(audio: str | Path) -> Path | None:
    """The ``.txt`` or ``.lab`` with a recording's stem, unless it holds timed labels."""
    found = beside(Path(audio), TRANSCRIPT_SUFFIXES)
    return next((path for path in found if not is_timed(text_or_nothing(path), path)), None)


def label_files(folder: str | Path) -> list[Path]:
    """The label files directly in a folder, by name. One file stands for each xlabel set."""
    found = [
        path
        for path in Path(folder).iterdir()
        if path.suffix.lower() in LABEL_SUFFIXES and path.name[0] != "." and path.is_file()
    ]
    chosen: dict[str, Path] = {}
    for path in sorted(found, key=lambda path: LABEL_SUFFIXES.index(path.suffix.lower())):
        whole = path.suffix.lower() in (".textgrid", ".eaf")
        if _is_label_file(path):
            chosen.setdefault(path.name if whole else path.stem + "/", path)
    return sorted(chosen.values(), key=lambda path: (path.name.casefold(), path.name))
