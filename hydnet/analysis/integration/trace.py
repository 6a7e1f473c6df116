"""Extremes and zero crossings on the dense solution, so that none is lost between two samples."""

from collections.abc import Callable
from functools import cached_property
from math import ceil, floor, isnan

import numpy as np
from scipy.optimize import brentq, minimize_scalar

from hydnet.analysis.integration.trajectory import Readings
from hydnet.laws.maths import Array

_MOST_REFINED = 3
_FLAT = 1e-7
_PROBE = 1e-3
"""How far in from an end to look, to see whether the trace falls any further."""


class Trace:
    """One number along a trajectory, worked out from the last axis of some readings."""

    def __init__(self, readings: Readings, pick: Callable[[Array], Array]) -> None:
        self._readings, self._pick = readings, pick
        self._trajectory = readings.trajectory
        self.samples = pick(readings.table)

    @classmethod
    def of_column(cls, readings: Readings, index: int, sign: float = 1.0) -> "Trace":
        return cls(readings, lambda values: sign * values[..., index])

    def at(self, place: float) -> float:
        return float(self.samples[int(place)] if place == int(place) else self._pick(self._readings.at(place)))

    def least(self, start: float = 0.0, end: float | None = None) -> tuple[float, float]:
        """The least value between two places, and the first place at which it is reached. NaN counts as least."""
        end = self._trajectory.end if end is None else end
        found = [(self.at(start), start), (self.at(end), end)]
        first, last = ceil(start), floor(end)
        if first <= last:
            lowest = first + int(np.argmin(self.samples[first : last + 1]))
            found.append((float(self.samples[lowest]), float(lowest)))
            if isnan(found[-1][0]):
                return found[-1]

        best = min(found)[0]
        dips = first - 1 + np.flatnonzero(np.pad(self.depths, 1)[first : last + 3] > _FLAT * abs(best))
        dips = dips[self.samples[dips] - self.depths[dips] < best]
        # A parabola through a sample and its neighbours dips below it by an eighth of the depth at most.
        for sample in dips[np.argsort(self.samples[dips] - self.depths[dips] / 8)][:_MOST_REFINED]:
            found += self.bottom(int(sample), start, end, tolerance=1e-2)
        return min(found)

    def positive_spans(self) -> list[tuple[float, float]]:
        """The first and last place of each span in which the trace is above zero."""
        low, high = self.samples.min(), self.samples.max()
        # Most traces stay further from zero than they move from sample to sample.
        if max(low, -high) > np.abs(self.samples[1:] - self.samples[:-1]).max(initial=0.0):
            return [(0.0, self._trajectory.end)] if low > 0 else []
        places, values = np.arange(len(self.samples), dtype=float), self.samples
        if turns := self._hidden_turns():
            places, values = np.concatenate([np.array([places, values]), np.array(turns).T[::-1]], axis=1)
            places, unique = np.unique(places, return_index=True)
            values = values[unique]
        positive = values > 0
        edges = [self._crossing(places[i], places[i + 1], positive[i + 1]) for i in np.flatnonzero(np.diff(positive))]
        edges = [0.0] * int(positive[0]) + edges + [self._trajectory.end] * int(positive[-1])
        return list(zip(edges[0::2], edges[1::2], strict=True))

    def _crossing(self, before: float, after: float, rising: bool) -> float:
        """At a step in a parameter, the side of it on which the trace is positive."""
        if after in self._trajectory.firsts:
            return after if rising else before
        # As among the samples, what is not a number is not positive.
        return brentq(lambda place: -1.0 if isnan(value := self.at(place)) else value, before, after, xtol=1e-9)

    def _hidden_turns(self) -> list[tuple[float, float]]:
        """Value and place of each turning point that may lie across zero although its samples do not."""
        mirror = Trace(self._readings, lambda values: -self._pick(values))
        turns = []
        for trace, sign in ((self, 1.0), (mirror, -1.0)):
            for sample in np.flatnonzero((trace.samples > 0) & (trace.samples < trace.depths)):
                bottom = trace.bottom(int(sample), 0.0, self._trajectory.end, tolerance=1e-7)
                turns += [(sign * value, place) for value, place in bottom if value < 0]
        return turns

    @cached_property
    def depths(self) -> Array:
        """For a sample below its neighbours, how far the higher one lies above it; else zero."""
        rises = np.diff(self.samples)
        rises[self._trajectory.firsts[1:-1] - 1] = 0.0
        left, right = np.concatenate([[0.0], -rises]), np.concatenate([rises, [0.0]])
        return np.where((left >= 0) & (right >= 0), np.maximum(left, right), 0.0)

    def bottom(self, sample: int, start: float, end: float, tolerance: float) -> list[tuple[float, float]]:
        firsts = self._trajectory.firsts
        segment = int(np.searchsorted(firsts, sample, side="right")) - 1
        low, high = max(sample - 1, firsts[segment], start), min(sample + 1, firsts[segment + 1] - 1, end)
        if high - low < _PROBE:
            return []
        if sample in (low, high) and self.at(sample + (_PROBE if sample == low else -_PROBE)) >= self.samples[sample]:
            return []
        bounds = (low - sample, high - sample)
        found = minimize_scalar(lambda offset: self.at(sample + offset), bounds=bounds, options={"xatol": tolerance})
        return [(float(found.fun), sample + float(found.x))]
