"""A small labelled English corpus, and ways to run predictors on text."""

from itertools import product

from predictors.document import Document, Sentence, Word
from predictors.text import analyse, split_text

SUBJECTS = ("The old *farmer", "A *nurse", "Her *brother", "My *teacher")
CLAUSES = (
    "*opened the *gate | because the *horses were *thirsty.",
    "*waited, | but *nobody *came to the *door.",
    "*wrote a *letter | and *walked to the *station.",
    "*laughed when the *dog *barked.",
)


def labelled(*lines):
    """A parsed document from sentences with * before each accent and | after each phrase."""
    sentences = []
    for line in lines:
        tokens = [*line.split(), "|"]
        words = [
            Word(token.lstrip("*"), int(token[0] == "*"), 4 if tokens[i + 1] == "|" else 1)
            for i, token in enumerate(tokens)
            if token != "|"
        ]
        sentences.append(Sentence(words))
    document = Document(sentences)
    analyse(document, parse=True)
    return document


def corpus():
    return [labelled(f"{subject} {clause}") for subject, clause in product(SUBJECTS, CLAUSES)]


def parsed(text, lang="en"):
    document = split_text(text, lang)
    analyse(document, parse=True)
    return document


def guesses(predictor, text):
    """Each word, without its punctuation, and the guess for the last time that it is said."""
    document = parsed(text)
    pairs = zip(document.words, predictor.predict(document), strict=True)
    return {word.form: guess for word, guess in pairs}
