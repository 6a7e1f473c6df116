"""A machine: its oil, and its parts as a graph."""

from collections.abc import Hashable, Iterator, Mapping
from copy import deepcopy
from dataclasses import dataclass
from functools import cached_property
from types import MappingProxyType
from typing import Any, Self

import networkx as nx

from hydnet.errors import Fault, InputError, collecting, dotted, suggest
from hydnet.network.graph import circuit_graph
from hydnet.network.tables import (
    OIL,
    PARAMETERS,
    Header,
    is_table,
    named_quantities,
    references,
    resolved,
    traced,
    validated,
    wiring_faults,
    with_bodies_carrying,
)
from hydnet.parts import Oil, Part
from hydnet.parts.base import Table
from hydnet.parts.base.overlay import UNSET, nested, overlaid
from hydnet.parts.base.table import Parameter

MOST_PARTS = 2000


@dataclass(frozen=True)
class _Built:
    """A table as it is written, and what was made of it. A changed model shares those that stay the same."""

    name: str
    written: Any
    made: Any

    @cached_property
    def entries(self) -> dict[str, Any]:
        return dict(self.made.entries(self.name))


class Model:
    """An immutable, checked machine. Load one with `load_model`, or build one from part objects:

    Model({"supply": PressureSource(node="line", pressure="30 bar"), ...}, oil=Oil(grade="ISO VG 46", density=870))
    """

    _tables: dict[str, Any]
    _built: dict[str, _Built]
    _header: Header
    _graph: nx.MultiDiGraph
    _file: str

    def __init__(self, parts: Mapping[str, Part], oil: Oil, *, title: str = "", gravity: str = "-z") -> None:
        for name in parts.keys() & {OIL, PARAMETERS, *Header.known_keys()}:
            raise InputError.at(name, "this name is kept for the model itself; rename the part")
        self._build({"title": title, "gravity": gravity, OIL: oil, **parts}, file="", earlier={})

    @classmethod
    def from_tables(cls, tables: Mapping[str, Any], file: str = "") -> Self:
        """From nested dictionaries laid out like a model file. `file` is the name that later faults go under."""
        model = cls.__new__(cls)
        model._build(deepcopy(dict(tables)), file, earlier={})
        return model

    def with_changes(self, changes: Mapping[str, Any]) -> Self:
        """A copy with values set by dotted name, each as text with its unit or as a number in SI."""
        if not changes:
            return self
        overlay = nested(changes)
        faults = list(self._unknown_names(overlay))
        unknown = {fault.key.partition(".")[0] for fault in faults}
        model = type(self).__new__(type(self))
        with collecting(faults):
            known = {name: over for name, over in overlay.items() if name not in unknown}
            model._build(overlaid(self._tables, known), self._file, earlier=self._built)
        if faults:
            raise InputError(*faults)
        return model

    @property
    def graph(self) -> nx.MultiDiGraph:
        """Parts and hydraulic nodes as vertices, ports as edges. A part's vertex has it as the attribute `part`."""
        return self._graph

    @property
    def parts(self) -> Mapping[str, Part]:
        return MappingProxyType({name: part for name, part in self._graph.nodes(data="part") if part is not None})

    @property
    def oil(self) -> Oil:
        oil = self._built[OIL].made
        assert isinstance(oil, Oil)
        return oil

    @property
    def title(self) -> str:
        return self._header.title

    @property
    def file(self) -> str:
        return self._file

    def __getitem__(self, name: str) -> float:
        """The SI value of a parameter."""
        return self._parameter(name).value

    def __repr__(self) -> str:
        return f"<Model {self.title or self.file!r} of {len(self.parts)} parts>"

    # What the other layers need. It is no part of the public interface.

    @cached_property
    def _entries(self) -> dict[str, Any]:
        entries: dict[str, Any] = {}
        for name in sorted(self._built):
            entries |= self._built[name].entries
        return entries

    @cached_property
    def _parameters(self) -> dict[str, Parameter]:
        return {name: entry for name, entry in self._entries.items() if isinstance(entry, Parameter)}

    @cached_property
    def _structure(self) -> Hashable:
        """Equal for two models just when one system of equations serves both."""
        shapes = ((name, ... if getattr(entry, "symbolic", False) else entry) for name, entry in self._entries.items())
        return (self._header.gravity, *shapes)

    def _parameter(self, name: str) -> Parameter:
        """The quantity of a dotted name. One of [parameters] is of the kind that its users are."""
        if name in self._parameters:
            return self._parameters[name]
        used_by: dict[str, list[Parameter]] = {}
        for path, reference in references(self._tables):
            if path in self._parameters:
                used_by.setdefault(dotted(PARAMETERS, reference), []).append(self._parameters[path])
        if users := used_by.get(name):
            live, symbolic = all(user.live for user in users), all(user.symbolic for user in users)
            bounds = max(user.bounds[0] for user in users), min(user.bounds[1] for user in users)
            return Parameter(users[0].value, users[0].kind, live, symbolic, bounds)
        if name in self._entries:
            reason = "has no value in this model; give it one" if self._entries[name] is None else "is not a quantity"
            raise InputError.at(name, reason)
        raise InputError.at(name, f"no such quantity; {suggest(name, [*self._parameters, *used_by])}")

    def _quantity(self, name: str, typed: Any) -> float:
        """The SI value that a parameter would have if it were set to `typed`."""
        return self.with_changes({name: typed})[name]

    def _reach(self, name: str) -> dict[str, float]:
        """The parameters that move when `name` does, each with its rate of change per unit of `name`.

        A bearing's key reaches every pocket that is not set apart, and one of [parameters] all its users. Trying
        a small change finds them by the very rules that build the model.
        """
        parameter = self._parameter(name)
        step = 1e-7 * (abs(parameter.value) or parameter.kind.conversion(parameter.kind.unit)[0])
        try:
            moved = self.with_changes({name: parameter.value + step})
        except InputError:
            moved = self.with_changes({name: parameter.value - step})
        step = moved[name] - parameter.value
        return {
            other: (moved._parameters[other].value - before.value) / step
            for other, before in self._parameters.items()
            if moved._parameters[other].value != before.value and (before.live or not parameter.live)
        }

    def _unknown_names(self, overlay: Mapping[str, Any]) -> Iterator[Fault]:
        for name, over in overlay.items():
            if name == PARAMETERS and isinstance(over, Mapping):
                known = self._tables.get(PARAMETERS, {})
                for key in (key for key in over if key not in known):
                    yield Fault(dotted(name, key), f"no such parameter; {suggest(key, known)}")
            is_new = isinstance(over, Table) or (isinstance(over, Mapping) and "type" in over)
            if name in self._tables or is_new or name in (PARAMETERS, *Header.known_keys()):
                continue
            if is_table(over) or over == UNSET:
                key = dotted(name, *list(over)[:1]) if isinstance(over, Mapping) else name
                yield Fault(key, f"there is no table '{name}'; {suggest(name, [*self._built, PARAMETERS])}")
            else:
                names = [*self._entries, *(dotted(PARAMETERS, key) for key in self._tables.get(PARAMETERS, {}))]
                ending = [each for each in names if each.endswith(f".{name}")]
                mend = f"did you mean '{ending[0]}'?" if ending else suggest(name, [*names, *Header.known_keys()])
                yield Fault(name, f"no such name; {mend}")

    def _build(self, tables: dict[str, Any], file: str, earlier: Mapping[str, _Built]) -> None:
        self._tables, self._file, self._built = tables, file, {}
        if len(tables) > MOST_PARTS:
            raise InputError.at("", f"it has {len(tables)} tables; a model may have {MOST_PARTS}")
        names = [name for name, table in tables.items() if name == OIL or (is_table(table) and name != PARAMETERS)]
        parameters = named_quantities(tables.get(PARAMETERS, {}))
        faults = [] if OIL in tables else [Fault(OIL, "is missing; add an [oil] table with a viscosity and a density")]
        with collecting(faults):
            self._header = Header(**{key: tables[key] for key in tables if key not in (*names, PARAMETERS)})
        for name in names:
            table = resolved(tables[name], parameters)
            if name in earlier and earlier[name].written == table:
                self._built[name] = earlier[name]
            else:
                made, found = validated(name, table)
                self._built[name] = _Built(name, table, made)
                faults += found
        if faults:
            faults += wiring_faults({name: built.made for name, built in self._built.items()}, tables)
            raise InputError(*traced(faults, tables, parameters))
        parts = {name: built.made for name, built in self._built.items() if isinstance(built.made, Part)}
        if not parts:
            raise InputError.at("", 'the model has no parts; add tables with a `type`, such as type = "pad"')
        parts = with_bodies_carrying(parts)
        for name in (name for name, part in parts.items() if part is not self._built[name].made):
            self._built[name] = _Built(name, self._built[name].written, parts[name])
        self._graph = circuit_graph(parts)
