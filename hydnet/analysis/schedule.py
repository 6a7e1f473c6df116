"""The parameters over time."""

from dataclasses import dataclass

import numpy as np

from hydnet.network.kernel import Array, Setting
from hydnet.network.system import System

_SHORTEST_RAMP = 1e-6
"""What a step becomes where a parameter cannot jump, as the pressure on an accumulator's gas cannot."""


@dataclass(frozen=True)
class Track:
    """A parameter on its way: linear between these points, and constant after the last."""

    times: Array
    values: Array

    def at(self, time: float) -> float:
        return float(np.interp(time, self.times, self.values))

    def rate(self, time: float) -> float:
        """From `time` on."""
        after = int(np.searchsorted(self.times, time, side="right"))
        if not 0 < after < len(self.times):
            return 0.0
        return float((self.values[after] - self.values[after - 1]) / (self.times[after] - self.times[after - 1]))


@dataclass(frozen=True)
class Course:
    """The parameters from `start` up to the next restart, over which each is linear in time."""

    start: float
    parameters: Array
    rates: Array | None

    def setting(self, elapsed: float) -> Setting:
        if self.rates is None:
            return Setting(self.parameters)
        return Setting(self.parameters + self.rates * elapsed, self.rates)


class Schedule:
    """Takes the changes of a run in time order. A later change to a parameter takes over from wherever it is."""

    def __init__(self, system: System, parameters: Array) -> None:
        self._system, self._parameters = system, parameters.copy()
        self._tracks: dict[int, Track] = {}

    def change(self, time: float, targets: dict[str, float], over: float) -> None:
        present = self.course(time).parameters
        for name, target in targets.items():
            index = self._system.parameter_index[name]
            end = time + max(over, _SHORTEST_RAMP if name in self._system.rate_sensitive else 0.0)
            if end > time:
                self._tracks[index] = Track(np.array([time, end]), np.array([present[index], target]))
            else:
                self._tracks.pop(index, None)
            self._parameters[index] = target

    def course(self, time: float) -> Course:
        parameters, rates = self._parameters.copy(), np.zeros(len(self._parameters))
        for index, track in self._tracks.items():
            parameters[index], rates[index] = track.at(time), track.rate(time)
        return Course(time, parameters, rates if rates.any() else None)

    def next_corner(self, time: float) -> float:
        """The first time after `time` at which a parameter changes its slope."""
        corners = (track.times[np.searchsorted(track.times, time, side="right") :] for track in self._tracks.values())
        return min((float(later[0]) for later in corners if len(later)), default=np.inf)
