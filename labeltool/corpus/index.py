"""All the words of a folder at once, for as long as nothing in it changes."""

import os
import zlib
from itertools import chain, islice, repeat
from pathlib import Path
from typing import Any

from labeltool.corpus.rows import ReadOptions, Reporter, Source, Word
from labeltool.storage import cache
from labeltool.storage.places import HIDDEN
from predictors.files import named_encoding

_SOUND = (".wav", ".flac", ".mp3")  # Only their names matter, which spares a look at each.


def words_in(
    folder: Path,
    options: ReadOptions,
    reporter: Reporter,
    recordings: Path | None = None,
    *,
    nested: bool = True,
) -> list[list[Word]]:
    """Each readable file's words. After a change, the other files come from their own cache."""

    def read() -> dict[str, Any]:
        from labeltool.corpus.sources import sources_in
        from labeltool.corpus.words import read_words

        said: list[str] = []
        own = Reporter(said.append, reporter.progress)
        files = read_words(sources_in(folder, recordings, nested=nested), options, own)
        return {
            "sources": [[part and str(part) for part in words[0].source] for words in files],
            "counts": list(map(len, files)),
            "columns": list(zip(*(word[1:] for words in files for word in words), strict=True)),
            "warnings": said,
            "broken": list(map(str, own.broken)),
        }

    asked = (str(folder), nested, str(recordings), dict(options.tiers), options.pitch)
    found = cache.cached(
        "index 2", [folder], read, (_state(folder, nested), asked, named_encoding())
    )
    for warning in found["warnings"]:
        reporter.warn(warning)
    reporter.broken += map(Path, found["broken"])
    sources = (Source(Path(labels), a and Path(a), name) for labels, a, name in found["sources"])
    counts = found["counts"]
    of_each = chain.from_iterable(map(repeat, sources, counts))
    words = map(Word._make, zip(of_each, *found["columns"], strict=True))
    return [list(islice(words, count)) for count in counts]


def _state(folder: Path, nested: bool) -> tuple[int, int]:
    """Two checksums of the names, sizes and times of the files in and below a folder."""
    lines, seen, waiting = [], set(), [str(folder)]
    while waiting:
        place = waiting.pop()
        if (real := os.path.realpath(place)) in seen:
            continue
        seen.add(real)
        try:
            entries = list(os.scandir(place))
        except OSError:
            entries = []
        for entry in entries:
            lines.append(entry.path)
            try:
                if entry.is_dir():
                    waiting += [entry.path] * (
                        (nested and entry.name[0] != ".") or entry.name == HIDDEN
                    )
                elif not entry.name.endswith(_SOUND):
                    found = entry.stat()
                    lines.append(f"{found.st_size} {found.st_mtime_ns} {found.st_ctime_ns}")
            except OSError:
                pass
    data = os.fsencode("\0".join(lines))
    return zlib.crc32(data), zlib.adler32(data)
