import pytest

from labeltool import storage
from labeltool.tobi.transcription import Hint, Reading
from tests.tobi.build import build


@pytest.fixture
def defaults():
    made = build("you///1 like/H*//1 John/H*/H-H%/4", default=True)
    made.text = "You like John?"
    made.hints = [Hint(1.5, 0.4, "a verb", (Reading("H*"), Reading()))]
    return made


@pytest.fixture
def path(tmp_path):
    return tmp_path / "Zoë 录音.TextGrid"


@pytest.fixture
def work(path, defaults):
    """A window's hold on a file of untouched defaults."""
    storage.save(defaults, path)
    opened = storage.Workfile(path, storage.load(path), path.with_suffix(".wav"), {"channel": 2})
    yield opened
    opened.close()
