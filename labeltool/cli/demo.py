"""``labeltool demo``."""

import argparse
import os
import sys
from pathlib import Path

from labeltool import storage
from labeltool.cli import warn
from labeltool.demo import ABOUT, copy_demo
from labeltool.gui import app


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "-o",
        "--output",
        type=Path,
        metavar="DIR",
        help="open no window; write the TextGrid and a picture of the window under DIR",
    )


def run(args: argparse.Namespace) -> int:
    is_unseen = os.environ.get("QT_QPA_PLATFORM") in ("offscreen", "minimal")
    if app.has_display() and not (args.output or is_unseen):
        return app.run(lambda window: window.opener.open_demo())
    from labeltool.prefill import prefill

    audio = copy_demo(args.output)
    labels, picture = audio.with_suffix(".TextGrid"), audio.with_suffix(".png")
    storage.save(prefill(audio, warn=warn), labels)
    app.photograph(audio, picture)
    print(f"{ABOUT} Its default labels and a picture of the window are in:", file=sys.stderr)
    print(labels, picture, sep="\n")
    return 0
