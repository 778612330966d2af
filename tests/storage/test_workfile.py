import errno
import os

import pytest

from labeltool import storage
from labeltool.errors import LabeltoolError
from tests.storage.mishaps import comment, comments, edit_in_praat, room_for, unwritable
from tests.tobi.build import build


def reopen(path):
    return storage.Workfile(path, storage.load(path), "a.wav")


def discarded(home):
    return [storage.load(file) for file in (home / "discarded").glob("*.TextGrid")]


def journal_in(home):
    (file,) = (home / "journals").glob("*.journal")
    return file


def test_undoing_back_to_the_last_save_leaves_nothing_unsaved(work):
    comment(work, "one")
    assert work.dirty
    work.save()
    comment(work, "two")
    work.history.undo()
    assert not work.dirty
    work.history.undo()
    assert work.dirty


def test_a_saved_and_closed_file_leaves_only_itself_and_its_notes(work, path, own_home):
    comment(work, "one")
    assert work.save() is None
    work.close()
    assert comments(storage.load(path)) == ["one"]
    assert not storage.is_untouched(path)
    left = [f.name for top in (path.parent, own_home) for f in top.rglob("*") if f.is_file()]
    assert sorted(left) == [path.name, f"{path.name}.json"]
    with pytest.raises(LabeltoolError, match="closed"):
        comment(work, "late")


def test_an_edit_is_flushed_before_it_takes_effect(work, own_home, monkeypatch):
    comment(work, "one")
    seen = []

    def flush(_):
        seen.append((b'"two"' in journal_in(own_home).read_bytes(), comments(work.transcription)))

    monkeypatch.setattr(os, "fsync", flush)
    comment(work, "two")
    assert seen == [(True, ["one"])]


def test_an_edit_adds_as_much_to_the_journal_of_a_long_file_as_of_a_short(path, own_home):
    growth = []
    for words in (2, 2000):
        work = storage.Workfile(path, build("la/H*//1 " * words), "a.wav")
        comment(work, "one")
        before = journal_in(own_home).read_bytes()
        comment(work, "two")
        after = journal_in(own_home).read_bytes()
        assert after.startswith(before)
        growth.append(len(after) - len(before))
        work.close(discard=True)
    assert growth[0] == growth[1] < 200


def test_an_edit_that_does_not_fit_in_the_journal_is_refused_and_later_ones_count(work, own_home):
    comment(work, "one")
    size = journal_in(own_home).stat().st_size
    with pytest.raises(storage.JournalFailed, match="disk is full"), room_for(size + 20):
        comment(work, "refused")
    assert (comments(work.transcription), len(work.history.done)) == (["one"], 1)
    comment(work, "two")
    work.close()
    restored = storage.recoveries()[0].restore()
    assert comments(restored.transcription) == ["one", "two"]
    restored.close()


def test_without_a_journal_the_labeler_may_choose_to_go_on_and_save(path, defaults, own_home):
    with unwritable(own_home):
        work = storage.Workfile(path, defaults, "a.wav")
        with pytest.raises(storage.JournalFailed, match="read-only"):
            comment(work, "refused")
        work.needs_journal = False
        comment(work, "one")
        work.save()
        work.close()
    assert comments(storage.load(path)) == ["one"]


def test_work_in_a_read_only_folder_can_be_saved_elsewhere(work, path, tmp_path_factory):
    elsewhere = tmp_path_factory.mktemp("elsewhere") / "copy.TextGrid"
    with unwritable(path.parent, errno.EROFS):
        comment(work, "one")
        with pytest.raises(storage.SaveFailed, match="save elsewhere"):
            work.save()
        assert work.dirty
        work.save_as(elsewhere)
    assert (work.path, work.dirty) == (elsewhere, False)
    assert (comments(storage.load(path)), comments(storage.load(elsewhere))) == ([], ["one"])
    reopen(path).close()
    with pytest.raises(storage.AlreadyOpen):
        reopen(elsewhere)


def test_saving_as_an_existing_file_keeps_it(work, path):
    other = path.with_name("other.TextGrid")
    storage.save(build("theirs/L*//4"), other)
    assert b"theirs" in work.save_as(other).read_bytes()


def test_a_file_changed_in_praat_is_replaced_only_on_request_and_is_then_kept(work, path):
    comment(work, "one")
    assert not work.changed_on_disk
    theirs = edit_in_praat(path)
    assert work.changed_on_disk
    with pytest.raises(storage.ChangedOnDisk):
        work.save()
    assert path.read_bytes() == theirs
    assert work.save(overwrite=True).read_bytes() == theirs
    assert comments(storage.load(path)) == ["one"]


def test_saved_work_that_praat_then_overwrites_is_kept_on_closing(work, path, own_home):
    stale = path.read_bytes()
    comment(work, "one")
    work.save()
    path.write_bytes(stale)
    work.close()
    assert [comments(copy) for copy in discarded(own_home)] == [["one"]]


def test_a_save_by_another_window_between_reading_and_opening_is_kept(work, path):
    read_ahead = storage.load(path)
    comment(work, "theirs")
    work.save()
    work.close()
    late = storage.Workfile(path, read_ahead, "a.wav")
    assert b"theirs" in late.save().read_bytes()
    late.close()


def test_scratch_mode_keeps_the_labels_that_it_hid_and_a_plain_reopening_needs_no_backup(path):
    storage.save(build("yes/L+H*/L-L%/4"), path)
    work = reopen(path)
    assert work.save() is None
    work.close()
    work = storage.Workfile(path, storage.load(path).scratch(), "a.wav")
    assert b"L+H*" in work.save().read_bytes()
    work.close()


def test_a_file_that_vanished_is_saved_again(work, path):
    comment(work, "one")
    path.unlink()
    work.save()
    assert comments(storage.load(path)) == ["one"]


def test_a_file_cannot_be_open_twice_under_any_spelling_of_its_path(work, path):
    with pytest.raises(storage.AlreadyOpen, match="another labeltool window"):
        reopen(path.parent / ".labeltool" / ".." / path.name)
    work.close()
    reopen(path).close()


def test_another_user_of_a_shared_folder_sees_the_lock(work, path, tmp_path_factory, monkeypatch):
    monkeypatch.setenv("LABELTOOL_HOME", str(tmp_path_factory.mktemp("colleague")))
    with pytest.raises(storage.AlreadyOpen):
        reopen(path)


def test_a_recovery_copy_goes_wherever_there_is_room(work, path, own_home):
    comment(work, "one")
    first, second = work.recovery_copy(), work.recovery_copy()
    with unwritable(own_home, errno.ENOSPC):
        third = work.recovery_copy()
    assert first != second
    assert (first.parent, third.parent) == (own_home / "recovered", path.parent)
    assert all(comments(storage.load(copy)) == ["one"] for copy in (first, second, third))


def test_discarded_edits_are_not_offered_but_a_copy_stays_for_a_month(work, path, own_home):
    comment(work, "old")
    work.close(discard=True)
    for file in (own_home / "discarded").glob("*.TextGrid"):
        os.utime(file, (1e9, 1e9))
    again = reopen(path)
    comment(again, "new")
    again.close(discard=True)
    assert storage.recoveries() == []
    assert [comments(copy) for copy in discarded(own_home)] == [["new"]]
