"""The condition of a `when` event, watched batch by batch."""

from math import inf

import numpy as np

from hydnet.analysis.integration.trace import Trace
from hydnet.analysis.integration.trajectory import RampEvaluator, Readings, Segment, Trajectory
from hydnet.laws.maths import Array
from hydnet.network.system import System
from hydnet.scenario.conditions import Condition, Inequality

_TOLERANCES = 10.0
_MOST_DEAD_BAND = 1e-9
"""Of a limit that is not zero. A signal may only just touch such a limit, and seldom rests on it."""
_ROUND_OFF = 1e-12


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
