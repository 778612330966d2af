"""The learning curve on the contour data: train on some speakers, score on another.

python -m tests.benchmarks.measure_learning ../shared/data
"""

import shutil
import sys
import tempfile
from pathlib import Path

from labeltool import formats
from labeltool.learning import train_from_study
from labeltool.prefill import Settings, prefill
from labeltool.tobi.by_word import labels_by_word
from labeltool.tobi.tiers import Point
from tests.benchmarks.measure_listening import DESIGN_SPEAKERS, contour_rows

SPEAKERS = (0, 1, 2, 4, 7)
CONVENTIONS = {
    "as given": {},
    "a lab that writes H-H% for the Contradiction Contour": {"Contradiction Contour": "H-H%"},
}
"""The second is simulated. It shows how fast a habit that the shipped model lacks is learned."""


def write_labelled(row, folder):
    """The tune gives the last word's edge tone and break; every other label is left open."""
    folder.mkdir(exist_ok=True)
    audio = Path(shutil.copy(row["audio"], folder))
    transcription = prefill(row["audio"], predict=False)
    end = transcription.words.items[-1].end
    transcription.tones.items = [Point(end, row["tone"])]
    transcription.breaks.items = [Point(end, "4")]
    formats.write_grid(transcription.to_grid(), audio.with_suffix(".TextGrid"))


def is_right(row, model):
    heard = prefill(row["audio"], Settings(listen=True, model=model))
    return labels_by_word(heard)[-1].edge_tone == row["tone"]


def curve(rows, work):
    """Each speaker is scored in turn, after training on those who follow in the list."""
    speakers = sorted({row["speaker"] for row in rows})
    for row in rows:
        write_labelled(row, work / row["speaker"])
    print(f"{'speakers':>9}{'files':>7}{'design':>9}{'other':>9}{'all':>9}{'recommended':>13}")
    for count in SPEAKERS:
        right, comparisons = {True: [], False: []}, []
        for index, speaker in enumerate(speakers):
            model = work / f"{count}-{speaker}.json.gz" if count else None
            if model:
                others = [work / name for name in (speakers * 2)[index + 1 :][:count]]
                comparisons.append(train_from_study(others, model))
            own = [row for row in rows if row["speaker"] == speaker]
            right[speaker in DESIGN_SPEAKERS] += [is_right(row, model) for row in own]
        files = sum(len(c.trained_on) for c in comparisons) / len(speakers)
        groups = (right[True], right[False], right[True] + right[False])
        shares = "".join(f"{sum(group) / len(group):9.1%}" for group in groups)
        won = f"{sum(c.recommended for c in comparisons)} of {len(comparisons)}"
        print(f"{count:9}{files:7.0f}{shares}{won:>13}", flush=True)


if __name__ == "__main__":
    for title, tones in CONVENTIONS.items():
        print(f"Edge tones right, labels {title}")
        rows = contour_rows(Path(sys.argv[1]))
        with tempfile.TemporaryDirectory() as work:
            curve(
                [row | {"tone": tones.get(row["contour"], row["tone"])} for row in rows], Path(work)
            )
