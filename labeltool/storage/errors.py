"""Failures after which the labeler has a choice to make."""

import errno

from labeltool.errors import LabeltoolError


class AlreadyOpen(LabeltoolError):
    """Another window has the file open."""


class ChangedOnDisk(LabeltoolError):
    """Another program wrote the file since it was opened or last saved."""


class SaveFailed(LabeltoolError):
    """The file could not be written, and is as it was."""


class JournalFailed(LabeltoolError):
    """An edit could not be put in the journal, so it was not made."""


def cause_and_remedy(error: OSError) -> str:
    """Why a write failed, in a labeler's words."""
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return "the disk is full; free some space"
    if error.errno in (errno.EACCES, errno.EPERM, errno.EROFS):
        return "it is read-only or held by another program; change that"
    if error.errno in (errno.ENOENT, errno.ENOTDIR):
        return "its folder is not there; reconnect the drive"
    return f"{(error.strerror or str(error)).lower()}; check the disk"
