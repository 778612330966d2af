"""Label schemes: which labels exist, what they mean, and which checks apply."""

import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property
from importlib.resources import files
from itertools import product
from math import prod
from pathlib import Path
from typing import Any

from labeltool.errors import LabeltoolError
from labeltool.tobi.labels import TOBI_LEVELS, Label, PhraseLevel, Tone, ToneDemand
from labeltool.tobi.roles import ROLES, Role
from labeltool.tobi.rules import RULES
from labeltool.tobi.slips import meant_label
from labeltool.tobi.spelling import tidy

_MAX_MB = 1
VERSION = 2
MAX_LEVELS = 4
_MAX_EDGE_TONES = 100_000


def kinds_of(levels: Sequence[PhraseLevel]) -> dict[str, str]:
    """The tables of labels that a scheme with these levels has, with their titles."""
    return {
        "pitch_accents": "Pitch accents",
        "edge_tones": "Edge tones",
        **{level.kind: f"{level.name[:1].upper()}{level.name[1:]}s" for level in levels},
        "initial_tones": "Initial tones",
        "marks": "Marks",
        "breaks": "Break indices",
    }


@dataclass(frozen=True, eq=False)
class Scheme:
    name: str
    title: str
    languages: tuple[str, ...]
    rules: frozenset[str]
    labels: Mapping[str, Mapping[str, Label]]
    """By kind, then by text, in the order of the file."""
    misc: tuple[str, ...] = ()
    levels: tuple[PhraseLevel, ...] = TOBI_LEVELS
    """From the smallest phrase to the largest."""
    _tones: dict[str, Tone] = field(default_factory=dict, repr=False, init=False)

    @property
    def kinds(self) -> dict[str, str]:
        return kinds_of(self.levels)

    @property
    def kinds_by_row(self) -> dict[str, tuple[str, ...]]:
        """The kinds of label that stand together in a palette."""
        return {
            "accent": ("pitch_accents", "marks", "initial_tones"),
            "edge": ("edge_tones", *(level.kind for level in self.levels)),
            "break": ("breaks",),
        }

    @property
    def has_breaks(self) -> bool:
        return bool(self.labels["breaks"])

    @property
    def roles(self) -> tuple[Role, ...]:
        """The tiers that a labeler works on."""
        return tuple(role for role in ROLES if role is not Role.BREAKS or self.has_breaks)

    def tone(self, label: str) -> Tone:
        if label not in self._tones:
            self._tones[label] = self._parse(label)
        return self._tones[label]

    def _parse(self, label: str) -> Tone:
        """Labels that share a time are one point, with spaces between them."""
        tokens = tidy(label).split()
        tones = [self._vocabulary[token] for token in tokens if token in self._vocabulary]
        accents = [tone.accent for tone in tones if tone.accent]
        edges = (tone.edge_parts for tone in tones if tone.edge)
        by_level = [list(filter(None, parts)) for parts in zip(*edges, strict=True)]
        is_doubled = len(set(tokens)) < len(tokens) or any(len(x) > 1 for x in (accents, *by_level))
        if not tones or len(tones) < len(tokens) or is_doubled:
            return Tone(known=False)
        return Tone(
            "".join(accents),
            tuple(map("".join, by_level)),
            tuple(text for tone in tones for text in tone.initial),
            tuple(text for tone in tones for text in tone.marks),
        )

    @cached_property
    def _vocabulary(self) -> dict[str, Tone]:
        pairings = product(*(("", *self.labels[level.kind]) for level in self.levels))
        return (
            {"".join(parts): Tone(edge_parts=parts) for parts in pairings if any(parts)}
            | {text: Tone(accent=text) for text in self.labels["pitch_accents"]}
            | {text: Tone(initial=(text,)) for text in self.labels["initial_tones"]}
            | {text: Tone(marks=(text,)) for text in self.labels["marks"]}
        )

    @cached_property
    def uncertain(self) -> frozenset[str]:
        """The tones that leave their type, or their presence, open."""
        return frozenset(label.text for label in self._every() if label.uncertain)

    @cached_property
    def may_be_absent(self) -> frozenset[str]:
        return frozenset(label.text for label in self._every() if label.may_be_absent)

    def _every(self) -> list[Label]:
        return [label for kind in self.labels.values() for label in kind.values()]

    def is_accent(self, label: str) -> bool:
        return bool(self.tone(label).accent)

    def break_index(self, label: str) -> Label | None:
        return self.labels["breaks"].get(tidy(label))

    @staticmethod
    def highest(edge_parts: Sequence[str]) -> int:
        """The position of the largest phrase that these edge tones end, or -1."""
        return max((number for number, part in enumerate(edge_parts) if part), default=-1)

    def level_begun_by(self, initial_tone: str) -> int:
        begins = self.labels["initial_tones"][initial_tone].begins
        return [level.tone for level in self.levels].index(begins or self.levels[-1].tone)

    def implied_break(self, level: int) -> Label | None:
        """The first break index that demands the edge tone of this level and allows no higher."""
        own, *higher = self.levels[level:]
        fitting = (
            index
            for index in self.labels["breaks"].values()
            if index.demand(own) is ToneDemand.REQUIRED
            and all(index.demand(other) is ToneDemand.FORBIDDEN for other in higher)
        )
        return next(fitting, None)

    def endings(self, level: int) -> list[str]:
        """The whole and certain edge tones of a phrase of this level, those with a key first."""
        wanted = list(range(level if self.levels[level].replaces_lower else 0, level + 1))
        every = dict.fromkeys((*self.labels["edge_tones"], *self._vocabulary))
        parts = {text: self.tone(text).edge_parts for text in every}
        return [
            text
            for text, own in parts.items()
            if [n for n, part in enumerate(own) if part] == wanted
            and self.uncertain.isdisjoint(own)
        ]

    def nearest(self, label: str, tier: str) -> str | None:
        """The known label for which an unknown one is a slip of the hand, if there is just one."""
        if tier == Role.BREAKS:
            return meant_label(label, self.labels["breaks"], is_break=True)
        if whole := meant_label(label, self._vocabulary, is_break=False):
            return whole
        each = [meant_label(token, self._vocabulary, is_break=False) for token in label.split()]
        joined = " ".join(filter(None, each))
        return joined if all(each) and self.tone(joined).known else None


