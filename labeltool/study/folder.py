"""A study folder: its batches, and what each labeler has done in it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from labeltool import formats, storage
from labeltool.errors import LabeltoolError, Warn, ignore
from labeltool.study import records
from labeltool.study.records import Batch, Recording, Task
from labeltool.study.timelog import Times, read_times
from labeltool.tobi.transcription import Transcription

if TYPE_CHECKING:
    from labeltool.prefill import Settings

STUDY_FILE = "study.json"
COPIED = {"model": "models", "scheme": "schemes"}
"""The settings that can name a file, and the folders that hold the study's copies."""


@dataclass(frozen=True, slots=True)
class Finished:
    """A finished transcription, with the paths of its audio and its frozen defaults."""

    audio: Path
    labels: Path
    defaults: Path
    labeler: str
    mode: str
    corpus: str
    batch: str
    recording: str
    channel: int | None
    reason: str
    """Why the labeler finished it with errors; empty if it had none."""


@dataclass(frozen=True, slots=True)
class Status:
    """How far one labeler has come."""

    labeler: str
    done: int
    total: int
    speech_done: float
    speech_total: float
    with_reason: int
    next: Task | None


def is_study(path: Path) -> bool:
    return (Path(path) / STUDY_FILE).is_file()


def enclosing_study(path: Path) -> Path | None:
    """The study that a file lies in. Such a file should be opened only through its queue."""
    parents = Path(path).resolve().parents
    return next((p for p in parents if is_study(p) and (p / "batches").is_dir()), None)


