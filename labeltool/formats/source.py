"""Reading a user's file, within the limits on its size."""

import os
from pathlib import Path

from labeltool.errors import LabeltoolError

MAX_LABEL_MB = 128
MAX_TRANSCRIPT_MB = 8


def read_bytes(path: Path, limit_mb: int = MAX_LABEL_MB) -> bytes:
    limit = limit_mb << 20
    if path.is_dir():
        raise LabeltoolError(f"{path} is a folder; name a file in it.")
    try:
        with path.open("rb") as file:
            too_large = os.fstat(file.fileno()).st_size > limit
            data = b"" if too_large else file.read(limit + 1)
    except FileNotFoundError:
        raise LabeltoolError(f"{path} does not exist; check its name and folder.") from None
    except OSError as error:
        raise LabeltoolError(
            f"{path} cannot be read ({error.strerror}); check the file and its permissions."
        ) from None
    if too_large or len(data) > limit:
        raise LabeltoolError(
            f"{path} is larger than the limit of {limit_mb} MB; "
            "check that it is the right file, or split it."
        )
    return data


def quoted(label: str) -> str:
    """A label or name, short and on one line, for a message."""
    label = " ".join(label.split())
    return f'"{label}"' if len(label) <= 40 else f'"{label[:37]}..."'
