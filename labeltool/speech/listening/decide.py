"""From evidence to grammatical labels, with their doubt, reasons and alternatives."""

import math
from collections.abc import Iterator, Mapping, Sequence

from labeltool.speech.listening.cues import Cues, log_odds
from labeltool.speech.listening.evidence import Evidence
from labeltool.speech.listening.model import Choice, Model
from labeltool.speech.listening.types import Heard, Prior
from labeltool.tobi.transcription import Reading

ALTERNATIVES = 6
WORTH_SAYING = 0.4
"""In log odds: a smaller term is not given as a reason."""
CLOSE_CALL = 0.8
"""Below this chance, the reason also names what speaks against the label."""


def decide(evidence: Evidence, model: Model, clitics: bool = True) -> list[Heard]:
    """Phrases first, then the accents in each, then their types and the edge tones."""
    return list(_Decision(evidence, model, clitics).words())


def phrases(ends: Sequence[bool]) -> Iterator[range]:
    """The words of each intermediate phrase. The last word always ends one."""
    first = 0
    for index, is_end in enumerate(ends):
        if is_end or index == len(ends) - 1:
            yield range(first, index + 1)
            first = index + 1


def needs_high_tone(accent: str) -> bool:
    """Whether an accent is downstepped from a high tone that it does not hold itself."""
    return "!" in accent and "H" not in accent.partition("!")[0]


class _Decision:
    def __init__(self, evidence: Evidence, model: Model, clitics: bool) -> None:
        self.evidence, self.model, self.clitics = evidence, model, clitics
        self.priors, self.causes = evidence.priors, evidence.sound.causes
        self.accent_chance = [p.accent for p in self.priors]
        self.end_chance = [p.phrase_break for p in self.priors]
        for index, cause in enumerate(self.causes):
            if not cause:
                cues = evidence.word(index)
                self.accent_chance[index] = model["accent"].chances(cues)["yes"]
                self.end_chance[index] = model["phrase_end"].chances(cues)["yes"]
        self.end_chance[-1] = 1.0
        self.accented = [chance > 0.5 for chance in self.accent_chance]
        self.ends = [chance > 0.5 for chance in self.end_chance]
        self._give_each_phrase_an_accent()

    def _give_each_phrase_an_accent(self) -> None:
        """Accent the likeliest word or give up one of the phrase's breaks, whichever is cheaper."""
        last, first = len(self.ends) - 1, 0
        for index in range(last + 1):
            if not self.ends[index]:
                continue
            if not any(self.accented[first : index + 1]):
                best = max(range(first, index + 1), key=lambda i: (self.accent_chance[i], i))
                breaks = [i for i in (first - 1, index) if 0 <= i < last]
                weakest = min(breaks, key=self.end_chance.__getitem__, default=None)
                cost = -log_odds(self.accent_chance[best])
                if weakest is None or cost < log_odds(self.end_chance[weakest]):
                    self.accented[best] = True
                else:
                    self.ends[weakest] = False
                    if weakest == index:
                        continue
            first = index + 1

    def words(self) -> Iterator[Heard]:
        for phrase in phrases(self.ends):
            nucleus = max(i for i in phrase if self.accented[i])
            some_accent = 1 - math.prod(1 - self.accent_chance[i] for i in phrase)
            previous, high = None, False
            for index in phrase:
                chance = min(1.0, self.accent_chance[index] / max(some_accent, 1e-9))
                end = phrase[-1] if index >= nucleus else None
                accent, accents, why = self._accent(index, previous, end, high, chance)
                if self.accented[index]:
                    previous, high = index, high or "H" in accent
                ending, endings, why_end = self._ending(index, phrase.start, previous, high)
                reading = Reading(accent, *ending)
                chances = {
                    Reading(a, *e): p * q for a, p in accents.items() for e, q in endings.items()
                }
                doubt = 1 - chances.pop(reading)
                others = sorted(chances, key=lambda r: -chances[r])[: ALTERNATIVES - 1]
                others = [r for r in others if chances[r] > 0]
                # The less certain of the two decisions is explained first.
                reasons = sorted([(accents[accent], why), (endings[ending], why_end)])
                reason = "; ".join(text for _, text in reasons if text)
                if cause := self.causes[index]:
                    reason = f"from the text alone, as the audio is {cause}; {reason}".rstrip("; ")
                yield Heard(reading, min(1.0, max(0.0, doubt)), reason, (reading, *others))

    def _accent(
        self, index: int, previous: int | None, end: int | None, high: bool, chance: float
    ) -> tuple[str, dict[str, float], str]:
        """The accent, the chance of each possible one, and the reason."""
        prior, accented = self.priors[index], self.accented[index]
        if self.causes[index]:
            return "H*" * accented, {"H*": chance, "": 1 - chance}, prior.accent_reason
        cues = self.evidence.accent(index, previous, end)
        types = _licensed(self.model["accent_type"].chances(cues), high)
        accent = max(types, key=types.__getitem__) if accented else ""
        why = _reasons(self.model["accent"], cues, "yes" if accented else "no", prior)
        if accented and self.accent_chance[index] <= 0.5:
            why.insert(0, "the likeliest word in a phrase that needs an accent")
        if accent not in ("", "H*"):
            why = _reasons(self.model["accent_type"], cues, accent, prior)[:1] + why
        chances = {label: chance * p for label, p in types.items()} | {"": 1 - chance}
        return accent, chances, _sentence(accent or "no accent", why)

    def _ending(
        self, index: int, first: int, nucleus: int | None, high: bool
    ) -> tuple[tuple[str, str], dict[tuple[str, str], float], str]:
        """The edge tone with the break, the chance of each possible pair, and the reason."""
        prior, model, chance = self.priors[index], self.model, self.end_chance[index]
        if self.causes[index]:
            tone = "H-H%" if prior.kind == "yes-no" else "L-L%"
            major = (tone if prior.sentence_end else "L-H%", "4")
            minor = ("", "0" if prior.clitic and self.clitics and not self.accented[index] else "1")
            chances = {major: chance, minor: 1 - chance}
            return major if self.ends[index] else minor, chances, prior.break_reason
        cues = self.evidence.edge(index, first, index if nucleus is None else nucleus)
        indices = model["break_index"].chances(cues)
        if index == len(self.ends) - 1:
            indices = {"4": 1.0, "3": 0.0}
        tones = {
            "3": _licensed(model["phrase_accent"].chances(cues), high),
            "4": _licensed(model["edge_tone"].chances(cues), high),
        }
        inner = model["word_break"].chances(cues | {"accented": float(self.accented[index])})
        chances = {("", label): (1 - chance) * p for label, p in inner.items()} | {
            (tone, label): chance * indices[label] * p
            for label in indices
            for tone, p in tones[label].items()
        }
        why = _reasons(model["phrase_end"], cues, "yes" if self.ends[index] else "no", prior)
        if not self.ends[index]:
            label = "0" if self.clitics and inner["0"] > 0.5 else "1"
            if chance < 1 - CLOSE_CALL:
                why = ["leans on the next word"] if label == "0" else []
            return ("", label), chances, _sentence(f"break {label}", why)
        label = max(indices, key=indices.__getitem__)
        tone = max(tones[label], key=tones[label].__getitem__)
        if index == len(self.ends) - 1:
            why = ["the last word"]
        why_tone = _reasons(
            model["edge_tone" if label == "4" else "phrase_accent"], cues, tone, prior
        )
        parts = (_sentence(f"break {label}", why), _sentence(tone, why_tone))
        return (tone, label), chances, "; ".join(filter(None, parts))


