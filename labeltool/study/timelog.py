"""Open time and active time, worked out from the events in a labeler's log."""

import json
import math
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from labeltool.errors import Warn, ignore
from labeltool.study.records import refuse_newer

IDLE_SECONDS = 60.0
"""A longer stretch with no key, mouse or playback is idle, and none of it is active time."""

SLEEP_SECONDS = 15.0
"""A longer gap between heartbeats means that the computer slept."""


@dataclass(frozen=True, slots=True)
class Times:
    """Seconds of labeling. Pauses and waiting for the program are in neither figure."""

    open: float = 0.0
    active: float = 0.0
    """Open time without idle stretches and sleep."""

    def __add__(self, other: "Times") -> "Times":
        return Times(self.open + other.open, self.active + other.active)


class Stopwatch:
    """Adds up one sitting, event by event."""

    def __init__(self, idle_seconds: float = IDLE_SECONDS) -> None:
        self.paused = False
        self.playing = False
        self.waiting = 0
        self._idle_seconds = idle_seconds
        self._time = 0.0
        self._open = 0.0
        self._active = 0.0
        self._quiet = 0.0  # Since the last sign of life; active unless it grows too long.

    @property
    def idle(self) -> bool:
        return self._quiet > self._idle_seconds

    @property
    def times(self) -> Times:
        return Times(self._open, self._active + (0.0 if self.idle else self._quiet))

    def note(self, time: float, event: str) -> None:
        step = time - self._time
        if step < 0:  # A line that was written twice after a failed write.
            return
        self._time = time
        if not (self.paused or self.waiting):
            self._open += step
            if step <= SLEEP_SECONDS:
                self._quiet += step
        if event == "heartbeat" and not self.playing:
            return
        if not self.idle:
            self._active += self._quiet
        self._quiet = 0.0
        if event in ("play", "stop"):
            self.playing = event == "play"
        elif event in ("pause", "resume"):
            self.paused = event == "pause"
        elif event in ("wait", "ready"):
            self.waiting = max(0, self.waiting + (1 if event == "wait" else -1))


def read_times(
    logs: Iterable[Path], idle_seconds: float = IDLE_SECONDS, warn: Warn = ignore
) -> dict[str, Times]:
    """Each recording's times over all its sittings. A sitting that crashed ends at its last line.

    A sitting that stands in several ``logs``, as in a sync program's conflict copy, counts once.
    """
    longest: dict[str, tuple[str, Times]] = {}
    for log in logs:
        for sitting, (recording, watch) in _sittings(log, idle_seconds, warn).items():
            if sitting not in longest or watch.times.open > longest[sitting][1].open:
                longest[sitting] = recording, watch.times
    totals: dict[str, Times] = {}
    for recording, times in longest.values():
        totals[recording] = totals.get(recording, Times()) + times
    return totals


def _sittings(log: Path, idle_seconds: float, warn: Warn) -> dict[str, tuple[str, Stopwatch]]:
    sittings: dict[str, tuple[str, Stopwatch]] = {}
    unreadable = []
    parse = json.JSONDecoder().decode
    # A crash can cut a character in two, which must not cost more than its own line.
    with log.open(encoding="utf-8-sig", errors="replace") as file:
        for number, line in enumerate(file, 1):
            try:
                entry = parse(line)
                if entry["event"] == "open":
                    refuse_newer(log, entry["version"])
                    sitting = (str(entry["recording"]), Stopwatch(idle_seconds))
                    sittings.setdefault(entry["sitting"], sitting)
                if not math.isfinite(entry["t"]):
                    raise ValueError(line)
                sittings[entry["sitting"]][1].note(entry["t"], entry["event"])
            except (ValueError, KeyError, TypeError):
                if line.strip():
                    unreadable.append(number)
    if len(unreadable) == 1:
        warn(
            f"Line {unreadable[0]} of {log.parent.name}/{log.name} is cut off or damaged and was "
            "skipped; a few seconds of labeling time may be missing."
        )
    elif unreadable:
        warn(
            f"{len(unreadable)} lines of {log.parent.name}/{log.name}, from line {unreadable[0]} "
            "on, are cut off or damaged and were skipped; some labeling time may be missing."
        )
    return sittings
