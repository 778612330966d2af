import json
import shutil

import pytest

from labeltool import storage
from labeltool.cli import main
from predictors.shipped import resource
from tests.tobi.build import build

GOOD, BAD, ODD = "a/H*//1 b//L-L%/4", "a/H*//1 b///4", "a/!H*//1 b//L-L%/4"


def saved(path, line, scheme="mae-tobi"):
    transcription = build(line)
    transcription.scheme = str(scheme)
    storage.save(transcription, path)
    return str(path)


@pytest.mark.parametrize(
    ("line", "status", "found"),
    [
        (GOOD, 0, []),
        (ODD, 0, [(0.5, "downstep-without-high", "warning")]),
        (BAD, 1, [(2.0, "missing-edge-tone", "error")]),
    ],
)
def test_only_errors_set_the_exit_status(tmp_path, capsys, line, status, found):
    path = saved(tmp_path / "a.TextGrid", line)
    assert main(["check", path, "--json"]) == status
    rows = json.loads(capsys.readouterr().out)
    assert [(row["time"], row["rule"], row["severity"]) for row in rows] == found
    assert all(row["file"] == path and row["message"] for row in rows)


def test_an_unreadable_file_does_not_stop_the_folder(tmp_path, capsys):
    (tmp_path / "a.TextGrid").write_text('File type = "ooTextFile"\nObject class = "TextGrid"\n')
    saved(tmp_path / "b.TextGrid", BAD)
    assert main(["check", str(tmp_path)]) == 1
    out, err = capsys.readouterr()
    assert "b.TextGrid: 2.000 s: error" in out
    assert "a.TextGrid" in err
    assert main(["check", str(tmp_path / "a.TextGrid")]) == 2


@pytest.mark.parametrize("place", ["", "schemes"])
def test_a_labs_scheme_is_found_after_its_folder_has_moved(tmp_path, capsys, place):
    scheme = tmp_path / "old" / place / "ours.toml"
    scheme.parent.mkdir(parents=True)
    shutil.copy(resource("schemes", "mandarin.toml"), scheme)
    (tmp_path / "old" / "labels").mkdir()
    saved(tmp_path / "old" / "labels" / "a.TextGrid", "a///1 b///4", scheme)
    moved = (tmp_path / "old").rename(tmp_path / "new")
    assert main(["check", str(moved / "labels")]) == 0
    (moved / place / "ours.toml").unlink()
    assert main(["check", str(moved / "labels")]) == 1
    assert "ours.toml, which is gone" in capsys.readouterr().err
