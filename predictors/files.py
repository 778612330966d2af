"""Text files as people save them, and writes that never leave half a file."""

import codecs
import contextlib
import os
import re
import stat
from collections.abc import Callable, Iterator
from pathlib import Path

from predictors.errors import PredictorError

MAX_TEXT_MB = 32
COLOUR_CODES = re.compile(r"\x1b\[[\d;]*m")
"""What a terminal leaves in text that was saved from it."""

# UTF-32 comes first because its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
# Code pages for the Latin script, likeliest first, with the letters of their languages.
_WESTERN = "àáâãäåæçèéêëíîïñóôõöøùúûüßœ"
_LATIN_PAGES = {
    "cp1252": _WESTERN + "ìòðþý",
    "mac_roman": _WESTERN,
    "cp1250": "áäâăąćçčďéęěíîłľńňóôöőřśşšţťúůüűýźżž",
}
_OTHER_PAGES = ["gb18030", "big5", "cp932", "euc_jp", "cp949", "cp1251", "koi8_r", "cp1253"]
_PAGE_NAMES = {"cp1252": "Windows Western (cp1252)", "mac_roman": "Mac Roman"}
_SAMPLE_BYTES = 200_000
_ENCODING_VARIABLE = "LABELTOOL_ENCODING"


def _quiet(_: str) -> None:
    """The default for ``warn``."""


def read_text(
    path: str | Path, warn: Callable[[str], None] = _quiet, limit_mb: int = MAX_TEXT_MB
) -> str:
    """The text of a file, as ``decode`` gives it. Raises ``PredictorError`` or ``OSError``."""
    return decode(read_within(path, limit_mb), str(path), warn)


def read_within(path: str | Path, limit_mb: int) -> bytes:
    """A file's bytes. Raises ``PredictorError`` before reading a larger one, or ``OSError``."""
    with Path(path).open("rb") as file:
        check_size(size := os.fstat(file.fileno()).st_size, limit_mb, path)
        data = file.read(size or (limit_mb << 20) + 1)  # A pipe states no size.
    check_size(len(data), limit_mb, path)
    return data


def check_size(size: int, limit_mb: int, path: str | Path) -> None:
    if size > limit_mb << 20:
        raise PredictorError(
            f"{path} is larger than the limit of {limit_mb} MB; "
            "check that it is the right file, or split it."
        )


def check_count(count: float, limit: int, things: str, path: str | Path) -> None:
    if count > limit:
        raise PredictorError(
            f"{path} has more than the limit of {limit:,} {things}; "
            "check that it is the right file, or split it."
        )


def named_encoding() -> str | None:
    """The encoding that the user has named for files that are not Unicode."""
    return os.environ.get(_ENCODING_VARIABLE) or None


@contextlib.contextmanager
def reading_as(encoding: str | None) -> Iterator[None]:
    """Have ``decode`` take this encoding where it would guess, here and in child processes."""
    before = os.environ.get(_ENCODING_VARIABLE, "")
    encoding = encoding or before
    if encoding:
        try:
            "a".encode(encoding)
        except (LookupError, ValueError):
            raise PredictorError(
                f"There is no encoding called '{encoding}'; give --encoding a name such as "
                "cp1252, mac-roman, iso-8859-2, cp1251, gb18030, shift-jis or utf-16."
            ) from None
    os.environ[_ENCODING_VARIABLE] = encoding or ""
    try:
        yield
    finally:
        os.environ[_ENCODING_VARIABLE] = before


def decode(
    data: bytes,
    name: str,
    warn: Callable[[str], None] = _quiet,
    *,
    declared: str | None = None,
    whole: bool = True,
) -> str:
    """Text in any usual encoding, without a byte-order mark and with ``\\n`` line ends.

    A legacy code page is the one that the user has named, or else the one ``declared`` in the
    file, or else a guess, of which ``warn`` is told. Data that is not ``whole`` may end inside a
    character. Raises ``PredictorError``, with ``name`` in the message, for data that is not text.
    """
    # Ctrl-Z and padding end files from DOS and from tape.
    text = _characters(data, name, warn, declared, whole).lstrip("\ufeff").rstrip("\0\x1a")
    # Bytes are searched much faster than characters.
    if b"\0" in data and "\0" in text:
        raise _not_text(name)
    if b"\r" not in data:
        return text
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _not_text(name: str) -> PredictorError:
    return PredictorError(f"{name} is not a text file; save it as plain text in UTF-8.")


