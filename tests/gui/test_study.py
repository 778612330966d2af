import json
import shutil
from pathlib import Path

import pytest
import soundfile
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QLineEdit, QTableWidget

from labeltool import formats, storage
from labeltool.study import SCRATCH, Plan, Study, create_study
from labeltool.tobi.tiers import Grid
from tests.gui.recordings import defaults, hum, write_recording
from tests.study.labeling import two_speakers


@pytest.fixture
def news(tmp_path):
    (news := tmp_path / "news").mkdir()
    for number in range(4):
        audio = write_recording(news, f"file{number}", labels=False)
        soundfile.write(audio, hum() * (1 - number / 10), 16_000)
        formats.write_grid(Grid(0, 3, [defaults().words]), audio.with_suffix(".TextGrid"))
    return news


@pytest.fixture
def in_study(start, news, tmp_path):
    """A window with a new study of four files, all shared."""
    plan = Plan([news], ["simulated-1", "simulated-2"], shared=1)
    driver = start()
    driver.open(create_study(tmp_path / "study", plan).folder)
    return driver


def begin(user, name):
    page = user.window.studies.page
    page.names.setCurrentText(name)
    user.push(page.next)


def test_two_labelers_go_through_the_window_to_a_report(start, news, tmp_path, monkeypatch):
    def plan(dialog):
        dialog.place.line.setText(str(tmp_path / "study"))
        dialog.sources.lines.setPlainText(str(news))
        dialog.labelers.setText("simulated-1, simulated-2")
        dialog.shared.setValue(100)
        dialog.sound_aids["contour"].setChecked(True)

    user = start()
    user.workspace.prefer(contour=True)
    user.will_answer(plan)
    user.choose("new-study")
    assert "a saving of 10% takes" in user.banner
    studies = user.window.studies
    for name, accent in (("simulated-1", "Q"), ("simulated-2", "A")):
        begin(user, name)
        assert {"contour", "humming"} & user.workspace.conditions == {"contour"}
        modes = []
        while user.workspace.has_file:
            modes.append(user.editor.scratch)
            assert user.editor.transcription.has_labels != user.editor.scratch
            assert "Timing" in user.window.status.indicators["clock"].text()
            user.press(f"{accent} 1 Right 1 Right 1 Right 1 Right Z N")
            user.type(f"from {name}")
            user.workspace.activity.emit("playback")
            user.press("Return Ctrl+Return")
        assert modes in ([True, False] * 2, [False, True] * 2)
        assert "4 of 4" in studies.page.summary.text()

    opened = []
    monkeypatch.setattr(QDesktopServices, "openUrl", opened.append)
    user.will_answer(tmp_path / "report.html")
    user.push(studies.page.tools["Report…"])
    assert Path(opened[0].toLocalFile()) == tmp_path / "report.html"
    numbers = json.loads((tmp_path / "report-numbers.json").read_text("utf-8"))
    assert numbers["aid_uses"] == {"contour": {"scratch": 4, "default": 4}}
    rtf = numbers["speed"]["rtf"]
    assert all(rtf[who][mode] > 0 for who in rtf for mode in ("scratch", "default"))

    user.will_answer(lambda dialog: dialog.findChild(QTableWidget).selectRow(1))
    user.push(studies.page.tools["Comments…"])
    assert user.editor.selection.point.label == "from simulated-2"
    assert not user.editor.can_edit
    user.press("Ctrl+W")

    user.will_answer(0)
    user.push(studies.page.tools["Compare…"])
    assert "Disagreement 1" in user.status
    assert [row.labeler for row in user.canvas.picture.rows].count("simulated-2") == 2
    user.press("Home . Ctrl+S")
    consensus = storage.load(studies.page.study.consensus_path("news/file0"))
    assert consensus.tones.items[0].label == "L*"


def test_errors_need_a_reason_and_a_pause_hides_the_labels(in_study, tmp_path):
    user, studies = in_study, in_study.window.studies
    begin(user, "simulated-1")
    first = studies.timed.recording
    assert not user.window.menus.actions["refresh"].isEnabled()
    user.press("Ctrl+P Q")
    assert not user.canvas.isVisible()
    assert (studies.timed.clock.state, user.editor.history.done) == ("paused", [])
    user.will_answer("Finish anyway", "", "Finish anyway", "Too noisy")
    user.press("Ctrl+P 3 Ctrl+Return")
    assert studies.timed.recording == first
    user.press("Ctrl+Return")
    assert studies.page.study.done("simulated-1")[first]["reason"] == "Too noisy"

    study = Study.open(tmp_path / "study")
    hidden = next(task for task in study.tasks if task.mode == SCRATCH)
    user.open(study.defaults_path(hidden.recording))
    assert not user.workspace.has_file


