"""Bringing recordings into a study: finding them, copying them and freezing their defaults."""

import shutil
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from labeltool import formats, storage
from labeltool.errors import LabeltoolError, Warn
from labeltool.study import records
from labeltool.study.folder import COPIED, defaults_path
from labeltool.study.records import Recording
from labeltool.tobi.tiers import PointTier
from labeltool.tobi.transcription import Transcription

if TYPE_CHECKING:
    from labeltool.prefill import Settings


@dataclass(frozen=True, slots=True)
class Candidate:
    source: Path
    name: str
    corpus: str
    sha256: str


@dataclass(frozen=True, slots=True)
class Freezer:
    """Copies one recording into the study and writes its defaults."""

    folder: Path
    batch: str
    settings: "Settings"
    tiers: Mapping[str, str] | None
    channel: int | None

    def __call__(self, candidate: Candidate) -> tuple[Recording | str, list[str]]:
        """The recording, or the sentence that says why it failed, and the warnings."""
        from labeltool.prefill import prefill
        from labeltool.speech.audio import open_audio

        warnings: list[str] = []
        try:
            seconds = open_audio(candidate.source, self.channel).duration
            transcription = prefill(
                candidate.source,
                self.settings,
                tiers=self.tiers,
                channel=self.channel,
                replace=True,
                warn=warnings.append,
            )
        except LabeltoolError as error:
            return str(error), warnings
        except OSError as error:
            return _unreadable(Path(error.filename or candidate.source), error), warnings
        if not transcription.words.items:
            return f"{candidate.source} has no words to label; check its words file.", warnings
        audio = f"recordings/{candidate.name}{candidate.source.suffix.lower()}"
        copy, defaults = self.folder / audio, defaults_path(self.folder, candidate.name)
        for path in (copy, defaults):
            path.parent.mkdir(parents=True, exist_ok=True)
            path.unlink(missing_ok=True)  # Left by an attempt that was cancelled.
        shutil.copyfile(candidate.source, copy)
        if Path(transcription.scheme).is_absolute():
            transcription.scheme = f"{COPIED['scheme']}/{Path(transcription.scheme).name}"
        storage.save(self._without_earlier_labels(transcription), defaults)
        recording = Recording(
            name=candidate.name,
            corpus=candidate.corpus,
            batch=self.batch,
            audio=audio,
            seconds=round(seconds, 6),
            scheme=transcription.scheme,
            audio_sha256=candidate.sha256,
            defaults_sha256=records.text_digest(defaults),
        )
        return recording, warnings

    def _without_earlier_labels(self, transcription: Transcription) -> Transcription:
        """Any tier but words, syllables and phones could give an earlier analysis away."""
        phones = formats.find_phones(transcription, self.tiers)
        return replace(
            transcription,
            misc=PointTier("misc"),
            comments=PointTier("comments"),
            others=[phones] if phones else [],
        )


def find_candidates(
    sources: Sequence[Path],
    corpus: str | None,
    present: Sequence[Recording],
    failed: list[str],
    warn: Warn,
) -> list[Candidate]:
    """The recordings that are new to the study. A second copy could be met in the other mode."""
    known = {recording.audio_sha256: recording.name for recording in present}
    taken = {recording.name.casefold() for recording in present}
    corpora = [recording.corpus for recording in present]
    stems: dict[Path, Path] = {}
    candidates: list[Candidate] = []
    repeats = []
    for path in _audio_paths(sources):
        try:
            digest = records.file_digest(path)
        except OSError as error:
            failed.append(_unreadable(path, error))
            continue
        twin = stems.setdefault(path.resolve().with_suffix(""), path)
        if digest in known:
            repeats.append(f"{path} is the same sound as {known[digest]}")
        elif twin != path:
            warn(f"{path} was left out because {twin.name} has the same name and words.")
        else:
            group = _corpus_name(corpus or path.absolute().parent.resolve().name, corpora)
            base = name = f"{records.file_name(group)}/{records.file_name(path.stem)}"
            number = 1
            while name.casefold() in taken:
                number += 1
                name = f"{base}-{number}"
            taken.add(name.casefold())
            known[digest] = name
            candidates.append(Candidate(path, name, group, digest))
    if repeats:
        more = f", as were {len(repeats) - 1} more repeats" if len(repeats) > 1 else ""
        warn(f"{repeats[0]} and was left out{more}.")
    return candidates


def _audio_paths(sources: Sequence[Path]) -> Iterator[Path]:
    """A folder that holds only folders of recordings stands for them."""
    from labeltool.batch import find_recordings
    from labeltool.speech.audio import audio_files

    for source in map(Path, sources):
        if not source.exists():
            raise LabeltoolError(f"{source} does not exist; check the name of the folder.")
        below = []
        if source.is_dir() and not audio_files(source):
            folders = (path for path in sorted(source.glob("[!.]*")) if path.is_dir())
            below = [folder for folder in folders if audio_files(folder)]
        yield from find_recordings(below or [source])


def _corpus_name(name: str, corpora: list[str]) -> str:
    name = name.strip() or "corpus"
    if name.casefold() == records.ALL_CORPORA:
        name += "-files"
    known = records.known_as(name, corpora)
    if known is None:
        corpora.append(name)
    return known or name


def _unreadable(path: Path, error: OSError) -> str:
    return f"{path} cannot be read ({error.strerror}); check the file and its permissions."
