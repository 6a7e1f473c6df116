"""TOML files of hydnet's own format."""

import tomllib
from pathlib import Path
from typing import Any

from hydnet.errors import InputError, located
from hydnet.files.text import read_text

FORMAT = 1
MOST_BYTES = 2_000_000
DEEPEST = 20


def read_tables(path: Path) -> dict[str, Any]:
    """A file's tables, without its `format`."""
    with located(str(path)):
        tables = parse_tables(read_text(path, MOST_BYTES))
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
    try:
        return _as_typed(tomllib.loads(text), depth=0)
    except RecursionError:
        raise _too_deep() from None
    except ValueError as error:
        raise InputError.at(
            "", f'not valid TOML: {error}; note that quantities go in quotes, as in gap = "40 um"'
        ) from None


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
