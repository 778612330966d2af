"""Tagged text written out in full, so that the methods are tested apart from the taggers."""

import random

from predictors.document import Document, Sentence, Word


def tagged(*sentences, lang="en"):
    """A document from lines like "The/DT dog,/NN | barked/VBD ?". "?" is an unknown label."""
    document = Document(lang=lang, analysed=True)
    for line in sentences:
        words = []
        for token in line.split():
            if token in ("|", "?"):
                words[-1].break_index = 4 if token == "|" else None
                continue
            text, tag = token.rsplit("/", 1)
            form = text.rstrip(",.;—)")
            stress = (0,) * sum(letter in "aeiou" for letter in form)
            lemma = "be" if form == "was" else form
            marks = text[len(form) :]
            words.append(Word(text, None, 1, form, marks, tag=tag, lemma=lemma, stress=stress))
        document.sentences.append(Sentence(words))
    return document


def toy_lines(count, seed=0, noise=0.0):
    """Sentences with a break at commas and before "and"; ``noise`` adds others before "in"."""
    choose = random.Random(seed)

    def noun_phrase():
        adjective = choose.choice(["", "big/JJ ", "beautiful/JJ "])
        return f"the/DT {adjective}{choose.choice(['dog', 'banana', 'garden'])}/NN"

    def clause():
        text = f"{choose.choice([noun_phrase(), 'it/PRP'])} saw/VBD {noun_phrase()}"
        if choose.random() < 0.5:
            text += f" {'|' * (choose.random() < noise)} in/IN {noun_phrase()}"
        return text

    lines = []
    for _ in range(count):
        line = choose.choice(["", "", "Today,/RB | "]) + clause()
        if choose.random() < 0.6:
            line += " | and/CC " + clause()
        lines.append(line.removesuffix("/NN") + "./NN |")
    return lines


def toy_corpus(count=150, seed=0, noise=0.0):
    return [tagged(*toy_lines(count, seed, noise))]


def marked(predictor, document):
    """The document's text with | after each predicted break."""
    guesses = predictor.predict(document)
    pairs = zip(document.words, guesses, strict=True)
    return " ".join(word.text + " |" * (guess.label == 4) for word, guess in pairs)
