"""``labeltool study``."""

import argparse
import json
import sys
from collections.abc import Callable
from dataclasses import asdict, fields, replace
from functools import partial
from pathlib import Path

from tqdm import tqdm

from labeltool.cli import warn
from labeltool.cli.prefill_options import add_settings_options, settings_from
from labeltool.cli.tier_options import add_tier_options, tier_choices
from labeltool.prefill import Settings
from labeltool.study import Added, Plan, Study, add_batch, create_study, meeting
from labeltool.study.timelog import Times
from predictors.columns import columns


def add_arguments(parser: argparse.ArgumentParser) -> None:
    steps = parser.add_subparsers(required=True, metavar="STEP")

    def step(name: str, action: Callable[..., int], about: str) -> argparse.ArgumentParser:
        own = steps.add_parser(name, help=about, description=about)
        own.add_argument("study", type=Path, metavar="STUDY", help="the study's folder")
        own.set_defaults(action=action)
        return own

    new = step("new", _new, "make a study from folders of recordings")
    _add_batch_options(new, first=True)
    new.add_argument("--seed", type=int, default=0, help="the same seed gives the same queues")
    add = step("add", _add, "add a batch; labelers, share, aids and settings stay unless given")
    _add_batch_options(add, first=False)
    add.add_argument(
        "--reset", action="store_true", help="start from prefill's settings, not the last batch's"
    )
    add.set_defaults(lang=None, place=None)
    window = step("open", _open, "open the study in the window")
    window.add_argument("--labeler", metavar="NAME", help="go straight to this labeler's queue")
    for listing in (
        step("status", _status, "show everyone's progress"),
        step("comments", _comments, "list the comments in all files, for the group meeting"),
    ):
        listing.add_argument("--json", action="store_true", help="print JSON")


def run(args: argparse.Namespace) -> int:
    return int(args.action(args))


def _add_batch_options(parser: argparse.ArgumentParser, first: bool) -> None:
    parser.add_argument(
        "sources", nargs="+", type=Path, metavar="DIR", help="recordings, with words or text"
    )
    parser.add_argument(
        "--labelers", nargs="+", action="extend", required=first, metavar="NAME", help="their names"
    )
    parser.add_argument(
        "--shared",
        type=share,
        metavar="SHARE",
        help="the share of the files that everyone labels, as 0.2 or 20%% (at first 10%%)",
    )
    parser.add_argument("--corpus", metavar="NAME", help="default: each folder's own name")
    parser.add_argument("--batch", metavar="NAME", help="default: the batch's number")
    parser.add_argument(
        "--aids",
        action=argparse.BooleanOptionalAction,
        help="show doubts, reasons and alternatives in Default mode (at first off)",
    )
    parser.add_argument("--channel", type=int, metavar="N", help="1 is left (default: the mix)")
    parser.add_argument("--jobs", type=int, default=1, metavar="N", help="recordings at a time")
    add_settings_options(parser)
    add_tier_options(parser)


def share(text: str) -> float:
    """argparse puts this function's name in its message about a bad value."""
    return float(text.removesuffix("%").replace(",", ".")) / (100 if text.endswith("%") else 1)


def _new(args: argparse.Namespace) -> int:
    return _take_in(args, settings_from(args), partial(create_study, seed=args.seed))


def _add(args: argparse.Namespace) -> int:
    before = Settings() if args.reset else Study.open(args.study).settings
    if args.lang not in (None, before.lang):
        before = Settings(args.lang, place=before.place, clitics=before.clitics)
    if args.model:  # It brings its own predictors.
        before = replace(before, accents=None, breaks=None)
    if args.model or args.accents or args.breaks:
        before = replace(before, options={})
    args.lang, args.place = args.lang or before.lang, args.place or before.place
    given, usual = settings_from(args), Settings()
    unchanged = [
        f.name for f in fields(Settings) if getattr(given, f.name) == getattr(usual, f.name)
    ]
    kept = {name: getattr(before, name) for name in unchanged if name not in ("lang", "place")}
    kept["options"] = {**before.options, **given.options}
    return _take_in(args, replace(given, **kept), add_batch)


def _take_in(args: argparse.Namespace, settings: Settings, make: Callable[..., Added]) -> int:
    plan = Plan(
        sources=args.sources,
        labelers=args.labelers and [name for text in args.labelers for name in text.split(",")],
        corpus=args.corpus,
        batch=args.batch,
        shared=args.shared,
        settings=settings,
        aids=args.aids,
        tiers=tier_choices(args),
        channel=args.channel,
        jobs=args.jobs,
    )
    form = "{percentage:3.0f}%|{bar}| [{elapsed}<{remaining}]"
    with tqdm(total=1.0, bar_format=form, disable=None, leave=False) as bar:

        def warn_above_bar(message: str) -> None:
            bar.clear()
            warn(message)

        added = make(
            args.study, plan, progress=lambda done, _: bar.update(done - bar.n), warn=warn_above_bar
        )
    for failure in added.failed:
        print(f"labeltool: {failure}", file=sys.stderr)
    print(added.summary(), f"Defaults: {added.batch.describe_settings()}.", sep="\n")
    return int(bool(added.failed))


def _open(args: argparse.Namespace) -> int:
    study = Study.open(args.study)
    labeler = study.labeler(args.labeler) if args.labeler else None
    from labeltool.gui.app import run_study

    return run_study(study.folder, labeler)


def _status(args: argparse.Namespace) -> int:
    study = Study.open(args.study)
    everyone = [
        (study.status(name), sum(study.times(name, warn).values(), Times()))
        for name in study.labelers
    ]
    if args.json:
        _print_json([asdict(status) | {"seconds": asdict(spent)} for status, spent in everyone])
        return 0
    rows = [["Labeler", "Done", "Speech (min)", "Active (h)", "With errors", "Next"]]
    rows += [
        [
            status.labeler,
            f"{status.done} of {status.total}",
            f"{status.speech_done / 60:.1f} of {status.speech_total / 60:.1f}",
            f"{spent.active / 3600:.1f}",
            str(status.with_reason),
            f"{status.next.recording} ({status.next.mode})" if status.next else "finished",
        ]
        for status, spent in everyone
    ]
    print(columns(rows, left=(0, 5)))
    print()
    for batch in study.batches:
        print(
            f"Batch {batch.name}, added {batch.added[:10]}, recordings: {len(batch.recordings)}. "
            f"Doubt aids {'on' if batch.aids else 'off'}. Defaults: {batch.describe_settings()}."
        )
    return 0


def _comments(args: argparse.Namespace) -> int:
    found = meeting.comments(Study.open(args.study), warn=warn)
    if args.json:
        _print_json([asdict(comment) for comment in found])
    elif found:
        rows = [
            [c.recording, f"{c.time:.2f}", c.labeler, c.word, " ".join(c.text.split())]
            for c in found
        ]
        titles = ["Recording", "Time (s)", "Labeler", "Word", "Comment"]
        print(columns([titles, *rows], (0, 2, 3, 4)))
    else:
        print("Nobody has saved a comment yet.", file=sys.stderr)
    return 0


def _print_json(content: object) -> None:
    print(json.dumps(content, indent=1, ensure_ascii=False, default=str))
