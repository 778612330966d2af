import os
import stat

import pytest

from predictors.errors import PredictorError
from predictors.files import decode, write_atomic


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
@pytest.mark.parametrize("text", ["Grüße, ə and 你好\nbye\n", "今天天气很好。\n我们去公园。\n"])
def test_unicode_is_read_without_a_warning(encoding, text):
    assert decode(text.replace("\n", "\r\n").encode(encoding), "a", pytest.fail) == text


@pytest.mark.parametrize(
    ("page", "text"),
    [
        ("cp1252", "“Größe” isn’t café"),
        ("mac_roman", "“Größe” isn’t café"),
        ("cp1250", "Příliš žluťoučký kůň"),
        ("gb18030", "今天天气很好。"),
        ("big5", "今天天氣很好，我們一起去公園散步吧。"),
        ("cp1251", "Сегодня хорошая погода, пойдём гулять в парк."),
        ("cp932", "今日はいい天気ですね。公園へ行きましょう。"),
    ],
)
def test_a_legacy_code_page_is_guessed_with_a_warning(page, text):
    warnings = []
    assert decode(text.encode(page), "a.txt", warnings.append) == text
    assert "a.txt is not Unicode" in warnings[0]


@pytest.mark.parametrize("data", [b"RIFF\x24\0\0\0WAVE\xff", "cut".encode("utf-16")[:-1]])
def test_what_is_not_text_is_refused_by_name(data):
    with pytest.raises(PredictorError, match=r"^a\.txt is"):
        decode(data, "a.txt")


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    (tmp_path / "a").write_bytes(b"old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match="No space"):
        write_atomic(tmp_path / "a", b"new")
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"old"]


@pytest.mark.skipif(os.name == "nt", reason="needs links and permission bits")
def test_a_write_follows_a_link_and_keeps_permissions(tmp_path):
    target, link = tmp_path / "a", tmp_path / "b"
    target.write_bytes(b"old")
    target.chmod(0o640)
    link.symlink_to(target)
    write_atomic(link, b"new")
    assert link.is_symlink() and target.read_bytes() == b"new"
    assert stat.S_IMODE(target.stat().st_mode) == 0o640
