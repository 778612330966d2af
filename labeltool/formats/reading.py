"""Reading any label file. Its format is told from its content, not from its name."""

from collections.abc import Mapping
from pathlib import Path

from labeltool.errors import LabeltoolError, Warn, ignore
from labeltool.formats import eaf, htk, source, textgrid, textgrid_binary, xlabel
from labeltool.formats.finding import beside, text_or_nothing
from labeltool.formats.transcription import from_grid
from labeltool.tobi.tiers import Grid
from labeltool.tobi.transcription import Transcription
from predictors.files import decode


def read_transcription(
    path: str | Path, tiers: Mapping[str, str] | None = None, warn: Warn = ignore
) -> Transcription:
    """A label file's tiers in their roles. Raises ``AmbiguousTiers`` where a person must choose.

    ``tiers`` gives a tier's name or number for any of words, phones, tones and breaks. Where the
    file has stretches of text and no single words, ``words`` is empty and ``text`` is filled.
    """
    return from_grid(read_grid(path, warn), tiers or {}, Path(path), warn)


def read_grid(path: str | Path, warn: Warn = ignore) -> Grid:
    """Every tier of a label file, or of the xlabel set that it belongs to."""
    first, *rest = (_read_file(file, warn) for file in files_of(Path(path), warn))
    for grid in rest:
        first = Grid(
            min(first.start, grid.start), max(first.end, grid.end), first.tiers + grid.tiers
        )
    return first


def files_of(path: Path, warn: Warn = ignore) -> list[Path]:
    """The files that are read with ``path``, itself included, in the order of their tiers."""
    if path.suffix.lower() not in (*xlabel.ROLE_OF, xlabel.OTHER_SUFFIX):
        return [path]
    note = xlabel.read_note(text_or_nothing(path), path)
    files, named = [], path
    if note and path.name.endswith(own := note.suffixes[note.place]):
        stem = path.name.removesuffix(own)
        files = [path.with_name(stem + suffix) for suffix in note.suffixes]
        for lost in (file for file in files if not file.is_file()):
            warn(f"{lost} was written with {path.name} but is not there, so its tier is missing.")
        files, named = [file for file in files if file.is_file()], path.with_name(stem + ".words")
    roles = {xlabel.ROLE_OF.get(file.suffix.lower()): file for file in (*files, path)}
    for file in beside(named, tuple(xlabel.ROLE_OF)):
        chosen = roles.setdefault(xlabel.ROLE_OF[file.suffix.lower()], file)
        if chosen not in files:
            files.append(chosen)
    # EMU keeps the segments of a set in a .lab file.
    files += [f for f in beside(named, (".lab",)) if xlabel.is_xlabel(text_or_nothing(f))]
    return files if path in files else [*files, path]


def _read_file(path: Path, warn: Warn) -> Grid:
    data = source.read_bytes(path)
    if data.startswith(textgrid_binary.MAGIC):
        return textgrid_binary.parse(data, path, warn)
    if b"ooTextFile" in data[:40] and b"\0" in data.rstrip(b"\0"):
        warn(f"{path} has null bytes, which were passed over as Praat does; check its labels.")
        data = data.replace(b"\0", b"")
    text = eaf.declared_text(data) or decode(data, str(path), warn)
    if textgrid.is_textgrid(text):
        return textgrid.parse(text, path, warn)
    if eaf.is_eaf(text):
        return eaf.parse(text, path, warn)
    in_set = path.suffix.lower() in xlabel.ROLE_OF
    if xlabel.is_xlabel(text):
        return xlabel.parse(text, path, warn)
    if htk.is_htk(text, path):
        return htk.parse(text, path, warn)
    if not text.strip() and not in_set:
        raise LabeltoolError(f"{path} is empty; restore it from a copy.")
    if in_set:  # It may lack colours; otherwise this names the line at fault.
        if not text.strip():
            warn(f"{path} is empty; if it had labels, restore it from a copy.")
        return xlabel.parse(text, path, warn)
    if path.suffix.lower() in (".lab", ".txt"):
        raise LabeltoolError(
            f"{path} is a transcript without times, not a label file; "
            "align it with its recording by labeltool prefill."
        )
    raise LabeltoolError(
        f"{path} does not start (line 1) as a TextGrid, ELAN, xlabel or HTK file does; "
        "check that it is the right file, and whole."
    )
