"""What the group meeting looks at (Syrdal et al. 2001, section 2.3.3).

``viewer`` is the labeler who is looking, or None for the lab lead. A labeler is shown nobody
else's work on a recording that is still in their own queue.
"""

from collections import Counter
from dataclasses import dataclass, replace
from pathlib import Path

from labeltool import formats, storage
from labeltool.errors import EXPECTED, LabeltoolError, Warn, ignore
from labeltool.study.folder import Study
from labeltool.tobi.transcription import Transcription


@dataclass(frozen=True, slots=True)
class Comment:
    recording: str
    labeler: str
    time: float
    word: str
    text: str
    labels: Path
    audio: Path


def comments(study: Study, viewer: str | None = None, warn: Warn = ignore) -> list[Comment]:
    """The comments in all saved files, and the reasons for finishing files with errors."""
    hidden = _still_to_label(study, viewer)
    viewer = viewer and study.labeler(viewer)
    done = {name: study.done(name) for name in study.labelers}
    found = []
    for task in study.tasks:
        path = study.labels_path(task)
        if (task.recording in hidden and task.labeler != viewer) or not path.exists():
            continue
        try:
            transcription = formats.read_transcription(path)
        except EXPECTED as error:
            warn(str(error))
            continue
        audio, words = study.audio_path(task.recording), transcription.words
        for point in transcription.comments.items:
            index = words.index_at(point.time)
            word = "" if index is None else words.items[index].label
            if point.label.strip():
                found.append(
                    Comment(
                        task.recording, task.labeler, point.time, word, point.label, path, audio
                    )
                )
        if reason := done[task.labeler].get(task.recording, {}).get("reason"):
            text = f"Finished with errors: {reason}"
            found.append(
                Comment(task.recording, task.labeler, transcription.start, "", text, path, audio)
            )
    return sorted(found, key=lambda comment: (comment.recording, comment.time, comment.labeler))


def comparable(study: Study, viewer: str | None = None) -> list[str]:
    """The recordings that two or more labelers have finished."""
    hidden = _still_to_label(study, viewer)
    counts = Counter(name for labeler in study.labelers for name in study.done(labeler))
    return sorted(name for name in study.recordings if counts[name] > 1 and name not in hidden)


def transcriptions(
    study: Study, recording: str, viewer: str | None = None, warn: Warn = ignore
) -> dict[str, Transcription]:
    """The finished transcriptions of a recording, by labeler."""
    found = study.recording(recording)
    if found.name in _still_to_label(study, viewer):
        raise LabeltoolError(
            f"{viewer} has still to label {found.name}, so the other transcriptions stay "
            "hidden; finish it first."
        )
    scheme = study.scheme(found.name)
    return {
        task.labeler: replace(storage.load(study.labels_path(task), warn=warn), scheme=scheme)
        for task in study.tasks
        if task.recording == found.name and found.name in study.done(task.labeler)
    }


def still_to_label(study: Study, recording: str) -> list[str]:
    """The labelers who should not be in the room while this recording is discussed."""
    name = study.recording(recording).name
    return [labeler for labeler in study.labelers if name in _still_to_label(study, labeler)]


def _still_to_label(study: Study, viewer: str | None) -> set[str]:
    if viewer is None:
        return set()
    return {task.recording for task in study.queue(viewer)} - study.done(viewer).keys()
