"""The one place where a user's file becomes text."""

import codecs
import re
from contextlib import suppress
from itertools import islice
from pathlib import Path

from hydnet.errors import InputError, nearest
from hydnet.files.output import note_input

_STRAY_BYTES = re.compile(r"[\udc80-\udcff]+")
_MARKED = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path, most_bytes: int) -> bytes:
    try:
        if not path.exists():
            raise InputError.at("", f"no such file; {similar_file(path) or 'check the path'}", str(path))
        if not path.is_file():
            raise InputError.at("", "this is not a file; name one", str(path))
        if path.stat().st_size > most_bytes:
            raise InputError.at(
                "", f"it is larger than the {most_bytes / 1e6:g} MB that such a file may have", str(path)
            )
        note_input(path)
        return path.read_bytes()
    except (OSError, ValueError) as error:
        raise InputError.at("", f"cannot be read: {getattr(error, 'strerror', error)}", str(path)) from None


def similar_file(path: Path) -> str:
    """The fix for a path that leads nowhere, if a file beside it has a name much like it."""
    try:
        meant = nearest(path.name, (other.name for other in islice(path.parent.iterdir(), 1000) if other.is_file()))
    except (OSError, ValueError):
        return ""
    return f"did you mean '{meant}'?" if meant else ""


def decoded(content: bytes, encoding: str | None = None) -> str:
    """With any line ends. Without an `encoding`, bytes that are no Unicode count as the western Windows code page."""
    text = _as_unicode(content) if encoding is None else _in_encoding(content, encoding)
    if text is None or "\0" in text:
        raise InputError.at("", "it is not text in an encoding that hydnet knows; save it as UTF-8")
    return re.sub(r"\r\r?\n|\r", "\n", text).lstrip("\ufeff").rstrip("\x1a")


def unicode_encoding(content: bytes) -> str:
    """The one that its first bytes show, or else UTF-8."""
    encoding = next((name for mark, name in _MARKED if content.startswith(mark)), "utf-8")
    if encoding == "utf-8" and b"\0" in content[:2]:
        return "utf-16-be" if content[0] == 0 else "utf-16-le"
    return encoding


def _as_unicode(content: bytes) -> str | None:
    encoding = unicode_encoding(content)
    with suppress(UnicodeDecodeError):
        return content.decode(encoding)
    if not encoding.startswith("utf-8"):
        return None
    # The signs that units need (micro, degree, the middle dot) have the same bytes in all Latin code pages.
    return _STRAY_BYTES.sub(
        lambda stray: stray[0].encode("utf-8", "surrogateescape").decode("cp1252", "replace"),
        content.decode(encoding, "surrogateescape"),
    )


def _in_encoding(content: bytes, encoding: str) -> str:
    try:
        name = codecs.lookup(encoding).name
        # Windows adds signs to these two, and still calls them so.
        return content.decode({"shift_jis": "cp932", "gb2312": "gbk"}.get(name, name))
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError.at("encoding", f"line {line} is not in {encoding}; name another, or leave it out") from None
    except (LookupError, ValueError):
        fix = "name one such as utf-8, cp1252, cp1250, shift-jis or gbk"
        raise InputError.at("encoding", f"'{encoding}' is unknown; {fix}") from None
