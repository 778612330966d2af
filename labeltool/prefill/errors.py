"""The one failure of the pipeline that a caller can mend by asking."""

from labeltool.errors import LabeltoolError


class MissingText(LabeltoolError):
    """There are neither timed words nor a transcript. The window then asks for the text."""
