"""What the annotations of a table's fields say."""

import inspect
from collections.abc import Mapping
from enum import Enum, auto
from functools import cache
from math import inf
from typing import Annotated, Any, TypeVar, get_args

from pydantic import BaseModel

from hydnet.units import TIME
from hydnet.units.doubts import USUAL, Usual
from hydnet.units.kind import Kind, Measured


class Mark(Enum):
    FIXED = auto()
    STRUCTURAL = auto()
    ZERO_IS_STRUCTURAL = auto()
    UNPREFIXED = auto()
    NO_PARAMETER = auto()
    NOTE = auto()
    """No parameter, and unknown to the equations too."""


T = TypeVar("T")
Fixed = Annotated[T, Mark.FIXED]
"""A quantity that cannot change in a running machine."""
Structural = Annotated[T, Mark.STRUCTURAL]
"""A quantity that stays a plain number in the equations, so that a change assembles them anew."""
Lag = Annotated[float, TIME, Mark.ZERO_IS_STRUCTURAL]
"""A time constant. Zero stays a plain 0, since it does away with a state."""


def known_keys(table: type[BaseModel]) -> list[str]:
    return [field.alias or name for name, field in table.model_fields.items() if not field.exclude]


@cache
def markers(table: type[BaseModel], name: str) -> list[Any]:
    """Everything that a field's type is annotated with, however deep in unions and tuples."""
    field = table.model_fields[name]
    found, pending = list(field.metadata), [field.annotation]
    while pending:
        annotation = pending.pop()
        found += getattr(annotation, "__metadata__", ())
        pending += get_args(annotation)
    return found


@cache
def bounds(table: type[BaseModel], name: str) -> tuple[float, float]:
    """The least and the greatest value that a field allows by itself."""
    found = table.model_fields[name].metadata
    lows = [getattr(marker, key) for marker in found for key in ("gt", "ge") if hasattr(marker, key)]
    highs = [getattr(marker, key) for marker in found for key in ("lt", "le") if hasattr(marker, key)]
    return max(lows, default=-inf), min(highs, default=inf)


@cache
def usual_sizes(table: type[BaseModel], name: str, kind: Kind) -> Usual:
    return next((marker for marker in markers(table, name) if isinstance(marker, Usual)), USUAL.get(kind, Usual()))


@cache
def aliases_of(table: type[BaseModel]) -> dict[str, str]:
    return {name: field.alias or name for name, field in table.model_fields.items()}


@cache
def required_fields(table: type[BaseModel]) -> list[str]:
    return [name for name, field in table.model_fields.items() if field.is_required()]


@cache
def quantity_fields(table: type[BaseModel]) -> dict[str, str]:
    return {key: name for name, (key, _, measured) in field_layout(table).items() if measured}


def kind_of(table: type[BaseModel], name: str, keys: Mapping[str, Any]) -> Kind | None:
    measured = next((marker for marker in markers(table, name) if isinstance(marker, Measured)), None)
    return measured.kind_in(keys) if measured else None


@cache
def field_layout(table: type[BaseModel]) -> dict[str, tuple[str, set[Mark], Measured | None]]:
    layout = {}
    for name, field in table.model_fields.items():
        found = markers(table, name)
        marks = {marker for marker in found if isinstance(marker, Mark)}
        measured = next((marker for marker in found if isinstance(marker, Measured)), None)
        if not marks & {Mark.NO_PARAMETER, Mark.NOTE}:
            layout[name] = ("" if Mark.UNPREFIXED in marks else field.alias or name, marks, measured)
    return layout


def summary(table: type[BaseModel]) -> str:
    """The first paragraph of its description."""
    return " ".join((inspect.getdoc(table) or "").partition("\n\n")[0].split())
