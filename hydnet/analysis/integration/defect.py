"""Defect control: the dense solution is held against the equations themselves, whichever method made it.

A solver's own error test sees only the points that it samples, through a Jacobian that may be old. It can step over the
corner of a log, or carry on as if a stiff valve were still open. Both leave a defect, f(t, u) - u', in the solution u.

A stiff state has a large defect at the least error, so its size alone tells nothing. A check point passes if there is a
correction e, within the limit, at which the residual h (f(t, u + e) - u') - e is within the limit too, where h is the
length of the step. Newton's method looks for e, with a fresh Jacobian in each iteration.
"""

from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from hydnet.analysis.integration.trajectory import ROWS_AT_ONCE, RampEvaluator, Segment
from hydnet.laws.maths import Array
from hydnet.network.system import System

_TOLERANCES = 10.0
"""The limit, in tolerances of the solver. It is wide enough that a step which the solver judged rightly passes."""
_TIGHTEST = 1e-6
"""The cubic through a long step of high order is no more exact than this."""
_AT_THE_END = 0.25
"""A defect that has grown from nothing since the middle of a step has had only this share of it to act in."""
_ITERATIONS = 6
_ROUND_OFF = 16 * np.finfo(float).eps
_SPARSE_FROM = 80


class DefectControl:
    def __init__(self, system: System, tolerance: float) -> None:
        self._rates, self._kernel = RampEvaluator(system.rates, integrating=True), system.rates
        self._limit = max(_TOLERANCES * tolerance, _TIGHTEST)

    def first_failure(self, batch: Segment, marks: Array) -> float | None:
        """The time elapsed at the first check point that fails: the middle and the end of each step, and `marks`."""
        ends = batch.elapsed[::3]
        if len(ends) < 2 or not batch.states.size:
            return None
        points = np.sort(np.concatenate([(ends[:-1] + ends[1:]) / 2, ends[1:], marks]))
        for first in range(0, len(points), ROWS_AT_ONCE):
            if len(failing := self._failing(batch, points[first : first + ROWS_AT_ONCE])):
                return float(failing[0])
        return None

    def _failing(self, batch: Segment, points: Array) -> Array:
        states, slopes, lengths = batch.interpolated(points)
        ends = batch.elapsed[3::3]
        lengths[ends.take(ends.searchsorted(points), mode="clip") == points] *= _AT_THE_END
        lengths, rows = lengths[:, None], self._rates.rows(batch.ramp, points)
        limits = self._limit * (1 + np.abs(states))
        corrections, noise = np.zeros((2, *states.shape))
        left = np.arange(len(points))
        for iteration in range(_ITERATIONS + 1):
            corrected = states[left] + corrections[left]
            residuals = lengths[left] * (rows.values(corrected, left) - slopes[left]) - corrections[left]
            is_open = ~(np.abs(residuals) <= limits[left] + noise[left]).all(axis=1)
            left, corrected, residuals = left[is_open], corrected[is_open], residuals[is_open]
            if not len(left) or iteration == _ITERATIONS:
                break
            entries = lengths[left] * rows.jacobians(corrected, left)
            steps, sizes = self._newton_steps(entries, residuals, corrected)
            # A step from the shut side of a stiff valve goes much too far. From the limit, the next one finds it.
            corrections[left] = np.clip(corrections[left] + steps, -limits[left], limits[left])
            noise[left] = _ROUND_OFF * sizes
        return points[left]

    def _newton_steps(self, entries: Array, residuals: Array, states: Array) -> tuple[Any, Any]:
        """Solves (I - h J) step = residual at each point, from the entries of h J. Also returns |h J| |states|."""
        (count, size), (rows, columns) = residuals.shape, self._kernel.jacobian_places
        try:
            if size < _SPARSE_FROM:
                matrices = np.zeros((count, size * size))
                matrices[:, rows * size + columns] = -entries
                matrices[:, :: size + 1] += 1.0
                blocks = matrices.reshape(count, size, size)
                sizes = np.abs(blocks) @ np.abs(states)[..., None]
                return np.linalg.solve(blocks, residuals[..., None])[..., 0], sizes[..., 0]
            offsets = size * np.arange(count)[:, None]
            places = (offsets + rows).ravel(), (offsets + columns).ravel()
            matrix = sparse.eye_array(count * size) - sparse.csc_array((entries.ravel(), places), (count * size,) * 2)
            steps, sizes = splu(matrix.tocsc()).solve(residuals.ravel()), abs(matrix) @ np.abs(states).ravel()
            return steps.reshape(count, size), sizes.reshape(count, size)
        except (np.linalg.LinAlgError, RuntimeError):  # Singular, so these points stay open.
            return np.zeros_like(residuals), np.zeros_like(residuals)
