"""Fit the text and listening models to a lab's files, and compare them with the old ones."""

import shlex
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from labeltool.errors import LabeltoolError, Progress, Warn, ignore
from labeltool.learning.comparison import Comparison, Scores, score
from labeltool.learning.fitting import fit_model
from labeltool.learning.lessons import Lesson, keys_to_keep_aside, labelled_document, prepare
from labeltool.learning.sources import read_labelled
from labeltool.learning.targets import read_targets
from labeltool.prefill import Settings
from labeltool.prefill.defaults import forecasts, from_text, priors
from labeltool.speech.listening.decide import decide
from labeltool.speech.listening.evidence import Evidence
from labeltool.speech.listening.model import Model, model_from_data, model_to_data, shipped_model
from labeltool.study import Study, is_study
from labeltool.tobi.transcription import Reading
from predictors import evaluation
from predictors.document import Document
from predictors.learners.styles import StyledPredictor
from predictors.models import load_model, save_model
from predictors.pipeline import Pipeline

FOLDS = 3


def study_documents(
    paths: Sequence[Path | str],
    warn: Warn = ignore,
    *,
    tiers: Mapping[str, str] | None = None,
    lang: str = "en",
) -> list[Document]:
    """The finished files of studies or folders, or single label files, as a corpus."""
    items = read_labelled([Path(path) for path in paths], lang, tiers, warn)
    return [labelled_document(i, read_targets(i.transcription, lang), lang) for i in items]


def train_from_study(
    study_dirs: Sequence[Path | str],
    output: Path | str,
    progress: Progress = ignore,
    warn: Warn = ignore,
    *,
    model: Path | str | None = None,
    tiers: Mapping[str, str] | None = None,
    data: str | None = None,
    licence: str | None = None,
) -> Comparison:
    """Write a model fitted to the finished English files, starting from the shipped one.

    It is scored on recordings kept aside, against ``model`` or else against whatever makes the
    first study's defaults. ``data`` and ``licence`` go into its record of training.
    """
    folders, output = [Path(folder) for folder in study_dirs], Path(output)
    progress(0.0, "Reading the finished files")
    items = read_labelled(folders, "en", tiers, warn)
    old = _old_settings(folders, model)
    old_pipeline = old.pipeline()
    if old.model and output.exists() and output.samefile(old.model):
        raise LabeltoolError(f"{output} is the old model, which may be better; choose a new name.")
    lessons = list(prepare(items, lambda done, step: progress(0.05 + 0.6 * done, step), warn))
    training, aside = _split(lessons, old, folders[0])

    progress(0.65, "Fitting the model")
    new = _adapted(training)
    new.extras["listening"] = model_to_data(_fit_listening(training, progress))

    progress(0.9, "Scoring the files kept aside")
    comparison = Comparison(
        output,
        *_scores(old_pipeline, old, aside),
        *_scores(new, old, aside),
        trained_on=_names(training),
        kept_aside=_names(aside),
        from_defaults=sum(lesson.source.from_defaults for lesson in aside),
    )
    command = ["labeltool", "train", *(folder.name for folder in folders), "-o", output.name]
    record = evaluation.provenance(
        [lesson.document for lesson in training],
        data or ", ".join(folder.resolve().name for folder in folders),
        licence or "not stated",
        shlex.join(command),
    )
    record["recordings"] = sorted({lesson.key for lesson in training})
    record["kept_aside"] = comparison.kept_aside
    save_model(output, filter(None, (new.accents, new.breaks)), record, new.extras)
    progress(1.0, "Done")
    return comparison


def _old_settings(folders: Sequence[Path], model: Path | str | None) -> Settings:
    settings = next((Study.open(f).settings for f in folders if is_study(f)), Settings())
    return Settings(model=model, clitics=settings.clitics) if model else settings


def _split(
    lessons: Sequence[Lesson], old: Settings, source: Path
) -> tuple[list[Lesson], list[Lesson]]:
    if (count := len({lesson.key for lesson in lessons})) < 2:
        raise LabeltoolError(
            f"{source} has {count or 'no'} finished recording with its audio, and training needs "
            "one to learn from and one to score on; finish more files first."
        )
    seen = load_model(old.model).provenance.get("recordings", ()) if old.model else ()
    keys = keys_to_keep_aside(lessons, seen)
    if not keys:
        raise LabeltoolError(
            f"{old.model} was trained on every finished recording of {source}, so none is left "
            "for a fair comparison; finish more files first."
        )
    return [x for x in lessons if x.key not in keys], [x for x in lessons if x.key in keys]


def _adapted(lessons: Sequence[Lesson]) -> Pipeline:
    """The shipped text predictors, moved toward these files."""
    pipeline = Pipeline.load("en", accents="combined", breaks="combined")
    for predictor in (pipeline.accents, pipeline.breaks):
        assert isinstance(predictor, StyledPredictor)
        predictor.adapt([lesson.document for lesson in lessons])
    return pipeline


def _fit_listening(lessons: Sequence[Lesson], progress: Progress) -> Model:
    """Each file's text is judged by predictors that were adapted to other files.

    On their own training text they would seem surer than they are, and drown the audio.
    """
    keys = sorted({lesson.key for lesson in lessons})
    files = []
    for fold in range(min(FOLDS, len(keys))):
        progress(0.7 + 0.2 * fold / FOLDS, "Fitting the model")
        held = set(keys[fold::FOLDS])
        pipeline = _adapted([lesson for lesson in lessons if lesson.key not in held])
        for lesson in (lesson for lesson in lessons if lesson.key in held):
            expected = forecasts(lesson.document, pipeline.predict(lesson.document))
            files.append((Evidence(lesson.sound, priors(expected)), lesson.targets))
    return fit_model(shipped_model(), files)


def _scores(
    pipeline: Pipeline, settings: Settings, lessons: Sequence[Lesson]
) -> tuple[Scores, Scores]:
    """Of the defaults from the text alone, and with listening."""
    own = pipeline.extras.get("listening")
    model = shipped_model() if own is None else model_from_data(own, pipeline.source)
    plain = replace(settings, scheme=None)
    read: list[Reading] = []
    heard: list[Reading] = []
    for lesson in lessons:
        prediction = pipeline.predict(lesson.document)
        evidence = Evidence(lesson.sound, priors(forecasts(lesson.document, prediction)))
        read += [word.readings[0] for word in from_text(lesson.document, prediction, plain)]
        heard += [word.reading for word in decide(evidence, model, settings.clitics)]
    targets = [target for lesson in lessons for target in lesson.targets]
    return score(read, targets), score(heard, targets)


def _names(lessons: Sequence[Lesson]) -> tuple[str, ...]:
    return tuple({lesson.key: lesson.source.name for lesson in lessons}.values())
