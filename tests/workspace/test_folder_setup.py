import os
from pathlib import Path

import pytest

from labeltool.errors import ignore
from labeltool.workspace import folder_setup


def test_a_folder_that_refuses_is_asked_once(tmp_path, monkeypatch):
    """As on Windows, where the folder's attributes say that it can be written."""
    asked = []

    def refuse(path, *_, **__):
        assert not asked
        asked.append(path)
        raise PermissionError(13, "Access is denied")

    assert folder_setup.is_writable(tmp_path) and not list(tmp_path.iterdir())
    with monkeypatch.context() as patch:
        for name in ("open", "mkdir"):
            patch.setattr(os, name, refuse)
        patch.setattr(os, "name", "nt")
        is_writable = folder_setup.is_writable(tmp_path)
    assert not is_writable


def _forbidden(*_):
    raise OSError("A required privilege is not held by the client")


@pytest.mark.parametrize("link", [Path.symlink_to, ignore, _forbidden])
def test_a_copy_has_its_recordings_with_or_without_links(tmp_path, monkeypatch, link):
    monkeypatch.setattr(Path, "symlink_to", link)
    monkeypatch.chdir(tmp_path)
    (folder := Path("takes")).mkdir()
    (folder / "a.wav").write_bytes(b"sound")
    copy = folder_setup._copy(folder, tmp_path / "mine", ignore, ignore)
    assert (copy / "a.wav").read_bytes() == b"sound"
