"""Replacing a label across a search's hits, with a preview and one undo."""

import base64
import contextlib
import json
from collections.abc import Iterable, Sequence
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from labeltool import storage
from labeltool.corpus.find import ANY, NONE, Hit, Query
from labeltool.corpus.folder import Corpus
from labeltool.corpus.rows import ReadOptions, Reporter, Word, words_from
from labeltool.corpus.words import word_rows
from labeltool.errors import EXPECTED, LabeltoolError, sentence
from labeltool.storage import cache, locks
from labeltool.storage.notes import checksum
from labeltool.storage.places import HIDDEN, make_hidden
from labeltool.storage.saving import content
from labeltool.tobi import edits
from labeltool.tobi.by_word import ByWord
from labeltool.tobi.history import Edit
from labeltool.tobi.labels import Label
from labeltool.tobi.scheme import Scheme
from labeltool.tobi.spelling import tidy
from labeltool.tobi.tiers import Point
from labeltool.tobi.transcription import Role, Transcription
from predictors.files import write_atomic

FORMAT = "labeltool-replacement"
VERSION = 1
_RECORD = Path(HIDDEN, "last-replacement.json")


class Change(NamedTuple):
    """A word's tones and break index before and after, as they are shown."""

    word: Word
    before: str
    after: str


class FileChanges(NamedTuple):
    """What is to be saved as ``target``, provided that its source is still as it was read."""

    target: Path
    transcription: Transcription
    changes: list[Change]
    as_read: list[bytes | None]


def preview(
    hits: Iterable[Hit], query: Query, label: str, options: ReadOptions, reporter: Reporter
) -> list[FileChanges]:
    """Nothing is written. The label's kind says what it replaces; ``none`` takes away the accent
    or edge tone that was searched for. As in the window, an edge tone brings its break with it.
    """
    planned = []
    for source, group in groupby(hits, key=lambda hit: hit.word.source):
        as_read = _contents(source.labels)
        transcription = storage.load(source.labels, options.tiers)
        parts, own = transcription.by_speaker(), list(group)
        before = words_from(source, word_rows(transcription))
        present = {(w.part, w.number, w.word, w.tones, w.break_index) for w in before}
        sought = {
            (w.part, w.number, w.word, w.tones, w.break_index) for h in own for w in h.matched
        }
        if not sought <= present:
            reporter.warn(f"{source.labels} has changed since the search, and is left as it is.")
            continue
        for hit in own:
            if edit := _edit(ByWord(parts[hit.word.part]), hit, query, tidy(label)):
                edit.apply(transcription)
        after = words_from(source, word_rows(transcription))
        changes = [
            Change(old, _shown(old), _shown(new))
            for old, new in zip(before, after, strict=True)
            if _shown(old) != _shown(new)
        ]
        if changes:
            target = source.labels
            target = (
                target if target.suffix.lower() == ".textgrid" else target.with_suffix(".TextGrid")
            )
            planned.append(FileChanges(target, transcription, changes, as_read))
    return planned


def _shown(word: Word) -> str:
    return " ".join(filter(None, (word.tones or "–", word.break_index)))


def _edit(view: ByWord, hit: Hit, query: Query, text: str) -> Edit | None:
    first, last = hit.word.number, hit.matched[-1].number
    sought = {tidy(choice).upper() for choice in query.accent.split(",")} - {"", ANY.upper()}
    accents = [
        point
        for point in view[first].accents
        if not sought or view.scheme.tone(point.label).accent.upper() in sought
    ]
    if text.casefold() == NONE:
        if bool(query.accent) == bool(query.edge):
            raise LabeltoolError(
                "To take labels away, search for either an accent or an edge tone."
            )
        return edits.delete_points(
            view, Role.TONES, *(accents if query.accent else view[last].edges)
        )
    label = _label(view.scheme, text)
    if label.kind != "pitch_accents":
        is_same = label.text in (view[last].edge_tone, view[last].break_index)
        return None if is_same else edits.set_label(view, last, label)
    if not accents:
        return edits.set_label(view, first, label)
    old = accents[0]
    if (accent := view.scheme.tone(old.label).accent) == label.text:
        return None
    # A mark or edge tone on the same point stays.
    tones = [label.text if tone == accent else tone for tone in tidy(old.label).split()]
    return edits.put_point(view.transcription, Role.TONES, Point(old.time, " ".join(tones)), old)


