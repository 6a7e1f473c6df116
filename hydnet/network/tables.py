"""From a model's tables, as users write them, to validated parts."""

from collections.abc import Iterator, Mapping
from typing import Any, Literal

from pydantic import Field

from hydnet.errors import InputError, dotted, located, suggest
from hydnet.parts import Oil, Part
from hydnet.parts.base import Table
from hydnet.parts.base.geometry import ORIGIN, Vector, scaled, unit_vector
from hydnet.parts.base.ledger import TANK
from hydnet.parts.base.part import checked_name
from hydnet.parts.base.validation import KeyFault, as_input_errors
from hydnet.units import GRAVITY

PARAMETERS = "parameters"
OIL = "oil"
_NOTES = ("source", "assumed", "title")


class Header(Table):
    """The keys at the top of a model, before its first table."""

    title: str = Field("", description="shown in reports")
    gravity: Literal["-z", "+z", "-y", "+y", "-x", "+x", "x", "y", "z", "none"] = Field(
        "-z", description="its direction"
    )

    @property
    def gravity_vector(self) -> Vector:
        return ORIGIN if self.gravity == "none" else scaled(GRAVITY, unit_vector(self.gravity))


def is_table(value: Any) -> bool:
    return isinstance(value, Mapping | Table)


def references(value: Any, path: str = "") -> Iterator[tuple[str, str]]:
    """Each "$name" within a value, as the dotted key that holds it and the name."""
    if isinstance(value, str) and value.startswith("$") and path.rpartition(".")[2] not in _NOTES:
        yield path, value[1:]
    elif isinstance(value, Mapping):
        for key, item in value.items():
            yield from references(item, dotted(path, key))
    elif isinstance(value, list | tuple):
        is_vector = len(value) == 3 and not any(map(is_table, value))
        for place, item in enumerate(value):
            yield from references(item, dotted(path, "xyz"[place] if is_vector else place + 1))


def resolved(value: Any, parameters: Mapping[str, Any], path: str = "") -> Any:
    """`value` with each "$name" replaced by that parameter."""
    if isinstance(value, Mapping):
        return {
            key: item if key in _NOTES else resolved(item, parameters, dotted(path, key)) for key, item in value.items()
        }
    if isinstance(value, list | tuple):
        return [resolved(item, parameters, path) for item in value]
    if not (isinstance(value, str) and value.startswith("$")):
        return value
    if value[1:] not in parameters:
        raise InputError.at(path, f"[parameters] has no '{value[1:]}'; {suggest(value[1:], parameters)}")
    return parameters[value[1:]]


def named_quantities(table: Any) -> dict[str, Any]:
    """The entries of [parameters], without its notes."""
    if not isinstance(table, Mapping):
        raise InputError.at(PARAMETERS, "must be a table of named quantities")
    named = {name: value for name, value in table.items() if name not in ("source", "assumed")}
    for path, _ in references(named, PARAMETERS):
        raise InputError.at(path, "a parameter cannot refer to another; write its value")
    return named


def validated(name: str, table: Any) -> Table:
    """The oil or the part that a table describes."""
    with located(within=name), as_input_errors():
        if name == OIL:
            return Oil.model_validate(table)
        try:
            if checked_name(name) == TANK:
                raise ValueError("this name is kept for the node at 0 bar; rename the part")
            return Part.from_table(table)
        except KeyFault as fault:
            raise InputError.at(fault.key, str(fault)) from None
        except ValueError as error:
            if type(error) is not ValueError:
                raise
            raise InputError.at("", str(error)) from None
