"""What a study folder records, and the versioned JSON files that hold it."""

import hashlib
import json
import re
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path, PurePosixPath, PureWindowsPath
from typing import Any

from labeltool.errors import LabeltoolError
from predictors.files import read_text, write_atomic

VERSION = 1
SCRATCH = "scratch"
DEFAULT = "default"
MODES = (SCRATCH, DEFAULT)
GROUP = "group"
"""The report's name for all labelers together, which no labeler may have."""
ALL_CORPORA = "all"
"""The report's name for all corpora together, which no corpus may have."""

_WINDOWS_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Recording:
    """One speech file. Its ``name`` is ``corpus/stem``; paths are relative to the study."""

    name: str
    corpus: str
    batch: str
    audio: str
    seconds: float
    scheme: str
    audio_sha256: str
    defaults_sha256: str


@dataclass(frozen=True, slots=True)
class Task:
    """One recording for one labeler, in one mode."""

    labeler: str
    recording: str
    mode: str


@dataclass(frozen=True, slots=True)
class Batch:
    """Recordings that were added together, with all that decided their defaults."""

    name: str
    added: str
    program: str
    labelers: tuple[str, ...]
    shared: float
    aids: bool
    channel: int | None
    settings: dict[str, Any]
    recordings: tuple[Recording, ...]
    tasks: tuple[Task, ...]
    """Each labeler's tasks stand in the order in which they must be done."""

    def describe_settings(self) -> str:
        """As in ``lang en, breaks cart, listen off``."""
        flat = dict(self.settings)
        flat |= flat.pop("options", {})
        spelled = {k: ("off", "on")[v] if isinstance(v, bool) else v for k, v in flat.items()}
        return ", ".join(f"{key} {value}" for key, value in spelled.items() if value is not None)


def now() -> str:
    """The date and time for people to read. No duration is ever worked out from it."""
    return datetime.now().astimezone().isoformat(timespec="seconds")


def file_name(name: str) -> str:
    """``name`` as a file or folder name that Windows, macOS and Linux all accept."""
    safe = re.sub(r'[<>:"/\\|?*\x00-\x1f]', "_", unicodedata.normalize("NFC", name))
    safe = safe[:80].strip(" .") or "_"
    return f"_{safe}" if _WINDOWS_DEVICES.match(safe) else safe


def name_key(name: str) -> str:
    """Names with the same key would share a folder on some file system."""
    return file_name(name).casefold()


def known_as(name: str, names: Iterable[str]) -> str | None:
    """The spelling that ``name`` has among ``names``."""
    return next((known for known in names if name_key(known) == name_key(name)), None)


def inside(folder: Path, relative: str) -> Path:
    """A path from a study's files, which may not lead out of the study."""
    parts = PurePosixPath(relative.replace("\\", "/"))
    if parts.is_absolute() or PureWindowsPath(relative).drive or ".." in parts.parts:
        raise LabeltoolError(
            f"{folder} names {relative}, which is outside the study; "
            "restore its batches folder from a copy."
        )
    return folder.joinpath(*parts.parts)


def file_digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def text_digest(path: Path) -> str:
    """A digest that survives git's and Windows' changes to line ends."""
    return hashlib.sha256(path.read_bytes().replace(b"\r\n", b"\n")).hexdigest()


def write_record(path: Path, kind: str, content: dict[str, Any]) -> None:
    record = {"format": f"labeltool-{kind}", "version": VERSION, **content}
    path.parent.mkdir(parents=True, exist_ok=True)
    write_atomic(path, (json.dumps(record, indent=1, ensure_ascii=False) + "\n").encode())


def refuse_newer(path: Path, version: int) -> None:
    if version > VERSION:
        raise LabeltoolError(
            f"{path} has format version {version} and this program reads up to {VERSION}; "
            "update labeltool."
        )


@contextmanager
def reading_record(path: Path, kind: str) -> Iterator[dict[str, Any]]:
    """The content of one of our JSON files. A missing or mistyped field reports it as damaged."""
    try:
        content = json.loads(read_text(path))
        if content.pop("format") != f"labeltool-{kind}":
            raise ValueError(kind)
        refuse_newer(path, int(content.pop("version")))
        yield content
    except (ValueError, KeyError, TypeError, AttributeError):
        raise LabeltoolError(
            f"{path} is damaged or is not a labeltool {kind} file; restore it from a copy."
        ) from None
    except OSError as error:
        raise LabeltoolError(
            f"{path} cannot be read ({error.strerror}); check that its drive is connected."
        ) from None


def read_batch(path: Path) -> Batch:
    with reading_record(path, "batch") as record:
        recordings = tuple(
            Recording(
                **{key: str(row[key]) for key in Recording.__slots__ if key != "seconds"},
                seconds=float(row["seconds"]),
            )
            for row in record["recordings"]
        )
        tasks = tuple(Task(t["labeler"], t["recording"], t["mode"]) for t in record["tasks"])
        names, labelers = {r.name for r in recordings}, tuple(map(str, record["labelers"]))
        for task in tasks:
            if task.recording not in names or task.mode not in MODES:
                raise ValueError(task)
            labelers.index(task.labeler)
        if not all(0 < recording.seconds < float("inf") for recording in recordings):
            raise ValueError("seconds")
        return Batch(
            name=str(record["name"]),
            added=str(record["added"]),
            program=str(record["program"]),
            labelers=labelers,
            shared=float(record["shared"]),
            aids=bool(record["aids"]),
            channel=record["channel"],
            settings=dict(record["settings"]),
            recordings=recordings,
            tasks=tasks,
        )
