"""Paragraphs, sentences and the kind of each sentence."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from predictors.document import Document, Sentence, SentenceKind, Word
from predictors.text.en.tokens import Token, is_cased, is_disfluent, may_end_sentence, take_apart

_WH = frozenset("what who whom whose which when where why how whatever whence whither".split())
_BE = frozenset("am is are was were isn't aren't wasn't weren't ain't".split())
_IMPERATIVE = frozenset({"do", "don't", "have"})
_AUXILIARIES = (_BE | _IMPERATIVE).union(
    "does did has had can could will would shall should may might must doesn't didn't hasn't "
    "haven't hadn't can't couldn't won't wouldn't shan't shouldn't mustn't".split()
)
_SUBJECTS = frozenset("i you he she we they there".split())
_OPENERS = frozenset("and but or so well now then oh ah okay ok yes no hey please say pray".split())
_WRAP_WIDTH = 55


def split_text(text: str) -> Document:
    """Blank lines end paragraphs. Where there is no punctuation, line ends end sentences."""
    document = Document(lang="en")
    for paragraph in re.split(r"\n\s*\n", "\n".join(text.splitlines())):
        lines = [line.split() for line in paragraph.split("\n") if line.strip()]
        first = len(document.sentences)
        for texts in _sentences(lines):
            starts = len(document.sentences) == first
            document.sentences.append(Sentence([Word(t) for t in texts], starts_paragraph=starts))
    return document


def _sentences(lines: list[list[str]]) -> Iterator[list[str]]:
    texts = [text for line in lines for text in line]
    tokens = take_apart(texts)
    if not any(mark in token.closing for token in tokens for mark in ".?!") and not _wrapped(lines):
        yield from lines
        return
    cased = is_cased([token.form for token in tokens if token.form.lower() != "i"])
    spoken = [i for i, token in enumerate(tokens) if token.form]
    start = 0
    for i, following in pairwise(spoken):
        marks = "".join(token.closing for token in tokens[i:following])
        if _ends(tokens[i], marks, tokens[following], cased):
            # Marks that stand alone stay with the sentence, unless they open the next one.
            stop = next((j for j in range(i + 1, following) if texts[j] in "“‘([—–-"), following)
            if not any(mark in "".join(texts[i:stop]) for mark in ".?!…"):
                stop = following
            yield texts[start:stop]
            start = stop
    if texts:
        yield texts[start:]


def _wrapped(lines: list[list[str]]) -> bool:
    """Whether each line was broken only because the next word did not fit."""
    widths = [len(" ".join(line)) for line in lines]
    if len(lines) < 3 or max(widths) < _WRAP_WIDTH:
        return False
    pairs = zip(widths, lines[1:], strict=False)
    return all(width + len(line[0]) + 3 > max(widths) for width, line in pairs)


def _ends(token: Token, marks: str, following: Token, cased: bool) -> bool:
    bare = marks.rstrip('")]}—')
    if not bare.endswith((".", "?", "!")):
        return bool(token.abbreviation) and may_end_sentence(token, following)
    if bare.endswith("..."):
        return cased and following.form[0].isupper() and following.form != "I"
    if cased and following.form[0].islower():
        return marks == "." and not token.form.isdigit()
    return True


def sentence_kind(words: Sequence[Word]) -> SentenceKind:
    """Tell questions by punctuation and first words (Syrdal et al. 2001, 2.1.1).

    A sentence with no final mark is judged by its word order alone.
    """
    words = [word for word in words if word.form and not is_disfluent(word.form)]
    if not words:
        return "statement"
    marks = words[-1].punctuation
    if "?" in marks:
        return _question(words)
    if "." in marks or "!" in marks:
        return "statement"
    return _by_word_order(_without_openers(words))


def _said(word: Word) -> str:
    return word.spoken[0] if word.spoken else ""


def _without_openers(words: list[Word]) -> list[Word]:
    while len(words) > 1 and _said(words[0]) in _OPENERS:
        words = words[1:]
    return words


def _starts_with_wh(words: list[Word]) -> bool:
    fronted = words[0].tag in ("IN", "TO") and len(words) > 1
    return _said(words[1] if fronted else words[0]).split("'")[0] in _WH


def _question(words: list[Word]) -> SentenceKind:
    """The first clause that opens like a question decides: "When he came, did you see him?"."""
    starts = [0] + [i + 1 for i, word in enumerate(words[:-1]) if word.punctuation.strip('"')]
    clauses = [
        _without_openers(words[start:stop])
        for start, stop in zip(starts, [*starts[1:], len(words)], strict=True)
    ]
    for clause in clauses:
        if (kind := _by_word_order(clause)) != "statement":
            return kind
    return "wh" if _starts_with_wh(clauses[0]) or _starts_with_wh(clauses[-1]) else "yes-no"


def _by_word_order(words: list[Word]) -> SentenceKind:
    said = [_said(word) for word in words]
    if _starts_with_wh(words):
        return "wh" if _inverts_after_wh(words, said) else "statement"
    if len(words) < 2 or said[0] not in _AUXILIARIES:
        return "statement"
    if said[1] in _SUBJECTS:
        wish = said[0] in ("had", "were", "should") and "would" in said[2:]
        return "statement" if wish else "yes-no"
    if not words[1].tag.startswith(("NN", "DT", "PRP", "EX", "CD", "JJ", "PDT")):
        return "statement"
    if said[0] in _IMPERATIVE:  # "Do your work" and "Have a seat", but "Do the children know".
        verbs = ("VBN", "VBD") if said[0] == "have" else ("VB", "VBP")
        for word in words[2:]:
            if word.tag in verbs:
                return "yes-no"
            if word.tag in ("TO", "CC", "IN", "PRP", "MD", "WRB"):
                break
        return "statement"
    return "yes-no"


def _inverts_after_wh(words: list[Word], said: list[str]) -> bool:
    """A verb follows the wh-phrase at once: "what time is it", but not "when he came"."""
    if len(words) == 1 or "'" in said[0] or said[1] == "about":
        return True
    rest = words[2:] if words[0].tag in ("IN", "TO") else words[1:]
    for word in rest:
        if _said(word) in _AUXILIARIES or word.tag in ("VBD", "VBZ", "VBP"):
            return word is rest[0] or said[0] not in ("when", "where")
        if word.tag in ("PRP", "DT", "PRP$", "EX"):
            break
    return False
