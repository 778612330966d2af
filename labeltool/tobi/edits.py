"""Edits to tones, breaks and notes. Each function plans an edit; ``History`` applies it."""

from dataclasses import replace

from labeltool.tobi.by_word import ByWord
from labeltool.tobi.history import Change, Edit
from labeltool.tobi.scheme import Label
from labeltool.tobi.tiers import Item, Point
from labeltool.tobi.transcription import Reading, Transcription

STEP = 0.001
"""How far a point yields to another at the same time. Praat would drop one of the two."""


class Draft:
    """Collects removals and additions, and keeps two points from sharing a time."""

    def __init__(self, transcription: Transcription) -> None:
        self.transcription = transcription
        self._removed: dict[str, dict[Item, None]] = {}
        self._added: dict[str, dict[Item, None]] = {}
        self._times: dict[str, set[float]] = {}

    def remove(self, tier: str, *items: Item | None) -> None:
        self._removed.setdefault(tier, {}).update(dict.fromkeys(filter(None, items)))

    def add(self, tier: str, *items: Item) -> None:
        for item in items:
            if isinstance(item, Point):
                step = -STEP if item.time - self.transcription.start > 50 * STEP else STEP
                while self._taken(tier, item.time):
                    item = replace(item, time=item.time + step)
                self._times.setdefault(tier, set()).add(item.time)
            self._added.setdefault(tier, {})[item] = None

    def _taken(self, tier: str, time: float) -> bool:
        there = getattr(self.transcription, tier).between(time, time)
        gone = self._removed.get(tier, {})
        return time in self._times.get(tier, ()) or any(p not in gone for p in there)

    def edit(self, name: str) -> Edit | None:
        """None if nothing would change."""
        changes = []
        for tier in self._removed | self._added:
            removed, added = self._removed.get(tier, {}), self._added.get(tier, {})
            gone = tuple(item for item in removed if item not in added)
            new = tuple(item for item in added if item not in removed)
            if gone or new:
                changes.append(Change(tier, gone, new))
        return Edit(name, tuple(changes)) if changes else None


def accent_time(view: ByWord, index: int) -> float:
    """Where a new accent goes: the middle of the stressed syllable, or else of the word."""
    word = view.words[index]
    syllables = view.transcription.syllables.between(word.start, word.end)
    stressed = (s.middle for s in syllables if s.label.startswith("ˈ"))
    return next((time for time in stressed if word.start < time < word.end), word.middle)


def set_label(view: ByWord, index: int, label: Label, at: float | None = None) -> Edit | None:
    """Put any label of the scheme on a word. ``at`` is a time the labeler pointed to."""
    draft = Draft(view.transcription)
    word = view.words[index]
    if at is not None and not word.start < at <= word.end:
        at = None
    if label.kind == "pitch_accents":
        _accent(draft, view, index, label.text, at)
    elif label.kind == "breaks":
        _break(draft, view, index, label.text)
        _lower_tones(draft, view, index, label)
    elif label.kind in ("initial_tones", "marks"):
        _toggle_mark(draft, view, index, label, at)
    else:
        _edge_tone(draft, view, index, label.text)
    return draft.edit(f"{label.text} on “{word.label}”")


def _accent(draft: Draft, view: ByWord, index: int, text: str, at: float | None) -> None:
    """Replace the word's accent, or add one if the labeler pointed at another syllable."""
    accents = view[index].accents
    if at is not None:
        syllable = view.transcription.syllables.index_at
        here = [p for p in accents if p.default or syllable(p.time) == syllable(at)]
        by_distance = {abs(p.time - at): p for p in here}
        draft.remove("tones", by_distance[min(by_distance)] if here else None)
    elif accents:
        draft.remove("tones", accents[0])
        at = accents[0].time
    draft.add("tones", Point(accent_time(view, index) if at is None else at, text))


def _break(draft: Draft, view: ByWord, index: int, text: str) -> None:
    draft.remove("breaks", view[index].break_point)
    draft.add("breaks", Point(view.words[index].end, text))


def _put_edge(draft: Draft, view: ByWord, index: int, text: str) -> None:
    edges = view[index].edges
    draft.remove("tones", *edges)
    if text:
        draft.add("tones", Point(edges[-1].time if edges else view.words[index].end, text))


def _lower_tones(draft: Draft, view: ByWord, index: int, new: Label) -> None:
    """Take away the edge tones that belong to a higher break than the new one."""
    labels = view[index]
    minor, major = (view.scheme.implied_break(boundary_tone=b) for b in (False, True))
    if new.level is None or (new.text == labels.break_index and new.phrase_accent == "optional"):
        return
    if minor and new.level < (minor.level or 0):
        _put_edge(draft, view, index, "")
    elif major and new.level < (major.level or 0) and labels.boundary_tone:
        _put_edge(draft, view, index, labels.phrase_accent)


