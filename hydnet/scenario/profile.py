"""One parameter over time, and where the solver must restart to follow it."""

from bisect import bisect_right
from math import inf
from typing import Any

import numpy as np

from hydnet.laws.maths import Array

SHORTEST_RAMP = 1e-6
"""What a step becomes where a parameter cannot jump, as the pressure on an accumulator's gas cannot."""

_FEW_CORNERS = 100


class Profile:
    """Linear between its points, and constant outside them. Two points at one time make a step.

    The solver restarts at each of a few corners. Of many, as a log has, it restarts at the steps alone, and its
    solution is checked at the others.
    """

    def __init__(self, times: Array, values: Array) -> None:
        level = np.diff(values) == 0
        is_corner = np.ones(len(times), dtype=bool)
        is_corner[1:-1] = ~(level[:-1] & level[1:])
        self.times, self._values = times[is_corner], values[is_corner]
        spans = np.diff(self.times)
        # Interval n ends at point n.
        self._slopes = np.pad(np.divide(np.diff(self._values), spans, out=np.zeros(len(spans)), where=spans > 0), 1)
        is_step = np.pad(spans <= 2 * SHORTEST_RAMP, 1, constant_values=True)
        self._restarts = np.flatnonzero(is_step[:-1] | is_step[1:] | (len(spans) <= _FEW_CORNERS)).tolist()
        # The solver asks for one value at a time, which lists give more quickly.
        self._lists = self.times.tolist(), self._values.tolist(), self._slopes.tolist()

    def at(self, time: Any, last: int | None = None) -> tuple[Any, Any]:
        """Value and rate from a time on, or from many; in the interval that ends at point `last`, at the latest."""
        if isinstance(time, np.ndarray):
            ends = self.times[:last].searchsorted(time, side="right")
            starts, rates = np.maximum(ends - 1, 0), self._slopes[ends]
            return self._values[starts] + rates * (time - self.times[starts]), rates
        times, values, slopes = self._lists
        after = bisect_right(times, time, 0, len(times) if last is None else last)
        point = max(after - 1, 0)
        return values[point] + slopes[after] * (time - times[point]), slopes[after]

    def next_restart(self, time: float) -> tuple[int, float, bool]:
        """Its point and its time, and whether there are corners before it."""
        after = bisect_right(self._lists[0], time)
        if after == len(self.times):
            return after, inf, False
        point = self._restarts[bisect_right(self._restarts, after - 1)]
        return point, self._lists[0][point], point > after
