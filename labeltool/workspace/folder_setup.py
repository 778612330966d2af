"""What is settled once for a folder: where its labels are saved, and what makes its defaults."""

import shutil
from collections.abc import Callable
from functools import partial
from pathlib import Path

from labeltool.corpus import Corpus
from labeltool.errors import LabeltoolError, Progress, Warn
from labeltool.prefill import Settings
from labeltool.speech.audio import AUDIO_SUFFIXES
from labeltool.workspace.state import Workspace
from predictors.files import scratch_folder

_SOURCES = (
    "Listen to the audio as well as reading the text",
    "Use the text alone, as in Syrdal et al. (2001)",
)


def choose_defaults(workspace: Workspace, corpus: Corpus) -> bool:
    """Ask once what the defaults are to come from. Flags stay with the folder.

    False if the labeler cancels.
    """
    chosen = dict(workspace.flags_for(corpus))
    known = corpus.settings | chosen
    if not ("listen" in known or known.get("preset") or workspace.scratch):
        question = (
            f"Where should the default labels in {corpus.folder.name} come from? "
            "Either way they learn from your corrections. You can change both under Predict."
        )
        answer = workspace.questions.choose("Default labels", question, _SOURCES)
        if answer is None:
            return False
        chosen["listen"] = answer == 0
    if chosen:
        data = Settings.layered(corpus.settings, chosen).to_data()
        kept = {name: data[name] for name in corpus.settings | chosen if name in data}
        corpus.remember(workspace.tell, settings=kept)
        if corpus.settings != kept:  # The folder cannot be written to.
            workspace.flags, workspace.flagged_folder = kept, corpus.folder
    return True


def offer_copy(workspace: Workspace, folder: Path, open_copy: Callable[[Path], None]) -> bool:
    """In a read-only folder every save would ask for a place. True if a copy is being made."""
    if is_writable(folder):
        return False
    question = (
        f"Labels cannot be saved in {folder}. Work in a copy? "
        "Its recordings are links to these, where the system allows that."
    )
    if workspace.questions.ask(question, "Work in a copy…", escape="Only look") == "Only look":
        return False
    parent = workspace.questions.open_folder(f"Where to put the copy of {folder.name}", Path.home())
    if parent is None:
        return False
    if not is_writable(parent) or parent.resolve().is_relative_to(folder.resolve()):
        raise LabeltoolError(f"{parent} cannot hold the copy; choose a folder of your own.")
    copy = parent / folder.name
    workspace.flagged_folder = copy if workspace.flagged_folder else None
    workspace.jobs.run(f"Copying {folder.name}", partial(_copy, folder, copy), open_copy)
    return True


def is_writable(folder: Path) -> bool:
    try:
        with scratch_folder(folder):
            return True
    except OSError:
        return False


def _copy(folder: Path, copy: Path, progress: Progress, warn: Warn) -> Path:
    """Nothing that is there already is replaced, so an earlier copy is taken up again."""
    files = [path for path in folder.rglob("*") if path.is_file()]
    for number, path in enumerate(files):
        progress(number / len(files), "")
        target = copy / path.relative_to(folder)
        if not (target.exists() or (path.suffix.lower() in AUDIO_SUFFIXES and _link(path, target))):
            target.parent.mkdir(parents=True, exist_ok=True)
            unfinished = target.with_name(f".{target.name}.part")
            shutil.copyfile(path, unfinished).replace(target)
    return copy


def _link(path: Path, link: Path) -> bool:
    try:
        link.parent.mkdir(parents=True, exist_ok=True)
        link.symlink_to(path.absolute())
    except OSError:
        return False
    return link.exists()  # Some systems report success and make none.
