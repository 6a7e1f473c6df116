"""The switches of a model as a run goes on: which are on, which wait for their delay, and what they watch."""

from collections import deque
from dataclasses import dataclass
from math import inf

from hydnet.analysis.integration.trace import Trace
from hydnet.analysis.integration.trajectory import RampEvaluator, Readings, Segment, Trajectory
from hydnet.analysis.state.switches import DEAD_BAND
from hydnet.analysis.transient.events import Occurrence
from hydnet.errors import SolveError, listed
from hydnet.network.system import System
from hydnet.scenario.conditions import Condition
from hydnet.scenario.plan import Plan, PlannedSwitch
from hydnet.scenario.schedule import Schedule
from hydnet.units import TIME

MANY_SWITCHINGS, _BRIEF = 60, 1e-3
"""So many switchings of one switch within this share of the run are a fight."""


class _Watch:
    """Whether a condition holds."""

    def __init__(self, system: System, condition: Condition) -> None:
        self._condition, self._evaluator = condition, RampEvaluator(system.signals(condition.signals))

    def first(self, batch: Segment, holds: bool) -> float | None:
        """The time elapsed at which it first holds, or first does not."""
        trajectory, margin = Trajectory([batch]), self._condition.margin
        readings = Readings(trajectory, self._evaluator)
        trace = Trace(readings, lambda values: margin(values) - DEAD_BAND if holds else DEAD_BAND / 2 - margin(values))
        return next((trajectory.locate(start)[1] for start, _ in trace.positive_spans()), None)


@dataclass
class _Switch:
    """`due` is the time at which it will switch, unless its condition breaks before."""

    planned: PlannedSwitch
    watches: tuple[_Watch, _Watch | None]
    enabled: int
    is_on: bool = False
    due: float = inf

    def next_change(self, batch: Segment) -> float | None:
        """The time elapsed at which its condition is met, or breaks again."""
        on, off = self.watches
        is_waiting = self.due < inf
        if self.is_on and off is None:
            return on.first(batch, holds=is_waiting)
        return (off if self.is_on and off else on).first(batch, holds=not is_waiting)

    def notice(self, time: float) -> None:
        self.due = inf if self.due < inf else time + self.planned.changes[self.is_on].delay


class Interlocks:
    def __init__(self, plan: Plan, schedule: Schedule) -> None:
        self._schedule, self._duration, system = schedule, plan.duration, plan.system
        self._switches = []
        for planned in plan.switches:
            on, off = (_Watch(system, each.condition) if each.condition else None for each in planned.changes)
            assert on is not None
            self._switches.append(_Switch(planned, (on, off), system.parameter_index[f"{planned.name}.enabled"]))
        self._latest = {each.name: deque[float](maxlen=MANY_SWITCHINGS) for each in plan.switches}
        self._changing: list[_Switch] = []

    @property
    def next_due(self) -> float:
        return min((switch.due for switch in self._switches), default=inf)

    def first_change(self, batch: Segment) -> float:
        """The time elapsed at which the first condition changes, if one does. `notice` takes that in."""
        found = [(switch.next_change(batch), switch) for switch in self._enabled(batch)]
        first = min((elapsed for elapsed, _ in found if elapsed is not None), default=inf)
        self._changing = [switch for elapsed, switch in found if elapsed == first]
        return first

    def notice(self, time: float) -> None:
        for switch in self._changing:
            switch.notice(time)

    def act(self, instant: Segment) -> Occurrence | None:
        """Let one switch act whose delay is over. Raises SolveError if switches fight."""
        time = instant.ramp.start
        if not self._switches:
            return None
        self.first_change(instant)
        self.notice(time)
        if (switch := next((each for each in self._switches if each.due <= time), None)) is None:
            return None
        name, change = switch.planned.name, switch.planned.changes[switch.is_on]
        switch.is_on, switch.due = not switch.is_on, inf
        self._schedule.change(time, {f"{name}.is_on": float(switch.is_on)}, 0.0)
        self._schedule.change(time, change.targets, change.over)
        self._refuse_fight(name, time)
        return Occurrence(time, "switched_on" if switch.is_on else "switched_off", name, change.text)

    def _enabled(self, batch: Segment) -> list[_Switch]:
        """The others stick, and their delays start afresh."""
        for switch in self._switches:
            switch.due = switch.due if batch.ramp.parameters[switch.enabled] > 0.5 else inf
        return [switch for switch in self._switches if batch.ramp.parameters[switch.enabled] > 0.5]

    def _refuse_fight(self, name: str, time: float) -> None:
        since = time - _BRIEF * self._duration
        self._latest[name].append(time)
        if len(self._latest[name]) == MANY_SWITCHINGS and self._latest[name][0] >= since:
            busy = [
                each for each, times in self._latest.items() if sum(at >= since for at in times) > MANY_SWITCHINGS / 4
            ]
            what = (
                f"the switches {listed(busy)} fight: they switch"
                if len(busy) > 1
                else f"the switch {name} chatters: it switches"
            )
            fix = "set the conditions for on and off further apart, or give a delay"
            raise SolveError(f"at {TIME.format(time)} {what} on and off without end; {fix}", name, time)
