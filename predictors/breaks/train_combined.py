"""Train the shipped ``combined`` break model.

python -m predictors.breaks.train_combined ../shared/data/text

The audiobooks have real words but noisy labels, and the stories have people's labels but are few.
So the model is fitted to the first and then adapted to the second.
"""

import argparse
from pathlib import Path

from predictors import evaluation
from predictors.breaks.combined import CombinedBreaks
from predictors.corpus import read_corpus
from predictors.models import save_model
from predictors.shipped import resource
from predictors.text import analyse

DATA = (
    "Helsinki Prosody Corpus, dev part (Talman et al. 2019), "
    "then children's stories (Dhamne, Raman and Rao 2025)"
)
COMMAND = "python -m predictors.breaks.train_combined ../shared/data/text"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    folder = parser.parse_args().folder
    audiobooks = read_corpus(folder / "en-audiobooks.tsv")
    stories = read_corpus(folder / "en-stories.tsv")
    for document in audiobooks + stories:
        analyse(document, parse=True)
    predictor = CombinedBreaks()
    predictor.fit(audiobooks)
    predictor.adapt(stories)
    provenance = evaluation.provenance(audiobooks + stories, DATA, "CC BY 4.0", COMMAND)
    save_model(resource("models", "en", "combined-breaks.json.gz"), [predictor], provenance)


if __name__ == "__main__":
    main()
