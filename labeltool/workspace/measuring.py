"""Keeps a worker measuring whatever the picture on the screen lacks most."""

import contextlib
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from labeltool.errors import EXPECTED
from labeltool.speech.audio import open_audio
from labeltool.workspace.analysis import Analysis, Measurement, VisibleRange
from labeltool.workspace.editor import first_view
from labeltool.workspace.events import MainLoop
from labeltool.workspace.worker import Job, Worker

Watched = tuple[Analysis, VisibleRange]
_STILL_SECONDS = 0.25
"""Far parts of the file, and the f0 of a wide view, wait until the view has rested so long, and so
do not slow its frames."""
_FRAME_SECONDS = 0.03
"""While the view moves, a result waits so long for a frame that is drawn anyway."""


class Measurer:
    """``measured`` hears of each result, and whether it shows in the main picture."""

    def __init__(
        self,
        loop: MainLoop,
        worker: Worker,
        measured: Callable[[bool], None],
        failed: Callable[[Exception], None],
    ) -> None:
        self.worker = worker
        self._loop = loop
        self._measured, self._failed = measured, failed
        self._current: Watched | None = None
        self._ahead: Watched | None = None
        self._has_failed = self._is_waiting = self._is_unshown = False
        self._expected: Analysis | None = None
        self._still_at = 0.0

    def analysis(self, audio: Path, channel: int | None) -> Analysis:
        """With its first picture ready, if the file was expected."""
        ahead, self._expected = self._expected, None
        if ahead and ahead.is_of(audio, channel):
            return ahead
        sound = open_audio(audio)  # A speaker's channel may be of an earlier copy of the recording.
        return Analysis(
            sound.on_channel(channel) if 0 < (channel or 0) <= sound.channels else sound
        )

    def watch(self, analysis: Analysis, visible: VisibleRange) -> None:
        """Call whenever the picture has been drawn."""
        self._is_unshown = False
        if self._current != (analysis, visible):
            self._current, self._has_failed = (analysis, visible), False
            self._still_at = time.monotonic() + _STILL_SECONDS
            if not self._is_waiting:
                self._wait_until_still()
        self._go_on(looks_further=False)

    def _wait_until_still(self) -> None:
        self._is_waiting = time.monotonic() < self._still_at
        if self._is_waiting:
            self._loop.later(_STILL_SECONDS / 2, self._wait_until_still)
        self._go_on()

    def expect(self, audio: Path, channel: int | None) -> None:
        """Get the first picture of the file that will probably be opened next."""
        if self._current:
            with contextlib.suppress(*EXPECTED):
                self._expected = analysis = self.analysis(audio, channel)
                start, end = first_view(analysis.audio.duration)
                self._ahead = analysis, replace(self._current[1], start=start, end=end)
                self._go_on()

    def rest(self) -> None:
        self._current = self._ahead = None

    def _go_on(self, *, looks_further: bool = True) -> None:
        if self.worker.job or self._has_failed or not self._current:
            return
        (analysis, visible), is_still = self._current, time.monotonic() >= self._still_at
        if missing := analysis.missing(visible, quick=looks_further or not is_still):
            self._start(missing, shows=True)
        elif not looks_further:
            return
        elif self._ahead and (missing := self._ahead[0].missing(self._ahead[1])):
            self._start(missing, shows=False, failed=self._drop_ahead)
        elif missing := analysis.missing_nearby(visible, quick=True):
            self._start(missing, shows=False)
        elif is_still and (missing := analysis.missing(visible)):
            self._start(missing, shows=True)
        elif is_still and (missing := analysis.missing_nearby(visible)):
            self._start(missing, shows=False)

    def _start(
        self, missing: Measurement, shows: bool, failed: Callable[[Exception], None] | None = None
    ) -> None:
        done = partial(self._store, missing, shows, self._current)
        self.worker.start(Job(missing.measure, done, failed or self._give_up))

    def _store(
        self, missing: Measurement, shows: bool, asked_for: Watched | None, result: Any
    ) -> None:
        missing.store(result)
        self._go_on()
        if asked_for == self._current:
            self._measured(shows)
        elif not self._is_unshown:
            self._is_unshown = True
            self._loop.later(_FRAME_SECONDS, self._show_late)

    def _show_late(self) -> None:
        is_unshown, self._is_unshown = self._is_unshown, False
        if is_unshown and self._current:
            self._measured(True)

    def _give_up(self, error: Exception) -> None:
        """It is tried again once the view moves."""
        self._has_failed = True
        self._failed(error)

    def _drop_ahead(self, _: Exception) -> None:
        """The failure is reported if that file is opened."""
        self._ahead = None
        self._go_on()
