"""The text's and the audio's cues together, as each of the model's choices needs them."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass

from labeltool.speech.audio import Audio
from labeltool.speech.listening.cues import Cues, Measures, log_odds
from labeltool.speech.listening.recording import Fault, measure_recording
from labeltool.speech.listening.types import Prior
from labeltool.tobi.tiers import Interval


class Sound:
    """All that is taken from the audio. It does not depend on the text's opinion or on a model."""

    def __init__(
        self, audio: Audio, words: Sequence[Interval], syllables: Sequence[Interval]
    ) -> None:
        contour, faults = measure_recording(audio, words)
        self.measures = Measures(contour, words, syllables)
        self.causes = [_cause(faults, word.middle) for word in words]
        """Why each word cannot be listened to, or an empty string."""
        self.cues = [
            self.measures.prominence(index) | self.measures.juncture(index)
            for index in range(len(words))
        ]


def _cause(faults: Sequence[Fault], time: float) -> str:
    index = bisect_right(faults, time, key=lambda fault: fault.start) - 1
    return faults[index].cause if index >= 0 and time <= faults[index].end else ""


@dataclass(frozen=True, slots=True)
class Evidence:
    sound: Sound
    priors: Sequence[Prior]

    def word(self, index: int) -> Cues:
        """For the choices of accent or none, and of the break."""
        prior = self.priors[index]
        return self.sound.cues[index] | {
            "text_accent": log_odds(prior.accent),
            "text_break": log_odds(prior.phrase_break),
            "clitic": float(prior.clitic),
            "sentence_end": float(prior.sentence_end),
            "question": float(prior.sentence_end and prior.kind == "yes-no"),
        }

    def accent(self, index: int, previous: int | None, end: int | None) -> Cues:
        """For an accent's type. ``end`` is the phrase's last word, if no accent follows this."""
        cues = self.word(index) | self.sound.measures.accent_shape(index, previous, end)
        cues["in_question"] = float(self.priors[index].kind == "yes-no")
        if "height" in cues:
            cues["low_then_rise"] = min(-2 * cues["height"], cues["later_rise"])
        return cues

    def edge(self, index: int, first: int, nucleus: int) -> Cues:
        """For the tones that end a phrase, given its first word and its last accented one."""
        return self.word(index) | self.sound.measures.ending(index, first, nucleus)
