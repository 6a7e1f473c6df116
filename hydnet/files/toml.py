"""TOML files of hydnet's own format."""

import re
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import tomli_w

from hydnet.errors import InputError, located
from hydnet.files.text import decoded, read_bytes
from hydnet.files.workspace import held_text
from hydnet.tables.nesting import DEEPEST

FORMAT = 1
MOST_BYTES = 2_000_000

_LONG_KEY = re.compile(r"^[ \t\[]*+(?:[\w\"'-]++ ?\. ?){100}", re.MULTILINE)
"""The parser's memory grows with the square of a dotted key's length."""


def read_tables(path: Path) -> dict[str, Any]:
    """A file's tables, without its `format`."""
    with located(str(path)):
        tables = parse_tables(held_text(path) or decoded(read_bytes(path, MOST_BYTES)))
        version = tables.pop("format", None)
        if version is None:
            raise InputError.at("format", f"is missing; start the file with format = {FORMAT}")
        if version != str(FORMAT):
            raise InputError.at(
                "format", f"this hydnet reads format {FORMAT}, not {version}; a later one needs a later hydnet"
            )
    return tables


def parse_tables(text: str) -> dict[str, Any]:
    """Numbers come back as text. So one that lacks its unit is refused, whereas Python's numbers count as SI."""
    if _LONG_KEY.search(text):
        raise _too_deep()
    try:
        return _as_typed(tomllib.loads(text), depth=0)
    except RecursionError:
        raise _too_deep() from None
    except ValueError as error:
        raise InputError.at("", f"not valid TOML: {error}; {_fix(text, str(error))}") from None


def dotted_key(name: str) -> str:
    return ".".join(tomli_w.dumps({step: 0}).removesuffix(" = 0\n") for step in name.split("."))


def inline(value: Any) -> str:
    """On one line, which is how people write these files and tomli_w does not."""
    if isinstance(value, Mapping):
        keys = ", ".join(f"{dotted_key(key)} = {inline(item)}" for key, item in value.items())
        return f"{{ {keys} }}" if keys else "{}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(inline, value)) + "]"
    return tomli_w.dumps({"value": value}).removeprefix("value = ").removesuffix("\n")


def _fix(text: str, complaint: str) -> str:
    number = re.search(r"at line (\d+)", complaint)
    line = text.split("\n")[int(number[1]) - 1] if number else ""
    if complaint.startswith(("Cannot overwrite", "Cannot declare", "Duplicate")):
        return "this key or table is there twice; keep one"
    if any(mark in line for mark in "“”„«»"):
        return 'use straight quotation marks, as in gap = "40 um"'
    if "\\" in line:
        return "write a path with forward slashes"
    if any(mark in line for mark in "\u00a0\u202f\u200b") and not re.search("[\"'].*[\u00a0\u202f\u200b].*[\"']", line):
        return "the line holds a no-break space; type it anew"
    return 'quantities and other text go in quotes, as in gap = "40 um"'


def _as_typed(value: Any, depth: int) -> Any:
    if depth > DEEPEST:
        raise _too_deep()
    if isinstance(value, dict):
        return {key: _as_typed(item, depth + 1) for key, item in value.items()}
    if isinstance(value, list):
        return [_as_typed(item, depth + 1) for item in value]
    return value if isinstance(value, bool) else str(value)


def _too_deep() -> InputError:
    return InputError.at("", f"its tables or lists are nested more than {DEEPEST} deep; flatten them")
