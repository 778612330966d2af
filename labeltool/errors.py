"""Expected failures, and the callbacks through which slow work talks to its caller."""

from collections.abc import Callable

Warn = Callable[[str], None]
"""Receives one sentence about something that was repaired, guessed or left out."""

Progress = Callable[[float, str], None]
"""Receives the share of the work that is done (0 to 1) and the name of the current step."""


class LabeltoolError(Exception):
    """An expected failure. The message is one sentence: the file, the cause and the remedy."""


def ignore(*_: object) -> None:
    """The default ``Warn`` and ``Progress``."""
