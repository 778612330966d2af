"""Transcripts as people save them, reduced to what was said and its punctuation."""

import re
import unicodedata
from collections import Counter

from labeltool.errors import Warn, ignore
from predictors.files import COLOUR_CODES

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
    rf"""^(?:\d++\n)?{_CLOCK}\ -->\ .*\n? | \AWEBVTT.* | ^{_CLOCK}\ ?-\ ?{_CLOCK}(?=\s)
    | [(\[\#]{_CLOCK}(?:\ ?-++>?\ ?{_CLOCK}|-\d)?[)\]\#]
    | ^\d++:\d\d:\d\d(?:[.,]\d+)? | ^{_CLOCK}[\n\t]""",
    re.MULTILINE | re.VERBOSE,
)
_HEADING = re.compile(
    rf"^([A-Z][\w.']{{0,24}}(?: [\w.']{{1,24}}){{0,2}})(?:  ++|\t){_CLOCK} *+\n", re.MULTILINE
)
"""A speaker and a time on a line of their own, as meeting transcribers write them."""
_BRACKETED_TAG = re.compile(r"^[ \t]*+[\[(<]([^\W\d][\w .'-]{0,40})[\])>] ?(:)?", re.MULTILINE)
_TAG = "\x02"
"""Stands on both sides of a name that is surely a speaker's."""
_NOISE = (
    r"(?:laugh|chuckl|giggl|cough|sigh|breath|inhal|exhal|sniff|sneez|paus|silence|noise|music"
    r"|applause|inaudible|unintelligible|unclear|crosstalk|clears? (?:\w+ )?throat|lacht|hustet)"
    r"(?:e|es|s|ing|ter)?|笑声?|咳嗽"
)
_NOTE = re.compile(
    rf"""\[[^\[\]]{{0,200}}\] | \{{[^{{}}]{{0,200}}\}} | 【[^【】]{{0,200}}】
    | </?[^\W\d][^<>\n]{{0,60}}> | \(\([^()]{{0,200}}\)\) | \(\d*+\.++\d*+\) | \([-?x\ ]++\)
    | [(（*](?:\w+\ )?(?:{_NOISE.replace(" ", "[ ]")})[)）*]""",
    re.VERBOSE | re.IGNORECASE,
)
_DESCRIPTION = (
    rf"(?i:(?:\w++ ){{0,2}}(?:{_NOISE}|rings?|nods?|smiles?|slams?|whispers?|whispering)(?: \w++)?)"
)
_SAID = [
    (re.compile(r"(?<=\w)\[[\w']++\](?=-)"), ""),  # wor[d]- is the fragment wor-
    # The LDC and FAVE put words that are hard to hear in double brackets; others, what happens.
    (re.compile(rf"\(\( *+(?!{_DESCRIPTION} *+\)\))([^()]{{1,200}}?)\??\)\)"), r"\1"),
    (re.compile(r"\[(?:laughter|laughs)-([\w']++)\]"), r"\1"),
    (re.compile(r"(?<![\w(])\(([\w' ]{1,60})\?\)"), r"\1"),
    (re.compile(r"(?<=[^\W\d])::++|[↑↓↗↘⌈⌉⌊⌋]|°(?=[^\W\dCF])|(?<=[^\W\d])°"), ""),
    (re.compile(r"(?<!\S)[*+=~^](?=[^\W\d][\w']*+(?![*:]))|(?<=[^\W\d])=(?!\S)"), ""),
]
"""Marks on words that were said."""
_MARKS = re.compile(
    r"(?<!\S)(?:[/\\|#*~^_♪♫]++|[@+=%<>]{2,}+|(?<!\d )[+=](?! \d)|(?i:xxx++))(?=[,.?!]?(?!\S))"
)
"""Pauses, laughter, overlap and speech that was not understood."""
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
_CLEAN = re.compile(r"(?:(?![xX]{3})[A-Za-z0-9']++[,.?!]?(?: (?!\Z)|\Z))*+")
"""Most words and utterances need no work."""
_WRAPPED_HYPHEN = re.compile(r"\b([^\W\d_]++)-\n([^\W\d_]+)")
_CHINESE = "\u3000-\u303f\u3400-\u9fff\uff00-\uffef"


def clean_transcript(text: str, warn: Warn = ignore) -> str:
    """Plain quotes, one kind of dash, no notes or speaker names, and a line for each paragraph.

    Unpunctuated lines stay apart. A blank line follows each paragraph or turn.
    Capitals, fragments (``wor-``) and fillers (``um``) stay as they were typed.
    """
    if _CLEAN.fullmatch(text):
        return text
    return "\n\n".join(said for _, said in turns(text, warn))


