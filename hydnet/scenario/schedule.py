"""The parameters over time."""

from dataclasses import dataclass
from math import inf
from typing import Any

import numpy as np

from hydnet.kernels.kernel import Setting
from hydnet.laws.maths import Array
from hydnet.network.system import System
from hydnet.scenario.profile import SHORTEST_RAMP, Profile


@dataclass(frozen=True)
class ParameterRamp:
    """The parameters from `start` up to the next restart. They are constant if `rates` is None.

    Else each is linear in time, but for those that are `curved`: an index, its profile and that one's last point.
    """

    start: float
    parameters: Array
    rates: Array | None
    curved: tuple[tuple[int, Profile, int], ...] = ()
    forced: bool = True

    def setting(self, elapsed: Any, integrating: bool = False) -> Setting:
        """At a time since `start`; with a row for each, if that is an array."""
        if self.rates is None:
            return Setting(self.parameters, integrating=integrating, forced=self.forced)
        parameters, rates = self.parameters + np.multiply.outer(elapsed, self.rates), self.rates
        if self.curved:
            rates = rates + np.zeros_like(parameters)
        for index, profile, last in self.curved:
            parameters[..., index], rates[..., index] = profile.at(self.start + elapsed, last)
        return Setting(parameters, rates, integrating=integrating, forced=self.forced)

    def corners_between(self, first: float, last: float) -> Array:
        """Of the curved parameters, as times since `start`."""
        span = self.start + first, self.start + last
        found = [profile.times[slice(*profile.times.searchsorted(span))] for _, profile, _ in self.curved]
        corners = np.unique(np.concatenate([[], *found])) - self.start
        return corners[(first < corners) & (corners < last)]


class Schedule:
    """Takes the changes of a run in time order. A later change to a parameter takes over from wherever it is."""

    def __init__(self, system: System, parameters: Array) -> None:
        self._system, self._parameters = system, parameters.copy()
        self._profiles: dict[int, Profile] = {}

    def follow(self, name: str, times: Array, values: Array) -> None:
        """Lead a parameter through these points. Two at one time make a step."""
        steps = np.flatnonzero(np.diff(times) == 0) + 1
        if len(steps) and name in self._system.rate_sensitive:
            times = times.copy()
            times[steps] += np.minimum(SHORTEST_RAMP, np.diff(times, append=inf)[steps] / 2)
        self._profiles[self._system.parameter_index[name]] = Profile(times, values)

    def change(self, time: float, targets: dict[str, float], over: float) -> None:
        present = self.ramp(time).parameters
        for name, target in targets.items():
            index = self._system.parameter_index[name]
            end = time + max(over, SHORTEST_RAMP if name in self._system.rate_sensitive else 0.0)
            if end > time:
                self._profiles[index] = Profile(np.array([time, end]), np.array([present[index], target]))
            else:
                self._profiles.pop(index, None)
            self._parameters[index] = target

    def ramp(self, time: float) -> ParameterRamp:
        parameters, rates = self._parameters.copy(), np.zeros(len(self._parameters))
        curved = []
        for index, profile in self._profiles.items():
            parameters[index], rates[index] = profile.at(time)
            last, _, has_corners = profile.next_restart(time)
            if has_corners:
                curved.append((index, profile, last))
        return ParameterRamp(time, parameters, rates if curved or rates.any() else None, tuple(curved))

    def next_restart(self, time: float) -> float:
        return min((profile.next_restart(time)[1] for profile in self._profiles.values()), default=inf)

    def corners(self) -> int:
        return max((len(profile.times) for profile in self._profiles.values()), default=0)
