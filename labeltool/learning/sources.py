"""A lab's finished files, from studies and from folders of label files."""

import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from labeltool import formats, storage
from labeltool.errors import LabeltoolError, Warn, ignore
from labeltool.speech.audio import audio_files
from labeltool.study import DEFAULT, Study, is_study
from labeltool.tobi.transcription import Transcription

Tiers = Mapping[str, str] | None


@dataclass(frozen=True, slots=True)
class Labelled:
    """One finished transcription. A recording that several people labelled has several."""

    name: str
    path: Path
    transcription: Transcription
    audio: Path | None
    channel: int | None = None
    tiers: Tiers = None
    from_defaults: bool = False


class _NoLabels(LabeltoolError):
    """Usual in a folder of work in progress, so such files are reported together."""


def first_of(paths: Sequence[Path]) -> str:
    return f"{paths[0]}" + f" and {len(paths) - 1} more" * (len(paths) > 1)


def is_labelled_folder(path: Path | str) -> bool:
    """Whether this is a study, or a folder with label files in it or below it."""
    path = Path(path)
    return is_study(path) or (path.is_dir() and any(map(formats.label_files, _folders(path))))


def read_labelled(paths: Sequence[Path], lang: str, tiers: Tiers, warn: Warn) -> list[Labelled]:
    """Studies, folders and single label files. A bad file among others is left out, with a word."""
    found: dict[Path, Labelled] = {}
    for path in paths:
        if path.is_file():
            own = [_beside_audio(path, _recordings(path.parent), tiers, warn)]
        elif not is_labelled_folder(path):
            cause = "holds no label files" if path.exists() else "does not exist"
            raise LabeltoolError(f"{path} {cause}; name a study or a folder of TextGrids.")
        elif not (own := list(_from_folder(path, lang, tiers, warn))):
            raise LabeltoolError(
                f"{path} has no finished file with tones or breaks; finish some files first."
            )
        found |= {item.path.resolve(): item for item in own}
    return list(found.values())


def _folders(root: Path) -> Iterator[Path]:
    """A study's own folders are not entered, as they hold defaults and unfinished work."""
    yield root
    if not is_study(root):
        for child in sorted(root.iterdir()):
            if child.is_dir() and not child.is_symlink() and not child.name.startswith("."):
                yield from _folders(child)


def _from_folder(root: Path, lang: str, tiers: Tiers, warn: Warn) -> Iterator[Labelled]:
    unlabelled: list[Path] = []
    for folder in _folders(root):
        if is_study(folder):
            yield from _from_study(Study.open(folder), lang, warn)
            continue
        recordings = _recordings(folder)
        for path in formats.label_files(folder):
            try:
                if storage.is_untouched(path):
                    unlabelled.append(path)
                else:
                    yield _beside_audio(path, recordings, tiers, warn)
            except _NoLabels:
                unlabelled.append(path)
            except LabeltoolError as error:
                warn(f"Left out {error}")
    if unlabelled:
        warn(f"Left out {first_of(unlabelled)}, with no labels or only unchecked defaults.")


def _from_study(study: Study, lang: str, warn: Warn) -> Iterator[Labelled]:
    """A consensus stands in for the transcriptions that it merges."""
    if study.settings.lang != lang:
        raise LabeltoolError(
            f"{study.folder} is a study in the language '{study.settings.lang}', not '{lang}'; "
            f"give --lang {study.settings.lang} and name a method with --breaks."
        )
    for item in study.finished():
        consensus = study.consensus_path(item.recording)
        path = consensus if consensus.is_file() else item.labels
        try:
            transcription = replace(_read(path, None, warn), scheme=study.scheme(item.recording))
            transcription.text = transcription.text or storage.load(item.defaults).text
        except LabeltoolError as error:
            warn(f"Left out {error}")
            continue
        name, corrected = f"{study.name}/{item.recording}", item.mode == DEFAULT
        yield Labelled(name, path, transcription, item.audio, item.channel, None, corrected)


def _recordings(folder: Path) -> dict[str, Path]:
    return {_stem(path): path for path in reversed(audio_files(folder))}


def _stem(path: Path) -> str:
    return unicodedata.normalize("NFC", path.stem)


def _beside_audio(path: Path, recordings: Mapping[str, Path], tiers: Tiers, warn: Warn) -> Labelled:
    transcription = _read(path, tiers, warn)
    if not transcription.text and (transcript := formats.transcript_beside(path)):
        transcription.text = formats.read_transcript(transcript, ignore)
    name, audio = f"{path.resolve().parent.name}/{path.stem}", recordings.get(_stem(path))
    return Labelled(name, path, transcription, audio, None, tiers, bool(transcription.hints))


def _read(path: Path, tiers: Tiers, warn: Warn) -> Transcription:
    transcription = storage.load(path, tiers, warn)
    if not (transcription.words.items and transcription.has_labels):
        raise _NoLabels(f"{path}: it has no words with tones or breaks; label it first.")
    return transcription
