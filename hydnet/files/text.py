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


def decoded(content: bytes) -> str:
    """UTF-8, UTF-16 or UTF-32, with any line ends. Bytes that are no UTF-8 count as the western Windows code page."""
    encoding = next((name for mark, name in _MARKED if content.startswith(mark)), "utf-8")
    if encoding == "utf-8" and b"\0" in content[:2]:
        encoding = "utf-16-be" if content[0] == 0 else "utf-16-le"
    with suppress(UnicodeDecodeError):
        text = content.decode(encoding, "surrogateescape" if encoding.startswith("utf-8") else "strict")
        # The signs that units need (micro, degree, the middle dot) have the same bytes in all Latin code pages.
        text = _STRAY_BYTES.sub(
            lambda stray: stray[0].encode("utf-8", "surrogateescape").decode("cp1252", "replace"), text
        )
        if "\0" not in text:
            return re.sub(r"\r\r?\n|\r", "\n", text).lstrip("\ufeff").rstrip("\x1a")
    raise InputError.at("", "it is not text in an encoding that hydnet knows; save it as UTF-8")
