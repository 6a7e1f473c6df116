"""Switches that would not let a machine stay in its steady state."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from hydnet.analysis.state.effects import with_values
from hydnet.analysis.state.machine_state import MachineState
from hydnet.analysis.state.switches import DEAD_BAND, holds, is_in_the_supply
from hydnet.analysis.steady.pseudo_transient import PseudoTransientSolver
from hydnet.errors import SolveError, Unproven
from hydnet.laws.maths import Array
from hydnet.parts.base.state import Role
from hydnet.scenario.plan import PlannedSwitch
from hydnet.scenario.planning import planned_switches


def interlock_warnings(point: MachineState) -> Iterator[Unproven]:
    """A switch that changes nothing is only a signal, but may trip another."""
    index = point.system.parameter_index
    waiting = planned_switches(point.model, point.system)
    waiting = [each for each in waiting if point.setting.parameters[index[f"{each.name}.enabled"]] > 0.5]
    while switch := next((each for each in waiting if _trips(each, point)), None):
        waiting.remove(switch)
        change = switch.changes[0]
        point = _with(point, {f"{switch.name}.is_on": 1.0})
        changed = _with(point, change.targets)
        if (changed.setting.parameters != point.setting.parameters).any() and not _only_cycles(switch, changed):
            assert change.condition is not None
            trips = f"'{change.condition.text}' holds in the steady state, so it switches on and sets {change.text}"
            yield Unproven(f"{switch.name}: {trips}; the machine does not stay in that state")


def _trips(switch: PlannedSwitch, point: MachineState) -> bool:
    return (on := switch.changes[0].condition) is not None and holds(on, point, DEAD_BAND)


def _with(point: MachineState, values: dict[str, float]) -> MachineState:
    places = {point.system.parameter_index[name]: value for name, value in values.items()}
    return replace(point, setting=replace(point.setting, parameters=with_values(point.setting.parameters, places)))


def _only_cycles(switch: PlannedSwitch, switched: MachineState) -> bool:
    """As one does that charges an accumulator or cools a tank: what it does to the supply switches it off again."""
    off = switch.changes[1].condition

    def is_off(states: Array) -> bool:
        there = replace(switched, states=states)
        return holds(off, there, DEAD_BAND) if off else not _trips(switch, there)

    if is_in_the_supply(switch.changes[0], switched.model):
        system, setting = switched.system, replace(switched.setting, settling=True)
        with suppress(SolveError):
            return is_off(
                PseudoTransientSolver(system, setting, system.having(Role.SPEED)).settle(switched.states, is_off)
            )
    return False
