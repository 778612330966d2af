"""Small transcriptions from one line of text."""

from labeltool.tobi.tiers import Interval, Point
from labeltool.tobi.transcription import Transcription


def build(line, default=False):
    """Each word lasts a second, written ``word/accents/edge tone/break``; ``_`` is a pause."""
    tokens = line.split()
    result = Transcription(0.0, len(tokens) + 1.0)
    for start, token in enumerate(tokens):
        if token == "_":
            continue
        word, accents, edge, index = token.split("/")
        result.words.items.append(Interval(start, start + 1.0, word))
        result.syllables.items += [
            Interval(start, start + 0.6, "ˈa"),
            Interval(start + 0.6, start + 1.0, "b"),
        ]
        for place, accent in enumerate(filter(None, accents.split(","))):
            result.tones.items.append(Point(start + 0.5 + place / 10, accent, default))
        if edge:
            result.tones.items.append(Point(start + 1.0, edge, default))
        result.breaks.items.append(Point(start + 1.0, index, default))
    return result
