"""The parameters over time."""

from dataclasses import dataclass
from math import inf

import numpy as np

from hydnet.analysis.track import Track
from hydnet.network.kernel import Array, Setting
from hydnet.network.system import System

_SHORTEST_RAMP = 1e-6
"""What a step becomes where a parameter cannot jump, as the pressure on an accumulator's gas cannot."""


@dataclass(frozen=True)
class Course:
    """The parameters from `start` up to the next restart. They are constant if `rates` is None.

    Else each is linear in time, but for those that are `winding`: an index, its track and the last point of its leg.
    """

    start: float
    parameters: Array
    rates: Array | None
    winding: tuple[tuple[int, Track, int], ...] = ()
    longest_step: float = inf

    def setting(self, elapsed: float) -> Setting:
        if self.rates is None:
            return Setting(self.parameters)
        parameters, rates = self.parameters + self.rates * elapsed, self.rates.copy() if self.winding else self.rates
        for index, track, last in self.winding:
            parameters[index], rates[index] = track.at(self.start + elapsed, last)
        return Setting(parameters, rates)

    def setting_rows(self, elapsed: Array) -> Setting | None:
        """`setting` at many times at once; None if the parameters are constant."""
        if self.rates is None:
            return None
        parameters, rates = self.parameters + self.rates * elapsed[:, None], np.tile(self.rates, (len(elapsed), 1))
        for index, track, last in self.winding:
            points = [track.at(time, last) for time in (self.start + elapsed).tolist()]
            parameters[:, index], rates[:, index] = np.transpose(points)
        return Setting(parameters, rates)


class Schedule:
    """Takes the changes of a run in time order. A later change to a parameter takes over from wherever it is."""

    def __init__(self, system: System, parameters: Array) -> None:
        self._system, self._parameters = system, parameters.copy()
        self._tracks: dict[int, Track] = {}

    def follow(self, name: str, times: Array, values: Array) -> None:
        """Lead a parameter through these points. Two at one time make a step."""
        steps = np.flatnonzero(np.diff(times) == 0) + 1
        if len(steps) and name in self._system.rate_sensitive:
            times = times.copy()
            times[steps] += np.minimum(_SHORTEST_RAMP, np.diff(times, append=inf)[steps] / 2)
        self._tracks[self._system.parameter_index[name]] = Track(times, values)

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
        winding, longest_step = [], inf
        for index, track in self._tracks.items():
            parameters[index], rates[index] = track.at(time)
            last, _, step = track.leg(time)
            if step < inf:
                winding.append((index, track, last))
                longest_step = min(longest_step, step)
        return Course(time, parameters, rates if winding or rates.any() else None, tuple(winding), longest_step)

    def next_corner(self, time: float) -> float:
        """The first time after `time` at which the solver must restart."""
        return min((track.leg(time)[1] for track in self._tracks.values()), default=inf)

    def corners(self) -> int:
        return max(map(len, self._tracks.values()), default=0)
