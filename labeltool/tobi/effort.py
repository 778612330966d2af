"""How many keys it takes to turn one transcription into another in the window."""

from labeltool.tobi.by_word import ByWord
from labeltool.tobi.edits import accent_time, set_label
from labeltool.tobi.scheme import Label, Scheme
from labeltool.tobi.transcription import Transcription

CLOSE_ENOUGH = 0.06
"""An accent further than this from its target costs one more key, to move it."""


def keystrokes(default: Transcription, target: Transcription) -> int:
    """Keys for pitch accents, edge tones and breaks, on the same words.

    Arrows and playback are left out, since a labeler visits every word in either mode.
    """
    view = ByWord(default.copy())
    wanted = ByWord(target, view.scheme)
    total = 0
    for index in range(min(len(view.words), len(wanted.words))):
        have, want = view[index], wanted[index]
        if have.accent != want.accent:
            total += _cost(_find(view.scheme, want.accent))
        if want.accents:
            time = have.accents[0].time if have.accents else accent_time(view, index)
            total += abs(time - want.accents[0].time) > CLOSE_ENOUGH
        if want.edge_tone and have.edge_tone != want.edge_tone:
            total += _press(view, index, _find(view.scheme, want.edge_tone))
        if want.break_index and view[index].break_index != want.break_index:
            total += _press(view, index, view.scheme.break_index(want.break_index))
        total += view[index].edge_tone != want.edge_tone
    return total


def _find(scheme: Scheme, text: str) -> Label | None:
    return next((kind[text] for kind in scheme.labels.values() if text in kind), None)


def _cost(label: Label | None) -> int:
    """Deleting is one key. A sequence, or a key with Shift, is two."""
    return 2 if label and len(label.key) > 1 else 1


def _press(view: ByWord, index: int, label: Label | None) -> int:
    if label and (edit := set_label(view, index, label)):
        edit.apply(view.transcription)
    return _cost(label)
