"""Results as a figure: each method's scores with their bootstrap intervals."""

import io
from collections.abc import Sequence

from predictors.evaluation.runs import Result

FORMATS = ("png", "svg", "pdf")


def draw(results: Sequence[Result], title: str, file_format: str) -> bytes:
    """A dot plot with the best method at the top."""
    from matplotlib.figure import Figure

    ranked = sorted(results, key=lambda result: (result.task, _points(result)[0][1] or 0))
    figure = Figure(figsize=(7, 1.6 + 0.34 * len(ranked)), layout="constrained")
    axes = figure.subplots()
    styles: dict[str, tuple[str, str]] = {}
    spare = iter([("o", "#0072b2"), ("s", "#d55e00"), ("D", "#009e73")])
    for row, result in enumerate(ranked):
        for label, value, bounds in _points(result):
            if value is None:
                continue
            is_new = label not in styles
            marker, colour = styles[label] = next(spare) if is_new else styles[label]
            axes.plot(100 * value, row, marker, color=colour, label=label if is_new else None)
            if bounds:
                axes.hlines(row, 100 * bounds[0], 100 * bounds[1], color=colour)
    axes.set_yticks(range(len(ranked)), [result.name for result in ranked])
    axes.set_ylim(-0.6, len(ranked) - 0.4)
    axes.set_xlabel("Percent, with 95% bootstrap interval")
    axes.set_title(title, parse_math=False)
    axes.grid(color="0.9")
    axes.set_axisbelow(True)
    axes.spines[["top", "right"]].set_visible(False)
    figure.legend(loc="outside lower center", ncols=len(styles), frameon=False)
    buffer = io.BytesIO()
    figure.savefig(buffer, format=file_format, dpi=150)
    return buffer.getvalue()


def _points(result: Result) -> list[tuple[str, float | None, list[float] | None]]:
    scores = result.scores
    if result.task == "accents":
        return [("Accent accuracy", scores["accuracy"], scores["accuracy_interval"])]
    return [
        ("Break F", scores["f"], scores["f_interval"]),
        ("Break F inside sentences", scores["internal"]["f"], scores["internal"]["f_interval"]),
    ]
