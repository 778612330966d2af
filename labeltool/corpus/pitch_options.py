"""The user's choices about f0, for a corpus or for one command."""

import contextlib
import json
import re
from pathlib import Path
from typing import Any, NamedTuple, Self

from labeltool.errors import LabeltoolError
from labeltool.storage.places import user_dir

METHODS = ("filtered", "raw")
_LIMITS = (20, 2000)


class _Choices(NamedTuple):
    method: str | None = None
    range: tuple[float, float] | None = None
    """The floor and ceiling in hertz."""
    speaker_from: str | None = None
    """``auto``, ``folder``, ``file``, ``voice``, the number of a part of the file's name from 1,
    or a regular expression whose first group is the speaker."""


class PitchOptions(_Choices):
    """None leaves a choice to the file, then to its corpus, then to the automatic way."""

    def __new__(cls, *choices: Any, **named: Any) -> Self:
        self = super().__new__(cls, *choices, **named)
        if self.method not in (None, *METHODS):
            raise LabeltoolError(
                f'There is no pitch method "{self.method}"; use {" or ".join(METHODS)}.'
            )
        if self.range is not None:
            floor, ceiling = map(float, self.range)
            if not _LIMITS[0] <= floor < ceiling <= _LIMITS[1]:
                raise LabeltoolError(
                    "--pitch-range needs a floor below a ceiling; give 20 to 2000 Hz."
                )
            self = self._replace(range=(floor, ceiling))
        try:
            re.compile(self.speaker_from or "")
        except re.error as error:
            raise LabeltoolError(
                f'Speakers cannot be told by "{self.speaker_from}" ({error.msg}); give folder, '
                "file, voice, the number of a part of the name, or a regular expression."
            ) from None
        return self

    @classmethod
    def stored(cls, data: Any) -> "PitchOptions":
        """From JSON data. Damaged choices are as good as none."""
        with contextlib.suppress(LabeltoolError, AttributeError, TypeError, ValueError):
            return cls(*map(data.get, cls._fields))
        return cls()

    @classmethod
    def of_folder(cls, folder: Path) -> "PitchOptions":
        """The choices of the corpus that a folder of recordings belongs to."""
        from labeltool.corpus.folder import Corpus

        return cls.stored(Corpus.around(folder / "any").record.get("pitch"))

    def to_data(self) -> dict[str, Any]:
        return self._asdict()

    def over(self, other: "PitchOptions") -> "PitchOptions":
        """These choices, and ``other``'s where these are open."""
        return other._replace(**{name: value for name, value in self.to_data().items() if value})


def ranges_in_settings() -> dict[str, Any]:
    """Corrected ranges by recording or folder, as the first release kept them for a user."""
    with contextlib.suppress(OSError, ValueError, LookupError, TypeError):
        return dict(json.loads((user_dir() / "settings.json").read_bytes())["pitch_ranges"])
    return {}


def stored_options(
    audio: Path, of_corpus: PitchOptions | None = None, ranges: dict[str, Any] | None = None
) -> PitchOptions:
    """What is stored for a recording outside its label file. Batches pass in what they share."""
    of_corpus = of_corpus or PitchOptions.of_folder(audio.parent)
    if ranges := ranges_in_settings() if ranges is None else ranges:
        paths = (audio.absolute(), audio.resolve())
        places = (str(place) for place in (*paths, *(path.parent for path in paths)))
        found = next((ranges[place] for place in places if place in ranges), None)
        return PitchOptions.stored({"range": found}).over(of_corpus)
    return of_corpus


def name_parts(stem: str) -> list[str]:
    """``P3-item_12`` has three parts. A name without a separator is cut where its digits end."""
    parts = [part for part in re.split(r"[-_. ]+", stem) if part]
    if len(parts) > 1:
        return parts
    parts = re.findall(r"\D+\d*|\d+", stem)
    return parts if len(parts) > 1 else re.findall(r"\D+|\d+", stem)


def speaker_in_name(stem: str, rule: str) -> str:
    if rule in ("folder", "file"):
        return stem if rule == "file" else ""
    if rule.isdecimal():
        return "".join(name_parts(stem)[int(rule) - 1 : int(rule)])
    found = re.search(rule, stem)
    return (found[1 if found.re.groups else 0] or "") if found else ""