def _label(scheme: Scheme, text: str) -> Label:
    for kind in scheme.kinds:
        if kind not in ("initial_tones", "marks") and (label := scheme.labels[kind].get(text)):
            return label
    if scheme.tone(text).edge == text:
        return Label(text, "edge_tones")
    meant = scheme.nearest(text, Role.TONES)
    remedy = f"did you mean {meant}?" if meant else "give an accent, edge tone or break index."
    raise LabeltoolError(f'"{text}" is not a label of {scheme.title}; {remedy}')


def apply(folder: Path, planned: Sequence[FileChanges], reporter: Reporter) -> int:
    """Save the changes, and say how many words they are. A file that is open is left as it is."""
    if not planned:
        return 0
    record = folder / _RECORD
    make_hidden(record.parent)
    entries = [
        {
            "file": Corpus(folder).name(file.target),
            "before": [data and base64.b64encode(data).decode() for data in _contents(file.target)],
            "after": checksum(content(file.transcription)),
        }
        for file in planned
    ]
    # The record comes first, so that a replacement that is cut short can be undone too.
    write_atomic(
        record, json.dumps({"format": FORMAT, "version": VERSION, "files": entries}).encode()
    )
    count = 0
    for done, file in enumerate(planned):
        reporter.progress(done / len(planned), "Replacing")
        try:
            with locks.claim(file.target.absolute()):
                if _contents(file.changes[0].word.source.labels) != file.as_read:
                    raise LabeltoolError(f"{file.target} has changed since the preview.")
                storage.save(file.transcription, file.target)
            count += len(file.changes)
        except EXPECTED as error:
            _left(file.target, error, reporter)
    return count


def can_undo(folder: Path) -> bool:
    return (folder / _RECORD).is_file()


def undo(folder: Path, reporter: Reporter) -> int:
    """Put back the files of the last replacement, and say how many. Later work is never lost."""
    record = folder / _RECORD
    try:
        data = json.loads(record.read_bytes())
        if data["format"] != FORMAT or data["version"] > VERSION:
            raise ValueError
        entries = [
            (folder / e["file"], [t and base64.b64decode(t) for t in e["before"]], e["after"])
            for e in data["files"]
            if ".." not in Path(e["file"]).parts and not Path(e["file"]).anchor
        ]
    except (OSError, ValueError, LookupError, TypeError):
        raise LabeltoolError(f"{folder}: there is no replacement to undo.") from None
    count, is_spent = 0, True
    for target, before, after in entries:
        try:
            with locks.claim(target.absolute()):
                if (now := _contents(target))[0] == before[0]:
                    continue
                if checksum(now[0] or b"") != after:
                    _left(target, LabeltoolError(f"{target} was edited since."), reporter)
                    continue
                for path, old in zip(cache.with_notes(target), before, strict=False):
                    path.unlink(missing_ok=True) if old is None else write_atomic(path, old)
            count += 1
        except EXPECTED as error:
            is_spent = False
            _left(target, error, reporter)
    if is_spent:
        record.unlink()
    return count


def _left(target: Path, error: Exception, reporter: Reporter) -> None:
    reporter.broken.append(target)
    reporter.warn(f"{sentence(error)} It is left as it is.")


def _contents(labels: Path) -> list[bytes | None]:
    """The label file and its notes; None for one that does not exist."""
    found: list[bytes | None] = [None, None]
    for place, path in enumerate(cache.with_notes(labels)):
        with contextlib.suppress(FileNotFoundError):
            found[place] = path.read_bytes()
    return found
