"""What the commands that ask a corpus something have in common."""

import argparse
import json
import sys
from collections.abc import Sequence
from itertools import repeat
from pathlib import Path
from typing import Any

from labeltool.cli import warn
from labeltool.cli.pitch_options import pitch_options
from labeltool.cli.tier_options import tier_choices
from labeltool.corpus.rows import ReadOptions, Reporter
from labeltool.errors import LabeltoolError


def add_reading_options(parser: argparse.ArgumentParser, *, audio: bool = True) -> None:
    if audio:
        parser.add_argument(
            "--audio", type=Path, metavar="DIR", help="the recordings, if they are kept elsewhere"
        )
    parser.add_argument("--jobs", type=int, metavar="N", help="processes (default: one a core)")


def read_options(args: argparse.Namespace) -> ReadOptions:
    if args.jobs is not None and args.jobs < 1:
        raise LabeltoolError(f"--jobs {args.jobs} would do nothing; give 1 or more.")
    return ReadOptions(
        tier_choices(args), pitch_options(args), vars(args).get("channel"), args.jobs
    )


def reporter() -> Reporter:
    def show(share: float, step: str) -> None:
        print(f"{step}: {share:.0%} ", end="\r", file=sys.stderr)

    return Reporter(warn, show) if sys.stderr.isatty() else Reporter(warn)


def check_some_read(folder: Path, files: Sequence[Any]) -> None:
    if not files:
        raise LabeltoolError(f"{folder}: none of its label files can be used; see the warnings.")


def print_json(rows: list[dict[str, Any]]) -> None:
    """An entry to a line."""
    print("[" + ",".join("\n" + json.dumps(row, ensure_ascii=False) for row in rows) + "\n]")


def print_columns(rows: Sequence[Sequence[str]], right: Sequence[int] = ()) -> None:
    padded = [
        map(str.rjust if number in right else str.ljust, column, repeat(width))
        for number, column in enumerate(zip(*rows, strict=True))
        if (width := max(map(len, column)))
    ]
    lines = map(str.rstrip, map("  ".join, zip(*padded, strict=True)))
    sys.stdout.write("\n".join([*lines, ""]))
