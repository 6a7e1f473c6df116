"""A check on the steps that LSODA takes with an old Jacobian.

It keeps one for up to twenty steps, and takes a small Newton correction for convergence. But once a stiff valve has
shut, the old Jacobian makes every correction small. The pressure before the valve then runs on as if it were open,
tens of bar off, and no error test notices. SciPy's BDF and Radau judge by the rate of convergence, and need no audit.
"""

from math import inf

import numpy as np
from numpy.typing import NDArray
from scipy.linalg.lapack import dgesv

from hydnet.analysis.integration.integrators import Rates
from hydnet.laws.maths import Array

_SOFTENING = 10.0
"""A state is suspect if its own slope in the Jacobian has fallen by this factor."""
_MOST_TOLERANCES = 10.0
_END_SLOPE = np.array([-1.0, 4.5, -9.0, 5.5])
"""From a step's four samples to the slope at its end, times its length."""


class Audit:
    """For one integrator, which is to call `noted_jacobian`."""

    def __init__(self, rates: Rates, jacobian: Rates, tolerance: float) -> None:
        self._rates, self._jacobian, self._tolerance = rates, jacobian, tolerance
        self._times: list[float] = []
        self._diagonals: list[Array] = []

    def noted_jacobian(self, time: float, states: Array) -> Array:
        matrix = self._jacobian(time, states)
        self._times.append(time)
        self._diagonals.append(matrix.diagonal())
        return matrix

    def first_false_step(self, times: Array, states: Array) -> int | None:
        """Among the steps since it was last asked: their start, then three samples each."""
        if not self._diagonals or len(times) == 1:
            return None
        # The last Jacobian has no successor yet. Its stand-in lies a little ahead, past a valve that is just shutting.
        ahead = self._jacobian(times[-1], 2 * states[-1] - states[-2])
        slopes = np.abs([*self._diagonals, ahead.diagonal()])
        renewals = [*self._times[1:], inf]
        del self._times[:-1], self._diagonals[:-1]
        softened = slopes[:-1] > _SOFTENING * (slopes[1:] + 1 / (times[-1] - times[0]))
        for old in np.flatnonzero(softened.any(axis=1)):
            # A step that was tried and refused has had its Jacobian at a later time than the next try.
            first = last = int(times[3::3].searchsorted(min(renewals[old:])))
            while first and self._is_false(times[3 * first - 3 :], states[3 * first - 3 :], softened[old]):
                first -= 1
            if first < last:
                return first
        return None

    def _is_false(self, times: Array, states: Array, suspects: NDArray[np.bool_]) -> bool:
        """Whether the true end of the first step lies more than a few tolerances away, in any of the suspects.

        A correction from the end itself cannot tell, for a valve that is barely open there makes it small.
        """
        time, end, length = times[3], states[3], times[3] - times[0]

        def correction_after(shift: Array) -> Array:
            misfit = length * self._rates(time, end + shift) - _END_SLOPE @ states[:4] - shift
            return dgesv(np.eye(len(end)) - length * self._jacobian(time, end + shift), misfit)[2]

        way = np.sign(correction_after(np.zeros(len(end)))) * suspects
        further = correction_after(way * _MOST_TOLERANCES * self._tolerance * (1 + np.abs(end)))
        return bool((way * further > 0).any())
