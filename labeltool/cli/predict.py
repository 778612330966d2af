"""``labeltool predict``: accents and breaks from plain text."""

import argparse
import sys
from collections.abc import Iterator
from itertools import zip_longest
from pathlib import Path

from labeltool.cli import warn
from labeltool.cli.set_option import add_preset_option, add_set_option, apply_preset, set_options
from labeltool.errors import LabeltoolError
from predictors import registry
from predictors.document import Document, Word, is_phrase_break
from predictors.files import COLOUR_CODES, check_size, decode, read_text
from predictors.pipeline import Pipeline, Prediction, with_clitics
from predictors.text import check_script, split_text
from predictors.text.bracketed import is_bracketed, read_trees

_MAX_MB = 3
"""Half a million words, which take about 1 GB once they are analysed."""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file", metavar="FILE", help="plain text or bracketed trees; - is standard input"
    )
    parser.add_argument("--lang", choices=list(registry.LANGUAGES), default="en")
    parser.add_argument("--accents", metavar="NAME", help=", ".join(registry.names("accents")))
    parser.add_argument("--breaks", metavar="NAME", help=", ".join(registry.names("breaks")))
    parser.add_argument("--model", metavar="FILE", type=Path, help="made by 'labeltool train'")
    add_preset_option(parser)
    add_set_option(parser)
    parser.add_argument(
        "--format",
        choices=["marked", "tsv"],
        default="marked",
        help="marked: * before an accented word and | after a phrase (#1 to #4 in Mandarin); "
        "tsv: the corpus format",
    )


def run(args: argparse.Namespace) -> int:
    apply_preset(args, args.lang)
    pipeline = Pipeline.load(args.lang, args.accents, args.breaks, args.model, set_options(args))
    if args.file == "-":
        source, name = "standard input", "stdin"
        data = sys.stdin.buffer.read((_MAX_MB << 20) + 1)
        check_size(len(data), _MAX_MB, source)
        text = decode(data, source, warn)
    else:
        source, name = args.file, Path(args.file).stem
        text = read_text(Path(args.file), warn, _MAX_MB)
    text = COLOUR_CODES.sub("", text)
    if not any(character.isalnum() for character in text):
        raise LabeltoolError(f"{source}: there are no words in it; give some plain text.")
    check_script(text, args.lang, source)
    has_trees = args.lang == "en" and is_bracketed(text)
    document = read_trees(text, source) if has_trees else split_text(text, args.lang)
    document.name = " ".join(name.split())
    prediction = pipeline.predict(document)
    if args.preset and prediction.accents and args.format == "tsv":
        prediction = Prediction(
            prediction.accents, with_clitics(prediction.breaks, prediction.accents)
        )
    write = _rows if args.format == "tsv" else _marked
    sys.stdout.writelines(line + "\n" for line in write(document, prediction))
    return 0


def _labelled(
    document: Document, prediction: Prediction
) -> Iterator[list[tuple[Word, int | None, int]]]:
    """Each sentence's words with their accents and breaks."""
    accents, breaks = iter(prediction.accents or ()), iter(prediction.breaks)
    for sentence in document.sentences:
        yield [
            (word, next(accents).label if prediction.accents else None, next(breaks).label)
            for word in sentence.words
        ]


def _rows(document: Document, prediction: Prediction) -> Iterator[str]:
    yield "word\taccent\tbreak"
    yield f"# {document.name}"
    for sentence in _labelled(document, prediction):
        for word, accent, index in sentence:
            yield f"{word.text}\t{'_' if accent is None else accent}\t{index}"
        yield ""


def _marked(document: Document, prediction: Prediction) -> Iterator[str]:
    labelled = zip(document.sentences, _labelled(document, prediction), strict=True)
    for number, (sentence, rows) in enumerate(labelled):
        if number and sentence.starts_paragraph:
            yield ""
        if document.lang == "zh":
            yield "".join(_numbered(word, index) for word, _, index in rows)
        else:
            yield " ".join(_barred(rows, document.lang))


def _barred(rows: list[tuple[Word, int | None, int]], lang: str) -> Iterator[str]:
    """Punctuation that stands alone comes before the bar of the word that it follows."""
    for (word, accent, index), following in zip_longest(rows, rows[1:]):
        yield "*" * (accent or 0) + word.text
        if is_phrase_break(index, lang) and (following is None or following[0].form):
            yield "|"


def _numbered(word: Word, index: int) -> str:
    """Mandarin's usual marked form, in which the mark comes before any punctuation."""
    end = word.text.rfind(word.form) + len(word.form) if word.form else 0
    return f"{word.text[:end]}#{index}{word.text[end:]}" if index and end else word.text
