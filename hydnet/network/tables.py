"""From a model's tables, as users write them, to validated parts."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any, Literal

from pydantic import Field

from hydnet.errors import Fault, InputError, collecting, dotted, located, nearest, suggest
from hydnet.laws.corrections import LawsName
from hydnet.network.graph import circuit_graph
from hydnet.parts import Oil, Part
from hydnet.parts.base.geometry import ORIGIN, Vector, scaled, unit_vector
from hydnet.parts.base.ledger import TANK
from hydnet.parts.base.part import Port, checked_name
from hydnet.tables.nesting import flattened
from hydnet.tables.table import Table
from hydnet.tables.validation import Invalid, InvalidUsed, KeyFault, faults_of, faulty_table, inside
from hydnet.units import GRAVITY

PARAMETERS = "parameters"
OIL = "oil"
_NOTES = ("source", "assumed", "title")


class Header(Table):
    """The keys at the top of a model, before its first table."""

    read_beforehand = ("format", "extends")

    title: str = Field("", description="shown in reports")
    gravity: Literal["-z", "+z", "-y", "+y", "-x", "+x", "x", "y", "z", "none"] = Field(
        "-z", description="its direction"
    )
    laws: LawsName = Field("full", description='"handbook" keeps to the laws of a calculation by hand')

    @property
    def gravity_vector(self) -> Vector:
        return ORIGIN if self.gravity == "none" else scaled(GRAVITY, unit_vector(self.gravity))


class _Notes(Table):
    """Those of [parameters], whose `assumed` lists names that no class knows."""

    names: tuple[str, ...]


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
        is_vector = len(value) == 3 and not any(is_table(item) or isinstance(item, list | tuple) for item in value)
        for place, item in enumerate(value):
            yield from references(item, dotted(path, "xyz"[place] if is_vector else place + 1))


def resolved(value: Any, parameters: Mapping[str, Any]) -> Any:
    """`value` with each "$name" replaced by that parameter."""
    if isinstance(value, Mapping):
        return {key: item if key in _NOTES else resolved(item, parameters) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [resolved(item, parameters) for item in value]
    return parameters.get(value[1:], value) if isinstance(value, str) and value.startswith("$") else value


def named_quantities(table: Any) -> dict[str, Any]:
    """The entries of [parameters], without its notes."""
    if not isinstance(table, Mapping):
        raise InputError.at(PARAMETERS, "must be a table of named quantities")
    named = {name: value for name, value in table.items() if name not in ("source", "assumed")}
    faults = [
        Fault(path, "a parameter cannot refer to another; write its value") for path, _ in references(named, PARAMETERS)
    ]
    with collecting(faults), located(within=PARAMETERS):
        notes = _Notes(source=table.get("source", ""), names=table.get("assumed", ()))
        faults += [
            Fault(dotted(PARAMETERS, "assumed"), f"'{name}' is not a key of this table; {suggest(name, named)}")
            for name in notes.names
            if name not in named
        ]
    if faults:
        raise InputError(*(replace(fault, key=fault.key.replace(".names", ".assumed")) for fault in faults))
    return named


def validated(name: str, table: Any, as_written: Any = None) -> tuple[Table | None, list[Fault]]:
    """The oil or the part that a table describes, and its faults. If it has any, it may be Invalid in places."""
    try:
        if name == OIL:
            return Oil.model_validate(table), []
        if checked_name(name) == TANK:
            raise ValueError("this name is kept for the node at 0 bar; rename the part")
        if isinstance(table, Mapping) and "type" not in table:
            _refuse_misspelling(name, table)
        return Part.from_table(table, as_written), []
    except ValueError as error:
        return faulty_table(error), inside(name, faults_of(error))


def _refuse_misspelling(name: str, table: Mapping[str, Any]) -> None:
    if meant := nearest(name, (OIL, PARAMETERS)):
        raise ValueError(f"it has no `type`; did you mean [{meant}]?")
    if typed := nearest("type", map(str, table)):
        raise KeyFault(typed, "unknown key; did you mean 'type'?")


def with_bodies_carrying(parts: Mapping[str, Part]) -> dict[str, Part]:
    """The same parts, once each body has been told of those that act on it."""

    def acting_on(body: str) -> dict[str, Part]:
        return {name: part for name, part in parts.items() if any(end[1:] == (Port.BODY, body) for end in part.ports())}

    bodies = (name for name, part in parts.items() if part.is_body and type(part).carrying is not Part.carrying)
    return {**parts, **{name: parts[name].carrying(acting_on(name)) for name in bodies}}


def traced(faults: list[Fault], tables: Mapping[str, Any], parameters: Mapping[str, Any]) -> list[Fault]:
    """Faults in a "$name" laid where they can be fixed: on the name if it is unknown, else on the parameter."""
    used = dict(references({name: table for name, table in tables.items() if name != PARAMETERS}))
    found = {
        (key, ""): Fault(key, f"[parameters] has no '{name}'; {suggest(name, parameters)}")
        for key, name in used.items()
        if name not in parameters
    }
    for fault in faults:
        table, _, place = fault.key.rpartition(".")
        name = used.get(fault.key) or used.get(dotted(table, {"1": "x", "2": "y", "3": "z"}.get(place, place)))
        if name is None or "unknown key" in fault.message:
            found[fault.key, fault.message] = fault
        elif name in parameters:
            key = dotted(PARAMETERS, name)
            found.setdefault((key, fault.message), Fault(key, f"as {fault.key}: {fault.message}"))
    return list(found.values())


def wiring_faults(parts: Mapping[str, Table | None], tables: Mapping[str, Any]) -> list[Fault]:
    """The graph's faults in a model that has others too, but for those that may only follow from the others."""
    wired = {name: part for name, part in parts.items() if isinstance(part, Part) and _has_valid_ports(part)}
    unknown = {name: tables[name] for name in parts.keys() - wired.keys() - {OIL}}
    doubtful = {*unknown, *(value for value in flattened(unknown).values() if isinstance(value, str))}
    faults: list[Fault] = []
    with collecting(faults), suppress(InvalidUsed):
        circuit_graph(wired)
    if not unknown:
        return faults
    return [fault for fault in faults if (names := fault.message.split("'")[1:2]) and names[0] not in doubtful]


def _has_valid_ports(part: Part) -> bool:
    try:
        return not any(isinstance(target, Invalid) for *_, target in part.ports())
    except InvalidUsed:
        return False