@cache
def shipped_schemes() -> list[str]:
    folder = files("labeltool_resources") / "schemes"
    return sorted(f.name.removesuffix(".toml") for f in folder.iterdir() if f.name[-5:] == ".toml")


@cache
def load_scheme(name: str | Path) -> Scheme:
    """A shipped scheme by its name, or a lab's own by the path of its file."""
    from predictors.files import decode, read_within

    if name in shipped_schemes():
        data = (files("labeltool_resources") / "schemes" / f"{name}.toml").read_bytes()
    elif Path(name).is_file():
        name = Path(name).resolve()
        data = read_within(name, _MAX_MB)
    else:
        known = ", ".join(shipped_schemes())
        raise LabeltoolError(f"{name}: no such label scheme; name one of {known} or a .toml file.")
    try:
        return _build(str(name), tomllib.loads(decode(data, str(name))))
    except (ValueError, TypeError, AttributeError, LookupError, RecursionError) as error:
        raise LabeltoolError(
            f"{name}: not a label scheme ({error}); compare it with the shipped mae-tobi.toml."
        ) from error


def scheme_for(lang: str) -> Scheme:
    for name in shipped_schemes():
        if lang in load_scheme(name).languages:
            return load_scheme(name)
    return load_scheme("breaks-only")


def _build(name: str, data: dict[str, Any]) -> Scheme:
    if not isinstance(data.get("version"), int):
        raise ValueError("it has no version")
    if data["version"] > VERSION:
        raise LabeltoolError(f"{name}: this scheme is for a newer labeltool; upgrade to use it.")
    levels = tuple(
        PhraseLevel(tone, **{"name": tone.replace("_", " ")} | fields)
        for tone, fields in data.get("levels", {}).items()
    )
    levels = levels or TOBI_LEVELS
    kinds = kinds_of(levels)
    if len(levels) > MAX_LEVELS or len(kinds) != len(kinds_of(())) + len(levels):
        raise ValueError(f"it may have {MAX_LEVELS} levels, whose tables need names of their own")
    if extra := data.keys() - {"version", "title", "languages", "rules", "misc", "levels", *kinds}:
        raise ValueError(f"{min(extra)} is not a known field")
    if unknown := set(data.get("rules", ())) - RULES.keys():
        raise ValueError(f"{min(unknown)} is not a known rule")
    labels = {
        kind: {
            text: _label(text, kind, fields, levels, data["version"])
            for text, fields in data.get(kind, {}).items()
        }
        for kind in kinds
    }
    if not any(labels.values()):
        raise ValueError("it has no breaks and no tones")
    if prod(len(labels[level.kind]) + 1 for level in levels) > _MAX_EDGE_TONES:
        raise ValueError(f"its edge tones combine in over {_MAX_EDGE_TONES:,} ways")
    scheme = Scheme(
        name,
        str(data.get("title", Path(name).stem)),
        tuple(map(str, data.get("languages", ()))),
        frozenset(data.get("rules", RULES)),
        labels,
        tuple(map(str, data.get("misc", ()))),
        levels,
    )
    for text in labels["edge_tones"]:
        if sum(map(bool, scheme.tone(text).edge_parts)) < 2:
            parts = " plus a listed ".join(level.name for level in levels)
            raise ValueError(f"{text} is not a listed {parts}")
    return scheme


def _label(
    text: str, kind: str, fields: dict[str, Any], levels: Sequence[PhraseLevel], version: int
) -> Label:
    tones = [level.tone for level in levels]
    if any(fields[tone] not in list(ToneDemand) for tone in tones if tone in fields):
        raise ValueError(f"the tones of break {text} must be {' or '.join(ToneDemand)}")
    if not isinstance(fields.get("level"), int | None):
        raise ValueError(f"the level of break {text} must be a whole number")
    if fields.get("begins", tones[0]) not in tones:
        raise ValueError(f"{text} must begin one of the levels {', '.join(tones)}")
    if not all(isinstance(fields.get(name, ""), str) for name in ("key", "about")):
        raise ValueError(f"the key and about of {text} must be in quotes")
    own = {name: value for name, value in fields.items() if name not in tones}
    if version == 1 and own.get("uncertain"):  # It had one field for both kinds of doubt.
        own["may_be_absent"] = not text.startswith("X")
    return Label(
        text, kind, **own, demands={t: ToneDemand(fields[t]) for t in tones if t in fields}
    )
