"""What a `Model` holds: its tables as written, the parts made of them, and their parameters."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from math import isclose
from typing import Any

import networkx as nx

from hydnet.errors import Fault, InputError, collecting, dotted, suggest
from hydnet.laws.corrections import LAWS, Correction, Laws
from hydnet.network.blueprint import PartForms
from hydnet.network.each_pocket import copies, pocket_counts, split_apart
from hydnet.network.graph import circuit_graph
from hydnet.network.overlaps import overlaps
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
from hydnet.parts import Oil, Part, Reservoir
from hydnet.parts.base.overlay import overlaid
from hydnet.parts.logic.switch import Switch
from hydnet.tables.doubts import quantity_doubts
from hydnet.tables.fields import known_keys
from hydnet.tables.forms import Form
from hydnet.tables.nesting import UNSET, flattened, nested
from hydnet.tables.parameters import Parameter, entries
from hydnet.tables.table import Table

MOST_PARTS = 2000


@dataclass(frozen=True)
class _Built:
    """A table as it is written, and what was made of it. A changed model shares those that stay the same."""

    name: str
    written: Any
    made: Any
    laws: Laws | None = None
    copies: dict[str, Part] = field(default_factory=dict)
    """One to each pocket, of a part that stands at each."""

    @cached_property
    def entries(self) -> dict[str, Any]:
        tables = {self.name: self.made, **self.copies}
        return {key: entry for name, table in tables.items() for key, entry in entries(table, name)}

    @cached_property
    def parameters(self) -> dict[str, Parameter]:
        return {name: entry for name, entry in self.entries.items() if isinstance(entry, Parameter)}

    @cached_property
    def wiring(self) -> dict[str, Any]:
        """All that is no quantity."""
        return {name: entry for name, entry in self.entries.items() if not isinstance(entry, Parameter)}

    @cached_property
    def forms(self) -> PartForms:
        symbolic = {name for name, parameter in self.parameters.items() if parameter.symbolic}
        tables = (self.copies or {self.name: self.made}).items()
        return PartForms(self.name, tuple((name, Form.of(table, name, symbolic)) for name, table in tables))

    @cached_property
    def doubts(self) -> list[str]:
        return quantity_doubts(self.made, self.name)


def _shared(users: list[Parameter], value: float) -> Parameter:
    live, symbolic = all(user.live for user in users), all(user.symbolic for user in users)
    bounds = max(user.bounds[0] for user in users), min(user.bounds[1] for user in users)
    return Parameter(value, users[0].kind, live, symbolic, bounds, users[0].usual)


class ModelData:
    """Raises InputError with all faults of the tables. Those that are the same as in `before` are not made again.

    `changed` lists the dotted names that have been set since the model was written, and `files` its own file and
    all that it extends.
    """

    def __init__(
        self, tables: dict[str, Any], file: str, before: "ModelData | None" = None, changed: Iterable[str] = ()
    ) -> None:
        self.built: dict[str, _Built] = {}
        self._as_written = before and before.as_written
        self._reaches: dict[str, dict[str, float]] = {}
        self.changed = tuple(dict.fromkeys(changed))
        earlier = before.built if before else {}
        self.tables, self.file = tables, file
        self.files: list[str] = before.files if before else [file] * bool(file)
        if len(tables) > MOST_PARTS:
            raise InputError.at("", f"it has {len(tables)} tables; a model may have {MOST_PARTS}")
        names = [name for name, table in tables.items() if name == OIL or (is_table(table) and name != PARAMETERS)]
        parameters = named_quantities(tables.get(PARAMETERS, {}))
        faults = [] if OIL in tables else [Fault(OIL, "is missing; add an [oil] table with a viscosity and a density")]
        with collecting(faults):
            self.header = Header(**{key: tables[key] for key in tables if key not in (*names, PARAMETERS)})
        is_alike = before is not None and before.tables.get(PARAMETERS) is tables.get(PARAMETERS)
        for name in names:
            if before and is_alike and before.tables.get(name) is tables[name]:
                self.built[name] = earlier[name]
                continue
            table = resolved(tables[name], parameters)
            if name in earlier and earlier[name].written == table:
                self.built[name] = earlier[name]
            else:
                made, found = validated(name, split_apart(table)[0], before and before.as_written.part(name))
                self.built[name] = _Built(name, table, made)
                faults += found
        if faults:
            faults += wiring_faults({name: built.made for name, built in self.built.items()}, tables)
            raise InputError(*traced(faults, tables, parameters))
        parts = {name: built.made for name, built in self.built.items() if isinstance(built.made, Part)}
        if not parts:
            raise InputError.at("", 'the model has no parts; add tables with a `type`, such as type = "pad"')
        self.oil: Oil = self.built[OIL].made
        self.follows_heat = self.oil.film_heating or any(isinstance(part, Reservoir) for part in parts.values())
        named = LAWS[self.header.laws]
        self.laws = named if self.follows_heat else named - {Correction.FILM_TEMPERATURE}
        parts = with_bodies_carrying(
            {
                name: part if self.built[name].laws == self.laws else part.under(self.laws)
                for name, part in parts.items()
            }
        )
        for name, part in parts.items():
            if part is not self.built[name].made or self.built[name].laws != self.laws:
                self.built[name] = _Built(name, self.built[name].written, part, self.laws)
        is_wired_alike = (
            before is not None and self._is_wired_as(before) and not any(b.copies for b in earlier.values())
        )
        for name, count in ({} if is_wired_alike else pocket_counts(parts)).items():
            if len(self.built[name].copies) != count:
                each = copies(name, parts[name], count, split_apart(self.built[name].written)[1])
                self.built[name] = replace(self.built[name], copies={k: v.under(self.laws) for k, v in each.items()})
        self.parts: dict[str, Part] = parts
        self._graph = None if is_wired_alike else circuit_graph(parts)

    @property
    def graph(self) -> nx.MultiDiGraph:
        """One that cannot have any new fault is made only when it is asked for."""
        self._graph = circuit_graph(self.parts) if self._graph is None else self._graph
        return self._graph

    def _is_wired_as(self, other: "ModelData") -> bool:
        pairs = ((built, other.built[name]) for name, built in self.built.items())
        return self.built.keys() == other.built.keys() and all(a is b or a.wiring == b.wiring for a, b in pairs)

    @property
    def as_written(self) -> "ModelData":
        return self._as_written or self

    def part(self, name: str) -> Part | None:
        return self.parts.get(name)

    def copies(self, name: str) -> dict[str, Part]:
        return self.built[name].copies

    def with_changes(self, changes: Mapping[str, Any], is_by_user: bool = True) -> "ModelData":
        overlay = nested(changes)
        changed = [*self.changed, *(flattened(changes) if is_by_user else ())]
        faults = list(self._unknown_names(overlay))
        unknown = {fault.key.partition(".")[0] for fault in faults}
        with collecting(faults):
            known = {name: over for name, over in overlay.items() if name not in unknown}
            model = ModelData(overlaid(self.tables, known), self.file, self, changed)
        if faults:
            raise InputError(*faults)
        return model

    @cached_property
    def entries(self) -> dict[str, Any]:
        entries: dict[str, Any] = {}
        for name in sorted(self.built):
            entries |= self.built[name].entries
        return entries

    @cached_property
    def parameters(self) -> dict[str, Parameter]:
        parameters: dict[str, Parameter] = {}
        for name in sorted(self.built):
            parameters |= self.built[name].parameters
        return parameters

    @cached_property
    def warnings(self) -> list[str]:
        """Where a quantity may be misread, or the machine could not be built as it stands."""
        own = [f"{name}: {text}" for name, part in self.parts.items() for text in part.warnings(self.parts)]
        return self.doubts + own + overlaps(self.parts)

    @property
    def doubts(self) -> list[str]:
        return [text for built in self.built.values() for text in built.doubts]

    @property
    def assumed(self) -> list[str]:
        """The dotted keys whose values are guesses."""
        return [dotted(name, key) for name, built in self.built.items() for key in built.made.assumptions()]

    def parameter(self, name: str, changes: Iterable[Mapping[str, Any]] = ()) -> Parameter:
        """The quantity of a dotted name. One of [parameters] is of the kind that its users are.

        If no part uses it now, those are the keys that did as written, or that a switch or these `changes` give it to.
        """
        if (built := self.built.get(name.partition(".")[0])) and name in built.parameters:
            return built.parameters[name]
        used_by = self._users(references(self.tables))
        if users := used_by.get(name):
            return _shared(users, users[0].value)
        idle = self._users(references(self.as_written.tables)) | self._users(self.later_references(changes))
        if users := idle.get(name):
            with suppress(ValueError, KeyError):
                return _shared(users, users[0].kind.parse(self.tables[PARAMETERS][name.partition(".")[2]]))
        if name in self.entries:
            reason = "has no value in this model; give it one" if self.entries[name] is None else "is not a quantity"
            raise InputError.at(name, reason)
        raise InputError.at(name, f"no such quantity; {suggest(name, [*self.parameters, *used_by])}")

    def later_references(self, changes: Iterable[Mapping[str, Any]] = ()) -> Iterator[tuple[str, str]]:
        """Each key to which a switch or one of these changes gives a "$name", and that name."""
        switches = (table for name, table in self.tables.items() if isinstance(self.parts.get(name), Switch))
        own = (each.get(key, {}) for each in switches if isinstance(each, Mapping) for key in ("when_on", "when_off"))
        return (found for values in (*own, *changes) for found in references(values))

    def _users(self, found: Iterable[tuple[str, str]]) -> dict[str, list[Parameter]]:
        users: dict[str, list[Parameter]] = {}
        for path, reference in found:
            if path in self.parameters:
                users.setdefault(dotted(PARAMETERS, reference), []).append(self.parameters[path])
        return users

    def reach(self, name: str) -> dict[str, float]:
        """The parameters that move when `name` does, each with its rate of change per unit of `name`.

        A bearing's key reaches every pocket that is not set apart, and one of [parameters] all its users. Trying
        a small change finds them by the very rules that build the model.
        """
        if name not in self._reaches:
            self._reaches[name] = self._trial_change(name)
        return self._reaches[name]

    def cut_off(self, name: str) -> list[str]:
        """The keys that took the value of `name` as written, and have been set apart from it since."""
        others = [other for other in self.changed if other != name]
        try:
            reach = self.as_written.reach(name) if others else {}
        except InputError:
            return []
        return [other for other in others if isclose(reach.get(other, 0.0), 1.0, rel_tol=1e-6)]

    def _trial_change(self, name: str) -> dict[str, float]:
        parameter = self.parameter(name)
        step = 1e-7 * (abs(parameter.value) or parameter.kind.usual_size)
        try:
            moved = self.with_changes({name: parameter.value + step})
        except InputError:
            moved = self.with_changes({name: parameter.value - step})
        step = moved.parameter(name).value - parameter.value
        return {
            other: (value - before.value) / step
            for table in sorted(table for table, built in self.built.items() if built is not moved.built[table])
            for other, before in self.built[table].parameters.items()
            if (value := moved.parameter(other).value) != before.value and (before.live or not parameter.live)
        }

    def _unknown_names(self, overlay: Mapping[str, Any]) -> Iterator[Fault]:
        for name, over in overlay.items():
            if name == PARAMETERS and isinstance(over, Mapping):
                known = self.tables.get(PARAMETERS, {})
                for key in (key for key in over if key not in known):
                    yield Fault(dotted(name, key), f"no such parameter; {suggest(key, known)}")
            is_new = isinstance(over, Table) or (isinstance(over, Mapping) and "type" in over)
            if name in self.tables or is_new or name in (PARAMETERS, *known_keys(Header)):
                continue
            if is_table(over) or over == UNSET:
                key = dotted(name, *list(over)[:1]) if isinstance(over, Mapping) else name
                yield Fault(key, f"there is no table '{name}'; {suggest(name, [*self.built, PARAMETERS])}")
            else:
                names = [*self.entries, *(dotted(PARAMETERS, key) for key in self.tables.get(PARAMETERS, {}))]
                ending = [each for each in names if each.endswith(f".{name}")]
                fix = f"did you mean '{ending[0]}'?" if ending else suggest(name, [*names, *known_keys(Header)])
                yield Fault(name, f"no such name; {fix}")
