"""Transcripts as people save them, reduced to what was said and its punctuation."""

import re
import unicodedata
from collections import Counter
from pathlib import Path

from labeltool.errors import LabeltoolError, Warn, ignore
from labeltool.formats import source
from labeltool.formats.eaf import is_eaf
from labeltool.formats.finding import is_timed
from predictors.files import decode

_PLAIN = str.maketrans(
    dict.fromkeys("‘’‚‛ʼ´`′", "'")
    | dict.fromkeys("“”„‟«»″", '"')
    | dict.fromkeys("‐‑−", "-")
    | dict.fromkeys("\u200b\u2060\ufeff\u200e\u200f", "")
    | dict.fromkeys("\x0b\x0c\x85\u2028\u2029", "\n")
    | {"…": "...", "ﬀ": "ff", "ﬁ": "fi", "ﬂ": "fl", "ﬃ": "ffi", "ﬄ": "ffl"}
)
_DASH = re.compile(r"(?<!\d)[‒–]|[‒–](?!\d)|[—―]+|-{2,}|(?<=\S )-(?= )")
_CLOCK = r"\d{1,2}:\d\d(?::\d\d)?(?:[.,]\d+)?"
_TIME_STAMP = re.compile(
    rf"^(?:\d+\n)?{_CLOCK} --> .*\n?|\AWEBVTT.*|\({_CLOCK}\)|^\d+:\d\d:\d\d(?:[.,]\d+)?",
    re.MULTILINE,
)
_NOISE = (
    r"(?:laugh|chuckl|giggl|cough|sigh|breath|inhal|exhal|sniff|sneez|paus|silence|noise|music"
    r"|applause|inaudible|unintelligible|unclear|crosstalk|clears? (?:\w+ )?throat|lacht|hustet)"
    r"(?:e|es|s|ing|ter)?|笑声?|咳嗽"
)
_NOTE = re.compile(
    rf"""\[[^\[\]]{{0,200}}\] | \{{[^{{}}]{{0,200}}\}} | 【[^【】]{{0,200}}】
    | </?[^\W\d][^<>\n]{{0,60}}> | \(\([^()]{{0,200}}\)\) | \([\d]*\.[\d]*\)
    | [(（*](?:\w+\ )?(?:{_NOISE.replace(" ", "[ ]")})[)）*]""",
    re.VERBOSE | re.IGNORECASE,
)
_SPEAKER = re.compile(
    r"(?:>> ?)?\*?([^\W\d_][\w.'\-]{0,24}(?: #?[\w.'\-]{1,24}){0,2}) ?(?::(?!\d|/)|：)"
)
_SPEAKER_CODE = re.compile(
    r"[A-Z]|[A-Za-z]+_?\d+|(?i:speaker|sprecher|interviewe[re]|participant|subject)\b.*"
)
_SPOKEN_OPENING = re.compile(
    r"note|warning|caution|attention|remember|listen|look|first|second|third|finally|example"
    r"|he|she|they|we|yes|no|well|so|now|okay|step|chapter|rule|achtung|注意|.*[说道是]",
    re.IGNORECASE,
)
_WRAPPED_HYPHEN = re.compile(r"\b([^\W\d_]+)-\n([^\W\d_]+)")
_CHINESE = "\u3000-\u303f\u3400-\u9fff\uff00-\uffef"


def read_transcript(path: str | Path, warn: Warn = ignore) -> str:
    """The text of a transcript file, as ``clean_transcript`` gives it."""
    path = Path(path)
    text = decode(source.read_bytes(path, source.MAX_TRANSCRIPT_MB), str(path), warn)
    if text.startswith("{\\rtf"):
        raise LabeltoolError(f"{path} is rich text (RTF); save it as plain text.")
    if is_timed(text, path) or is_eaf(text):
        raise LabeltoolError(f"{path} holds timed labels, not plain text; give it as --words.")
    text = clean_transcript(text, lambda message: warn(f"{path}: {message}"))
    if not any(map(str.isalnum, text)):
        raise LabeltoolError(f"{path} holds no words; type what is said in the recording into it.")
    return text


