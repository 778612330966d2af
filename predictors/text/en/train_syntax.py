"""Train the shipped English tagger or parser from UD English EWT.

    python -m predictors.text.en.train_syntax tagger|parser TREEBANK_DIR MODEL

The two are separate files so that methods which need only tags do not load the parser.
"""

import argparse
from collections.abc import Iterator
from pathlib import Path

from ufal import udpipe

TAGGER = (
    "models=1;iterations=4;use_feats=0;provide_feats=0;"
    "guesser_suffix_rules=5;guesser_enrich_dictionary=3"
)
PARSER = (
    "iterations=5;hidden_layer=120;structured_interval=0;use_gold_tags=1;"
    "embedding_xpostag=20;embedding_feats=0;embedding_form=32"
)
PLAIN_COPY_EVERY = 4

Rows = list[list[str]]


def read_sentences(path: Path) -> Iterator[Rows]:
    """Yield each CoNLL-U sentence's syntactic words, without ranges or empty nodes."""
    for block in path.read_text(encoding="utf-8").split("\n\n"):
        rows = [line.split("\t") for line in block.splitlines()]
        if words := [[*row[:8], "_", "_"] for row in rows if row[0].isdigit()]:
            yield words


def plain_copy(rows: Rows) -> Rows:
    """The sentence as a word tier spells it: lower case, no punctuation."""
    kept = [row for row in rows if row[3] != "PUNCT"]
    number = {"0": "0"} | {row[0]: str(i) for i, row in enumerate(kept, 1)}
    if any(row[6] not in number for row in kept):
        return []
    return [[number[r[0]], r[1].lower(), *r[2:6], number[r[6]], *r[7:]] for r in kept]


def to_udpipe(sentences: list[Rows]) -> udpipe.Sentences:
    reader = udpipe.InputFormat.newConlluInputFormat()
    reader.setText("".join("\n".join(map("\t".join, rows)) + "\n\n" for rows in sentences if rows))
    result = udpipe.Sentences()
    while reader.nextSentence(sentence := udpipe.Sentence()):
        result.append(sentence)
    return result


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=["tagger", "parser"])
    parser.add_argument("treebank", type=Path)
    parser.add_argument("model", type=Path)
    args = parser.parse_args()
    train = list(read_sentences(args.treebank / "en-ewt-train.conllu"))
    train += [plain_copy(rows) for rows in train[::PLAIN_COPY_EVERY]]
    heldout = list(read_sentences(args.treebank / "en-ewt-dev.conllu"))
    options = (TAGGER, "none") if args.part == "tagger" else ("none", PARSER)
    error = udpipe.ProcessingError()
    model = udpipe.Trainer.train(
        "morphodita_parsito", to_udpipe(train), to_udpipe(heldout), "none", *options, error
    )
    if error.occurred():
        raise SystemExit(error.message)
    args.model.write_bytes(model)


if __name__ == "__main__":
    main()