def turns(text: str, warn: Warn = ignore) -> list[tuple[str, str]]:
    """Each speaker's name and what they then say, cleaned. Without tags the name is empty."""
    text = unicodedata.normalize("NFC", text.replace("\r\n", "\n").replace("\r", "\n"))
    text = re.sub(r"\xad\n?", "", COLOUR_CODES.sub("", text).translate(_PLAIN))
    is_captions = bool(_TIME_STAMP.search(text))
    text = _BRACKETED_TAG.sub(_hidden_tag, _TIME_STAMP.sub("", _HEADING.sub(r"[\1]: ", text)))
    for pattern, replacement in _SAID:
        text = pattern.sub(replacement, text)
    # A line that holds only a note must not become the blank line that ends a paragraph.
    marked = _MARKS.sub("\0", _NOTE.sub("\0", text)).split("\n")
    spoken = ((line, " ".join(line.replace("\0", " ").split())) for line in marked)
    lines = [clean for line, clean in spoken if clean or "\0" not in line]
    if names := dict.fromkeys(_speakers(lines)):

        def on_own_line(found: re.Match[str]) -> str:
            is_tag = found[1] in names or _SPEAKER_CODE.fullmatch(found[1])
            return "\n" + found[0].lstrip() if is_tag else found[0]

        lines = re.sub(rf"(?<=[.?!]) {_SPEAKER.pattern}", on_own_line, "\n".join(lines)).split("\n")
        if doubtful := [f'"{name}:"' for name in names if not _SPEAKER_CODE.fullmatch(name)]:
            listed = ", ".join(doubtful[:5])
            warn(f"speaker names were left out ({listed}); if one was spoken, remove its colon.")
    found: list[tuple[str, list[str]]] = [("", [])]
    for name, line in speaker_tags(lines, list(names)):
        if name:
            found.append((name, []))
        found[-1][1].append(line)
    return [
        (name, said) for name, own in found if (said := _paragraphs("\n".join(own), is_captions))
    ]


def speaker_tags(lines: list[str], names: list[str] | None = None) -> list[tuple[str, str]]:
    """For each line, the speaker whose tag opens it, if any, and the rest of the line."""
    lines = [_BRACKETED_TAG.sub(_hidden_tag, line) for line in lines]
    known = set(_speakers(lines) if names is None else names)
    result = []
    for line in lines:
        name = ""
        if line.startswith(_TAG):
            name, _, line = line[1:].partition(_TAG)
        elif (tag := _SPEAKER.match(line)) and (tag[1] in known or _SPEAKER_CODE.fullmatch(tag[1])):
            name, line = tag[1], line[tag.end() :]
        result.append((name, line.replace(_TAG, "").strip()))
    return result


def _hidden_tag(found: re.Match[str]) -> str:
    """A tag in brackets must not be taken for a note. Without a colon, ``[laughs]`` is one."""
    name = found[1].strip()
    is_tag = found[2] or (len(name) > 1 and _SPEAKER_CODE.fullmatch(name))
    return f"{_TAG}{name}{_TAG}" if is_tag and not re.fullmatch(_NOISE, name, re.I) else found[0]


def _paragraphs(text: str, is_captions: bool) -> str:
    text = _DASH.sub(" — ", _WRAPPED_HYPHEN.sub(_unwrapped, text))
    return "\n\n".join(filter(None, (_joined_lines(p, is_captions) for p in text.split("\n\n"))))


def _joined_lines(paragraph: str, is_captions: bool) -> str:
    """Where no mark ends a sentence, only the line ends can, so they stay."""
    if not (is_captions or re.search("[.?!。？！]", paragraph)):
        return "\n".join(filter(None, map(_tidied, paragraph.split("\n"))))
    return _tidied(re.sub(f"(?<=[{_CHINESE}])\n(?=[{_CHINESE}])", "", paragraph))


def _tidied(paragraph: str) -> str:
    """Close up the punctuation that stood round a note."""
    paragraph = re.sub(r" (?=[,.;:?!]++(?: |$))", "", " ".join(paragraph.split()))
    paragraph = re.sub(r",(?=[,.?!])|(?<=[?!])[,.](?!\.)|^(?:[,.;:—] ?|- )+", "", paragraph)
    return paragraph.strip()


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
