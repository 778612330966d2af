"""Scores of default labels against finished ones, and the verdict on a new model."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from labeltool.learning.targets import Target
from labeltool.tobi.transcription import Reading
from predictors.columns import columns

MEASURES = ("accent or none", "accent type", "phrase end or none", "break index", "edge tone")
CHANCE = 0.05


@dataclass(frozen=True, slots=True)
class Scores:
    counts: Mapping[str, tuple[int, int]]
    """For each of ``MEASURES``: how many were right, and of how many."""
    errors: tuple[int, ...]
    """For each word: how many of its accent, break index and edge tone need correcting."""

    @property
    def corrections(self) -> int:
        return sum(self.errors)


def score(readings: Sequence[Reading], targets: Sequence[Target]) -> Scores:
    """Types are scored wherever the labeler has such a tone, so a missed tone is a wrong type."""
    counts = dict.fromkeys(MEASURES, (0, 0))
    errors = []
    for reading, target in zip(readings, targets, strict=True):
        pairs = (
            (target.accented, bool(reading.accent)),
            (target.accent or None, reading.accent),
            (target.ends_phrase, reading.break_index in ("3", "4")),
            (None if target.level is None else str(target.level), reading.break_index),
            (target.edge_tone or None, reading.edge_tone),
        )
        wrong = []
        for measure, (wanted, given) in zip(MEASURES, pairs, strict=True):
            wrong.append(wanted is not None and wanted != given)
            if wanted is not None:
                counts[measure] = (counts[measure][0] + (wanted == given), counts[measure][1] + 1)
        stray_tone = target.edge_tone == "" and reading.edge_tone != ""
        errors.append(any(wrong[:2]) + any(wrong[2:4]) + (wrong[4] or stray_tone))
    return Scores(counts, tuple(errors))


@dataclass(frozen=True, slots=True)
class Comparison:
    """The old and the new model on recordings that neither was fitted to."""

    model: Path
    old_text: Scores
    old_listening: Scores
    new_text: Scores
    new_listening: Scores
    trained_on: tuple[str, ...]
    kept_aside: tuple[str, ...]
    from_defaults: int
    """How many of the files kept aside were made by correcting defaults."""

    @property
    def old(self) -> Scores:
        """The old model at its best, listening or not."""
        return min(self.old_listening, self.old_text, key=lambda scores: scores.corrections)

    @property
    def new(self) -> Scores:
        return min(self.new_listening, self.new_text, key=lambda scores: scores.corrections)

    @property
    def recommended(self) -> bool:
        return self.new.corrections < self.old.corrections

    def summary(self) -> str:
        """A table for a fixed-width font, and the verdict in words."""
        models = {
            "old, text": self.old_text,
            "old, listening": self.old_listening,
            "new, text": self.new_text,
            "new, listening": self.new_listening,
        }
        rows = [["", *models]]
        for measure in MEASURES:
            if total := self.new.counts[measure][1]:
                shares = (f"{s.counts[measure][0] / total:.1%}" for s in models.values())
                rows.append([f"{measure} ({total})", *shares])
        rows.append(["labels to correct", *(str(s.corrections) for s in models.values())])
        heading = (
            f"Trained on {_recordings(self.trained_on)}; scored on "
            f"{_recordings(self.kept_aside)} kept aside ({len(self.new.errors)} words)."
        )
        return "\n".join([heading, "", columns(rows), "", *self._verdict()])

    def _verdict(self) -> list[str]:
        new, old = self.new.corrections, self.old.corrections
        if not self.recommended:
            lines = [
                f"Keep the old model: the new one needs {new} corrections against {old}. "
                f"It is in {self.model} all the same; train again when more files are finished."
            ]
            if self.from_defaults:
                lines.append(
                    f"{self.from_defaults} of the files kept aside began as defaults, "
                    "which favours the old model."
                )
            return lines
        listen = "--listen " * (self.new is self.new_listening)
        lines = [
            f"The new model is recommended: it needs {new} corrections against {old}.",
            f'Use it with {listen}--model "{self.model}" in "labeltool prefill", or in '
            '"labeltool study add" for the next batch.',
        ]
        if self._could_be_chance():
            lines.insert(1, "With so few words, that difference could be chance.")
        return lines

    def _could_be_chance(self) -> bool:
        """A sign test over the words on which the two differ."""
        from scipy.stats import binomtest

        gains = [a - b for a, b in zip(self.old.errors, self.new.errors, strict=True) if a != b]
        return bool(binomtest(sum(gain > 0 for gain in gains), len(gains)).pvalue > CHANCE)


def _recordings(names: Sequence[str]) -> str:
    return f"{len(names)} recording{'s' * (len(names) != 1)}"