def clean_transcript(text: str, warn: Warn = ignore) -> str:
    """Plain quotes, one kind of dash, no notes or speaker names, and a line for each paragraph.

    A blank line follows each paragraph or turn. Capitals, fragments (``wor-``) and fillers
    (``um``) stay as they were typed.
    """
    text = unicodedata.normalize("NFC", text.replace("\r\n", "\n").replace("\r", "\n"))
    text = re.sub(r"\xad\n?|\x1b\[[\d;]*m", "", text.translate(_PLAIN))
    text = _TIME_STAMP.sub("", text)
    text = re.sub(r"(?<=\w)\[[\w']+\](?=-)", "", text)  # wor[d]- is the fragment wor-
    # A line that holds only a note must not become the blank line that ends a paragraph.
    marked = _NOTE.sub("\0", text).split("\n")
    spoken = ((line, " ".join(line.replace("\0", " ").split())) for line in marked)
    lines = [clean for line, clean in spoken if clean or "\0" not in line]
    text = _without_speakers(lines, warn)
    text = _DASH.sub(" — ", _WRAPPED_HYPHEN.sub(_unwrapped, text))
    text = re.sub(f"(?<=[{_CHINESE}])\n(?=[{_CHINESE}])", "", text)
    paragraphs = (_tidied(paragraph) for paragraph in text.split("\n\n"))
    return "\n\n".join(filter(None, paragraphs))


def _tidied(paragraph: str) -> str:
    """Close up the punctuation that stood round a note."""
    paragraph = re.sub(r" (?=[,.;:?!]+(?: |$))", "", " ".join(paragraph.split()))
    paragraph = re.sub(r",(?=[,.?!])|(?<=[?!])[,.](?!\.)|^(?:[,.;:—] ?|- )+", "", paragraph)
    return paragraph.strip()


def _without_speakers(lines: list[str], warn: Warn) -> str:
    names = _speakers(lines)
    text = "\n".join(lines)
    if not names:
        return text
    listed = ", ".join(f'"{name}:"' for name in names[:5])
    warn(f"speaker names were left out ({listed}); if one was spoken, remove its colon.")
    known = set(names)

    def turn(found: re.Match[str]) -> str:
        return "\n\n" if found[1] in known or _SPEAKER_CODE.fullmatch(found[1]) else found[0]

    return re.sub(rf"(?:^|(?<=[.?!]) ){_SPEAKER.pattern}", turn, text, flags=re.MULTILINE)


def _speakers(lines: list[str]) -> list[str]:
    """``Ann:`` opens a turn, but ``Remember:`` and ``He said:`` are spoken."""
    found = {n: match[1] for n, line in enumerate(lines) if (match := _SPEAKER.match(line))}
    counts = Counter(found.values())
    dialogue = len(found) > 1 and 2 * len(found) > sum(map(bool, lines))
    names = []
    for number, name in found.items():
        parts, before = name.split(), lines[number - 1] if number else ""
        if _SPOKEN_OPENING.fullmatch(parts[0]):
            continue
        at_start = not before or before[-1] in '.?!"。？！'
        capitals = not any(part[0].islower() for part in parts)
        # In all capitals, several words before a colon look like a name whatever they are.
        like_a_name = capitals and (len(parts) == 1 or not lines[number].isupper())
        regular = (dialogue or counts[name] > 1) and (capitals or len(parts) == 1)
        if _SPEAKER_CODE.fullmatch(name) or regular or (like_a_name and at_start):
            names.append(name)
    return list(dict.fromkeys(names))


def _unwrapped(found: re.Match[str]) -> str:
    """A hyphen at a line's end splits one word, joins two, or ends a fragment."""
    from predictors.text.en import in_dictionary

    first, second = found[1], found[2]
    if second.lower().startswith(first.lower()):
        return f"{first}- {second}"
    if in_dictionary(first + second):
        return first + second
    if not in_dictionary(second):
        return first + second if second.islower() or first.isupper() else f"{first}-{second}"
    return f"{first}-{second}" if in_dictionary(first) else f"{first}- {second}"
