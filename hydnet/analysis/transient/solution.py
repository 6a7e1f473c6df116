"""What a `Result` holds."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property
from math import inf
from typing import Any

from hydnet.analysis.integration.chunks import ChunkScan, LongTrace, Reducer
from hydnet.analysis.integration.trajectory import Readings, Trajectory
from hydnet.analysis.state.films import film_kernel
from hydnet.analysis.state.limits import limit_kernel
from hydnet.analysis.state.machine_state import MachineState, power_lines
from hydnet.analysis.steady.pseudo_transient import PseudoTransientSolver
from hydnet.analysis.transient.energy import (
    Balance,
    EnergyEntry,
    balance,
    boundary_kernel,
    boundary_volumes,
    energy_entries,
    heat_kernel,
    heats,
    works,
)
from hydnet.analysis.transient.events import Occurrence, crossed_thresholds, seat_loads, threshold_kernel
from hydnet.analysis.transient.motion import Movement
from hydnet.analysis.transient.ranges import breaches
from hydnet.errors import SolveError
from hydnet.kernels.kernel import Kernel, Setting
from hydnet.laws.maths import Array
from hydnet.parts.base.state import Role
from hydnet.scenario.plan import Plan, PlannedCheck


class Solution:
    """A plan and its trajectory. `scheduled` lists the events that the plan itself set off."""

    def __init__(self, plan: Plan, trajectory: Trajectory, scheduled: list[Occurrence], completed: bool) -> None:
        self.plan, self.system, self.trajectory = plan, plan.system, trajectory
        self.scheduled, self.completed = scheduled, completed
        self.scan = ChunkScan(plan.system, trajectory)
        self._spans: dict[int, list[tuple[float, float]]] = {}

    @cached_property
    def energy(self) -> list[EnergyEntry]:
        return energy_entries(self.system, self.scan)

    @cached_property
    def balance(self) -> Balance:
        return balance(self.system, self.scan, self.energy)

    @cached_property
    def movements(self) -> list[Movement]:
        return Movement.of_all(self.system, self.trajectory)

    def first_motion(self) -> float:
        """The time at which a body first moves on its bearings."""
        borne = {film.body for film in self.system.ledger.films}
        starts = (start for each in self.movements if each.body in borne for start, _ in each.spans())
        return min(map(self.trajectory.time_at, starts), default=inf)

    def read(self, signals: Sequence[str]) -> Readings:
        return self.trajectory.read(self.system.signals(signals))

    def trace(self, signals: Sequence[str], pick: Callable[[Array], Array]) -> LongTrace:
        return LongTrace(self.trajectory, self.system.signals(signals), pick)

    def state_at(self, place: float) -> MachineState:
        segment, elapsed = self.trajectory.locate(place)
        setting, states = segment.ramp.setting(elapsed), segment.states_at(elapsed)
        return MachineState(self.plan.scenario.model, self.system, setting, states, segment.ramp.start + elapsed)

    def equilibrium_at(self, place: float, until: Callable[[Array], bool] = lambda _: False) -> MachineState | None:
        """At the parameters, speeds, travels and temperatures of that instant; None if there is none."""
        point, system = self.state_at(place), self.system
        held = system.having(Role.SPEED, Role.TRAVEL, Role.STROKE, Role.HEAT, Role.LEVEL)
        parameters = point.setting.parameters
        try:
            states = PseudoTransientSolver(system, Setting(parameters, settling=True), held).settle(point.states, until)
        except SolveError:
            return None
        return replace(point, setting=Setting(parameters), states=states)

    def read_everything(self, *more: Reducer[Any]) -> None:
        """For a caller that will ask for all there is: one pass over the run in place of six."""
        system = self.system
        reducers: dict[Reducer[Any], Kernel] = {
            works: power_lines(system)[1],
            boundary_volumes: boundary_kernel(system),
            breaches: limit_kernel(system),
            crossed_thresholds: threshold_kernel(system),
            seat_loads: film_kernel(system),
        }
        if system.ledger.follows_heat:
            reducers[heats] = heat_kernel(system)
        self.scan.make([*reducers, *more], [system.signals(system.signals_in_time), *reducers.values()])

    def applying_spans(self, planned: PlannedCheck) -> list[tuple[float, float]]:
        """The places between which a check applies."""
        if id(planned) not in self._spans:
            self._spans[id(planned)] = self._find_spans(planned)
        return self._spans[id(planned)]

    def _find_spans(self, planned: PlannedCheck) -> list[tuple[float, float]]:
        trajectory = self.trajectory
        if planned.after > trajectory.end_time:
            return []
        first = trajectory.place_of(planned.after) if planned.after else 0.0
        last = trajectory.end if planned.before is None else trajectory.place_of(planned.before, before_step=True)
        spans = [(0.0, trajectory.end)]
        if planned.while_ is not None:
            spans = list(self.trace(planned.while_.signals, planned.while_.margin).positive_spans())
        return [(max(start, first), min(end, last)) for start, end in spans if start <= last and first <= end]

    def applying_times(self, check: PlannedCheck) -> list[tuple[float, float]]:
        time_at = self.trajectory.time_at
        return [(time_at(start), time_at(end)) for start, end in self.applying_spans(check)]
