"""One spelling for a label that was typed or pasted in several ways."""

import unicodedata

_DASHES = str.maketrans("‐‑‒–—−∗", "------*")


def tidy(label: str) -> str:
    """The label without stray spaces, odd dashes, wide characters or Praat's escape for %."""
    if not label.isascii():
        label = unicodedata.normalize("NFKC", label).translate(_DASHES)
    return label.strip().replace("\\%", "%")
