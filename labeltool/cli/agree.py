"""``labeltool agree``."""

import argparse
import json
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING

from labeltool.cli import warn
from labeltool.cli.tier_options import add_tier_options, tier_choices
from labeltool.errors import LabeltoolError
from labeltool.reports.wording import count, interval, listed, number, percent
from predictors.columns import columns

if TYPE_CHECKING:
    from labeltool.reports.agreement import Agreement


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "paths",
        nargs="+",
        type=Path,
        metavar="FILE|DIR",
        help="two or more label files of one recording; or one folder for each labeler, whose "
        "files pair up by name; or one study",
    )
    parser.add_argument("--json", action="store_true", help="print every number as JSON")
    add_tier_options(parser)


def run(args: argparse.Namespace) -> int:
    from labeltool.reports import agreement, sources
    from labeltool.study import is_study

    first = args.paths[0]
    if len(args.paths) > 1:
        sample = sources.read_transcription_sets(args.paths, tier_choices(args))
    elif is_study(first):
        sample = sources.read_sample(first)
    else:
        raise LabeltoolError(f"{first} has nothing to agree with; name a second file or folder.")
    pairs = agreement.pair_up(sample.files, sample.notes.append)
    for note in sample.notes:
        warn(note)
    if not pairs:
        raise LabeltoolError(
            f"No recording is labelled twice in {sample.name}; name transcriptions of the same "
            "words, and give them the same file name if they are in folders."
        )
    by_mode = agreement.agreement_by_mode(pairs)
    if args.json:
        content = {
            "format": "labeltool-agreement",
            "version": 1,
            "agreement": {mode: asdict(found) for mode, found in by_mode.items()},
            "agreement_by_pair": [asdict(found) for found in agreement.agreement_by_pair(pairs)],
            "notes": sample.notes,
        }
        print(json.dumps(content, indent=1, ensure_ascii=False, allow_nan=False))
    else:
        overall = by_mode.pop(agreement.ANY_MODE)
        _print_scores(listed(overall.labelers), overall)
        for mode, found in by_mode.items():
            _print_scores(f"\n{mode.title()} mode", found)
        _print_confusions(overall)
    return int(any(file.labels is None for file in sample.files))


def _print_scores(title: str, found: "Agreement") -> None:
    from labeltool.reports.agreement import MEASURES

    print(f"{title}: {count(found.recordings, 'recording')}")
    rows = [["", "Word pairs", "Agree", "95% interval", "Kappa", "95% interval"]]
    for key, score in found.measures.items():
        row = [MEASURES[key].title, str(score.word_pairs)]
        for estimate, spell in ((score.agreement, percent), (score.kappa, number)):
            row += [spell(estimate.value), interval(estimate.low, estimate.high, spell)]
        rows.append(row)
    print(columns(rows))


def _print_confusions(found: "Agreement") -> None:
    from labeltool.reports.agreement import MEASURES

    for key, score in found.measures.items():
        if MEASURES[key].has_own_table and score.confusion:
            print(f"\n{MEASURES[key].title} (rows: whoever is named first)")
            rows = [[label, *map(str, row.values())] for label, row in score.confusion.items()]
            print(columns([["", *score.confusion], *rows]))
