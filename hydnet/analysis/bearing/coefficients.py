"""The stiffness and damping matrices of one bearing."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from math import tau
from typing import Any

import numpy as np

from hydnet.analysis.bearing.rig import Rig
from hydnet.analysis.state.machine_state import MachineState
from hydnet.laws.maths import Array

_NEARLY_STILL = 1e-7
"""In Hz. The damping at 0 Hz is a limit, which a complex step this small gives to all digits."""
_NEGLIGIBLE = 1e-10
_PROBING = 100.0
"""A frequency in Hz at which a bearing resists every motion that it can."""


@dataclass(frozen=True)
class Coefficients:
    """force = -(stiffness q + damping dq/dt) for a motion q at this frequency and speed, all in SI.

    Rows are forces and moments, columns shifts and tilts, both at the bearing's centre and in the order of `motions`.
    """

    frequency: float
    speed: float
    motions: Sequence[str]
    stiffness: Array
    damping: Array

    def entries(self) -> Iterator[tuple[str, str, float, float]]:
        """Row, column, stiffness and damping."""
        for (row, force), (column, motion) in product(enumerate(self.motions), repeat=2):
            yield force, motion, float(self.stiffness[row, column]), float(self.damping[row, column])

    def summary(self) -> dict[str, Any]:
        return {
            "frequency": self.frequency,
            "speed": self.speed,
            "stiffness": {force + motion: stiffness for force, motion, stiffness, _ in self.entries()},
            "damping": {force + motion: damping for force, motion, _, damping in self.entries()},
        }


def coefficients(rig: Rig, point: MachineState, frequencies: Sequence[float]) -> list[Coefficients]:
    """For all motions that the bearing resists, whether or not the body has them free."""
    impedance = rig.impedance(rig.pose_at(point))
    resistance = np.abs(np.diagonal(impedance.response([_PROBING])[0]))
    resisted = np.flatnonzero(resistance > _NEGLIGIBLE * resistance.max())
    motions, speed = [rig.motions[place] for place in resisted], point[f"{rig.body}.speed"]

    found = []
    for frequency in frequencies:
        taken = max(frequency, _NEARLY_STILL)
        matrix = impedance.response([taken])[0][np.ix_(resisted, resisted)]
        stiffness, damping = _without_round_off(matrix.real), _without_round_off(matrix.imag / (tau * taken))
        found.append(Coefficients(frequency, speed, motions, stiffness, damping))
    return found


def _without_round_off(matrix: Array) -> Array:
    return np.where(np.abs(matrix) > 1e-12 * np.abs(matrix).max(initial=0.0), matrix, 0.0)
