"""What share of the errors falls in the most doubtful fifth of the words, by ``Hint.doubt``.

python -m tests.benchmarks.measure_doubt ../shared/data
"""

import sys
import tempfile
from pathlib import Path

import numpy as np

from labeltool.learning.comparison import score
from labeltool.learning.targets import read_targets
from labeltool.prefill import Settings, prefill, with_defaults
from labeltool.tobi.by_word import labels_by_word
from labeltool.tobi.tiers import Interval
from labeltool.tobi.transcription import Transcription
from predictors import evaluation, registry
from predictors.corpus import read_corpus
from predictors.document import is_phrase_break
from predictors.models import save_model
from predictors.shipped import resource
from tests.benchmarks.measure_listening import DESIGN_SPEAKERS, contour_rows, transcribed


def report(name, pairs):
    """``pairs`` hold each word's doubt and whether its default is wrong."""
    doubt, wrong = np.array(sorted(pairs, key=lambda pair: -pair[0]), dtype=float).T
    fifth = round(len(wrong) / 5)
    print(
        f"{name}: {len(wrong)} words, {wrong.sum():.0f} wrong; "
        f"{wrong[:fifth].sum() / wrong.sum():.1%} of those in the most doubtful fifth "
        f"(a perfect order gives {min(1, fifth / wrong.sum()):.0%})"
    )
    for title, values in (("mean doubt", doubt), ("share wrong", wrong)):
        print(f"  {title:12}by fifth:", *(f"{x.mean():.2f}" for x in np.array_split(values, 5)))


def audiobooks(data, model):
    """The shipped predictors saw this corpus, so new ones are trained without a quarter of it."""
    documents = read_corpus(data / "text" / "en-audiobooks.tsv", "en")
    aside = sorted({document.name.partition("_")[0] for document in documents})[::4]
    training = [d for d in documents if d.name.partition("_")[0] not in aside]
    predictors = [registry.create(task, "combined") for task in ("accents", "breaks")]
    for predictor in predictors:
        evaluation.train(predictor, training)
    save_model(model, predictors, {})
    for document in documents:
        if document.name.partition("_")[0] in aside:
            yield from _text_errors(document, Settings(model=model))


def _text_errors(document, settings):
    """The times are made up, as the corpus has none. The audio is not listened to."""
    words = [word for word in document.words if any(map(str.isalnum, word.text))]
    timed = Transcription(0, len(words) / 4, text=" ".join(w.text for w in document.words))
    timed.words.items = [Interval(n / 4, (n + 1) / 4, w.text) for n, w in enumerate(words)]
    result = with_defaults(timed, resource("demo", "demo.flac"), settings)
    for word, labels, hint in zip(words, labels_by_word(result), result.hints, strict=True):
        if word.accent is not None and word.break_index is not None:
            given = (bool(word.accent), is_phrase_break(word.break_index, "en"))
            yield hint.doubt, given != (bool(labels.accent), bool(labels.edge_tone))


def transcriptions(data):
    for _, audio, given in transcribed(data):
        result = prefill(audio, Settings(listen=True), replace=True)
        readings = [word.reading for word in labels_by_word(result)]
        errors = score(readings, read_targets(given, "en")).errors
        yield from ((hint.doubt, n > 0) for hint, n in zip(result.hints, errors, strict=True))


def last_words(data):
    for row in contour_rows(data):
        if row["speaker"] not in DESIGN_SPEAKERS:
            result = prefill(row["audio"], Settings(listen=True))
            yield result.hints[-1].doubt, labels_by_word(result)[-1].edge_tone != row["tone"]


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    report("Listening, emu and tobi, every label", transcriptions(folder))
    report("Listening, the other speakers' last words, edge tone only", last_words(folder))
    with tempfile.TemporaryDirectory() as work:
        pairs = audiobooks(folder, Path(work, "model.json.gz"))
        report("Text, audiobook speakers kept aside, places of accents and breaks", pairs)
