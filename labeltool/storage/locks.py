"""Locks that the operating system releases when their process dies.

The ``filelock`` package would do, but it imports asyncio, and the window would wait for that.
"""

import contextlib
import hashlib
import os
import sys
import unicodedata
from pathlib import Path

from labeltool.storage.errors import AlreadyOpen
from labeltool.storage.places import hidden_beside, user_dir

if sys.platform == "win32":
    import msvcrt

    def _seize(descriptor: int) -> bool:
        try:
            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        except PermissionError:
            return False
        return True

else:
    import fcntl

    def _seize(descriptor: int) -> bool:
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            return False
        return True


class Lock:
    """A lock on a file that exists only while it is held, or after a crash."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._descriptor: int | None = None

    def acquire(self) -> bool:
        """False if someone else holds it. Where locks are impossible, nobody does."""
        with contextlib.suppress(OSError):
            while self._descriptor is None:
                descriptor = _open(self.path)
                try:
                    if not _seize(descriptor):
                        return False
                    # The last holder may have removed the file between our open and our lock.
                    if _same(descriptor, self.path):
                        self._descriptor = descriptor
                finally:
                    if self._descriptor is None:
                        os.close(descriptor)
        return True

    def release(self) -> None:
        if self._descriptor is None:
            return
        descriptor, self._descriptor = self._descriptor, None
        if sys.platform == "win32":  # Windows removes only a file that nobody has open.
            os.close(descriptor)
        with contextlib.suppress(OSError):
            self.path.unlink()
        if sys.platform != "win32":
            os.close(descriptor)


def _open(path: Path) -> int:
    try:
        return os.open(path, os.O_RDWR | os.O_CREAT, 0o666)
    except PermissionError:  # Another user's lock file can still be tested.
        return os.open(path, os.O_RDONLY)


def _same(descriptor: int, path: Path) -> bool:
    try:
        return os.path.samestat(os.fstat(descriptor), path.stat())
    except FileNotFoundError:
        return False


def identity(path: Path) -> str:
    """The same string for every spelling of one file's path."""
    real = os.path.normcase(os.path.realpath(path))
    return unicodedata.normalize("NFC", real).casefold() if sys.platform == "darwin" else real


def claim(path: Path) -> contextlib.ExitStack:
    """Hold a label file against other windows until the result is closed.

    One lock is in the user's own folder, so that it works for read-only data. A second, which
    other users see too, is taken beside the file if our hidden folder is already there.
    """
    folder = user_dir() / "locks"
    with contextlib.suppress(OSError):
        folder.mkdir(exist_ok=True)
    name = hashlib.sha256(os.fsencode(identity(path))).hexdigest()[:32]
    with contextlib.ExitStack() as held:
        for lock in (Lock(folder / f"{name}.lock"), Lock(hidden_beside(path, ".lock"))):
            if not lock.acquire():
                raise AlreadyOpen(
                    f"{path} is open in another labeltool window; "
                    "close it there, or work on a copy under another name."
                )
            held.callback(lock.release)
        return held.pop_all()
