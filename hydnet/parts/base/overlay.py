"""Laying changes over tables, key by key: the one rule behind `extends`, `--set`, events and pockets set apart."""

from collections.abc import Mapping
from typing import Any

from hydnet.errors import InputError, dotted
from hydnet.parts.base.part import PART_TYPES
from hydnet.tables.fields import known_keys
from hydnet.tables.nesting import UNSET
from hydnet.tables.table import Table

_AXES = {"x": "1", "y": "2", "z": "3"}


def overlaid(base: Any, over: Any, path: str = "") -> Any:
    """`over` laid on `base`, neither of which is touched. A list is addressed by x, y and z, or from 1."""
    if not isinstance(over, Mapping):
        return over
    if isinstance(base, Table):
        base = base.given()
    if base is None and over and over.keys() <= _AXES.keys() and "." in path:
        base = (0.0, 0.0, 0.0)
    if isinstance(base, list | tuple):
        return _overlaid_list(list(base), over, path)
    merged = _kept(base, over) if isinstance(base, Mapping) else {}
    for key, value in over.items():
        if isinstance(value, str) and value == UNSET:
            merged.pop(key, None)
        else:
            merged[key] = overlaid(merged.get(key), value, dotted(path, key))
    return merged


def _overlaid_list(items: list[Any], over: Mapping[str, Any], path: str) -> list[Any]:
    places = {str(place + 1): place for place in range(len(items))}
    for key, value in over.items():
        place = places.get(_AXES.get(key, key))
        if place is None:
            raise InputError.at(dotted(path, key), f"no such entry; the list has {len(items)}, counted from 1")
        items[place] = overlaid(items[place], value, dotted(path, key))
    return items


def _kept(base: Mapping[str, Any], over: Mapping[str, Any]) -> dict[str, Any]:
    """A table that changes its type keeps only the keys that the new type has too."""
    old, new = (
        PART_TYPES.get(name) if isinstance(name, str) else name for name in (base.get("type"), over.get("type"))
    )
    if new is old or not isinstance(new, type):
        return dict(base)
    shared = set(known_keys(new)) - {"source", "assumed"}
    return {key: value for key, value in base.items() if key in shared}
