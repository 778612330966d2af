"""The ``--set KEY=VALUE`` option, shared by every command that runs a predictor."""

import argparse

from labeltool.errors import LabeltoolError


def add_set_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--set",
        metavar="KEY=VALUE",
        action="append",
        default=[],
        help="change a predictor's setting; may be repeated",
    )


def set_options(args: argparse.Namespace) -> dict[str, str]:
    options = {}
    for pair in args.set:
        key, equals, value = pair.partition("=")
        if not equals:
            raise LabeltoolError(f"--set {pair} has no value; write it as --set KEY=VALUE.")
        options[key.strip()] = value
    return options
