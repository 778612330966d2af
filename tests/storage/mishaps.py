"""Edits to make, and things that go wrong while they are made."""

import errno
import os
from contextlib import contextmanager
from pathlib import Path

import pytest

from labeltool.tobi.history import Change, Edit
from labeltool.tobi.tiers import Point


def comment(work, text):
    time = 0.001 * (len(work.transcription.comments.items) + 1)
    work.history.do(Edit("Comment", (Change("comments", (), (Point(time, text),)),)))


def comments(transcription):
    return [point.label for point in transcription.comments.items]


def crash(work):
    """Leave what a dead process leaves: its files as they are, and no locks."""
    work._is_closed = True
    work._journal.close(delete=False)
    work._claim.close()


def edit_in_praat(path):
    path.write_bytes(path.read_bytes().replace(b'"John"', b'"Joan"'))
    return path.read_bytes()


@contextmanager
def unwritable(folder, code=errno.EACCES):
    """No file can be made in the folder. Permissions would not stop tests that run as root."""
    real = Path.open

    def refusing(self, mode="r", *args, **kwargs):
        if mode[0] != "r" and folder in self.parents:
            raise OSError(code, os.strerror(code), str(self))
        return real(self, mode, *args, **kwargs)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Path, "open", refusing)
        yield


@contextmanager
def room_for(size):
    """The system lets no file grow past this size, and cuts a write short as a full disk does."""
    resource = pytest.importorskip("resource")
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)
