"""Tables for the terminal."""

from collections.abc import Container, Sequence


def print_columns(rows: Sequence[Sequence[str]], left: Container[int] = (0,)) -> None:
    """Columns are set to the right, but for those in ``left``."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = (c.ljust(widths[i]) if i in left else c.rjust(widths[i]) for i, c in enumerate(row))
        print("  ".join(cells).rstrip())
