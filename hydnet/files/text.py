"""The one place where a user's file becomes text."""

import codecs
from pathlib import Path

from hydnet.errors import InputError, suggest
from hydnet.files.output import note_input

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
            near = [other.name for other in path.parent.glob("*" + path.suffix)]
            raise InputError.at(
                "", f"no such file; {suggest(path.name, near) if near else 'check the path'}", str(path)
            )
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


def read_text(path: Path, most_bytes: int) -> str:
    """UTF-8, UTF-16 or UTF-32, else the western Windows code page, with any line ends."""
    content = read_bytes(path, most_bytes)
    for encoding in _encodings(content):
        try:
            text = content.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return text.replace("\r\n", "\n").replace("\r", "\n")
    raise InputError.at("", "it is not text in an encoding that hydnet knows; save it as UTF-8", str(path))


def _encodings(content: bytes) -> list[str]:
    for mark, encoding in _MARKED:
        if content.startswith(mark):
            return [encoding]
    if b"\0" in content[:2]:
        return ["utf-16-be" if content[0] == 0 else "utf-16-le"]
    # The signs that units need (micro, degree, the middle dot) have the same bytes in all Latin code pages.
    return ["utf-8", "cp1252", "latin-1"]
