"""All that `hydnet freq --bearing` tells of one bearing."""

from collections.abc import Sequence
from functools import cached_property
from math import tau
from typing import Any

import numpy as np

from hydnet.analysis.bearing.coefficients import Coefficients, coefficients
from hydnet.analysis.bearing.rig import Rig
from hydnet.analysis.linear.speed_sweep import SpeedSweep
from hydnet.analysis.stability.stability import Stability
from hydnet.analysis.state.machine_state import MachineState
from hydnet.errors import InputError

_FREQUENCIES = [0.0, *np.geomspace(0.1, 1e4, 101).tolist()]
_SPEEDS = 21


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
        if self._sweep is None:
            return []
        speeds = np.unique(np.linspace(0.0, self.up_to or self._sweep.working_speed, _SPEEDS))
        points = ((speed, self._sweep.at(speed)) for speed in speeds.tolist())
        return [coefficients(self._rig, point, [speed / tau])[0] for speed, point in points if point is not None]

    @property
    def warnings(self) -> list[str]:
        """Those about speeds appear once `over_speed` has been asked for."""
        return self.point.range_warnings + (self._sweep.warnings(np.inf) if self._sweep else [])

    def summary(self) -> dict[str, Any]:
        """What `hydnet freq --bearing --json` prints."""
        tables = {"points": self.points} | ({"speeds": self.over_speed} if self.up_to else {})
        rows = {key: [each.summary() for each in table] for key, table in tables.items()}
        return {**self.stability.summary(), **rows, "warnings": self.warnings}
