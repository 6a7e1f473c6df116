"""One parameter over time, and where the solver must restart to follow it."""

from bisect import bisect_right
from math import inf
from typing import Any

import numpy as np

from hydnet.laws.maths import Array

_FEW_CORNERS = 100
_STEPS_PER_RESTART = 16
"""About what a restart costs. So an interval this much longer than its neighbours is worth a leg of its own."""


class Profile:
    """Linear between its points, and constant outside them. Two points at one time make a step.

    The solver restarts at each of a few corners. Many, as a log has, are taken in *legs*: it integrates through
    a leg in steps no longer than the leg's shortest interval, and so cannot pass a corner unseen.
    """

    def __init__(self, times: Array, values: Array) -> None:
        times, values = _corners(times, values)
        spans = np.diff(times)
        slopes = np.divide(np.diff(values), spans, out=np.zeros(len(spans)), where=spans > 0)
        # Lists, since the solver asks for one value at a time. Interval n ends at point n.
        self._times: list[float] = times.tolist()
        self._values: list[float] = values.tolist()
        self._slopes: list[float] = [0.0, *slopes.tolist(), 0.0]
        self._leg_ends, self._shortest = _legs(spans.tolist())

    def __len__(self) -> int:
        return len(self._times)

    def at(self, time: Any, last: int | None = None) -> tuple[Any, Any]:
        """The value and the rate from `time` on; in the interval that ends at point `last`, at the latest."""
        if isinstance(time, np.ndarray):
            return tuple(np.transpose([self.at(each, last) for each in time.tolist()]))
        after = bisect_right(self._times, time, 0, len(self._times) if last is None else last)
        point, slope = max(after - 1, 0), self._slopes[after]
        return self._values[point] + slope * (time - self._times[point]), slope

    def leg(self, time: float) -> tuple[int, float, float]:
        """Of the leg that goes on from `time`: its last point, its end, and the longest step allowed in it."""
        after = bisect_right(self._times, time)
        if after == len(self._times):
            return after, inf, inf
        leg = bisect_right(self._leg_ends, after - 1)
        return self._leg_ends[leg], self._times[self._leg_ends[leg]], self._shortest[leg]


def _corners(times: Array, values: Array) -> tuple[Array, Array]:
    """Without the points amid a constant value."""
    level = np.diff(values) == 0
    kept = np.ones(len(times), dtype=bool)
    kept[1:-1] = ~(level[:-1] & level[1:])
    return times[kept], values[kept]


def _legs(spans: list[float]) -> tuple[list[int], list[float]]:
    """The last point of each leg, and its shortest interval; infinite for a leg that is one straight line."""
    ends, shortest, low, high = [0], [inf], 0.0, inf
    for point, span in enumerate(spans, 1):
        low, high = min(low, span), max(high, span)
        if len(spans) > _FEW_CORNERS and high < _STEPS_PER_RESTART * low:
            ends[-1], shortest[-1] = point, low
        else:
            ends.append(point)
            shortest.append(inf)
            low = high = span
    return ends, shortest