class Study:
    """The plan is read once, on opening. Progress is read from the disk at each call."""

    def __init__(self, folder: Path, seed: int, idle_seconds: float, batches: list[Batch]) -> None:
        self.folder = folder
        self.seed = seed
        self.idle_seconds = idle_seconds
        self.batches = batches
        self.recordings = {r.name: r for batch in batches for r in batch.recordings}
        self.tasks = [task for batch in batches for task in batch.tasks]
        self.labelers = list(dict.fromkeys(name for b in batches for name in b.labelers))

    @classmethod
    def open(cls, path: Path) -> "Study":
        """``path`` is the study's folder or its ``study.json``."""
        folder = Path(path).absolute()
        if folder.name == STUDY_FILE and folder.is_file():
            folder = folder.parent
        if not is_study(folder):
            raise LabeltoolError(
                f"{path} is not a study, as it holds no {STUDY_FILE}; choose the study's own "
                "folder, or make one with 'labeltool study new'."
            )
        with records.reading_record(folder / STUDY_FILE, "study") as record:
            seed, idle_seconds = int(record["seed"]), float(record["idle_seconds"])
            count = int(record["batches"])
        batches = [records.read_batch(batch_path(folder, n + 1)) for n in range(count)]
        if not batches:
            raise LabeltoolError(
                f"The setting up of {path} did not finish; run 'labeltool study new' again."
            )
        return cls(folder, seed, idle_seconds, batches)

    @property
    def name(self) -> str:
        return self.folder.resolve().name

    @property
    def settings(self) -> "Settings":
        """What made the newest batch's defaults. Files are named by their copies here."""
        from labeltool.prefill import Settings

        batch = self.batches[-1]
        known = {k: v for k, v in batch.settings.items() if k in Settings.__dataclass_fields__}
        known |= {key: self._located(known[key]) for key in COPIED if known.get(key)}
        return Settings(**known)

    def labeler(self, name: str) -> str:
        """The study's own spelling of a labeler's name."""
        known = records.known_as(name, self.labelers)
        if known is None:
            raise LabeltoolError(
                f"{self.folder} has no labeler {name}; choose one of {', '.join(self.labelers)}."
            )
        return known

    def recording(self, name: str) -> Recording:
        """A recording by its name, ``corpus/stem``, or by a stem that no other has."""
        if name in self.recordings:
            return self.recordings[name]
        found = [r for r in self.recordings.values() if r.name.partition("/")[2] == name]
        if len(found) != 1:
            example = (found or list(self.recordings.values()))[0].name
            raise LabeltoolError(
                f"{self.folder} has {len(found) or 'no'} recordings called {name}; "
                f"name one with its corpus, as in {example}."
            )
        return found[0]

    def batch_of(self, recording: str) -> Batch:
        return next(b for b in self.batches if b.name == self.recordings[recording].batch)

    def scheme(self, recording: str) -> str:
        """The name of a shipped scheme, or the path of the study's copy of the lab's own."""
        return self._located(self.recordings[recording].scheme)

    def audio_path(self, recording: str) -> Path:
        return records.inside(self.folder, self.recordings[recording].audio)

    def defaults_path(self, recording: str) -> Path:
        return defaults_path(self.folder, recording)

    def consensus_path(self, recording: str) -> Path:
        return records.inside(self.folder, f"consensus/{recording}.TextGrid")

    def own_folder(self, labeler: str) -> Path:
        """The only folder in which a labeler's program writes."""
        return self.folder / "labelers" / records.file_name(labeler)

    def labels_path(self, task: Task) -> Path:
        return records.inside(self.own_folder(task.labeler), f"files/{task.recording}.TextGrid")

    def defaults(self, recording: str) -> Transcription:
        """The frozen defaults with their hints. Refused if they have changed since."""
        path = self._unchanged_defaults(recording)
        defaults = replace(storage.load(path), scheme=self.scheme(recording))
        for tier in (defaults.tones, defaults.breaks):  # Even if a copy left the notes behind.
            tier.items = [replace(point, default=bool(point.label)) for point in tier.items]
        return defaults

    def default_labels(self, recording: str) -> Transcription:
        """The frozen defaults without their hints, which is quicker."""
        path = self._unchanged_defaults(recording)
        return replace(formats.read_transcription(path), scheme=self.scheme(recording))

    def queue(self, labeler: str) -> list[Task]:
        labeler = self.labeler(labeler)
        return [task for task in self.tasks if task.labeler == labeler]

    def done(self, labeler: str) -> dict[str, dict[str, str]]:
        """The ``date`` and ``reason`` of each recording that the labeler has finished."""
        path = self.own_folder(self.labeler(labeler)) / "done.json"
        if not path.exists():
            return {}
        with records.reading_record(path, "done") as record:
            return {
                name: {"date": str(entry["date"]), "reason": str(entry["reason"])}
                for name, entry in record["recordings"].items()
            }

    def status(self, labeler: str) -> Status:
        queue, done = self.queue(labeler), self.done(labeler)
        finished = [task for task in queue if task.recording in done]
        return Status(
            labeler=self.labeler(labeler),
            done=len(finished),
            total=len(queue),
            speech_done=sum(self.recordings[task.recording].seconds for task in finished),
            speech_total=sum(self.recordings[task.recording].seconds for task in queue),
            with_reason=sum(bool(done[task.recording]["reason"]) for task in finished),
            next=next((task for task in queue if task.recording not in done), None),
        )

    def times(self, labeler: str, warn: Warn = ignore) -> dict[str, Times]:
        """The labeler's time on each recording. Reads the whole log."""
        logs = sorted(self.own_folder(self.labeler(labeler)).glob("log*.jsonl"))
        return read_times(logs, self.idle_seconds, warn)

    def finished(self) -> list[Finished]:
        return [item for labeler in self.labelers for item in self.finished_by(labeler)]

    def finished_by(self, labeler: str) -> Iterator[Finished]:
        done = self.done(labeler)
        for task in self.queue(labeler):
            if task.recording in done:
                recording = self.recordings[task.recording]
                yield Finished(
                    audio=self.audio_path(recording.name),
                    labels=self.labels_path(task),
                    defaults=self.defaults_path(recording.name),
                    labeler=task.labeler,
                    mode=task.mode,
                    corpus=recording.corpus,
                    batch=recording.batch,
                    recording=recording.name,
                    channel=self.batch_of(recording.name).channel,
                    reason=done[task.recording]["reason"],
                )

    def _located(self, name: str) -> str:
        return str(records.inside(self.folder, name)) if "/" in name else name

    def _unchanged_defaults(self, recording: str) -> Path:
        path = self.defaults_path(recording)
        if not path.is_file():
            raise LabeltoolError(f"{path} is missing; restore it from a copy of the study.")
        if records.text_digest(path) != self.recordings[recording].defaults_sha256:
            raise LabeltoolError(
                f"{path} has changed since its defaults were frozen; "
                "restore it from a copy of the study."
            )
        return path


def batch_path(folder: Path, number: int) -> Path:
    return folder / "batches" / f"{number}.json"


def defaults_path(folder: Path, recording: str) -> Path:
    return records.inside(folder, f"defaults/{recording}.TextGrid")
