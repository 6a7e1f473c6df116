"""The stiffness and damping matrices of one bearing: all that `hydnet freq --bearing` tells of it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from math import tau
from typing import Any

import numpy as np

from hydnet.analysis.bearing.rig import Rig
from hydnet.analysis.linear.speed_sweep import SpeedSweep
from hydnet.analysis.stability.stability import Stability
from hydnet.analysis.state.machine_state import MachineState
from hydnet.analysis.steady.warnings import steady_warnings
from hydnet.errors import InputError
from hydnet.laws.maths import Array

_FREQUENCIES = [0.0, *np.geomspace(0.1, 1e4, 101).tolist()]
_SPEEDS = 21
_WHIRL_FREQUENCIES = [0.0, *np.geomspace(1.0, 1e5, 61).tolist()]
"""In Hz. They reach past the modes of a stiff rotor, so that nobody extrapolates a damping below zero."""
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


class CoefficientTables:
    """A bearing's matrices at chosen frequencies, over frequency, and, on a rotor, over speed.

    The speeds run from standstill to `up_to`, or else to the working speed.
    """

    def __init__(self, point: MachineState, bearing: str, at: Sequence[float], up_to: float | None = None) -> None:
        self.point, self.bearing, self.up_to = point, bearing, up_to
        self._rig = Rig(point, bearing)
        motion = point.system.ledger.bodies[self._rig.body]
        if up_to is not None and not motion.rotary:
            raise InputError.at("--up-to", f"'{self._rig.body}' does not rotate; leave this out", point.model.file)
        self.axis = motion.axis if motion.rotary else None
        self._sweep = SpeedSweep(point, self._rig.body) if motion.rotary else None
        self.stability = Stability(point)
        self.points = coefficients(self._rig, point, at or [0.0])

    @cached_property
    def over_frequency(self) -> list[Coefficients]:
        return coefficients(self._rig, self.point, _FREQUENCIES)

    @cached_property
    def over_speed(self) -> list[Coefficients]:
        """For a synchronous vibration, as an unbalance drives it."""
        return [coefficients(self._rig, point, [speed / tau])[0] for speed, point in self._at_speeds.items()]

    @cached_property
    def over_speed_and_frequency(self) -> list[list[Coefficients]]:
        """For a vibration at any frequency: a row for each speed."""
        return [coefficients(self._rig, point, _WHIRL_FREQUENCIES) for point in self._at_speeds.values()]

    @cached_property
    def _at_speeds(self) -> dict[float, MachineState]:
        if self._sweep is None:
            return {}
        speeds = np.unique(np.linspace(0.0, self.up_to or self._sweep.working_speed, _SPEEDS))
        return {speed: point for speed in speeds.tolist() if (point := self._sweep.at(speed)) is not None}

    @property
    def warnings(self) -> list[str]:
        """Those about speeds appear once `over_speed` has been asked for."""
        return steady_warnings(self.point) + (self._sweep.warnings(np.inf) if self._sweep else [])

    def summary(self) -> dict[str, Any]:
        """What `hydnet freq --bearing --json` prints."""
        tables = {"points": self.points} | ({"speeds": self.over_speed} if self.up_to else {})
        rows = {key: [each.summary() for each in table] for key, table in tables.items()}
        return {**self.stability.summary(), **rows, "warnings": self.warnings}
