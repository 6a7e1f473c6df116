"""Where a periodic load or flow turns round within the solver's steps.

Behind a stiff valve, a pump's ripple hardly moves any state, so the steps need not resolve it. If the valve shuts for a
moment, it does so where the ripple turns, and there the solution must be checked.
"""

from collections.abc import Callable

import numpy as np

from hydnet.analysis.integration.trajectory import RampEvaluator, Segment
from hydnet.laws.maths import Array
from hydnet.network.system import System
from hydnet.parts.base.state import Role

_RESOLUTION = 1e-3
"""Of the range of a rate: how far from a straight line it may be between two samples."""
_GOLDEN_SECTION = 0.381966
"""Halving would be blind to a step that spans whole periods."""
_MOST_ROUNDS, _MOST_SAMPLES_PER_STEP = 12, 200
_PROBES = 7


class Forcing:
    """The rates as time and travel alone change them, with all other states and all parameters held."""

    def __init__(self, system: System) -> None:
        self._rates, self._is_travel = RampEvaluator(system.rates, integrating=True), system.having(Role.TRAVEL)

    def turning_points(self, batch: Segment) -> Array:
        """In each step, the times elapsed at which a rate has its lowest trough and its highest crest."""
        if len(batch.elapsed) == 1 or not batch.states.size:
            return np.empty(0)
        middle = len(batch.elapsed) // 2
        evaluator = self._rates.at(batch.ramp, batch.elapsed[middle])
        travels = Segment(batch.ramp, batch.elapsed, batch.states[:, self._is_travel])

        def rates(elapsed: Array, travelled: Array | None = None) -> Array:
            held = np.tile(batch.states[middle], (len(elapsed), 1))
            if travels.states.size:
                held[:, self._is_travel] = travels.interpolated(elapsed)[0] if travelled is None else travelled
            return evaluator.rows(batch.ramp.start + elapsed).values(held)

        probes = slice(None, None, max(len(batch.elapsed) // _PROBES, 1))
        if not np.ptp(rates(batch.elapsed[probes], travels.states[probes]), axis=0).any():
            return np.empty(0)
        times, values = _resolved(rates, batch.elapsed)
        steps, rises, found = batch.elapsed[::3].searchsorted(times), np.diff(values, axis=0), []
        for sign in (1.0, -1.0):
            before, rate = np.nonzero((sign * rises[:-1] < 0) & (sign * rises[1:] >= 0))
            order = np.argsort(sign * values[before + 1, rate])
            turns, rate = before[order] + 1, rate[order]
            found.append(turns[np.unique(steps[turns] * values.shape[1] + rate, return_index=True)[1]])
        return times[np.unique(np.concatenate(found))]


def _resolved(function: Callable[[Array], Array], samples: Array) -> tuple[Array, Array]:
    """Times and values, with more samples wherever it is not yet straight. Only the columns that vary are kept."""
    times, values = samples, function(samples)
    varies = np.ptp(values, axis=0) > 1e-9 * np.abs(values).max(axis=0)
    values, is_rough = values[:, varies], np.ones(len(times) - 1, dtype=bool)
    for _ in range(_MOST_ROUNDS):
        rough = np.flatnonzero(is_rough)
        if not len(rough) or 3 * len(times) > _MOST_SAMPLES_PER_STEP * len(samples):
            break
        inner = times[rough] + _GOLDEN_SECTION * (times[rough + 1] - times[rough])
        found = function(inner)[:, varies]
        chord = values[rough] + _GOLDEN_SECTION * (values[rough + 1] - values[rough])
        is_rough[rough] = (np.abs(found - chord) > _RESOLUTION * np.ptp(values, axis=0)).any(axis=1)
        times, values = np.insert(times, rough + 1, inner), np.insert(values, rough + 1, found, axis=0)
        is_rough = np.insert(is_rough, rough + 1, is_rough[rough])
    return times, values
