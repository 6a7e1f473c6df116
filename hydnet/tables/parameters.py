"""The quantities of a table by dotted name: listed, or swapped for symbols."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from math import inf
from typing import Any

from hydnet.errors import dotted
from hydnet.tables.fields import Mark, bounds, field_layout, usual_sizes
from hydnet.tables.table import SomeTable, Table
from hydnet.units.doubts import Usual
from hydnet.units.kind import Kind


@dataclass(frozen=True)
class Parameter:
    """One quantity of a model. A `live` one can change during a run; a `symbolic` one without new assembly."""

    value: float
    kind: Kind
    live: bool
    symbolic: bool
    bounds: tuple[float, float] = (-inf, inf)
    usual: Usual = field(default_factory=Usual, repr=False)


def entries(table: Table, prefix: str = "") -> Iterator[tuple[str, Any]]:
    """Every value by its dotted name: a Parameter for a quantity, else the value itself."""
    yield dotted(prefix, "type"), type(table)
    for name, (key, marks, measured) in field_layout(type(table)).items():
        for path, value in _leaves(dotted(prefix, key), getattr(table, name)):
            if isinstance(value, Table):
                yield from entries(value, path)
            elif measured and isinstance(value, int | float):
                symbolic = Mark.STRUCTURAL not in marks and (value != 0 or Mark.ZERO_IS_STRUCTURAL not in marks)
                live = symbolic and Mark.FIXED not in marks
                kind = measured.kind_in(table.__dict__)
                yield (
                    path,
                    Parameter(
                        value, kind, live, symbolic, bounds(type(table), name), usual_sizes(type(table), name, kind)
                    ),
                )
            else:
                yield path, value


def with_symbols(table: SomeTable, symbols: Mapping[str, Any], prefix: str) -> SomeTable:
    """An unvalidated twin whose quantities are the symbols of their dotted names."""

    def swap(path: str, value: Any) -> Any:
        if isinstance(value, Table):
            return with_symbols(value, symbols, path)
        if isinstance(value, tuple):
            return tuple(swap(dotted(path, step), item) for step, item in items_of(value))
        return symbols.get(path, value)

    layout = field_layout(type(table)).items()
    return table.model_copy(
        update={name: swap(dotted(prefix, key), getattr(table, name)) for name, (key, *_) in layout}
    )


def items_of(values: tuple[Any, ...]) -> Iterator[tuple[Any, Any]]:
    """Three numbers are x, y and z; anything else counts from 1."""
    is_vector = len(values) == 3 and all(isinstance(value, int | float) for value in values)
    return zip("xyz", values, strict=True) if is_vector else enumerate(values, 1)


def _leaves(path: str, value: Any) -> Iterator[tuple[str, Any]]:
    if isinstance(value, tuple):
        for step, item in items_of(value):
            yield from _leaves(dotted(path, step), item)
    else:
        yield path, value
