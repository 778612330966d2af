"""How well ``prefill --listen`` labels public recordings.

python -m tests.benchmarks.measure_listening ../shared/data
"""

import csv
import sys
import tempfile
from collections import Counter
from contextlib import redirect_stdout
from io import StringIO
from pathlib import Path

from labeltool import formats
from labeltool.cli import main
from labeltool.prefill import Settings, prefill
from labeltool.tobi.by_word import labels_by_word
from labeltool.tobi.checker import check
from labeltool.tobi.effort import keystrokes

TUNES = {
    "Yes/No Rise": "H-H%",
    "RFR": "L-H%",
    "Contradiction Contour": "L-H%",
    "Fall": "L-L%",
    "Upstepped Fall": "L-L%",
    "Other Fall": "L-L%",
}
DESIGN_SPEAKERS = ("1072", "1322", "1451", "1543")
"""Whose errors were looked at while the cues were designed."""
DEFAULTS = {
    "none (Scratch)": None,
    "the paper's": Settings(accents="hirschberg", breaks="cart"),
    "text": Settings(),
    "text, --place syllable --no-clitics": Settings(place="syllable", clitics=False),
    "--listen": Settings(listen=True),
    "--listen --place syllable": Settings(listen=True, place="syllable"),
    "--listen --place peak": Settings(listen=True, place="peak"),
}


def contour_rows(data):
    """The utterances whose tune has an edge tone, with ``audio`` and ``tone`` added."""
    with (data / "speech" / "contours.tsv").open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file, delimiter="\t") if row["contour"] in TUNES]
    folder = data / "speech" / "contours"
    return [r | {"audio": folder / f"{r['file']}.wav", "tone": TUNES[r["contour"]]} for r in rows]


def transcribed(data):
    """Each recording that has tones, with its transcription."""
    for corpus in ("emu", "tobi"):
        for audio in sorted((data / "speech" / corpus).glob("*.wav")):
            yield corpus, audio, formats.read_transcription(audio.with_suffix(".TextGrid"))


def _edge_tones(rows):
    """Through the command itself."""
    with tempfile.TemporaryDirectory() as out:
        audio = [str(row["audio"]) for row in rows]
        with redirect_stdout(StringIO()):
            main(["prefill", *audio, "--listen", "--jobs", "1", "-o", out])
        results = [formats.read_transcription(Path(out, f"{r['file']}.TextGrid")) for r in rows]
    print(f"Checker findings in {len(rows)} files: {sum(len(check(t)) for t in results)}")
    return [labels_by_word(result)[-1].edge_tone for result in results]


def report_contours(data):
    rows = contour_rows(data)
    heard = _edge_tones(rows)
    print(f"{'speakers':10}{'files':>6}{'three tones':>13}{'H% or L%':>10}  recall")
    for name, wanted in (("design", {True}), ("other", {False}), ("all", {True, False})):
        pairs = [
            (row["tone"], tone)
            for row, tone in zip(rows, heard, strict=True)
            if (row["speaker"] in DESIGN_SPEAKERS) in wanted
        ]
        three = sum(a == b for a, b in pairs) / len(pairs)
        two = sum(a[-2:] == b[-2:] for a, b in pairs) / len(pairs)
        totals = Counter(a for a, _ in pairs)
        recall = ", ".join(f"{a} {pairs.count((a, a))}/{n}" for a, n in sorted(totals.items()))
        print(f"{name:10}{len(pairs):6}{three:13.1%}{two:10.1%}  {recall}")


def report_keystrokes(data):
    print(f"\n{'keystrokes from':38}{'emu':>6}{'tobi':>6}")
    for name, settings in DEFAULTS.items():
        keys = Counter()
        for corpus, audio, given in transcribed(data):
            default = prefill(audio, settings, replace=True, predict=settings is not None)
            keys[corpus] += keystrokes(default, given)
        print(f"{name:38}{keys['emu']:6}{keys['tobi']:6}")


if __name__ == "__main__":
    report_contours(Path(sys.argv[1]))
    report_keystrokes(Path(sys.argv[1]))
