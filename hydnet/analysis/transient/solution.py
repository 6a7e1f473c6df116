"""What a `Result` holds."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from hydnet.analysis.integration.chunks import ChunkScan, Reducer
from hydnet.analysis.integration.trajectory import Readings, Trajectory
from hydnet.analysis.state.films import film_kernel
from hydnet.analysis.state.limits import limit_kernel
from hydnet.analysis.state.machine_state import MachineState, power_lines
from hydnet.analysis.transient.checks import applying_spans
from hydnet.analysis.transient.energy import boundary_kernel, boundary_volumes, works
from hydnet.analysis.transient.events import Occurrence, crossed_thresholds, seat_loads, threshold_kernel
from hydnet.kernels.kernel import Kernel
from hydnet.laws.maths import Array
from hydnet.network.system import System
from hydnet.scenario.plan import Plan, PlannedCheck


class Solution:
    """A plan and its trajectory. `scheduled` lists the events that the plan itself set off."""

    def __init__(self, plan: Plan, trajectory: Trajectory, scheduled: list[Occurrence], completed: bool) -> None:
        self.plan, self.system, self.trajectory = plan, plan.system, trajectory
        self.scheduled, self.completed = scheduled, completed
        self.scan = ChunkScan(plan.system, trajectory)

    def read(self, signals: Sequence[str]) -> Readings:
        return self.trajectory.read(self.system.signals(signals))

    def state_at(self, place: float) -> MachineState:
        segment, elapsed = self.trajectory.locate(place)
        setting, states = replace(segment.ramp.setting(elapsed), integrating=False), segment.states_at(elapsed)
        return MachineState(self.plan.scenario.model, self.system, setting, states, segment.ramp.start + elapsed)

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
        self.scan.make([*reducers, *more], [system.signals(system.signals_in_time), *reducers.values()])

    def applying_times(self, check: PlannedCheck) -> list[tuple[float, float]]:
        time_at = self.trajectory.time_at
        return [(time_at(start), time_at(end)) for start, end in applying_spans(check, self.system, self.trajectory)]


def breaches(system: System, trajectory: Trajectory) -> tuple[Array, Array]:
    """The rows of the limit kernel at which a limit is first, furthest and last exceeded, and their times."""
    table = trajectory.read(limit_kernel(system)).table
    excess = table[:, 0::2][:, (table[:, 0::2] > 0).any(axis=0)]
    first, last = (excess > 0).argmax(axis=0), len(table) - 1 - (excess[::-1] > 0).argmax(axis=0)
    rows = sorted({*first, *excess.argmax(axis=0), *last})
    return table[rows], trajectory.times[rows]
