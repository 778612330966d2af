"""Label prosody in ToBI by correcting predicted labels.

docs/python.md lists the names that other programs can rely on. They are imported on first use, so
that a command does not wait for what it does not need.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from labeltool.errors import LabeltoolError as LabeltoolError
    from labeltool.formats import from_tgt as from_tgt
    from labeltool.formats import to_tgt as to_tgt
    from labeltool.storage import load as load
    from labeltool.storage import save as save
    from labeltool.tobi.by_word import labels_by_word as labels_by_word
    from labeltool.tobi.checker import check as check
    from labeltool.tobi.tiers import Interval as Interval
    from labeltool.tobi.tiers import Point as Point
    from labeltool.tobi.transcription import Transcription as Transcription

_HOMES = {
    "Interval": "tobi.tiers",
    "LabeltoolError": "errors",
    "Point": "tobi.tiers",
    "Transcription": "tobi.transcription",
    "check": "tobi.checker",
    "from_tgt": "formats",
    "labels_by_word": "tobi.by_word",
    "load": "storage",
    "save": "storage",
    "to_tgt": "formats",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*globals(), *__all__]
