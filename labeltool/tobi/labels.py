"""The parts of a label scheme: its labels, its levels of phrase, and what a tone label says."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum


class ToneDemand(StrEnum):
    """Whether a break index has the edge tone of one level of phrase."""

    REQUIRED = "required"
    OPTIONAL = "optional"
    FORBIDDEN = "forbidden"


@dataclass(frozen=True, slots=True)
class PhraseLevel:
    """One size of phrase, and the edge tone that ends it."""

    tone: str
    """The field by which a break index demands the tone, such as ``phrase_accent``."""
    name: str
    """The tone's name in messages."""
    phrase: str
    replaces_lower: bool = False
    """The tone stands in place of those of smaller phrases, not after them."""

    @property
    def kind(self) -> str:
        """The table that lists the tones."""
        return f"{self.tone}s"


TOBI_LEVELS = (
    PhraseLevel("phrase_accent", "phrase accent", "intermediate phrase"),
    PhraseLevel("boundary_tone", "boundary tone", "intonation phrase"),
)


@dataclass(frozen=True, slots=True)
class Label:
    """One line of a scheme file. docs/checker.md describes the fields."""

    text: str
    kind: str
    key: str = ""
    about: str = ""
    uncertain: bool = False
    may_be_absent: bool = False
    level: int | None = None
    ends_phrase: bool = False
    begins: str = ""
    demands: Mapping[str, ToneDemand] = field(default_factory=dict, hash=False)

    @property
    def is_break(self) -> bool:
        return self.kind == "breaks"

    def demand(self, level: PhraseLevel) -> ToneDemand:
        return self.demands.get(level.tone, ToneDemand.FORBIDDEN)


@dataclass(frozen=True, slots=True)
class Tone:
    """What one point on the tones tier says. It may hold several labels, as ``H* L-L%`` does."""

    accent: str = ""
    edge_parts: tuple[str, ...] = ()
    """One for each level of phrase, from the smallest. None at all if it has no edge tone."""
    initial: tuple[str, ...] = ()
    marks: tuple[str, ...] = ()
    known: bool = True

    @property
    def edge(self) -> str:
        return "".join(self.edge_parts)