def _characters(
    data: bytes, name: str, warn: Callable[[str], None], declared: str | None, whole: bool
) -> str:
    def strictly(encoding: str) -> str | None:
        for cut in range(1 if whole else 4):
            with contextlib.suppress(ValueError, LookupError):
                return (data[:-cut] if cut else data).decode(encoding)
        return None

    marked = next((e for mark, e in _MARKS if data.startswith(mark)), None)
    # A folder may mix old files with our own, so what is plainly UTF-8 is read as that.
    named = None if marked else named_encoding()
    if named and (b"\0" in data.rstrip(b"\0") or b"\x1b$" in data or strictly("utf-8") is None):
        if codecs.lookup(named).name == "utf-16":
            named = _unmarked(data) or "utf-16-le"
        if (text := strictly(named)) is None:
            raise PredictorError(f"{name} is not valid {named}; give --encoding another name.")
        return text
    encoding = marked or _unmarked(data)
    if encoding and encoding != "utf-8":
        if (text := strictly(encoding)) is None:
            raise PredictorError(
                f"{name} is cut off or damaged: it is not valid {encoding.upper()}; "
                "restore it from a copy."
            )
        return text
    for known in filter(None, ("utf-8", declared)):
        if (text := strictly(known)) is not None:
            return text
    if b"\0" in data.rstrip(b"\0") or data.startswith(b"%PDF"):
        raise _not_text(name)
    text = data.decode("utf-8", "surrogateescape")
    stray = re.compile("[\udc80-\udcff]")
    sample = text[:_SAMPLE_BYTES]
    if encoding or len(re.findall("[\x80-\udc7f\udd00-\uffff]", sample)) > 2 * len(
        stray.findall(sample)
    ):
        warn(f"{name} mixes UTF-8 with another encoding; check its accented letters.")
        return stray.sub(lambda m: _decode_page(bytes([ord(m[0]) - 0xDC00]), "cp1252"), text)
    page = _code_page(data)
    warn(
        f"{name} is not Unicode and was read as {_PAGE_NAMES.get(page, page)}; "
        "if letters look wrong, name the right one with --encoding."
    )
    return _decode_page(data, page)


def _decode_page(data: bytes, page: str) -> str:
    try:
        return data.decode(page)
    except UnicodeDecodeError:
        return data.decode("latin-1")


def _unmarked(data: bytes) -> str | None:
    """UTF-16 without a mark has zero bytes on one side of its spaces, digits and line ends."""
    sample = data[:4096].rstrip(b"\0") + b"\0"
    if b"\0" not in data[:4096] or len(data) % 2 or b"\0\0\0" in sample:
        return None
    even, odd = data[:4096:2].count(0), data[1:4096:2].count(0)
    encoding = "utf-16-be" if even > odd else "utf-16-le"
    # In UTF-8 with a stray zero byte, spaces and line ends have no zero beside them.
    blanks = sample.count(b" ") + sample.count(b"\n")
    return encoding if max(even, odd) > 2 * min(even, odd) and even + odd >= blanks / 2 else None


def _code_page(data: bytes) -> str:
    """Latin text has single high bytes among ASCII letters; other scripts have runs of them."""
    first = re.search(rb"[\x80-\xff]", data)
    lines = data[max(0, first.start() - 200) if first else 0 :][: 20 * _SAMPLE_BYTES].splitlines()
    sample = b"\n".join(line for line in lines if not line.isascii())[:_SAMPLE_BYTES]
    runs = re.findall(rb"[\x80-\xff]+", sample)
    free = re.findall(rb"(?<![A-Za-z\x80-\xff])[\x80-\xff]{2,}(?![A-Za-z\x80-\xff])", sample)
    if sum(map(len, runs)) >= 2 * len(runs) and (free or max(map(len, runs)) > 3):
        page = _other_page(sample)
        if page:
            return page
    return min(_LATIN_PAGES, key=lambda page: _oddness(sample, page))


