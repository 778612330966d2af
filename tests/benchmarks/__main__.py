"""Run the benchmarks and print their table. Use a quiet machine.

python -m tests.benchmarks [--quick] [AREA...]
"""

import argparse
from importlib import import_module
from pathlib import Path

AREAS = sorted(p.stem.removeprefix("bench_") for p in Path(__file__).parent.glob("bench_*.py"))
VERDICTS = {True: "yes", False: "**no**", None: ""}

if __name__ == "__main__":
    parser = argparse.ArgumentParser("python -m tests.benchmarks")
    parser.add_argument("areas", nargs="*", metavar="AREA", help=", ".join(AREAS))
    parser.add_argument("--quick", action="store_true", help="smaller inputs and fewer repeats")
    args = parser.parse_args()
    if unknown := set(args.areas) - set(AREAS):
        parser.error(f"{min(unknown)} is not one of {', '.join(AREAS)}")
    print("| What | Beside | Measured | Target | Met |\n|---|---|---|---|---|")
    for area in args.areas or AREAS:
        for row in import_module(f"tests.benchmarks.bench_{area}").run(args.quick):
            cells = [row[key] for key in ("what", "beside", "measured", "target")]
            verdict = VERDICTS[None if row["met"] is None else bool(row["met"])]
            print(f"| {' | '.join([*cells, verdict])} |", flush=True)