def test_a_crash_in_a_study_comes_back_with_the_clock_running(in_study, start):
    begin(in_study, "simulated-2")
    in_study.press("S")
    in_study.editor.workfile.close()
    in_study.workspace.close_file()
    user = start()
    user.will_answer("Restore")
    user.workspace.perform(user.window.opener.restore)
    assert user.labels("Anna").startswith("L*+H")
    assert user.window.studies.timed.labeler.name == "simulated-2"


def label_and_finish(user, keys="Ctrl+Return"):
    user.press("Q 1 Right 1 Right 1 Right 1 Right Z")
    user.workspace.activity.emit("playback")
    user.press(keys)


def test_a_doubled_or_held_key_finishes_one_file_and_it_can_be_reopened(in_study):
    user, studies = in_study, in_study.window.studies
    begin(user, "simulated-1")
    labeler, first = studies.timed.labeler, studies.timed.recording
    label_and_finish(user)
    user.will_answer("Keep it open")
    user.press("Ctrl+Return")
    assert "have not played" in user.answers.asked[-1]
    assert not any(user.window.menus.actions[a].autoRepeat() for a in ("finish", "finish-and-stop"))
    assert labeler.done() == {first}
    user.choose("reopen")
    assert (studies.timed.recording, labeler.done()) == (first, set())

    label_and_finish(user, "Ctrl+Shift+Return Ctrl+Shift+Return")
    assert (user.workspace.has_file, labeler.done()) == (False, {first})
    labeler.study.audio_path(labeler.queue[2].recording).unlink()
    user.push(studies.page.next)
    label_and_finish(user)
    assert studies.timed.recording == labeler.queue[3].recording
    assert "Passed over" in user.banner


def test_the_window_quits_when_the_folder_is_read_only_and_loses_nothing(
    in_study, start, monkeypatch
):
    def refuse(*_):
        raise PermissionError(13, "Permission denied")

    begin(in_study, "simulated-1")
    in_study.press("S")
    with monkeypatch.context() as patch:
        patch.setattr("labeltool.storage.saving.write_atomic", refuse)
        patch.setattr("labeltool.study.records.write_atomic", refuse)
        in_study.will_answer("Close without saving")
        assert in_study.window.close()
    user = start()
    user.will_answer("Restore")
    user.workspace.perform(user.window.opener.restore)
    assert user.labels("Anna").startswith("L*+H")


def test_people_conflicts_and_results_have_buttons(in_study, tmp_path, monkeypatch):
    user, page, opened = in_study, in_study.window.studies.page, []
    monkeypatch.setattr(QDesktopServices, "openUrl", opened.append)
    for name in ("simulated-1", "simulated-2"):
        begin(user, name)
        assert not {"contour", "humming", "resynthesis"} & user.workspace.conditions
        for keys in ["Ctrl+Return"] * 2 + ["Ctrl+Shift+Return"]:
            label_and_finish(user, keys)
    assert "humming" in user.workspace.conditions

    user.will_answer(lambda dialog: dialog.findChild(QLineEdit).setText("simulated-3"))
    user.push(page.tools["Add labeler…"])
    for tool in ("Withdraw file…", "Withdraw labeler…"):
        user.will_answer(lambda dialog: None)
        user.push(page.tools[tool])
    study = page.study
    assert (study.queues.team, len(study.queue("simulated-3"))) == (
        ["simulated-1", "simulated-3"],
        3,
    )
    assert page.names.findText("simulated-3") > 0

    done = study.done_path("simulated-2")
    shutil.copy(done, done.with_stem("done (1)"))
    page.list_files()
    assert "done (1).json" in page.problems.text()
    user.will_answer("Join both")
    user.push(page.tools["Conflicts…"])
    assert not page.problems.isVisible()

    (tmp_path / "finals").mkdir()
    user.will_answer(tmp_path / "finals")
    user.push(page.tools["Export final TextGrids…"])
    assert len(list((tmp_path / "finals").glob("*.TextGrid"))) == 3
    folders = "\n".join(str(study.own_folder(name) / "files") for name in study.labelers[:2])
    user.will_answer(folders, tmp_path / "agreement.html")
    user.choose("agreement")
    (table := tmp_path / "times.csv").write_text(
        "labeler,mode,labeling_seconds,speech_seconds\nA,scratch,90,1\nA,default,80,1\n"
    )
    user.will_answer(table, tmp_path / "times.html")
    user.choose("times-report")
    assert [url.fileName() for url in opened] == ["agreement.html", "times.html"]


def test_disagreements_are_found_for_every_speaker(start, audio, tmp_path):
    for path, accent in ((audio.with_suffix(".TextGrid"), "H*"), (tmp_path / "b.TextGrid", "L*")):
        labels = two_speakers("no/H*/L-L%/4", f"yes/{accent}/L-L%/4", seconds=1.5)
        storage.save(labels, path)
    user = start()
    user.open(audio)
    user.will_answer(tmp_path / "b.TextGrid")
    user.choose("compare")
    assert user.editor.speaker_number == 1 and "Disagreement 1 of 1" in user.status
    user.press(".")
    assert user.labels("yes").startswith("L*")
