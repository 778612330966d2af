"""A ToBI transcription: the six tiers of Syrdal et al. 2001, section 2.3.1."""

from dataclasses import dataclass, field, replace

from labeltool.tobi.tiers import Grid, IntervalTier, Point, PointTier, Tier

TIER_NAMES = ("tones", "breaks", "words", "syllables", "misc", "comments")
DEFAULT_SCHEME = "mae-tobi"


@dataclass(frozen=True, slots=True)
class Reading:
    """One way to label a word. An empty string means no such label."""

    accent: str = ""
    edge_tone: str = ""
    break_index: str = "1"


@dataclass(frozen=True, slots=True)
class Hint:
    """What the predictors knew about the word that holds ``time``."""

    time: float
    doubt: float = 0.0
    """The estimated chance that a labeler changes the word's defaults."""
    reason: str = ""
    alternatives: tuple[Reading, ...] = ()
    """The likeliest readings in order, the default first."""


@dataclass(slots=True)
class Transcription:
    """``words`` holds spoken words only: silence is a gap between them."""

    start: float
    end: float
    tones: PointTier = field(default_factory=lambda: PointTier("tones"))
    breaks: PointTier = field(default_factory=lambda: PointTier("breaks"))
    words: IntervalTier = field(default_factory=lambda: IntervalTier("words"))
    syllables: IntervalTier = field(default_factory=lambda: IntervalTier("syllables"))
    misc: PointTier = field(default_factory=lambda: PointTier("misc"))
    comments: PointTier = field(default_factory=lambda: PointTier("comments"))
    others: list[Tier] = field(default_factory=list)
    """The user's further tiers, which are shown and saved back unchanged."""
    scheme: str = DEFAULT_SCHEME
    hints: list[Hint] = field(default_factory=list)
    """In order of time."""
    text: str = ""
    """The punctuated text, where it is known, so that defaults can be predicted again."""

    @property
    def tiers(self) -> list[Tier]:
        return [*(getattr(self, name) for name in TIER_NAMES), *self.others]

    @property
    def has_labels(self) -> bool:
        """Whether any tone or break index is filled in."""
        return any(p.label for tier in (self.tones, self.breaks) for p in tier.items)

    def to_grid(self) -> Grid:
        return Grid(self.start, self.end, self.tiers)

    def copy(self) -> "Transcription":
        tiers = {
            name: replace(getattr(self, name), items=list(getattr(self, name).items))
            for name in TIER_NAMES
        }
        return replace(self, others=list(self.others), hints=list(self.hints), **tiers)

    def scratch(self) -> "Transcription":
        """A copy with no tones, no hints, and an empty break slot at each word's end."""
        slots = [Point(word.end, "") for word in self.words.items]
        return replace(
            self.copy(), tones=PointTier("tones"), breaks=PointTier("breaks", slots), hints=[]
        )
