"""Standard output that takes any text, and a reader that stops early."""

import codecs
import io
import os
import sys
import unicodedata
from typing import Any

_NEAREST = "hydnet.nearest"


def keep_printable(stream: Any) -> None:
    """Redirected on Windows, it has the system's code page, which lacks most letters."""
    if isinstance(stream, io.TextIOWrapper):
        codecs.register_error(_NEAREST, _nearest)
        stream.reconfigure(errors=_NEAREST)


def drop_output() -> None:
    """A reader that stops early, as `head` does, must cost neither the files of --out nor the exit status."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _nearest(error: Any) -> tuple[str, int]:
    """A letter without its accent, or else its number."""
    letter = error.object[error.start]
    plain = unicodedata.normalize("NFKD", letter).replace("\u03bc", "u").encode("ascii", "ignore")
    return (plain or letter.encode("ascii", "backslashreplace")).decode("ascii"), error.start + 1
