"""Tables for a fixed-width font."""

from collections.abc import Container, Sequence


def columns(rows: Sequence[Sequence[str]], left: Container[int] = (0,)) -> str:
    """Columns are set to the right, but for those in ``left``."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = (
        ((cell.ljust if i in left else cell.rjust)(widths[i]) for i, cell in enumerate(row))
        for row in rows
    )
    return "\n".join("  ".join(cells).rstrip() for cells in lines)