def _oddness(sample: bytes, page: str) -> float:
    """How many characters would be out of place in running text, were this the code page."""
    text = f" {sample.decode(page, 'replace')} "
    odd = 0.0
    for found in re.finditer(r"[^\0-\x7f]", text):
        before, char, after = text[found.start() - 1], found[0], text[found.end()]
        if char.lower() in _LATIN_PAGES[page]:
            odd += char.isupper() and before.islower()
            odd += 0.6 * (char.islower() and after.isupper() and not before.isalpha())
            odd += 0.4 * (not before.isalpha() and not after.isalpha())
        elif char in "‘“”„«»…¿¡°£€§":
            odd += before.isalpha() and after.isalpha()
        elif char == "’":
            odd += 0.5 * (after.isalpha() and not before.isalpha())
        elif char in "–—":
            odd += 0.3 * (before.isalpha() != after.isalpha())
        else:
            odd += char != "\xa0"
    return odd


def _other_page(sample: bytes) -> str | None:
    # Statistics fail on a few words, so first ask whether this is everyday Chinese: the rows
    # of GB 2312 for punctuation and common characters. Korean stops at row C8.
    rows = [pair[0] for pair in re.findall(rb"[\x81-\xfe].", sample, re.DOTALL)]
    common = sum(row in (0xA1, 0xA3) or 0xB0 <= row <= 0xD7 for row in rows)
    if common >= 0.9 * len(rows) and (len(rows) < 8 or max(rows) > 0xC8):
        with contextlib.suppress(UnicodeDecodeError):
            codecs.getincrementaldecoder("gb18030")().decode(sample)
            return "gb18030"
    from charset_normalizer import from_bytes

    words = b" ".join(re.findall(rb'[^\s"]*[\x80-\xff][^\s"]*', sample)[:5000])
    best = from_bytes(words, cp_isolation=_OTHER_PAGES).best()
    return best.encoding if best else None


def write_atomic(path: str | Path, data: bytes) -> None:
    """Replace a file's content all at once and flush it to the disk. Raises ``OSError``.

    After a failure or a power cut the file holds either its old content or the new. A symbolic
    link is followed, permissions are kept, and a read-only file is not replaced.
    """
    target = Path(os.path.realpath(path))
    temporary = target.with_name(f".{target.name[:40]}.{os.urandom(4).hex()}.tmp")
    try:
        if Path(path).exists() and not Path(path).is_file():
            Path(path).write_bytes(data)  # A device or a pipe must not be replaced by a file.
            return
        mode = stat.S_IMODE(target.stat().st_mode) if target.exists() else None
        if mode is not None and not os.access(target, os.W_OK):
            raise PermissionError(13, "Permission denied")
        with temporary.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if mode is not None:
            with contextlib.suppress(OSError):  # Some network drives have no permissions.
                temporary.chmod(mode)
        temporary.replace(target)
    except BaseException as error:
        with contextlib.suppress(OSError):
            temporary.unlink()
        if isinstance(error, OSError) and error.errno:
            raise OSError(error.errno, error.strerror, str(path)) from error
        raise
    _flush_folder(target.parent)


@contextlib.contextmanager
def scratch_folder(parent: Path) -> Iterator[Path]:
    """A new folder that is removed afterwards. Raises ``OSError``.

    Where Windows refuses one, ``tempfile`` would try two thousand million other names.
    """
    import shutil

    (folder := parent / f".{os.urandom(4).hex()}.tmp").mkdir()
    try:
        yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)


def _flush_folder(folder: Path) -> None:
    """Make a rename durable. Windows and some network drives cannot open a folder."""
    with contextlib.suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
