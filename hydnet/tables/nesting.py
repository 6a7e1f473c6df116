"""Nested tables and dotted names, one from the other."""

from collections.abc import Mapping
from typing import Any

from hydnet.errors import InputError, dotted

UNSET = "unset"
"""The value that takes a key or a whole table away."""

DEEPEST = 20
"""How far tables and lists may lie within each other."""


def flattened(tables: Mapping[str, Any], prefix: str = "") -> dict[str, Any]:
    """Nested tables as dotted names."""
    flat: dict[str, Any] = {}
    for key, value in tables.items():
        name = dotted(prefix, key)
        flat |= flattened(value, name) if isinstance(value, Mapping) else {name: value}
    return flat


def nested(changes: Mapping[str, Any]) -> dict[str, Any]:
    """Dotted names as nested tables."""
    tables: dict[str, Any] = {}
    for name, value in flattened(changes).items():
        *path, key = name.split(".")
        if len(path) > DEEPEST:
            raise InputError.at(name[:80], f"a name may have {DEEPEST} dots; check it")
        table = tables
        for step in path:
            table = table.setdefault(step, {})
            if not isinstance(table, dict):
                raise InputError.at(name, f"'{step}' is set as a whole too; keep one of the two")
        if key in table:
            raise InputError.at(name, "keys within it are set too; keep one of the two")
        table[key] = value
    return tables
