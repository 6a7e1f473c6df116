"""The warnings on how the quantities of a table were read."""

from collections.abc import Iterator, Mapping
from typing import Any

from hydnet.errors import dotted
from hydnet.tables.parameters import Parameter, entries
from hydnet.tables.table import Table
from hydnet.units.doubts import out_of_scale, two_readings

_APART = ("title", "source", "scenarios")
"""Prose, and files that have their own say."""


def quantity_doubts(table: Table, prefix: str = "") -> list[str]:
    """A text that is no quantity of its own, such as a condition, is searched for quantities."""
    typed = dict(_typed(table, prefix))
    parameters = {name: entry for name, entry in entries(table, prefix) if isinstance(entry, Parameter)}
    # What a key only takes from another, as a pocket does from its bearing, has been judged there.
    return [f"{name}: {text}" for name, given in typed.items() for text in doubts_about(given, parameters.get(name))]


def doubts_about(typed: Any, parameter: Parameter | None) -> list[str]:
    if parameter is None:
        return list(two_readings(typed)) if isinstance(typed, str) else []
    found = list(out_of_scale(parameter.value, parameter.kind, parameter.usual, typed))
    if not found and isinstance(typed, str):
        found += two_readings(typed, parameter.kind, parameter.usual)
    return found


def _typed(value: Any, path: str) -> Iterator[tuple[str, Any]]:
    """Each value as it was given, by the dotted name that `entries` has for it."""
    if isinstance(value, Table | Mapping):
        for key, item in (value.given() if isinstance(value, Table) else value).items():
            if key not in _APART:
                yield from _typed(item, dotted(path, key))
    elif isinstance(value, list | tuple):
        is_vector = len(value) == 3 and all(isinstance(item, str | float | int) for item in value)
        for place, item in enumerate(value):
            yield from _typed(item, dotted(path, "xyz"[place] if is_vector else place + 1))
    else:
        yield path, value
