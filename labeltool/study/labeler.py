"""One labeler's way through their queue."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from labeltool import storage
from labeltool.errors import LabeltoolError, Warn, ignore
from labeltool.study import records
from labeltool.study.clock import Clock, steady_time
from labeltool.study.folder import Status, Study
from labeltool.study.records import DEFAULT, Task
from labeltool.tobi.checker import check
from labeltool.tobi.transcription import Transcription


class ReasonNeeded(LabeltoolError):
    """A file with errors can be finished only with a written reason."""


@dataclass(frozen=True, slots=True)
class Started:
    """What the window needs to show a task."""

    task: Task
    audio: Path
    channel: int | None
    path: Path
    """The labeler's own TextGrid, which exists by now."""
    transcription: Transcription
    aids: bool
    """Whether doubts, reasons and alternatives may be shown. Never in Scratch mode."""
    reopened: bool
    """Whether the task was finished before."""


class Labeler:
    """Writes only inside ``labelers/<name>/``."""

    def __init__(self, study: Study, name: str) -> None:
        self.study = study
        self.name = study.labeler(name)
        self.queue = study.queue(name)
        self._folder = study.own_folder(self.name)

    def status(self) -> Status:
        return self.study.status(self.name)

    def done(self) -> set[str]:
        """The names of the finished recordings."""
        return set(self.study.done(self.name))

    def task(self, recording: str) -> Task:
        name = self.study.recording(recording).name
        for task in self.queue:
            if task.recording == name:
                return task
        raise LabeltoolError(f"{name} is not in {self.name}'s queue; choose a file that is.")

    def start(self, recording: str, warn: Warn = ignore) -> Started:
        """Open the next file or a finished one. Any other would break the alternation."""
        task, following = self.task(recording), self.status().next
        reopened = task.recording in self.done()
        if not reopened and following and task != following:
            raise LabeltoolError(
                f"{task.recording} comes later in {self.name}'s queue, in which Scratch and "
                f"Default alternate; finish {following.recording} first."
            )
        audio, path = self.study.audio_path(task.recording), self.study.labels_path(task)
        if not audio.is_file():
            raise LabeltoolError(
                f"{audio} is missing; wait until the study has synchronised, or restore the file."
            )
        batch = self.study.batch_of(task.recording)
        aids = batch.aids and task.mode == DEFAULT
        if path.exists():
            transcription = self._saved(task, warn)
        elif reopened:
            raise LabeltoolError(
                f"{path} was finished but is missing; wait until the study has synchronised, "
                "or restore the file."
            )
        else:
            transcription = self.study.defaults(task.recording)
            if task.mode != DEFAULT:
                transcription = transcription.scratch()
        if not aids:
            transcription.hints = []
        if not path.exists():
            path.parent.mkdir(parents=True, exist_ok=True)
            storage.save(transcription, path)
        return Started(task, audio, batch.channel, path, transcription, aids, reopened)

    def clock(self, recording: str, time_source: Callable[[], float] = steady_time) -> Clock:
        """Start timing a started file. Call this once it is on the screen."""
        task = self.task(recording)
        return Clock(
            self._folder / "log.jsonl",
            task.recording,
            task.mode,
            idle_seconds=self.study.idle_seconds,
            time_source=time_source,
        )

    def finish(self, recording: str, reason: str = "") -> None:
        """Mark the saved file as done. Raises ``ReasonNeeded`` if it has errors and no reason."""
        task = self.task(recording)
        if not self.study.labels_path(task).exists():
            raise LabeltoolError(f"{self.name} has not opened {task.recording}; label it first.")
        errors = self._errors(task)
        if errors and not reason.strip():
            raise ReasonNeeded(
                f"{task.recording} has {errors} {'error' if errors == 1 else 'errors'} left; "
                "correct what the checker found, or write down why the file cannot pass."
            )
        entry = {"date": records.now(), "reason": reason.strip() if errors else ""}
        self._write_done(self.study.done(self.name) | {task.recording: entry})

    def leave(self, recording: str) -> bool:
        """Call on closing a file without finishing it. Returns whether it counts as done.

        A reopened file that now has errors and no reason goes back to the front of the queue.
        """
        task, done = self.task(recording), self.study.done(self.name)
        entry = done.get(task.recording)
        if entry and not entry["reason"] and self._errors(task):
            del done[task.recording]
            self._write_done(done)
        return task.recording in done

    def _saved(self, task: Task, warn: Warn = ignore) -> Transcription:
        saved = storage.load(self.study.labels_path(task), warn=warn)
        return replace(saved, scheme=self.study.scheme(task.recording))

    def _errors(self, task: Task) -> int:
        return sum(finding.severity == "error" for finding in check(self._saved(task)))

    def _write_done(self, done: dict[str, dict[str, str]]) -> None:
        path = self._folder / "done.json"
        try:
            records.write_record(path, "done", {"labeler": self.name, "recordings": done})
        except OSError as error:
            raise LabeltoolError(
                f"{path} cannot be written ({error.strerror}); reconnect the drive or free some "
                "space, then finish the file again."
            ) from None