def _licensed(chances: Mapping[str, float], high: bool) -> dict[str, float]:
    """Without a high tone earlier in the phrase, a downstepped label counts as its plain form."""
    merged: dict[str, float] = {}
    for label, chance in chances.items():
        plain = label.replace("!", "") if needs_high_tone(label) and not high else label
        merged[plain] = merged.get(plain, 0.0) + chance
    return merged


def _reasons(choice: Choice, cues: Cues, label: str, prior: Prior) -> list[str]:
    """The two strongest terms for the label and, in a close call, the strongest against it."""
    if label not in choice.labels:
        return []
    from_text = {"text_accent": prior.accent_reason, "text_break": prior.break_reason}
    said: dict[str, tuple[float, str]] = {}
    for added, term in choice.support(cues, label):
        if abs(added) >= WORTH_SAYING:
            size = abs(cues[term.cue])
            text = term.says.replace("{}", f"{round(size, -1) if size > 50 else size:.0f}")
            text = from_text.get(term.cue) or text.replace(" 1 semitones", " 1 semitone")
            said.setdefault(term.cue, (added, text))
    found = [text for added, text in said.values() if added > 0 and text][:2]
    against = [text for added, text in said.values() if added < 0 and text]
    if against and choice.chances(cues)[label] < CLOSE_CALL:
        found.append(f"{'but' if found else 'although'} {against[-1]}")
    return found


def _sentence(label: str, reasons: Sequence[str]) -> str:
    return f"{label}: {', '.join(dict.fromkeys(reasons))}" if reasons else ""
