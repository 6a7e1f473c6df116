"""The poles of a machine in one state, and which of them count."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from hydnet.errors import SolveError
from hydnet.kernels.kernel import Evaluator, Setting
from hydnet.laws.maths import Array, Complex
from hydnet.network.system import System
from hydnet.parts.base.state import Role

SLOWEST = 1e-6
"""In 1/s. What takes twelve days to grow is neutral."""
_SLOW = 1e-2
_ROUND_OFF = 100 * np.finfo(float).eps
_LEAST_TURN = 1e-3
"""Of a pole's size. Round-off splits equal real poles into pairs with a smaller imaginary part than this."""


@dataclass(frozen=True)
class Spectrum:
    """`matrix` is the Jacobian of the scaled rates. `is_speed` marks the states that are working speeds."""

    matrix: Array
    is_speed: NDArray[np.bool_]

    @classmethod
    def of(cls, system: System, setting: Setting, states: Array, time: float = 0.0) -> Self:
        evaluator = Evaluator(system.rates, replace(setting, settling=False))
        return cls.of_jacobian(system, evaluator.dense_jacobian(time, states))

    @classmethod
    def of_jacobian(cls, system: System, matrix: Array) -> Self:
        if not np.isfinite(matrix).all():
            raise SolveError("the equations have no finite slope at this operating point, so it has no linear model")
        # As in every linear model here, each body is frozen where its travel has taken it.
        is_travel = system.having(Role.TRAVEL)
        matrix[is_travel], matrix[:, is_travel] = 0.0, 0.0
        return cls(matrix, system.having(Role.SPEED, Role.HEAT))

    @property
    def poles(self) -> Complex:
        return self._eigen[0]

    @property
    def shapes(self) -> Complex:
        """One column a pole, in scaled states."""
        return self._eigen[1]

    @cached_property
    def participation(self) -> Array:
        """The share of each state (row) in each pole (column). Unlike a shape, it does not depend on the scales."""
        shares = np.abs(self.shapes * self._left_vectors.T)
        return shares / np.maximum(shares.sum(axis=0), np.finfo(float).tiny)

    @cached_property
    def zero(self) -> float:
        """The rate below which a pole cannot be told from zero, which the fastest pole decides."""
        return max(SLOWEST, _ROUND_OFF * float(np.abs(self.poles).max(initial=0.0)))

    @cached_property
    def is_neutral(self) -> NDArray[np.bool_]:
        """Where one neutral state feeds another, round-off moves their poles much further from zero than usual."""
        sizes = np.abs(self.poles)
        neutral = sizes <= self.zero
        if (doubtful := ~neutral & (sizes < _SLOW)).any():
            left, right = np.abs(self._left_vectors[doubtful]), np.abs(self.shapes[:, doubtful])
            neutral[doubtful] = sizes[doubtful] < _ROUND_OFF * np.diag(left @ np.abs(self.matrix) @ right)
        return neutral

    @cached_property
    def is_oscillating(self) -> NDArray[np.bool_]:
        """True for the upper pole of each pair."""
        return (self.poles.imag > np.maximum(_LEAST_TURN * np.abs(self.poles), self.zero)) & ~self.is_neutral

    @cached_property
    def is_growing(self) -> NDArray[np.bool_]:
        """A speed that drifts, with no drive to hold it, is no instability of the bearings."""
        growing = (self.poles.real > self.zero) & ~self.is_neutral
        if growing.any():
            growing &= (self.poles.imag != 0) | (self.participation[self.is_speed].sum(axis=0) < 0.5)
        return growing

    @cached_property
    def telling_poles(self) -> Complex:
        """Without the neutral ones, and those of a drift."""
        is_drift = (self.poles.real > self.zero) & ~self.is_growing
        return self.poles[~self.is_neutral & ~is_drift]

    @property
    def least_damping_ratio(self) -> float:
        """1 where nothing oscillates, and -1 where something runs away without oscillating."""
        return float(np.min(-self.telling_poles.real / np.abs(self.telling_poles), initial=1.0))

    def distances(self, rates: Array) -> Array:
        """How far each state (row) lies from equilibrium along each mode (column), given the rates of the states."""
        with np.errstate(all="ignore"):
            return np.abs(self.shapes * (self._left_vectors @ rates / self.poles))

    def quickened(self, factors: Array) -> Self:
        """With each state responding so many times faster, as if its volume or lag were that much smaller."""
        return replace(self, matrix=self.matrix * factors[:, None])

    @cached_property
    def _left_vectors(self) -> Any:
        try:
            return np.linalg.inv(self.shapes)
        except np.linalg.LinAlgError:
            return np.linalg.pinv(self.shapes)

    @cached_property
    def _eigen(self) -> tuple[Complex, Complex]:
        poles, shapes = np.linalg.eig(self.matrix)
        return poles.astype(complex), shapes.astype(complex)
