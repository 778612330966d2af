"""What the sound says about each word: f0, intensity and the stressed vowel, cached by file."""

import math
from collections.abc import Sequence
from functools import cache as once
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from labeltool import formats
from labeltool.corpus import voices
from labeltool.corpus.pitch import channel_of, speaker_track, tracking_for
from labeltool.corpus.pitch_options import PitchOptions, ranges_in_settings, stored_options
from labeltool.corpus.rows import ReadOptions, Reporter, Source, Word, words_from
from labeltool.corpus.sources import guarded
from labeltool.corpus.words import completed, load, reading_key, word_rows
from labeltool.errors import Warn, ignore
from labeltool.speech import intensity
from labeltool.speech.audio import Audio, open_audio
from labeltool.speech.pitch import TIME_STEP, PitchTrack, semitones
from labeltool.speech.vowels import Vowel, stressed_vowel_in
from labeltool.storage import cache
from labeltool.tobi.tiers import Interval
from labeltool.tobi.transcription import Transcription

MEASURES = (
    *("f0_mean", "f0_min", "f0_max", "f0_at_accent", "f0_min_time", "f0_max_time"),
    *("intensity_mean", "intensity_max"),
)
"""In hertz, seconds and decibels."""
_KIND = "measures 1"
_ACCENT_REACH = 0.02
_LONGEST_GAP = 0.25  # seconds without voice that a contour is drawn across


class Contour(NamedTuple):
    """One speaker's f0 in one recording."""

    track: PitchTrack
    """Its voiced frames."""
    median: float
    """The speaker's, over all their files, in hertz."""
    span: float
    """The semitones between the speaker's low and high tones."""

    def hertz_at(self, times: np.ndarray, reach: float = _LONGEST_GAP) -> np.ndarray:
        """Straight in semitones across a gap of up to ``reach`` seconds; NaN in longer ones."""
        known = self.track.between(times[0] - reach, times[-1] + reach)
        if not len(known.times):
            return np.full(len(times), np.nan)
        fenced = np.concatenate([[-np.inf], known.times, [np.inf]])
        after = np.searchsorted(fenced, times)
        since, until = times - fenced[after - 1], fenced[after] - times
        is_near = (since + until <= reach) | (np.minimum(since, until) <= TIME_STEP)
        return np.where(is_near, np.exp(np.interp(times, known.times, np.log(known.f0))), np.nan)

    def semitones_at(self, times: np.ndarray, reach: float = _LONGEST_GAP) -> np.ndarray:
        return semitones(self.hertz_at(times, reach), self.median)


class Measured(NamedTuple):
    word: Word
    values: dict[str, float]
    """By the names in ``MEASURES``; NaN where there is nothing to measure."""
    vowel: Vowel
    contour: Contour


def measure_words(
    transcription: Transcription,
    source: Source,
    options: ReadOptions | None = None,
    warn: Warn = ignore,
) -> list[Measured]:
    """For labels that need not be saved."""
    options = options or ReadOptions()
    audio = recording_of(source, options)
    return _unpacked(source, _measure(transcription, audio, options, None, warn))


def recording_of(source: Source, options: ReadOptions) -> Audio | None:
    return open_audio(source.audio, options.channel) if source.audio else None


def read_measures(
    sources: Sequence[Source], options: ReadOptions, reporter: Reporter
) -> list[list[Measured]]:
    """Each readable file's words. A file without a recording has its labels and no measures."""
    of_corpus = once(PitchOptions.of_folder)
    ranges, jobs = ranges_in_settings(), []
    for source in sources:
        stored = PitchOptions()
        key: list[Any] = [reading_key(options), options.channel]
        if source.audio:
            stored = stored_options(source.audio, of_corpus(source.audio.parent), ranges)
            chosen = options.pitch.over(stored)
            key += [options.pitch, stored, _voices(source.audio, chosen)]
        jobs.append((source, options, stored, key))
    known = [cache.peek(_KIND, _files(source), key) for source, _, _, key in jobs]
    results = completed(known, _read, jobs, options, reporter)
    if silent := [source.labels for source in sources if not source.audio]:
        more = f" and {len(silent) - 1} more have" if len(silent) > 1 else " has"
        reporter.warn(f"{silent[0]}{more} no recording beside, so f0 is left empty; give --audio.")
    return [
        _unpacked(source, result)
        for source, result in zip(sources, results, strict=True)
        if reporter.is_sound(source, result)
    ]


