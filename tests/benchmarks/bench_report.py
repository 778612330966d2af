"""How long a report takes, and how often its statistics are right, on simulated studies."""

import tempfile
from dataclasses import replace
from pathlib import Path

from labeltool.reports.bias import measure_bias
from labeltool.reports.shuffling import Design
from labeltool.reports.speed import percent_saved
from tests.benchmarks.command import measure
from tests.reports.simulation import Simulation, again

PAPER_SIZE = Simulation(962, 5, ("news", "prompts", "lab"), 2, 0.05, saving=0.1, zero_pull=0.5)
SMALL = Simulation(120, 3)


def _seconds_to_report(simulation):
    with tempfile.TemporaryDirectory() as folder:
        study = simulation.write(Path(folder) / "simulated")
        return measure("report", study.folder)[0]


def _share(flags):
    flags = list(flags)
    return sum(flags) / len(flags)


def _statistics(times):
    def tests(samples):
        return [measure_bias(Design(sample.files), "breaks") for sample in samples]

    null = tests(again(SMALL, times))
    alarms = _share(test.permutation_p <= 0.05 for test in null)
    chance = 2 * (0.05 * 0.95 / times) ** 0.5
    planted = list(again(replace(SMALL, saving=0.1, zero_pull=0.8), times // 4))
    saved = [percent_saved(sample.files) for sample in planted]
    covered = _share(one.low < 10 < one.high for one in saved)
    return [
        {
            "what": f"Permutation test fires with nothing planted, {times} simulated studies",
            "beside": f"chi-square alone: {_share(test.p <= 0.05 for test in null):.1%}",
            "measured": f"{alarms:.1%}",
            "target": "about 5%",
            "met": abs(alarms - 0.05) <= chance,
        },
        {
            "what": f"Interval holds a planted 10% saving, {len(planted)} simulated studies",
            "beside": f"mean estimate: {sum(one.value for one in saved) / len(saved):.1f}%",
            "measured": f"{covered:.1%}",
            "target": "about 95%",
            "met": covered >= 0.95 - 2 * chance,
        },
        {
            "what": "Planted effects are found in the same studies, of 120 recordings each",
            "beside": "",
            "measured": f"saving {_share(one.low > 0 for one in saved):.0%}, "
            f"0 breaks {_share(test.permutation_p <= 0.05 for test in tests(planted)):.0%}",
            "target": "",
            "met": None,
        },
    ]


def run(quick):
    full = _seconds_to_report(PAPER_SIZE)
    tenth = _seconds_to_report(replace(PAPER_SIZE, recordings=96))
    timing = {
        "what": "Report on a simulated study of 962 recordings and five labelers",
        "beside": "a tenth as many recordings",
        "measured": f"{full:.1f} s, {full / tenth:.1f}x",
        "target": "under 30 s",
        "met": full < 30,
    }
    return [timing, *_statistics(40 if quick else 1000)]
