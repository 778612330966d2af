"""Pre-filling many recordings. One bad file stops no other, and a second run does what is left."""

import os
import signal
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from labeltool import formats, storage
from labeltool.errors import LabeltoolError, Progress, ignore
from labeltool.prefill import Settings
from labeltool.speech.audio import AUDIO_SUFFIXES, audio_files

_MOST_WORKERS = 60  # Windows can wait on no more

Status = Literal["written", "present", "kept", "failed"]
"""``present`` is a file of untouched defaults from an earlier run; ``kept`` is a person's."""


@dataclass(frozen=True, slots=True)
class Outcome:
    audio: Path
    status: Status
    message: str = ""
    warnings: list[str] = field(default_factory=list)


@dataclass(frozen=True, slots=True)
class Batch:
    folder: Path
    settings: Settings
    words: Path | None = None
    text: Path | None = None
    tiers: Mapping[str, str] | None = None
    channel: int | None = None
    force: bool = False
    """Replace any earlier output, and the tones and breaks of the input."""
    refresh: bool = False
    """Replace earlier output that nobody has edited."""

    def target(self, audio: Path) -> Path:
        return self.folder / f"{audio.stem}.TextGrid"

    def run(
        self, recordings: Sequence[Path], jobs: int = 1, progress: Progress = ignore
    ) -> Iterator[Outcome]:
        """One outcome for each recording, as they finish. Raises only if the settings are bad."""
        owners: dict[str, Path] = {}
        waiting = []
        for audio in recordings:
            owner = owners.setdefault(audio.stem.casefold(), audio)
            if outcome := self._without_work(audio, owner):
                yield outcome
            else:
                waiting.append(audio)
        if min(jobs, len(waiting)) > 1:
            yield from self._in_parallel(waiting, min(jobs, len(waiting)))
        else:
            yield from (self.fill(audio, progress) for audio in waiting)

    def _without_work(self, audio: Path, owner: Path) -> Outcome | None:
        target = self.target(audio)
        if owner != audio:
            clash = f"{audio}: {owner} is also written to {target}"
            return Outcome(audio, "failed", f"{clash}; rename one or give it another folder.")
        if self.force or not (audio.exists() and target.is_file() and target.stat().st_size):
            return None
        if not storage.is_untouched(target):
            message = f"{target} may hold a person's work and was kept; --force replaces it."
            return Outcome(audio, "kept", warnings=[message])
        return None if self.refresh else Outcome(audio, "present")

    def fill(self, audio: Path, progress: Progress = ignore) -> Outcome:
        self.settings.pipeline()
        self.settings.label_scheme()
        warnings: list[str] = []
        try:
            self._write(audio, progress, warnings)
        except LabeltoolError as error:
            return Outcome(audio, "failed", str(error), warnings)
        except OSError as error:
            cause = f"{error.filename or audio}: {error.strerror or error}"
            return Outcome(audio, "failed", f"{cause}; check the path and its permissions.")
        except Exception as error:  # A fault of ours on one file must not cost the others.
            cause = f"{audio}: unexpected {type(error).__name__} ({error})"
            return Outcome(audio, "failed", f"{cause}; please report it with this file.")
        return Outcome(audio, "written", warnings=warnings)

    def _write(self, audio: Path, progress: Progress, warnings: list[str]) -> None:
        from labeltool.prefill import prefill  # Late, so that workers are started sooner.

        target = self.target(audio)
        source = self.words or formats.labels_beside(audio)
        result = prefill(
            audio,
            self.settings,
            words=source,
            text=self.text,
            tiers=self.tiers,
            channel=self.channel,
            replace=self.force or (source is not None and storage.is_untouched(source)),
            progress=progress,
            warn=warnings.append,
        )
        if any(p.label and not p.default for p in (*result.tones.items, *result.breaks.items)):
            warnings.append(
                f"{source} has tones or breaks already, which were kept; --force puts defaults "
                "in their place."
            )
        self.folder.mkdir(parents=True, exist_ok=True)
        if backup := storage.save(result, target):
            warnings.append(f"The earlier {target} was kept as {backup.name}.")

    def _in_parallel(self, recordings: list[Path], jobs: int) -> Iterator[Outcome]:
        from concurrent.futures import ProcessPoolExecutor, as_completed
        from concurrent.futures.process import BrokenProcessPool
        from multiprocessing import get_context

        pool = ProcessPoolExecutor(
            min(jobs, os.cpu_count() or 1, _MOST_WORKERS),
            get_context("spawn"),
            initializer=signal.signal,  # Ctrl+C ends a worker without a traceback.
            initargs=(signal.SIGINT, signal.SIG_DFL),
        )
        try:
            futures = {pool.submit(self.fill, audio): audio for audio in recordings}
            for future in as_completed(futures):
                try:
                    yield future.result()
                except BrokenProcessPool:
                    cause = f"{futures[future]}: a worker was stopped, perhaps for lack of memory"
                    yield Outcome(futures[future], "failed", f"{cause}; run again with fewer jobs.")
        finally:
            pool.shutdown(cancel_futures=True)


def find_recordings(paths: Sequence[Path]) -> list[Path]:
    """Each recording once. Of one folder's copies in several formats, the lossless one is taken."""
    found: dict[Path, Path] = {}
    for path in paths:
        recordings = [path]
        if path.is_dir():
            best: dict[str, Path] = {}
            for audio in sorted(audio_files(path), key=_quality):
                best.setdefault(audio.stem, audio)
            if not best:
                raise LabeltoolError(
                    f"{path}: there are no recordings in it; name the folder that holds them."
                )
            recordings = sorted(best.values())
        for audio in recordings:
            found.setdefault(audio.absolute(), audio)
    return list(found.values())


def _quality(audio: Path) -> int:
    return AUDIO_SUFFIXES.index(audio.suffix.lower())
