"""Getting Whisper from its makers, and finding it again. Only ``download`` uses the network."""

import json
import shutil
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path

from labeltool.errors import LabeltoolError
from labeltool.speech.recognition.convert_model import MAKERS_FILES, WEIGHTS, convert
from predictors.files import scratch_folder

VERSION = 1
USUAL_SIZE = "base"
SIZES = (
    *("tiny", "base", "small", "medium", "large-v3", "large-v3-turbo"),
    *("tiny.en", "base.en", "small.en", "medium.en"),
)
_RECORD = "labeltool-speech.json"
_CHOICE = "speech.json"
_GET = "labeltool models get speech"


def need_extra() -> None:
    if not (find_spec("ctranslate2") and find_spec("huggingface_hub")):
        raise LabeltoolError(
            "Speech recognition is not installed; in labeltool's folder run 'python run.py models "
            f"get speech', or 'pip install \".[speech]\"' and then '{_GET}'."
        )


def download(size: str, folder: Path) -> None:
    """The makers' files, with a progress bar for each. A download that was cut short resumes."""
    from huggingface_hub import hf_hub_download

    for name in MAKERS_FILES:
        try:
            hf_hub_download(f"openai/whisper-{size}", name, local_dir=folder)
        except Exception as error:  # Each version of the library has its own HTTP client's errors.
            cause = getattr(error, "strerror", None) or type(error).__name__
            raise LabeltoolError(
                f"huggingface.co/openai/whisper-{size}: {name} could not be fetched ({cause}); "
                "check the network and the disk and run this again, or give a folder with --from."
            ) from None


@dataclass(frozen=True, slots=True)
class SpeechModels:
    """The converted models in a user's folder, and which of them was got last."""

    home: Path

    def get(
        self, size: str = USUAL_SIZE, source: Path | None = None, target: Path | None = None
    ) -> Path:
        """Fetch a size, or take the makers' files from ``source``, and use it from now on."""
        need_extra()
        if source and _is_converted(source) and not target:
            target = source
        target = target or self.home / (source.resolve().name if source else f"whisper-{size}")
        origin = str(source.resolve()) if source else f"huggingface.co/openai/whisper-{size}"
        if target != source and _record(target).get("source") != origin:
            if source:
                _install(source, target, origin)
            else:
                downloads = self.home / f"download-{size}"
                download(size, downloads)
                try:
                    _install(downloads, target, origin)
                finally:
                    shutil.rmtree(downloads, ignore_errors=True)
        self.home.mkdir(parents=True, exist_ok=True)
        choice = {"version": VERSION, "folder": str(target.resolve())}
        (self.home / _CHOICE).write_text(json.dumps(choice), "utf-8")
        return target

    def find(self, name: str | Path | None = None) -> Path:
        """The folder of a size, a folder that is named, or else the model that was got last."""
        need_extra()
        if name is None:
            folder = Path(
                _json(self.home / _CHOICE).get("folder") or self.home / f"whisper-{USUAL_SIZE}"
            )
            problem, options = "There is no speech model yet", ""
        elif name in SIZES:
            folder = self.home / f"whisper-{name}"
            problem, options = f"The speech model '{name}' has not been fetched", f" --size {name}"
        else:
            folder = Path(name)
            problem = f"{name} holds no speech model in labeltool's format"
            options = f" --from {name}" if (folder / WEIGHTS).is_file() else f" -o {name}"
        if not _is_converted(folder):
            raise LabeltoolError(f"{problem}; run '{_GET}{options}' once.")
        return folder


def _json(path: Path) -> dict[str, str]:
    try:
        data = json.loads(path.read_text("utf-8"))
    except (OSError, ValueError):
        return {}
    return data if isinstance(data, dict) and data.get("version") == VERSION else {}


def _record(folder: Path) -> dict[str, str]:
    return _json(folder / _RECORD) if (folder / "model.bin").is_file() else {}


def _is_converted(folder: Path) -> bool:
    return bool(_record(folder))


def _install(source: Path, target: Path, origin: str) -> None:
    """The record is moved in last, so a model is either whole or not found."""
    if lacking := [name for name in MAKERS_FILES if not (source / name).is_file()]:
        raise LabeltoolError(
            f"{source} lacks {', '.join(lacking)}; put the files of a model from "
            "huggingface.co/openai there."
        )
    if target.is_dir() and any(target.iterdir()) and not (target / _RECORD).is_file():
        raise LabeltoolError(f"{target} holds other files; give -o a new or empty folder.")
    target.parent.mkdir(parents=True, exist_ok=True)
    with scratch_folder(target.parent) as scratch:
        try:
            convert(source, scratch)
        except (ValueError, LookupError, TypeError):
            raise LabeltoolError(
                f"{origin}: these files are cut off or are not Whisper's; fetch them again."
            ) from None
        record = {"version": VERSION, "source": origin, "by": "OpenAI", "command": _GET}
        (scratch / _RECORD).write_text(json.dumps(record), "utf-8")
        target.mkdir(exist_ok=True)
        for file in sorted(scratch.iterdir(), key=lambda path: path.name == _RECORD):
            file.replace(target / file.name)
