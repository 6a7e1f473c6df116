"""A scenario, run in time."""

import heapq
from collections.abc import Callable
from dataclasses import replace
from math import inf

import numpy as np

from hydnet.analysis.integration import trajectory
from hydnet.analysis.integration.segment_store import SegmentStore
from hydnet.analysis.integration.stepper import OutOfSteps, Stepper
from hydnet.analysis.integration.trajectory import Segment, Trajectory
from hydnet.analysis.steady.equilibrium import floating_states, resting_states
from hydnet.analysis.transient.events import Occurrence
from hydnet.analysis.transient.interlocks import Interlocks
from hydnet.analysis.transient.out_of_steps import cause_of_many_steps
from hydnet.analysis.transient.result import Result
from hydnet.analysis.transient.trigger import Triggers
from hydnet.errors import SolveError, explained_by
from hydnet.facade import internals
from hydnet.scenario.plan import Plan
from hydnet.scenario.planning import plan_of
from hydnet.scenario.scenario import Scenario
from hydnet.scenario.schedule import Schedule

_LEAST_STEPS = 50
"""So that a quiet run has samples enough to plot."""


def simulate(scenario: Scenario, *, progress: Callable[[float], None] | None = None) -> Result:
    """Run a scenario. `progress` is told now and then what share of its duration is done.

    Raises InputError for a fault in the scenario, and SolveError, with the result so far as `partial`, if the
    solver gives up.
    """
    with explained_by(lambda: internals(scenario.model).doubts):
        run = _Run(plan_of(scenario), progress or (lambda _: None))
    try:
        run.complete()
    except SolveError as error:
        raise run.explained(error) from None
    return run.result(completed=True)


class _Run:
    """The solver restarts at every scheduled change; left alone, it would step clean over a short one."""

    def __init__(self, plan: Plan, progress: Callable[[float], None]) -> None:
        self._plan, self._progress, self._duration = plan, progress, plan.duration
        system = plan.system
        start = floating_states if plan.starts_steady else resting_states
        self._time, self._states = 0.0, start(system, plan.parameters)
        self._schedule = Schedule(system, plan.parameters)
        for name, (times, values) in plan.profiles.items():
            self._schedule.follow(name, times, values)
        budget = plan.solver.max_steps + plan.solver.steps_per_sample * self._schedule.corners()
        self._stepper = Stepper(system, replace(plan.solver, max_steps=budget), self._duration / _LEAST_STEPS)
        self._segments = SegmentStore()
        self._occurrences: list[Occurrence] = []

        events = list(enumerate(plan.events))
        self._due = sorted((e.at + e.delay, number) for number, e in events if e.at is not None)
        self._triggers = Triggers(plan)
        self._interlocks = Interlocks(plan, self._schedule)

    def result(self, completed: bool) -> Result:
        return Result(self._plan, Trajectory(self._segments), self._occurrences, completed)

    def explained(self, error: SolveError) -> SolveError:
        """With the result so far."""
        partial = self.result(completed=False)
        if isinstance(error, OutOfSteps):
            cause = cause_of_many_steps(internals(partial), error.state, self._stepper.turns)
            error = SolveError(f"{error.message}, because {cause}", error.part, error.time)
        error.partial = partial
        return error

    def complete(self) -> None:
        self._segments.append(self._instant())
        while True:
            while self._act_now():
                pass
            if self._time >= self._duration:
                self._segments.append(self._instant())
                return
            self._integrate_to(self._next_restart())

    def _instant(self) -> Segment:
        return Segment(self._schedule.ramp(self._time), np.zeros(1), self._states[None, :])

    def _act_now(self) -> bool:
        """Make the changes that are due; failing that, let the switches and the `when` events look at the instant."""
        if not (self._due and self._due[0][0] <= self._time):
            if switching := self._interlocks.act(self._instant()):
                self._occurrences.append(switching)
            return bool(switching) or self._trip_first(self._instant()) is not None
        _, number = heapq.heappop(self._due)
        planned = self._plan.events[number]
        self._schedule.change(self._time, planned.targets, planned.over)
        if planned.condition is None or planned.delay:
            self._occurrences.append(Occurrence(self._time, "scheduled", planned.part, planned.text, number=number + 1))
        return True

    def _next_restart(self) -> float:
        times = [
            self._duration,
            self._schedule.next_restart(self._time),
            self._interlocks.next_due,
            self._triggers.next_arming(self._time),
            *(time for time, _ in self._due[:1]),
        ]
        return min(time for time in times if time > self._time)

    def _integrate_to(self, end: float) -> None:
        """Or to the change that a switch sets off on the way. Until that is due, the solver need not restart."""
        ramp, batches = self._schedule.ramp(self._time), list[Segment]()
        span, noticed, samples = end - self._time, inf, 0
        try:
            for whole in self._stepper.batches(ramp, self._states, span):
                batch = whole.until(span)
                if (noticed := self._interlocks.first_change(batch)) < span:
                    span, end, batch = noticed, min(ramp.start + noticed, end), whole.until(noticed)
                while (due := self._trip_first(batch)) is not None:
                    if due < span:
                        # What lies beyond the change will not happen, so it must trip no other switch.
                        span, end, batch = due, min(ramp.start + due, end), whole.until(due)
                if samples >= 3 * trajectory.STEPS_PER_CHUNK:
                    self._keep(Segment.joined(batches))
                    batches, samples = [], 0
                batches.append(batch)
                samples += len(batch.elapsed)
                self._progress((ramp.start + batch.elapsed[-1]) / self._duration)
                if batch.elapsed[-1] >= span:
                    break
        finally:
            if batches:
                self._keep(Segment.joined(batches))
        self._time, self._states = end, batches[-1].states[-1].copy()
        if noticed <= span:
            self._interlocks.notice(end)

    def _keep(self, segment: Segment) -> None:
        """In pieces that each fit into a chunk."""
        length = 3 * trajectory.STEPS_PER_CHUNK
        for first in range(0, max(len(segment.elapsed) - 1, 1), length):
            self._segments.append(segment.excerpt(slice(first, first + length + 1)))

    def _trip_first(self, batch: Segment) -> float | None:
        """Trip the events whose condition is met first in a batch. Returns the time elapsed when one will act."""
        if (met := self._triggers.trip_first(batch)) is None:
            return None
        (first, numbers), start = met, batch.ramp.start
        tripped = {number: self._plan.events[number] for number in numbers}
        for number, planned in tripped.items():
            heapq.heappush(self._due, (start + (first + planned.delay), number))
            assert planned.condition is not None
            text = planned.condition.text + ("" if planned.delay else f": {planned.text}")
            self._occurrences.append(Occurrence(start + first, "triggered", planned.part, text, number=number + 1))
        return first + min(planned.delay for planned in tripped.values())
