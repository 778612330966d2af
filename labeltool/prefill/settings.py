"""What decides the defaults, and the predictors that go with it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

from labeltool.errors import LabeltoolError
from labeltool.tobi.scheme import Scheme, load_scheme, scheme_for

if TYPE_CHECKING:
    from predictors.base import Value
    from predictors.pipeline import Pipeline

PLACES = ("word", "syllable", "peak")


@dataclass(frozen=True, slots=True)
class Settings:
    """The fields are the options of ``labeltool prefill``. None stands for the usual choice."""

    lang: str = "en"
    accents: str | None = None
    breaks: str | None = None
    model: Path | str | None = None
    options: Mapping[str, "Value"] = field(default_factory=dict)
    """The predictors' own settings, as ``--set`` gives them."""
    place: str = "word"
    listen: bool = False
    clitics: bool = True
    scheme: str | None = None

    def __post_init__(self) -> None:
        if self.place not in PLACES:
            choices = ", ".join(PLACES)
            raise LabeltoolError(f"Accents cannot be placed by '{self.place}'; use {choices}.")

    def label_scheme(self) -> Scheme:
        return load_scheme(self.scheme) if self.scheme else scheme_for(self.lang)

    def pipeline(self) -> "Pipeline":
        """The predictors, loaded once for as long as the model file stays the same."""
        stat = Path(self.model).stat() if self.model and Path(self.model).is_file() else None
        version = (stat.st_mtime_ns, stat.st_size) if stat else None
        options = tuple(sorted(self.options.items()))
        return _load(self.lang, self.accents, self.breaks, self.model, options, version)


@lru_cache(maxsize=2)
def _load(
    lang: str,
    accents: str | None,
    breaks: str | None,
    model: Path | str | None,
    options: tuple[tuple[str, "Value"], ...],
    _version: tuple[int, int] | None,
) -> "Pipeline":
    from predictors.pipeline import Pipeline

    pipeline = Pipeline.load(lang, accents, breaks, model, dict(options))
    if model and "listening" in pipeline.extras:
        from labeltool.speech.listening.model import model_from_data

        model_from_data(pipeline.extras["listening"], model)  # Refuses a damaged one by its name.
    return pipeline
