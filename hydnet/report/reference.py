"""The part reference, written from the part classes."""

import inspect
from collections.abc import Iterator
from itertools import groupby
from typing import Any, Literal, get_args, get_origin

from hydnet.parts import Oil
from hydnet.parts.base.part import PART_TYPES, Port
from hydnet.parts.bearings.bearing import Bearing
from hydnet.tables.fields import Mark, markers
from hydnet.tables.table import Table
from hydnet.units import Kind
from hydnet.units.kind import Measured

_INTRODUCTION = """# Part reference

This page is what `hydnet parts` prints from the part classes; `hydnet parts TYPE` prints one entry. Every table may
also have `source` and `assumed`. A quantity marked * can be set from the start only, not by an event.
"""
_PORTS = {Port.BODY: "a body", Port.PART: "a part"}
_PLAIN = {bool: "true or false", int: "whole number", str: "text"}


def reference() -> str:
    """In Markdown, with the parts that come with hydnet grouped as their folders are."""
    built_in = [part for part in PART_TYPES.values() if part.__module__.startswith("hydnet.parts.")]
    sections = [_INTRODUCTION, "## Oil\n", _described(Oil, keys_of(Oil))]
    for folder, parts in groupby(sorted(built_in, key=lambda part: (_folder(part), part.type_name)), _folder):
        sections.append(f"## {folder.capitalize()}\n")
        if folder == _folder(Bearing):
            sections.append("Every bearing has these keys.\n\n" + _table(Bearing, keys_of(Bearing)))
        for part in parts:
            shared = keys_of(Bearing) if issubclass(part, Bearing) else []
            sections.append(
                f"### `{part.type_name}`\n\n" + _described(part, [k for k in keys_of(part) if k not in shared])
            )
            if shared:
                sections.append(f"![The sizes of a {part.type_name}](../images/{part.type_name}.svg)\n")
    return "\n".join(sections)


def entry(table: type[Table]) -> str:
    return _described(table, keys_of(table))


def _folder(part: type[Table]) -> str:
    return part.__module__.split(".")[2]


def keys_of(table: type[Table]) -> list[str]:
    return [name for name, field in table.model_fields.items() if not field.exclude and name not in Table.model_fields]


def _described(table: type[Table], keys: list[str]) -> str:
    """With the tables that it holds, such as a shaft's sections."""
    text = f"{inspect.getdoc(table)}\n\n{_table(table, keys)}"
    for name in keys:
        for inner in types_within(table.model_fields[name].annotation):
            if isinstance(inner, type) and issubclass(inner, Table) and not hasattr(inner, "type_name"):
                text += f"\nIn `{name}`: {entry(inner)}"
    return text


def _table(table: type[Table], keys: list[str]) -> str:
    rows = ("| " + " | ".join(cell.replace("|", r"\|") for cell in key_row(table, name)) + " |" for name in keys)
    return "\n".join(["| Key | Takes | Default | Meaning |", "|---|---|---|---|", *rows, ""])


def key_row(table: type[Table], name: str) -> list[str]:
    """The key, what it takes, its default and its meaning."""
    field, found = table.model_fields[name], markers(table, name)
    measured = next((marker for marker in found if isinstance(marker, Measured)), None)
    default = "required" if field.is_required() else _shown(field.get_default(call_default_factory=True), measured)
    takes = _takes(field.annotation, found, measured) + " *" * (Mark.FIXED in found or Mark.STRUCTURAL in found)
    return [f"`{field.alias or name}`", takes, default, field.description or ""]


def types_within(annotation: Any) -> Iterator[Any]:
    yield annotation
    for inner in get_args(annotation) if get_origin(annotation) is not Literal else ():
        yield from types_within(inner)


def _takes(annotation: Any, found: list[Any], measured: Measured | None) -> str:
    types = list(types_within(annotation))
    items = next((get_args(each) for each in types if get_origin(each) is tuple), ())
    choice = [f'`"{word}"`' for each in types if get_origin(each) is Literal for word in get_args(each)]
    if port := next((marker for marker in found if isinstance(marker, Port)), None):
        one = _PORTS.get(port, "a node")
    elif any(isinstance(each, type) and issubclass(each, Table) for each in types):
        one = "a table"
    elif measured is not None:
        one = measured.name if isinstance(measured, Kind) else "as its other keys say"
    elif len(items) == 3:
        return "a signed axis, or three numbers"
    else:
        one = ", ".join(choice) or next((words for plain, words in _PLAIN.items() if plain in types), "a table")
    return one if not items else f"x, y and z: {one}" if len(items) == 3 else f"a list, each {one}"


def _shown(default: Any, measured: Measured | None) -> str:
    if isinstance(default, tuple):
        return ", ".join(_shown(item, measured) for item in default)
    if isinstance(default, float):
        return measured.format(default) if isinstance(measured, Kind) else f"{default:g}"
    return "" if default in (None, {}) else str(default).lower() if isinstance(default, bool) else str(default)
