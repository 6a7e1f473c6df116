"""Writing results: whole or not at all, never over an input, and with users' text kept as text."""

import csv
import io
import json
import math
import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from hydnet.errors import InputError

_inputs: set[Path] = set()
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def note_input(path: Path) -> None:
    """Keep a file that this process has read from ever being written over by it."""
    _inputs.add(path.resolve())


def write_files(folder: Path, contents: Mapping[str, str | bytes]) -> list[Path]:
    """Write all files beside their places first, and only then move them there."""
    paths = [folder / name for name in contents]
    for path in paths:
        if path.resolve() in _inputs:
            raise InputError.at("--out", "this would overwrite an input; choose another folder", str(path))
        if path.is_dir():
            raise InputError.at("--out", "a folder has this name; move it, or choose another place", str(path))
    drafts = [path.with_name(f".{path.name}.{os.getpid()}.part") for path in paths]
    try:
        for draft, content in zip(drafts, contents.values(), strict=True):
            draft.parent.mkdir(parents=True, exist_ok=True)
            draft.write_bytes(content if isinstance(content, bytes) else content.encode("utf-8"))
        for draft, path in zip(drafts, paths, strict=True):
            draft.replace(path)
    except OSError as error:
        raise InputError.at(
            "--out", f"cannot write here: {error.strerror}; choose another folder", str(folder)
        ) from None
    finally:
        for draft in filter(Path.exists, drafts):
            draft.unlink()
    return paths


def json_text(data: Any) -> str:
    """Strict JSON: a number that is not finite becomes null."""
    return json.dumps(_finite(data), indent=1, allow_nan=False) + "\n"


def csv_text(header: Sequence[str], rows: Iterable[Sequence[Any]]) -> str:
    """Text that a spreadsheet would take for a formula gets an apostrophe in front."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(map(_cell, header))
    writer.writerows(map(_cell, row) for row in rows)
    return text.getvalue()


def _cell(value: Any) -> Any:
    if isinstance(value, float):
        return f"{value:.10g}"
    return "'" + value if isinstance(value, str) and value.lstrip(" ").startswith(_FORMULA_STARTS) else value


def _finite(data: Any) -> Any:
    if isinstance(data, Mapping):
        return {key: _finite(value) for key, value in data.items()}
    if isinstance(data, list | tuple):
        return [_finite(value) for value in data]
    return None if isinstance(data, float) and not math.isfinite(data) else data
