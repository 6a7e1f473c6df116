"""Checks a scenario against its model, once, and makes its plan."""

import weakref
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import partial
from typing import Any

from hydnet.errors import Fault, InputError, all_faults, collecting, located
from hydnet.facade import internals
from hydnet.laws.maths import Array
from hydnet.network.assembly import assemble
from hydnet.network.model import Model
from hydnet.network.model_data import ModelData
from hydnet.network.system import System
from hydnet.parts.logic.switch import Switch
from hydnet.scenario.condition_parser import parse_condition
from hydnet.scenario.conditions import Condition
from hydnet.scenario.follow import FROM_THE_START
from hydnet.scenario.plan import Plan, PlannedCheck, PlannedEvent, PlannedSwitch, SolverSettings
from hydnet.scenario.scenario import Check, Event, Scenario
from hydnet.tables.doubts import quantity_doubts
from hydnet.units.doubts import out_of_scale

_STEPS_PER_SAMPLE = 200
_planned: dict[int, Callable[[Scenario], Plan]] = {}
"""By the identity of each living scenario: all of its plan but the scenario, which that would keep alive."""


def plan_of(scenario: Scenario) -> Plan:
    """Raises InputError with all of the scenario's faults."""
    if id(scenario) not in _planned:
        _planned[id(scenario)] = _resolve(scenario)
        weakref.finalize(scenario, _planned.pop, id(scenario), None)
    return _planned[id(scenario)](scenario)


def _resolve(scenario: Scenario) -> Callable[[Scenario], Plan]:
    model, solver, system = scenario.model, scenario.solver, assemble(scenario.model)
    profiles: dict[str, tuple[Array, Array]] = {}
    events, checks, switches = [], [], planned_switches(model, system)
    with all_faults() as faults:
        for number, column in enumerate(scenario.columns, 1):
            with collecting(faults), located(scenario.file, f"follow.{number}"):
                if isinstance(column, InputError):
                    raise column
                _refuse_controlled("parameter", column.reached, system)
                for name in (name for name in profiles if name in column.reached):
                    raise InputError.at("parameter", f"{name} follows another column already; keep one of the two")
                profiles |= {name: (column.times, values) for name, values in column.reached.items()}
        for number, event in enumerate(scenario.events, 1):
            with collecting(faults), located(scenario.file, f"events.{number}"):
                events.append(_planned_event(event, model, system))
        for number, check in enumerate(scenario.checks, 1):
            with collecting(faults), located(scenario.file, f"checks.{number}"):
                checks.append(_planned_check(check, system))
    reaches = {
        each.parameter: list(column.reached) for each, column in zip(scenario.follow, scenario.columns, strict=True)
    }
    reaches |= {name: list(internals(model).reach(name)) for event in scenario.events for name in event.set}
    per_sample = 0 if "max_steps" in solver.given() else _STEPS_PER_SAMPLE
    settings = SolverSettings(solver.tolerance, solver.method, solver.max_steps, per_sample)
    parameters, starts_steady = system.parameters_of(model), scenario.start == "steady"
    conditions = [each.condition for each in (*events, *(change for switch in switches for change in switch.changes))]
    conditions += [condition for check in checks for condition in (check.require, check.while_)]
    doubts = [*_doubts(scenario), *(text for each in conditions if each for text in each.doubts)]
    return partial(
        Plan,
        system,
        parameters,
        starts_steady,
        scenario.duration,
        settings,
        profiles,
        events,
        checks,
        reaches,
        switches=switches,
        warnings=list(dict.fromkeys(doubts)),
    )


def _doubts(scenario: Scenario) -> Iterator[str]:
    for column in scenario.columns:
        yield from column.warnings
    yield from quantity_doubts(scenario)
    for number, event in enumerate(scenario.events, 1):
        for name, typed in event.set.items():
            with suppress(InputError, ValueError):
                known = internals(scenario.model).parameter(name)
                found = out_of_scale(known.kind.parse(typed), known.kind, known.usual, typed)
                yield from (f"events.{number}.set.{name}: {text}" for text in found)


def planned_switches(model: Model, system: System | None = None) -> list[PlannedSwitch]:
    """Raises InputError with the faults in their conditions and changes."""
    planned = []
    with all_faults() as faults:
        for name, part in sorted(model.parts.items()):
            if isinstance(part, Switch):
                with collecting(faults), located(model.file, name):
                    system = system or assemble(model)
                    planned.append(_planned_switch(name, part, model, system))
    return planned


def _planned_switch(name: str, switch: Switch, model: Model, system: System) -> PlannedSwitch:
    changes = []
    with all_faults() as faults:
        for way in ("on", "off"):
            condition = _condition(getattr(switch, way), way, system, faults)
            with collecting(faults), located(within=f"when_{way}"):
                targets, text = _planned_change(getattr(switch, f"when_{way}"), switch.over, model, system)
                delay = getattr(switch, f"{way}_delay")
                changes.append(PlannedEvent(None, condition, 0.0, delay, switch.over, targets, name, text))
    return PlannedSwitch(name, (changes[0], changes[1]))


def _condition(text: str | None, key: str, system: System, faults: list[Fault]) -> Condition | None:
    with collecting(faults), located(within=key):
        return None if text is None else parse_condition(text, partial(system.signal_kind, in_time=True))
    return None


def _planned_check(check: Check, system: System) -> PlannedCheck:
    with all_faults() as faults:
        require = _condition(check.require, "require", system, faults)
        while_ = _condition(check.while_, "while", system, faults)
    assert require is not None
    return PlannedCheck(require, while_, check.after, check.before)


def _planned_event(event: Event, model: Model, system: System) -> PlannedEvent:
    with all_faults() as faults:
        condition = _condition(event.when, "when", system, faults)
        with collecting(faults), located(within="set"):
            targets, text = _planned_change(event.set, event.over, model, system)
    part = next(iter(event.set), "").partition(".")[0]
    return PlannedEvent(event.at, condition, event.after, event.delay, event.over, targets, part, text)


def _planned_change(values: dict[str, Any], over: float, model: Model, system: System) -> tuple[dict[str, float], str]:
    """The new value of each parameter that it reaches, and the same in words."""
    targets: dict[str, float] = {}
    changed = internals(model.with_changes(values))
    with all_faults() as faults:
        for name in values:
            with collecting(faults):
                targets |= (reached := _targets(name, internals(model), changed))
                _refuse_controlled(name, reached, system)
    found = {name: changed.parameter(name) for name in values}
    text = ", ".join(f"{name} = {each.kind.format(each.value)}" for name, each in found.items())
    return targets, text + (f", over {over:g} s" if over and values else "")


def _targets(name: str, model: ModelData, changed: ModelData) -> dict[str, float]:
    is_quantity = name in model.parameters or name not in model.entries
    if not (is_quantity and model.parameter(name).live and changed.parameter(name).live):
        raise InputError.at(name, FROM_THE_START)
    return {reached: changed.parameter(reached).value for reached in model.reach(name)}


def _refuse_controlled(name: str, reached: Iterable[str], system: System) -> None:
    """The controller would overrule the change, and so hide a failure or a shut-down."""
    if not system.ledger.controlled.keys().isdisjoint(reached):
        raise InputError.at(name, "a controller leads it; change the set_point or the output of that instead")
