"""A scenario, run in time."""

import heapq
from collections.abc import Callable

import numpy as np

from hydnet.analysis.curve import Curve
from hydnet.analysis.equilibrium import floating_states, resting_states
from hydnet.analysis.events import Occurrence
from hydnet.analysis.plan import Plan, PlannedEvent
from hydnet.analysis.result import Result
from hydnet.analysis.scenario import Scenario
from hydnet.analysis.schedule import Schedule
from hydnet.analysis.stepping import Stepper
from hydnet.analysis.trajectory import Follower, Readings, Stretch, Trajectory
from hydnet.errors import SolveError

_LEAST_STEPS = 50
_STEPS_PER_SAMPLE = 200
"""What each sample of a log adds to the budget of steps."""


def simulate(scenario: Scenario, *, progress: Callable[[float], None] | None = None) -> Result:
    """Run a scenario. `progress` is told now and then what share of its duration is done.

    Raises InputError for a fault in the scenario, and SolveError, with the result so far as `partial`, if the
    solver gives up.
    """
    run = _Run(Plan(scenario), progress or (lambda _: None))
    try:
        run.complete()
    except SolveError as error:
        error.partial = run.result(completed=False)
        raise
    return run.result(completed=True)


class _Run:
    """The solver restarts at every scheduled change; left alone, it would step clean over a short one."""

    def __init__(self, plan: Plan, progress: Callable[[float], None]) -> None:
        self._plan, self._progress, self._duration = plan, progress, plan.scenario.duration
        system = plan.system
        parameters = system.parameters_of(plan.scenario.model)
        start = floating_states if plan.scenario.start == "steady" else resting_states
        self._time, self._states = 0.0, start(system, parameters)
        self._schedule = Schedule(system, parameters)
        for each in plan.followed:
            for name, values in each.reached.items():
                self._schedule.follow(name, each.times, values)
        solver = plan.scenario.solver
        if "max_steps" not in solver.given():
            budget = solver.max_steps + _STEPS_PER_SAMPLE * self._schedule.corners()
            solver = solver.model_copy(update={"max_steps": budget})
        self._stepper = Stepper(system, solver, longest_step=self._duration / _LEAST_STEPS)
        self._stretches: list[Stretch] = []
        self._occurrences: list[Occurrence] = []

        events = list(enumerate(plan.events))
        self._due = sorted((e.event.at + e.event.delay, number) for number, e in events if e.event.at is not None)
        self._switches = {number: Follower(system.signals(e.condition.signals)) for number, e in events if e.condition}

    def result(self, completed: bool) -> Result:
        return Result(self._plan, Trajectory(self._stretches), self._occurrences, completed)

    def complete(self) -> None:
        self._stretches.append(self._instant())
        while True:
            while self._act_now():
                pass
            if self._time >= self._duration:
                self._stretches.append(self._instant())
                return
            self._integrate_to(self._next_restart())

    def _instant(self) -> Stretch:
        return Stretch(self._schedule.course(self._time), np.zeros(1), self._states[None, :])

    def _act_now(self) -> bool:
        """Make the changes that are due; failing that, trip the switches whose condition holds already."""
        if not (self._due and self._due[0][0] <= self._time):
            return self._trip_first(self._instant()) is not None
        planned = self._plan.events[heapq.heappop(self._due)[1]]
        self._schedule.change(self._time, planned.targets, planned.event.over)
        if planned.condition is None or planned.event.delay:
            self._occurrences.append(Occurrence(self._time, "scheduled", planned.part, _described(planned)))
        return True

    def _next_restart(self) -> float:
        arming = (self._plan.events[number].event.after for number in self._switches)
        times = [self._duration, self._schedule.next_corner(self._time), *arming, *(time for time, _ in self._due[:1])]
        return min(time for time in times if time > self._time)

    def _integrate_to(self, end: float) -> None:
        """Or to the change that a switch sets off on the way. Until that is due, the solver need not restart."""
        course, pieces = self._schedule.course(self._time), []
        span = end - self._time
        try:
            for whole in self._stepper.pieces(course, self._states, span):
                piece = whole.until(span)
                while (due := self._trip_first(piece)) is not None:
                    if due < span:
                        # What lies beyond the change will not happen, so it must trip no other switch.
                        span, end, piece = due, min(course.start + due, end), whole.until(due)
                pieces.append(piece)
                self._progress((course.start + piece.elapsed[-1]) / self._duration)
                if piece.elapsed[-1] >= span:
                    break
        finally:
            if pieces:
                self._stretches.append(Stretch.joined(pieces))
        self._time, self._states = end, pieces[-1].states[-1].copy()

    def _trip_first(self, piece: Stretch) -> float | None:
        """Trip the switches whose condition is met first in a piece. Returns the time elapsed when one will act."""
        met = {}
        for number, follower in self._switches.items():
            planned = self._plan.events[number]
            if planned.condition is not None and planned.event.after <= piece.course.start:
                trajectory = Trajectory([piece])
                for place, _ in Curve(Readings(trajectory, follower), planned.condition.margin).positive_spans()[:1]:
                    met[number] = trajectory.locate(place)[1]
        if not met:
            return None
        first, start = min(met.values()), piece.course.start
        tripped = {number: self._plan.events[number] for number, elapsed in met.items() if elapsed == first}
        for number, planned in tripped.items():
            del self._switches[number]
            heapq.heappush(self._due, (start + (first + planned.event.delay), number))
            text = f"{planned.event.when}" + ("" if planned.event.delay else f": {_described(planned)}")
            self._occurrences.append(Occurrence(start + first, "triggered", planned.part, text))
        return first + min(planned.event.delay for planned in tripped.values())


def _described(planned: PlannedEvent) -> str:
    changes = ", ".join(f"{name} = {value}" for name, value in planned.values.items())
    return changes + (f", over {planned.event.over:g} s" if planned.event.over else "")
