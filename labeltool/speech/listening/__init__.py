"""Default labels from the audio as well as the text.

Syrdal et al. 2001 predicted their defaults from text alone. Here the text's probabilities are
weighed against pauses, lengthening, loudness and f0, which also tell the types of the tones.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from labeltool.errors import Warn, ignore
from labeltool.speech.audio import Audio
from labeltool.speech.listening.decide import decide
from labeltool.speech.listening.evidence import Evidence, Sound
from labeltool.speech.listening.model import model_from_data, shipped_model
from labeltool.speech.listening.types import Heard, Prior
from labeltool.tobi.tiers import Interval

__all__ = ["Heard", "Prior", "listen"]

_FAULTS = {
    "silent": ("silent", "check the channel and the word times"),
    "whispered": ("whispered or too noisy to show f0", "check its tones by ear"),
    "clipped": ("clipped", "use a copy recorded at a lower level if there is one"),
}


def listen(
    audio: Audio,
    words: Sequence[Interval],
    syllables: Sequence[Interval],
    priors: Sequence[Prior],
    *,
    model: Mapping[str, Any] | None = None,
    clitics: bool = True,
    warn: Warn = ignore,
) -> list[Heard] | None:
    """Grammatical MAE-ToBI labels for each English word. ``syllables`` may be empty.

    ``model`` is the listening part of a lab's model. Returns None, after a warning, if the audio
    is silent, whispered or clipped. If only a part of it is, that part is labelled from the text.
    """
    if len(priors) != len(words):
        raise ValueError("listen needs one prior for each word")
    choices = shipped_model() if model is None else model_from_data(model)
    if not words:
        return []
    sound = Sound(audio, words, syllables)
    causes = Counter(filter(None, sound.causes))
    if causes.total() == len(words) or not sound.measures.contour.periodic.any():
        state, remedy = _FAULTS[max(causes, key=causes.__getitem__, default="silent")]
        warn(f"{audio.path}: the audio is {state}, so the defaults come from the text; {remedy}.")
        return None
    for cause, count in causes.items():
        state, remedy = _FAULTS[cause]
        start = words[sound.causes.index(cause)].start
        warn(
            f"{audio.path}: the audio of {count} of the words is {state}, first at {start:.1f} s, "
            f"so their defaults come from the text; {remedy}."
        )
    return decide(Evidence(sound, priors), choices, clitics)
