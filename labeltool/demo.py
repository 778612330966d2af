"""The demo: a few sentences of synthetic speech, with their text."""

from importlib.resources import files
from itertools import count
from pathlib import Path

from labeltool.storage import is_untouched, user_dir
from predictors.files import write_atomic

ABOUT = "This demo is synthetic speech."


def copy_demo(parent: Path | None = None) -> Path:
    """Copy the recording and its text, and return the recording's path.

    A copy that somebody has labelled is left alone, and the new one goes into a folder beside it.
    """
    folders = ((parent or user_dir()) / ("demo" if n == 1 else f"demo-{n}") for n in count(1))
    folder = next(folder for folder in folders if _is_unused(folder / "demo.TextGrid"))
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "demo.TextGrid").unlink(missing_ok=True)
    for name in ("demo.flac", "demo.txt"):
        data = (files("labeltool_resources") / "demo" / name).read_bytes()
        if not ((folder / name).exists() and (folder / name).read_bytes() == data):
            write_atomic(folder / name, data)
    return folder.absolute() / "demo.flac"


def _is_unused(labels: Path) -> bool:
    return not labels.exists() or is_untouched(labels)
