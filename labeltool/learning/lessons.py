"""Finished files made ready to learn from, and shared out between training and scoring."""

import hashlib
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

from labeltool import prefill
from labeltool.errors import LabeltoolError, Progress, Warn
from labeltool.learning.sources import Labelled, first_of
from labeltool.learning.targets import Target, read_targets
from labeltool.speech.audio import open_audio
from labeltool.speech.listening.evidence import Sound
from predictors.document import Document
from predictors.text import analyse

ASIDE_SHARE = 0.25
_KEY_SECONDS = 60


@dataclass(frozen=True, slots=True)
class Lesson:
    source: Labelled
    key: str
    """The same for every copy and every transcription of one recording."""
    document: Document
    targets: list[Target]
    sound: Sound


def labelled_document(item: Labelled, targets: Sequence[Target], lang: str) -> Document:
    """The text as ``prefill`` sees it, with the labeler's accents and breaks."""
    document = prefill.text_document(item.transcription, prefill.Settings(lang=lang))
    document.name = item.name
    for word, target in zip(document.words, targets, strict=True):
        word.accent = None if target.accented is None else int(target.accented)
        word.break_index = (
            1 if target.level is None and target.ends_phrase is False else target.level
        )
    return document


def prepare(items: Sequence[Labelled], progress: Progress, warn: Warn) -> Iterator[Lesson]:
    """A file without usable audio is left out, with a warning."""
    if mute := [item.path for item in items if item.audio is None]:
        warn(f"Left out {first_of(mute)}, with no recording; put the sound beside the labels.")
    for number, item in enumerate(items):
        progress(number / len(items), "Listening to the finished files")
        if item.audio is None:
            continue
        words, syllables = item.transcription.words.items, item.transcription.syllables.items
        try:
            audio = open_audio(item.audio, item.channel)
            if not syllables:
                syllables = prefill.prefill(
                    item.audio, words=item.path, tiers=item.tiers, channel=item.channel
                ).syllables.items
            sound = Sound(audio, words, syllables)
            start = audio.read(0, _KEY_SECONDS * audio.rate).tobytes()
        except LabeltoolError as error:
            warn(f"Left out {error}")
            continue
        if all(sound.causes):
            warn(f"{item.audio}: the audio is {sound.causes[0]}, so only its text is learned from.")
        key = hashlib.sha256(b"%d " % audio.frames + start).hexdigest()[:12]
        targets = read_targets(item.transcription, "en")
        document = labelled_document(item, targets, "en")
        analyse(document, parse=True)
        yield Lesson(item, key, document, targets, sound)


def keys_to_keep_aside(lessons: Sequence[Lesson], seen: Collection[str]) -> set[str]:
    """About a quarter of the recordings, none of which the old model was trained on.

    The keys are hashes, so their order is a shuffle that is the same on every run.
    """
    keys = sorted({lesson.key for lesson in lessons})
    unseen = [key for key in keys if key not in seen]
    return set(unseen[: max(1, round(ASIDE_SHARE * len(keys)))])
