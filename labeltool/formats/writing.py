"""Writing a label file in the format that its ending names."""

from collections.abc import Mapping
from pathlib import Path

from labeltool.errors import LabeltoolError, Warn, ignore
from labeltool.formats import xlabel
from labeltool.formats.eaf_writer import eaf_bytes
from labeltool.formats.finding import beside
from labeltool.formats.repair import repair
from labeltool.formats.roles import AmbiguousTiers, find_roles
from labeltool.formats.textgrid import textgrid_bytes
from labeltool.formats.tier_clues import Clues
from labeltool.tobi.tiers import Grid, IntervalTier, Tier
from predictors.files import write_atomic


def write_grid(grid: Grid, path: str | Path, warn: Warn = ignore) -> None:
    """Write a TextGrid, an ELAN file or an xlabel set, replacing what is there.

    ``warn`` hears of whatever the format cannot hold. Raises ``OSError``.
    """
    for target, data in grid_files(grid, Path(path), warn).items():
        write_atomic(target, data)


def grid_files(
    grid: Grid,
    path: Path,
    warn: Warn = ignore,
    tiers: Mapping[str, str] | None = None,
    audio: Path | None = None,
) -> dict[Path, bytes]:
    """What to write where. ``tiers`` chooses an xlabel set's roles; ELAN links to ``audio``."""
    suffix = path.suffix.lower()
    grid = repair(grid, path, warn)
    if suffix == ".textgrid":
        return {path: textgrid_bytes(grid)}
    if suffix == ".eaf":
        return {path: eaf_bytes(grid, path, audio, warn)}
    if suffix not in xlabel.ROLE_OF:
        raise LabeltoolError(
            f"{path}: this ending names no format that can be written; "
            "use .TextGrid, .eaf, .csv, or .words for an xlabel set."
        )
    files = xlabel.set_bytes(grid, _set_roles(grid, tiers or {}, path), path, warn)
    for stale in beside(path, tuple(xlabel.ROLE_OF)):
        if stale not in files:
            warn(f"{stale} is not from these labels but has their stem; move it if it is old.")
    return files


def _set_roles(grid: Grid, tiers: Mapping[str, str], path: Path) -> dict[str, Tier]:
    """Where roles are unclear, each tier goes to a file with its own name, and nothing is lost."""
    try:
        roles = find_roles(grid.tiers, tiers, path, ignore)
    except AmbiguousTiers:
        return {}
    for tier in grid.tiers:
        free = all(tier is not used for used in roles.values())
        if free and isinstance(tier, IntervalTier) and Clues(tier).rank("phones") == 3:
            roles.setdefault("phones", tier)
    return roles
