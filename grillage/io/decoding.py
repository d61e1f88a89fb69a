"""From a file's bytes to its text: the one place that knows of encodings and line ends."""

import codecs
import locale
import re
import sys
import unicodedata
from pathlib import Path

from grillage import limits
from grillage.errors import ModelError, Problem

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_DECLARED = re.compile(rb"(?:[^\n]*\n)?[ \t]*#[^\n]*?coding[:=][ \t]*([-\w.]+)")
_COMMENT = re.compile(rb"""("[^"\r\n]*+"?|'[^'\r\n]*+'?)|(?<!\S)#[^\r\n]*""")
_MEND = (
    "save the file as UTF-8, or name its encoding, as in --encoding cp1254 (in Python, "
    'encoding="cp1254")'
)


def read_bytes(path: Path, mend: str = "check that this is the model file") -> bytes:
    """Refuses a file over the size limit without reading it. `mend` says what to do then."""
    try:
        limits.require("file_bytes", path.stat().st_size, mend=mend)
        chunks, size = [], 0
        with path.open("rb") as file:
            # A pipe has no size to ask for.
            while chunk := file.read(1 << 24):
                chunks.append(chunk)
                limits.require("file_bytes", size := size + len(chunk), mend=mend)
        return b"".join(chunks)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or str(error)
        raise ModelError(f"cannot be read: {reason.lower()}.") from None


def decoded(raw: bytes, encoding: str | None = None) -> tuple[str, list[str]]:
    """Text with \\n line ends and composed accents, and a warning if the code page was assumed."""
    declared = _DECLARED.match(raw[:500])
    encoding = marked(raw) or encoding or (declared[1].decode() if declared else None)
    warnings: list[str] = []
    try:
        text = raw.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            raise _undecodable(raw, error.start, f"this is not {encoding} text") from None
        if _is_mostly_utf8(raw):
            raise _undecodable(raw, error.start, "this line is not UTF-8, as others are") from None
        text, warnings = _in_code_page(raw)
    except (LookupError, ValueError):
        raise ModelError(f"unknown encoding {encoding!r}; use one such as cp1252.") from None
    if "\r" in text:
        text = re.sub(r"\r+\n|\r", "\n", text)
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if "\0" in text or (not text.isascii() and re.search("[\ud800-\udfff]", text)):
        raise ModelError("this is not a text file; give a TOML or JSON file, or a workbook.")
    return unicodedata.normalize("NFC", text), warnings


def marked(raw: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if raw.startswith(mark):
            return encoding
    # UTF-16 with no mark: keyboard characters have a zero beside them.
    even, odd = raw[:2000:2].count(0), raw[1:2000:2].count(0)
    if max(even, odd) > len(raw[:2000]) / 8:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _is_mostly_utf8(raw: bytes) -> bool:
    """Then a few bytes were pasted in, and reading a code page would spoil all the rest."""
    text = raw.decode(errors="replace")
    bad = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", "ignore")) - bad >= bad


def _in_code_page(raw: bytes) -> tuple[str, list[str]]:
    """The bytes do not say which page. It decides how names are spelt, but never a number."""
    page = locale.getencoding() if sys.platform == "win32" else "cp1252"
    bare = _COMMENT.sub(rb"\1", raw)
    if bare.isascii():
        return raw.decode(page, errors="replace"), []
    line = re.search(rb"[^\r\n\x80-\xff]{0,20}[\x80-\xff][^\r\n]{0,20}", bare)
    assert line
    start = raw.find(line[0])
    # Western words seldom have four accented letters in a row; other scripts have little else.
    if page == "cp1252" and (run := re.search(rb"[\xa1-\xff]{4}|(?:[\x81-\x9f].){3}", bare)):
        raise _undecodable(raw, raw.find(run[0]), "the text is in an unknown code page")
    try:
        text = raw.decode(page)
    except UnicodeDecodeError as error:
        raise _undecodable(raw, error.start, "the text is in an unknown code page") from None
    sample = line[0].decode(page, errors="replace").strip()
    return text, [
        f"{_line(raw, start)} is not UTF-8, so the file was read as {page}: {sample!r}. "
        f"If that is misspelt, {_MEND}."
    ]


def _line(raw: bytes, offset: int) -> str:
    return f"line {len((raw[:offset] + b'.').splitlines())}"


def _undecodable(raw: bytes, offset: int, cause: str) -> ModelError:
    return ModelError(Problem((), f"{cause}; {_MEND}.", _line(raw, offset)))