def _edge_tone(draft: Draft, view: ByWord, index: int, text: str) -> None:
    """Set the tone and the break that it implies, unless the present break allows it."""
    labels = view[index]
    phrase_accent, boundary_tone = view.scheme.split_edge(text)
    _put_edge(draft, view, index, (phrase_accent or labels.phrase_accent) + boundary_tone)
    present = view.scheme.break_index(labels.break_index)
    implied = view.scheme.implied_break(boundary_tone=bool(boundary_tone))
    clash = "forbidden" if boundary_tone else "required"
    if present and present.phrase_accent != "forbidden" and present.boundary_tone != clash:
        implied = present
    if implied:
        _break(draft, view, index, implied.text)


def _toggle_mark(draft: Draft, view: ByWord, index: int, label: Label, at: float | None) -> None:
    word, accents = view.words[index], view[index].accents
    tones = view.transcription.tones.between(word.start, word.end)
    if old := [p for p in tones if p.label == label.text and view.nearest(p.time) == index]:
        draft.remove("tones", *old)
        return
    if at is None and label.kind == "initial_tones":
        at = min(word.start + STEP, word.middle)
    elif at is None:
        at = min((accents[0].time if accents else accent_time(view, index)) + 0.02, word.end - STEP)
    draft.add("tones", Point(at, label.text))


def set_reading(view: ByWord, index: int, reading: Reading) -> Edit | None:
    """Set a word's accent, edge tone and break at once."""
    draft = Draft(view.transcription)
    if reading.accent:
        _accent(draft, view, index, reading.accent, None)
    else:
        draft.remove("tones", *view[index].accents)
    _put_edge(draft, view, index, reading.edge_tone)
    _break(draft, view, index, reading.break_index)
    return draft.edit(f"Relabel “{view.words[index].label}”")


def accept(view: ByWord, words: range) -> Edit | None:
    """Make the untouched defaults on these words the labeler's own."""
    draft = Draft(view.transcription)
    for labels in map(view.__getitem__, words):
        marked = [("tones", p) for p in (*labels.accents, *labels.edges)]
        for tier, point in (*marked, ("breaks", labels.break_point)):
            if point and point.default:
                draft.remove(tier, point)
                draft.add(tier, replace(point, default=False))
    return draft.edit("Accept defaults")


def put_point(
    transcription: Transcription, tier: str, new: Point, old: Point | None = None
) -> Edit | None:
    """Add a point, or move or retype ``old``."""
    draft = Draft(transcription)
    draft.remove(tier, old)
    draft.add(tier, replace(new, time=min(max(new.time, transcription.start), transcription.end)))
    verb = "Add" if old is None else "Move" if old.label == new.label else "Change to"
    return draft.edit(f"{verb} {new.label[:20]}")


def delete_points(view: ByWord, tier: str, *points: Point) -> Edit | None:
    """A word's break leaves an empty slot behind."""
    draft = Draft(view.transcription)
    draft.remove(tier, *points)
    for point in points:
        index = view.break_owner(point.time)
        if tier == "breaks" and index is not None and view[index].break_point == point:
            draft.add(tier, Point(point.time, ""))
    return draft.edit("Delete " + " ".join(p.label[:20] for p in points[:3]))


def replace_labels(transcription: Transcription, source: Transcription, name: str) -> Edit | None:
    """Take over all tones and breaks from another transcription of the same words."""
    draft = Draft(transcription)
    for tier in ("tones", "breaks"):
        draft.remove(tier, *getattr(transcription, tier).items)
        draft.add(tier, *getattr(source, tier).items)
    return draft.edit(name)


def refresh_defaults(view: ByWord, source: Transcription) -> Edit | None:
    """Take over new defaults, except on words that a person has labelled or accepted."""
    draft, new = Draft(view.transcription), ByWord(source, view.scheme)
    for index in range(len(view.words)):
        old, fresh = view[index], new[index]
        marks = [*old.accents, *old.edges, *filter(None, [old.break_point])]
        if all(point.default or not point.label for point in marks):
            draft.remove("tones", *old.accents, *old.edges)
            draft.remove("breaks", old.break_point)
            draft.add("tones", *fresh.accents, *fresh.edges)
            draft.add("breaks", *filter(None, [fresh.break_point]))
    return draft.edit("Predict defaults")
