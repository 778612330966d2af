"""The options that decide the defaults, shared by the commands that make them."""

import argparse
from pathlib import Path

from labeltool.cli.set_option import add_set_option, set_options
from labeltool.prefill import PLACES, Settings
from predictors import registry


def add_settings_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("defaults")
    group.add_argument("--lang", choices=list(registry.LANGUAGES), default="en")
    group.add_argument("--accents", metavar="NAME", help=", ".join(registry.names("accents")))
    group.add_argument("--breaks", metavar="NAME", help=", ".join(registry.names("breaks")))
    group.add_argument("--model", metavar="FILE", type=Path, help="made by 'labeltool train'")
    add_set_option(parser)
    group.add_argument(
        "--place",
        choices=PLACES,
        default="word",
        help="put an accent in the middle of its word (default), in the middle of the stressed "
        "vowel, or on the f0 peak or valley there",
    )
    group.add_argument("--listen", action="store_true", help="use the audio as well as the text")
    group.add_argument("--no-clitics", action="store_true", help="break 1 after a clitic, not 0")
    group.add_argument(
        "--scheme", help="mae-tobi, gtobi, mandarin or a .toml file (default: the language's)"
    )


def settings_from(args: argparse.Namespace) -> Settings:
    return Settings(
        lang=args.lang,
        accents=args.accents,
        breaks=args.breaks,
        model=args.model,
        options=set_options(args),
        place=args.place,
        listen=args.listen,
        clitics=not args.no_clitics,
        scheme=args.scheme,
    )
