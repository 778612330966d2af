"""``labeltool report``."""

import argparse
import sys
from pathlib import Path

from labeltool.cli import warn
from labeltool.cli.tier_options import add_tier_options, tier_choices


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("source", type=Path, metavar="STUDY|TIMES.csv")
    parser.add_argument(
        "-o",
        "--output",
        type=Path,
        metavar="FILE.html",
        help="the page; its CSV and JSON go beside it (default: in the study, or by the table)",
    )
    parser.add_argument(
        "--json", action="store_true", help="print every number; write a page only with -o"
    )
    add_tier_options(parser)


def run(args: argparse.Namespace) -> int:
    from labeltool.reports.export import page_path, report_json, write_files
    from labeltool.reports.findings import findings
    from labeltool.reports.report import build_report

    page = page_path(args.source, args.output) if args.output or not args.json else None
    report = build_report(args.source, warn=warn, tiers=tier_choices(args))
    if page:
        write_files(report, page)
    if args.json:
        sys.stdout.write(report_json(report))
    else:
        for finding in findings(report):
            print(finding.headline, *finding.sentences, sep="\n  ")
        print(f"\nThe full report is {page}")
    return 0