def _voices(audio: Path, options: PitchOptions) -> list[Any]:
    """What a file's measures owe to the other recordings of its folder."""
    folder = voices.voices_in(audio.parent, options.speaker_from or "auto")
    if folder.rule == "file":
        return []
    names = voices.VOICE_NAMES if folder.rule == "voice" else [folder.speaker(audio)]
    return [(name, repr(folder.voice(name))) for name in names]


def _files(source: Source) -> list[Path | None]:
    return [*cache.with_notes(source.labels), source.audio]


def _read(job: tuple[Source, ReadOptions, PitchOptions, Any]) -> dict[str, Any]:
    source, options, stored, key = job

    def work(warn: Warn) -> dict[str, Any]:
        audio = recording_of(source, options)
        labels = load(source, options, warn, audio.duration if audio else None)
        return _measure(labels, audio, options, stored, warn)

    return cache.cached(_KIND, _files(source), lambda: guarded(work), key)


def _measure(
    transcription: Transcription,
    audio: Audio | None,
    options: ReadOptions,
    stored: PitchOptions | None,
    warn: Warn,
) -> dict[str, Any]:
    """As data for the cache."""
    rows = word_rows(transcription)
    if audio and audio.duration < max((row[4] for row in rows), default=0):
        warn(
            f"{audio.path} ends before the last word starts; check that it is the right recording."
        )
    words = words_from(Source(Path(), None, ""), rows)
    values, vowels, contours, name = [], [], [], ""
    for number, part in enumerate(transcription.by_speaker()):
        track, decibels, voice = PitchTrack(np.zeros(0), np.zeros(0)), np.zeros(0), (math.nan,) * 2
        if audio and part.words.items:
            tracking = tracking_for(audio, part, options.pitch, stored)
            track = speaker_track(audio, part, tracking)
            decibels = intensity.track(channel_of(part.speaker, audio))[1]
            voice = (tracking.median, 12 * math.log2(tracking.high / tracking.low))
            name = name if part.speaker.name else tracking.speaker
        contours.append((float(track.times[:1].sum()), track.f0.astype(np.float32), *voice))
        phones, voiced = formats.find_phones(part, options.tiers), track.voiced()
        for word in (word for word in words if word.part == number):
            values.append(_values(word, voiced, decibels))
            span = Interval(word.start, word.end, word.word)
            vowels.append(stressed_vowel_in(span, part.syllables, phones, decibels))
    return {
        "words": rows,
        "values": values,
        "vowels": vowels,
        "contours": contours,
        "speaker": name,
    }


def _values(word: Word, voiced: PitchTrack, decibels: np.ndarray) -> list[float]:
    found = dict.fromkeys(MEASURES, math.nan)
    own = voiced.between(word.start, word.end)
    if len(own.f0):
        low, high = own.f0.argmin(), own.f0.argmax()
        found.update(f0_mean=own.f0.sum() / len(own.f0), f0_min=own.f0[low], f0_max=own.f0[high])
        found.update(f0_min_time=own.times[low], f0_max_time=own.times[high])
    if word.accent_time is not None:
        near = voiced.between(word.accent_time - _ACCENT_REACH, word.accent_time + _ACCENT_REACH)
        if len(near.f0):
            found["f0_at_accent"] = near.f0[abs(near.times - word.accent_time).argmin()]
    level = decibels[max(0, round(word.start / TIME_STEP)) : max(0, round(word.end / TIME_STEP))]
    if len(level):
        found["intensity_mean"] = 10 * math.log10((10 ** (level / 10)).sum() / len(level))
        found["intensity_max"] = level.max()
    return [float(value) for value in found.values()]


def _unpacked(source: Source, data: dict[str, Any]) -> list[Measured]:
    contours = [
        Contour(PitchTrack(first + np.arange(len(f0)) * TIME_STEP, f0).voiced(), median, span)
        for first, f0, median, span in data["contours"]
    ]
    words = words_from(source, data["words"], data["speaker"])
    return [
        Measured(word, dict(zip(MEASURES, values, strict=True)), Vowel(*vowel), contours[word.part])
        for word, values, vowel in zip(words, data["values"], data["vowels"], strict=True)
    ]
