"""The label that a mistyped one was meant to be. A label of another system is no slip."""

import re
from collections.abc import Callable, Collection

from labeltool.tobi.spelling import tidy

# What a key gives when Shift was missed or held too long, on US and German keyboards.
_IN_A_TONE = str.maketrans("85=1_/6", "*%+!-?^")
_IN_A_BREAK = str.maketrans(")!@#§$_OLI", "012334-011")
_SIGNS = re.compile(r"[-*%+]")


def meant_label(typed: str, known: Collection[str], is_break: bool) -> str | None:
    """The one known label that differs only by a slip of the hand, or None.

    Slips are of case, spaces, the Shift key, a doubled key, a left-out sign, and the order of
    characters around a single tone. None of them changes a tone, or which tone is starred.
    """
    text = "".join(tidy(typed).split()).upper().translate(_IN_A_BREAK if is_break else _IN_A_TONE)
    single = re.sub(r"(\W|\d)\1+", r"\1", text)
    is_movable = sum(map(str.isalpha, single)) == 1 and "%" not in single  # %L is not L%.
    tests: list[Callable[[str], bool]] = [
        lambda label: label in (text, single),
        lambda label: is_movable and sorted(label) == sorted(single),
        lambda label: not is_break and label[:-1] == single and label[-1] in "*%-",
        lambda label: not is_break and any(_without(label, s) == single for s in "-+"),
    ]
    for is_slip in tests:
        if found := [label for label in known if is_slip(label.upper())]:
            return found[0] if len(found) == 1 and text else None
    return None


def _without(label: str, sign: str) -> str | None:
    """The label with the sign between its two tones left out."""
    return label.replace(sign, "", 1) if len(_SIGNS.findall(label)) > 1 else None
