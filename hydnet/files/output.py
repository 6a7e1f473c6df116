"""Writing results: whole or not at all, never over an input, and with users' text kept as text."""

import csv
import hashlib
import io
import json
import math
import os
from collections.abc import Iterable, Mapping, Sequence
from contextlib import ExitStack, suppress
from contextvars import ContextVar
from itertools import chain, count
from pathlib import Path
from typing import Any

from hydnet.errors import InputError

decimal_comma = ContextVar("decimal_comma", default=False)
"""Whether tables are written as Excel reads them where the comma is the decimal sign."""

_inputs: set[Path] = set()
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_SIGNATURE = "\n# If you edit this file, hydnet keeps a copy before it writes it anew. Checksum: "


def note_input(path: Path) -> None:
    """Keep a file that this process has read from ever being written over by it."""
    _inputs.add(path.resolve())


def write_files(folder: Path, contents: Mapping[str, str | bytes]) -> list[Path]:
    files = {
        folder / name: each if isinstance(each, bytes) else each.encode("utf-8") for name, each in contents.items()
    }
    for path in files:
        if any(_is_same(path, each) for each in _inputs):
            raise InputError.at("--out", "this would overwrite an input; choose another folder", str(path))
        if path.is_dir():
            raise InputError.at("--out", "a folder has this name; move it, or choose another place", str(path))
    replace_files(files, "--out")
    return list(files)


def replace_files(contents: Mapping[Path, bytes], key: str = "") -> None:
    """All are written beside their places first. If one cannot take its place, all old files stay."""

    def beside(path: Path, ending: str) -> Path:
        return path.with_name(f".{path.name}.{os.getpid()}.{ending}")

    with ExitStack() as undo:
        try:
            for path, content in contents.items():
                path.parent.mkdir(parents=True, exist_ok=True)
                undo.callback(_remove, beside(path, "part"))
                beside(path, "part").write_bytes(content)
        except OSError as error:
            fix = "choose another folder"
            raise InputError.at(key, f"cannot write here: {error.strerror}; {fix}", str(path.parent)) from None
        try:
            # Windows lets nobody move a file that is open, so this finds any such before one is replaced.
            for path in filter(Path.exists, contents):
                path.replace(beside(path, "old"))
                undo.callback(beside(path, "old").replace, path)
            for path in contents:
                beside(path, "part").replace(path)
                undo.callback(_remove, path)
        except OSError as error:
            cause = "if it is open in another program, such as Excel, close it there. No file was changed"
            raise InputError.at(key, f"cannot replace it: {error.strerror}; {cause}", str(path)) from None
        undo.pop_all()
    for path in contents:
        _remove(beside(path, "old"))


def signed(text: str) -> str:
    """A TOML file that the user may go on to edit, with a last line by which that can be told."""
    return f"{text}{_SIGNATURE}{hashlib.sha256(text.encode('utf-8')).hexdigest()[:8]}\n"


def copy_if_edited(path: Path) -> dict[str, bytes]:
    """Its content under a name that is free, unless it is just as it was `signed`."""
    try:
        content = path.read_bytes()
    except OSError:
        return {}
    text = content.decode("utf-8", "replace").replace("\r\n", "\n")
    if signed(text.rpartition(_SIGNATURE)[0]) == text:
        return {}
    names = (f"{path.stem}.edited{f'-{number}' * (number > 1)}{path.suffix}" for number in count(1))
    return {next(name for name in names if not path.with_name(name).exists()): content}


def _is_same(one: Path, other: Path) -> bool:
    """Also where case is ignored, and through a link. Some network drives give all files the number 0."""
    try:
        is_told_apart = one.stat().st_ino or str(one.resolve()).casefold() == str(other).casefold()
        return bool(is_told_apart) and one.samefile(other)
    except OSError:
        return False


def _remove(path: Path) -> None:
    with suppress(OSError):
        path.unlink()


def json_text(data: Any) -> str:
    """Strict JSON: a number that is not finite becomes null."""
    return json.dumps(_finite(data), indent=1, allow_nan=False) + "\n"


def csv_text(header: Sequence[str], rows: Iterable[Sequence[Any]]) -> str:
    """Text that a spreadsheet would take for a formula gets an apostrophe in front."""
    text, point = io.StringIO(), "," if decimal_comma.get() else "."
    writer = csv.writer(text, lineterminator="\n", delimiter=";" if point == "," else ",")
    writer.writerows([_cell(value, point) for value in row] for row in chain([header], rows))
    table = text.getvalue()
    # Without the mark, Excel reads the system's code page, and takes a file that starts with ID for another format.
    return table if table.isascii() and not table.startswith("ID") else f"\ufeff{table}"


def csv_of_numbers(header: Sequence[str], table: Any) -> str:
    """The same for an array, and much quicker."""
    form = ",".join(["%.10g"] * len(header)) + "\n"
    rows = "".join([form % tuple(row.tolist()) for row in table])
    return csv_text(header, []) + (rows.translate(str.maketrans(",.", ";,")) if decimal_comma.get() else rows)


def _cell(value: Any, point: str) -> Any:
    if isinstance(value, float):
        return f"{value:.10g}".replace(".", point)
    return "'" + value if isinstance(value, str) and value.lstrip(" ").startswith(_FORMULA_STARTS) else value


def _finite(data: Any) -> Any:
    if isinstance(data, Mapping):
        return {key: _finite(value) for key, value in data.items()}
    if isinstance(data, list | tuple):
        return [_finite(value) for value in data]
    return None if isinstance(data, float) and not math.isfinite(data) else data
