"""Where labeltool keeps files of its own."""

import contextlib
import os
import sys
from pathlib import Path

HIDDEN = ".labeltool"


def user_dir() -> Path:
    """The user's folder for journals and settings: ``LABELTOOL_HOME``, or the system's usual."""
    if chosen := os.environ.get("LABELTOOL_HOME"):
        folder = Path(chosen).expanduser().absolute()
    else:
        from platformdirs import user_data_path

        folder = user_data_path("labeltool", appauthor=False)
    with contextlib.suppress(OSError):  # Whoever writes there reports the failure.
        folder.mkdir(parents=True, exist_ok=True)
    return folder


def hidden_beside(path: Path, suffix: str) -> Path:
    """The file of ours that goes with a label file, in the hidden folder beside it."""
    real = Path(os.path.realpath(path))
    return real.parent / HIDDEN / (real.name + suffix)


def make_hidden(folder: Path) -> None:
    if folder.is_dir():
        return
    folder.mkdir(exist_ok=True)
    with contextlib.suppress(OSError):  # Whoever may write the labels may write their notes.
        folder.chmod(folder.parent.stat().st_mode)
    if sys.platform == "win32":  # A leading dot hides nothing on Windows.
        import ctypes

        ctypes.windll.kernel32.SetFileAttributesW(str(folder), 2)
