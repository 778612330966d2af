"""Text analysis, per language. Each language's package has ``split_text`` and ``analyse``."""

from importlib import import_module
from types import ModuleType

from predictors.document import Document
from predictors.registry import check_language

__all__ = ["analyse", "split_text"]


def split_text(text: str, lang: str = "en") -> Document:
    """Split plain text into paragraphs, sentences and words, spelled as they were typed."""
    document: Document = _language(lang).split_text(text)
    return document


def analyse(document: Document, parse: bool = False) -> None:
    """Fill in forms, tags, lemmas and stress, and with ``parse`` heads and relations, once."""
    if document.analysed and (document.parsed or not parse):
        return
    _language(document.lang).analyse(document, parse)
    document.analysed = True
    document.parsed = document.parsed or parse


def _language(lang: str) -> ModuleType:
    check_language(lang)
    return import_module(f"predictors.text.{lang}")
