"""The conditions of `when` events, watched batch by batch."""

from math import inf

import numpy as np

from hydnet.analysis.integration.trace import Trace
from hydnet.analysis.integration.trajectory import RampEvaluator, Readings, Segment, Trajectory
from hydnet.laws.maths import Array
from hydnet.network.system import System
from hydnet.scenario.conditions import Condition, Inequality
from hydnet.scenario.plan import Plan

_TOLERANCES = 10.0
_MOST_DEAD_BAND = 1e-9
"""Of a limit that is not zero. A signal may only just touch such a limit, and seldom rests on it."""
_ROUND_OFF = 1e-12


class Triggers:
    """All of a plan's. Only those that come near their limits in a batch are looked at closely."""

    def __init__(self, plan: Plan) -> None:
        self._plan, self._made = plan, dict[int, Trigger]()
        rows = [
            (n, e.after, each) for n, e in enumerate(plan.events) if e.condition for each in e.condition.inequalities
        ]
        signals = list(dict.fromkeys(each.signal for *_, each in rows))
        self._evaluator = RampEvaluator(plan.system.signals(signals)) if rows else None
        # One entry to each inequality.
        self._numbers = np.array([number for number, *_ in rows], dtype=int)
        self._columns = np.array([signals.index(each.signal) for *_, each in rows], dtype=int)
        self._armed_from, self._senses, self._limits = np.reshape(
            [(after, each.sense, each.limit) for _, after, each in rows], (-1, 3)
        ).T

    def next_arming(self, time: float) -> float:
        return float(self._armed_from[self._armed_from > time].min(initial=inf))

    def trip_first(self, batch: Segment) -> tuple[float, list[int]] | None:
        """The time elapsed at which the first conditions are met, and their events, which are then watched no more."""
        if self._evaluator is None or not (is_armed := self._armed_from <= batch.ramp.start).any():
            return None
        table = self._evaluator.rows(batch.ramp, batch.elapsed).values(batch.states)
        # Between two samples, a signal goes no further than it does from one to the next.
        reach = np.abs(np.diff(table, axis=0)).max(axis=0, initial=0.0)[self._columns]
        furthest = np.where(self._senses > 0, table.max(axis=0)[self._columns], table.min(axis=0)[self._columns])
        [near] = np.nonzero(is_armed & ~(self._senses * (furthest - self._limits) < -reach))
        is_far = self._senses[near] * (table[:, self._columns[near]] - self._limits[near]) < -reach[near]
        nearest = is_far.argmin(axis=0)
        met: dict[int, float | None] = {}
        first = inf
        for place in np.argsort(nearest, kind="stable").tolist():
            if batch.elapsed[max(nearest[place] - 3, 0)] > first:
                break
            if (number := int(self._numbers[near[place]])) not in met:
                met[number] = elapsed = self._trigger(number).trips_at(batch)
                first = first if elapsed is None else min(first, elapsed)
        if first == inf:
            return None
        tripped = sorted(number for number, elapsed in met.items() if elapsed == first)
        self._armed_from[np.isin(self._numbers, tripped)] = inf
        return first, tripped

    def _trigger(self, number: int) -> "Trigger":
        if number not in self._made and (condition := self._plan.events[number].condition):
            self._made[number] = Trigger(self._plan.system, condition, self._plan.solver.tolerance)
        return self._made[number]


class Trigger:
    """It trips only once its signals are past their limits by more than the solver's error in them.

    Else a flow that is zero would be above and below zero by turns.
    """

    def __init__(self, system: System, condition: Condition, tolerance: float) -> None:
        self.condition, self._tolerance = condition, tolerance
        self._evaluator = RampEvaluator(system.signals(condition.signals))

    def trips_at(self, batch: Segment) -> float | None:
        """The time elapsed; None if it does not in this batch."""
        trajectory = Trajectory([batch])
        readings = Readings(trajectory, self._evaluator)
        if not (spans := Trace(readings, self.condition.margin).positive_spans()):
            return None
        bands = self._dead_bands(*trajectory.locate(spans[0][0]))
        for sure, _ in Trace(readings, lambda values: self.condition.margin(values - bands)).positive_spans()[:1]:
            # A signal that crosses within a step does so at its limit itself.
            crossing = max((start for start, _ in spans if start <= sure), default=sure)
            return trajectory.locate(crossing if sure - crossing <= 3 else sure)[1]
        return None

    def _dead_bands(self, batch: Segment, elapsed: float) -> Array:
        states = batch.states_at(elapsed)
        slopes = self._evaluator.at(batch.ramp, elapsed).dense_jacobian(batch.ramp.start + elapsed, states)
        errors = np.nan_to_num(np.abs(slopes) @ (self._tolerance * (1 + np.abs(states))))
        return np.array(list(map(_dead_band, self.condition.inequalities, errors.tolist())))


def _dead_band(inequality: Inequality, error: float) -> float:
    band = min(_TOLERANCES * error, _MOST_DEAD_BAND * abs(inequality.limit) or inf)
    return inequality.sense * (band + _ROUND_OFF * inequality.scale)
