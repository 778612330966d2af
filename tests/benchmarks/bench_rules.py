"""Time and memory to train c45-rules and tbl on 9,000 Mandarin sentences.

No open corpus is that large, so one is simulated: model-labelled sentences are joined, half their
longer words are swapped for dictionary words, and one label in ten is redrawn. The noise makes
for big trees and long rule lists, as people's labels do. It says nothing about accuracy.
"""

import random
import re
import tempfile
from pathlib import Path

from predictors.corpus import read_corpus
from predictors.shipped import resource
from tests.benchmarks.command import measure

SECONDS, MEGABYTES = 300, 2000


def simulated_corpus(size):
    from pypinyin.phrases_dict import phrases_dict

    chance = random.Random(0)
    by_length = {n: [word for word in phrases_dict if len(word) == n] for n in (2, 3, 4)}
    (document,) = read_corpus(resource("corpora", "zh-model-labelled.txt"), "zh")
    lines = []
    for number in range(size):
        line = ""
        for sentence in chance.sample(document.sentences, chance.choice((1, 2))):
            line = re.sub("#4.$", "#3，", line)
            for word in sentence.words:
                form, marks = re.fullmatch(r"(.*?)(\W*)", word.text).groups()
                if len(form) in by_length and chance.random() < 0.5:
                    form = chance.choice(by_length[len(form)])
                level = word.break_index
                if not marks and chance.random() < 0.1:
                    level = chance.randrange(3)
                line += f"{form}#{level}{marks}" if level else form + marks
        lines.append(f"{number:06}\t{line}\n")
    return "".join(lines)


def train(corpus, method):
    model = corpus.with_name(f"{method}.json")
    return measure("train", corpus, "--lang", "zh", "--breaks", method, "-o", model)


def run(quick):
    size = 900 if quick else 9000
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        full, tenth = Path(folder, "full.txt"), Path(folder, "tenth.txt")
        full.write_text(simulated_corpus(size), "utf-8")
        tenth.write_text(simulated_corpus(size // 10), "utf-8")
        for method in ("c45-rules", "tbl"):
            seconds, peak = train(full, method)
            ratio = seconds / train(tenth, method)[0]
            rows.append(
                {
                    "what": f"Train {method} on {size:,} simulated Mandarin sentences",
                    "beside": "a tenth as many",
                    "measured": f"{seconds:.0f} s, {peak:.0f} MB; {ratio:.1f} times as long",
                    "target": "under 5 minutes and 2 GB for 9,000",
                    "met": None if quick else seconds < SECONDS and peak < MEGABYTES,
                }
            )
    return rows
