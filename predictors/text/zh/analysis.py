"""Tags, syllables and punctuation for Mandarin words, whoever segmented them."""

import re
import unicodedata
from functools import lru_cache

import rjieba

from predictors.document import Document, Sentence, SentenceKind
from predictors.text.zh.segment import HAN, split_marks
from predictors.text.zh.syllables import syllables

_QUESTION_WORD = re.compile("谁|誰|什么|什麼|哪|怎|为何|為何|如何|多少|几|幾|啥|多久")
_SUFFIX_TAGS = ("k", "ul", "uz", "ug", "uj", "uv", "ud", "y", "x")


def analyse(document: Document, parse: bool = False) -> None:
    """Fill in each word. There is no Mandarin parser, so ``parse`` changes nothing."""
    if not document.analysed:
        for sentence in document.sentences:
            _analyse_sentence(sentence)
        document.analysed = True


def _analyse_sentence(sentence: Sentence) -> None:
    pieces = [split_marks(word.text) for word in sentence.words]
    following_marks = following_form = ""
    for word, (before, form, after) in zip(sentence.words[::-1], pieces[::-1], strict=True):
        sounds = syllables(form, form.isdecimal() and following_form.startswith("年"))
        word.form = word.lemma = form
        word.punctuation = after + following_marks
        word.tag = tag_of(form)
        word.spoken = tuple(sound for sound, _ in sounds)
        word.stress = tuple(tone for _, tone in sounds)
        following_marks = before if form else word.punctuation
        following_form = form
    sentence.kind = _kind(sentence)


@lru_cache(maxsize=1 << 16)
def tag_of(form: str) -> str:
    """jieba's tag. A word that jieba would split takes its head's: the last part but a suffix.

    jieba's tags come from its dictionary and ignore context, so nothing is lost by
    tagging words one at a time, and any segmentation can be tagged.
    """
    if not form:
        return "x"
    if not re.search(f"[{HAN}]", form):
        return "eng" if re.search(r"[^\W\d]{2}|^[^\W\d]", form) else "m"
    tags = [tag for _, tag in rjieba.tag(unicodedata.normalize("NFKC", form))]
    return str(next((tag for tag in reversed(tags) if tag not in _SUFFIX_TAGS), tags[-1]))


def _kind(sentence: Sentence) -> SentenceKind:
    words = [word for word in sentence.words if word.form]
    if not words:
        return "statement"
    if words[-1].form[-1] in "吗嗎":
        return "yes-no"
    if not re.search("[?？]", words[-1].punctuation):
        return "statement"
    return "wh" if any(_QUESTION_WORD.search(word.form) for word in words) else "yes-no"
