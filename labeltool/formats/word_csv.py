"""One row per word, for R and spreadsheets."""

import csv
import io
from collections import defaultdict
from pathlib import Path
from typing import TYPE_CHECKING, Protocol

from labeltool.tobi.by_word import ByWord, WordLabels
from labeltool.tobi.transcription import Transcription
from predictors.files import write_atomic

if TYPE_CHECKING:
    import numpy as np

_COLUMNS = (
    *("file", "index", "word", "start", "end", "duration", "pause_after"),
    *("accent", "accent_time", "edge_tone", "phrase_accent", "boundary_tone", "break_index"),
    *("tones", "f0_mean", "f0_min", "f0_max", "f0_at_accent"),
)
_ACCENT_REACH = 0.02


class Pitch(Protocol):
    """Frame times in seconds, and f0 in hertz with NaN where it is unvoiced."""

    @property
    def times(self) -> "np.ndarray": ...

    @property
    def f0(self) -> "np.ndarray": ...


def safe_cell(text: str) -> str:
    """Text that no spreadsheet takes for a formula: ``-?`` becomes ``'-?``."""
    risky = text[:1] in ("\t", "\r", "\n") or text.lstrip()[:1] in tuple("=+-@＝＋－＠")
    return "'" + text if risky else text


def write_word_csv(
    transcription: Transcription, path: str | Path, pitch: Pitch | None = None
) -> None:
    """The ``file`` column holds the table's own stem. Raises ``OSError``."""
    write_atomic(path, word_csv_bytes(transcription, Path(path).stem, pitch))


def word_csv_bytes(transcription: Transcription, name: str, pitch: Pitch | None = None) -> bytes:
    view = ByWord(transcription)
    tones = defaultdict(list)
    for point in transcription.tones.items:
        tones[view.owner("tones", point)].append(point.label.strip())
    out = io.StringIO()
    table = csv.DictWriter(out, _COLUMNS, lineterminator="\n")
    table.writeheader()
    for index, word in enumerate(view.words):
        labels = view[index]
        following = view.words[index + 1 : index + 2]
        texts = {
            "file": name,
            "word": word.label,
            "accent": " ".join(view.scheme.tone(point.label).accent for point in labels.accents),
            "edge_tone": labels.edge_tone,
            "phrase_accent": labels.phrase_accent,
            "boundary_tone": labels.boundary_tone,
            "break_index": labels.break_index,
            "tones": " ".join(tones[index]),
        }
        seconds = {"start": word.start, "end": word.end, "duration": word.end - word.start}
        if following:
            seconds["pause_after"] = following[0].start - word.end
        if labels.accents:
            seconds["accent_time"] = labels.accents[0].time
        table.writerow(
            {"index": str(index + 1)}
            | {key: safe_cell(" ".join(text.split())) for key, text in texts.items()}
            | {key: f"{time:.6f}" for key, time in seconds.items()}
            | {key: f"{hertz:.1f}" for key, hertz in _f0(labels, pitch).items()}
        )
    return out.getvalue().encode("utf-8", "replace")


def _f0(labels: WordLabels, pitch: Pitch | None) -> dict[str, float]:
    if pitch is None:
        return {}
    found = {}
    _, f0 = _voiced(pitch, labels.word.start, labels.word.end)
    if len(f0):
        found = {"f0_mean": f0.mean(), "f0_min": f0.min(), "f0_max": f0.max()}
    for accent in labels.accents[:1]:
        times, f0 = _voiced(pitch, accent.time - _ACCENT_REACH, accent.time + _ACCENT_REACH)
        if len(f0):
            found["f0_at_accent"] = f0[abs(times - accent.time).argmin()]
    return found


def _voiced(pitch: Pitch, start: float, end: float) -> tuple["np.ndarray", "np.ndarray"]:
    frames = slice(*pitch.times.searchsorted([start, end]))
    voiced = pitch.f0[frames] > 0
    return pitch.times[frames][voiced], pitch.f0[frames][voiced]
