"""Small grids, by hand and at random."""

from itertools import pairwise

from hypothesis import settings
from hypothesis import strategies as st

from labeltool.formats import read_grid
from labeltool.tobi.tiers import Grid, Interval, IntervalTier, Point, PointTier

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=60)


def intervals(name, labels, step=0.3, start=0.0):
    """A tier from labels between bars, each ``step`` long."""
    return IntervalTier(
        name,
        [
            Interval(round(start + n * step, 6), round(start + (n + 1) * step, 6), label)
            for n, label in enumerate(labels.split("|"))
        ],
    )


def points(name, *pairs):
    return PointTier(name, [Point(time, label) for time, label in pairs])


def read(path, data=None):
    """The grid and the warnings, after writing ``data`` if it is given."""
    if data is not None:
        path.write_bytes(data if isinstance(data, bytes) else data.encode())
    warnings = []
    return read_grid(path, warnings.append), warnings


_AWKWARD = ['"', '""', " = ", "\n", "!", ";", "#", " ", "<exists>", "]]>", "&", "1", "item [2]:"]
_LETTERS = st.characters(
    exclude_categories=("Cs", "Cc", "Cn", "Zl", "Zp"), exclude_characters="␜␝␞␟"
)
any_label = st.lists(st.sampled_from(_AWKWARD) | _LETTERS, max_size=5).map("".join)
one_line = any_label.map(lambda label: " ".join(label.split()))
any_time = st.floats(-1e4, 1e5, allow_subnormal=False)
milliseconds = st.integers(0, 10**7).map(lambda n: n / 1000)


@st.composite
def grids(draw, times=any_time, labels=any_label):
    cuts = sorted(draw(st.lists(times, min_size=2, max_size=8, unique=True)))
    grid = Grid(cuts[0], cuts[-1])
    for _ in range(draw(st.integers(1, 4))):
        name = draw(st.sampled_from(["words", "tones", "breaks", "", "wav"]) | any_label)
        own = [time for time in cuts if draw(st.booleans())]
        if draw(st.booleans()):
            grid.tiers.append(PointTier(name, [Point(time, draw(labels)) for time in own]))
        else:
            pairs = pairwise(sorted({cuts[0], *own, cuts[-1]}))
            grid.tiers.append(IntervalTier(name, [Interval(*pair, draw(labels)) for pair in pairs]))
    return grid


def labelled(grid):
    """Every tier without its empty intervals, which most formats keep as gaps."""
    return [
        (tier.name, [i for i in tier.items if i.label or isinstance(i, Point)])
        for tier in grid.tiers
    ]
