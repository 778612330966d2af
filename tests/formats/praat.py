"""Debian's Praat as the independent reader and writer."""

import shutil
import subprocess

import pytest

from labeltool.tobi.tiers import PointTier

needs_praat = pytest.mark.skipif(not shutil.which("praat"), reason="needs praat")

_DUMP = """
procedure dump: .path$
    select all
    nocheck Remove
    nocheck Read from file: .path$
    if numberOfSelected () = 1
        start = Get start time
        end = Get end time
        tiers = Get number of tiers
        appendInfo: start, f$, end
        for t to tiers
            name$ = Get tier name: t
            intervals = Is interval tier: t
            appendInfo: t$, name$, f$, intervals
            if intervals
                n = Get number of intervals: t
                for i to n
                    a = Get start time of interval: t, i
                    b = Get end time of interval: t, i
                    label$ = Get label of interval: t, i
                    appendInfo: i$, a, f$, b, f$, label$
                endfor
            else
                n = Get number of points: t
                for i to n
                    a = Get time of point: t, i
                    label$ = Get label of point: t, i
                    appendInfo: i$, a, f$, label$
                endfor
            endif
        endfor
        Remove
    endif
    appendInfo: "␜"
endproc
t$ = "␝"
i$ = "␞"
f$ = "␟"
"""


def run_praat(script, folder):
    path = folder / "script.praat"
    path.write_text(script, encoding="utf-8")
    command = ["praat", "--no-pref-files", "--utf8", "--run", str(path)]
    return subprocess.run(command, capture_output=True, check=True).stdout.decode()


def praat_reads(paths, folder):
    """For each file, what ``content`` gives for a grid, or None where Praat refuses it."""
    output = run_praat(_DUMP + "".join(f'@dump: "{path}"\n' for path in paths), folder)
    return [_parsed(dump) if dump else None for dump in output.split("␜")[:-1]]


def _parsed(dump):
    domain, *tiers = dump.split("␝")
    result = []
    for tier in tiers:
        head, *items = (part.split("␟") for part in tier.split("␞"))
        result.append((head[0], head[1] == "1", [(*map(float, i[:-1]), i[-1]) for i in items]))
    return tuple(map(float, domain.split("␟"))), result


def content(grid):
    return (grid.start, grid.end), [
        (tier.name, False, [(p.time, p.label) for p in tier.items])
        if isinstance(tier, PointTier)
        else (tier.name, True, [(i.start, i.end, i.label) for i in tier.items])
        for tier in grid.tiers
    ]
