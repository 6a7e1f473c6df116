"""The dense solution of a run: a cubic through each of the solver's steps."""

import weakref
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from operator import itemgetter

import numpy as np

from hydnet.kernels.kernel import Evaluator, Kernel, Rows
from hydnet.laws.maths import Array
from hydnet.scenario.schedule import ParameterRamp

_THIRDS = np.array([1, 2, 3]) / 3
_FROM_RISES = np.linalg.inv(np.vander(np.arange(4) / 3, increasing=True))[:, 1:]
_CUBIC = np.array([_FROM_RISES, np.diag([1.0, 2.0, 3.0], 1) @ _FROM_RISES])
"""From the powers of a step's share to the weights of its three later samples: for the value, and for the slope."""
ROWS_AT_ONCE = 512
"""Where parameters change, each row needs its own copy of them."""
STEPS_PER_CHUNK = 2048


def thirds(times: Array) -> Array:
    """Where the solution is kept: a row for each step between these times."""
    rows = times[:-1, None] + (times[1:] - times[:-1])[:, None] * _THIRDS
    rows[:, -1] = times[1:]
    return rows


@dataclass(frozen=True)
class Segment:
    """The solution under one ramp: its start, then three samples a step. Time counts from the ramp's start."""

    ramp: ParameterRamp
    elapsed: Array
    states: Array

    def states_at(self, elapsed: float) -> Array:
        if len(self.elapsed) == 1:
            return self.states[0]
        first = self._step_of(elapsed)
        start, end = self.elapsed.item(first), self.elapsed.item(first + 3)
        u = 3 * (elapsed - start) / (end - start) if end > start else 0.0
        weights = (
            -(u - 1) * (u - 2) * (u - 3) / 6,
            u * (u - 2) * (u - 3) / 2,
            -u * (u - 1) * (u - 3) / 2,
            u * (u - 1) * (u - 2) / 6,
        )
        return np.dot(weights, self.states[first : first + 4])

    def interpolated(self, elapsed: Array) -> tuple[Array, Array, Array]:
        """At many times: the states, their slopes, and the length of the step that each time lies in."""
        ends = self.elapsed[::3]
        steps = np.clip(ends.searchsorted(elapsed) - 1, 0, len(ends) - 2)
        lengths = ends[steps + 1] - ends[steps]
        spans = np.where(lengths > 0, lengths, 1.0)
        powers = np.vander((elapsed - ends[steps]) / spans, 4, increasing=True)
        start = self.states[3 * steps]
        rises = self.states[3 * steps[:, None] + np.arange(1, 4)] - start[:, None]
        both = (powers @ _CUBIC).transpose(1, 0, 2) @ rises
        return start + both[:, 0], both[:, 1] / spans[:, None], lengths

    def split_at(self, marks: Array) -> "Segment":
        """The same cubics, with a step ending at each of these times that lies within one."""
        ends = self.elapsed[::3]
        marks = marks[(ends[0] < marks) & (marks < ends[-1])]
        after = ends.searchsorted(marks)
        room = np.minimum(marks - ends[after - 1], ends[after] - marks)
        if not len(marks := marks[room > 1e-9 * (ends[after] - ends[after - 1])]):
            return self
        elapsed = np.append(ends[0], thirds(np.union1d(ends, marks)))
        states = self.interpolated(elapsed)[0]
        states[[0, -1]] = self.states[[0, -1]]
        return Segment(self.ramp, elapsed, states)

    def until(self, elapsed: float) -> "Segment":
        if elapsed >= self.elapsed[-1]:
            return self
        first = self._step_of(elapsed)
        last = thirds(np.array([self.elapsed[first], elapsed]))[0]
        states = np.vstack([self.states[: first + 1], *(self.states_at(time) for time in last)])
        return Segment(self.ramp, np.concatenate([self.elapsed[: first + 1], last]), states)

    def excerpt(self, samples: slice) -> "Segment":
        return Segment(self.ramp, self.elapsed[samples], self.states[samples])

    @classmethod
    def joined(cls, batches: Sequence["Segment"]) -> "Segment":
        """From batches of one ramp, each of which starts where the one before it ends."""
        elapsed = np.concatenate([batches[0].elapsed[:1], *(batch.elapsed[1:] for batch in batches)])
        states = np.concatenate([batches[0].states[:1], *(batch.states[1:] for batch in batches)])
        return cls(batches[0].ramp, elapsed, states)

    def _step_of(self, elapsed: float) -> int:
        sample = int(self.elapsed.searchsorted(elapsed)) - 1
        return 3 * (min(max(sample, 0), len(self.elapsed) - 2) // 3)


class Trajectory:
    """Segments end to end.

    A *place* on it is a sample's index, or a fraction between two. Unlike a time, it tells the instant before a
    step in a parameter from the instant after. A chunk starts at the place `offset` of its whole.
    """

    def __init__(self, segments: Sequence[Segment], offset: int = 0) -> None:
        self.segments, self.offset = segments, offset
        self.firsts = np.array([0, *accumulate(len(segment.elapsed) for segment in segments)])
        self.samples = int(self.firsts[-1])
        self.end = float(self.samples - 1)
        self._readings: dict[Kernel, Readings] = {}
        self._latest_chunk: tuple[int, Trajectory] | None = None

    @cached_property
    def times(self) -> Array:
        return np.maximum.accumulate(np.concatenate([s.ramp.start + s.elapsed for s in self.segments]))

    @cached_property
    def end_time(self) -> float:
        return self._chunk_ends[-1][1]

    def chunks(self) -> Iterator["Trajectory"]:
        """Parts of bounded length. Each starts with the last sample of the one before, so nothing falls between."""
        return map(self._chunk, range(len(self._chunk_ends)))

    @cached_property
    def _chunk_ends(self) -> list[tuple[int, float]]:
        """For each chunk, the number of segments up to its end, and the time then."""
        length, ends, start, time = 3 * STEPS_PER_CHUNK, [], 0, 0.0
        for count, segment in enumerate(self.segments, 1):
            time = max(time, float(segment.ramp.start + segment.elapsed[-1]))
            if count == len(self.segments) or (self.samples > 2 * length and self.firsts[count] - start >= length):
                ends.append((count, time))
                start = self.firsts[count]
        return ends

    def _chunk(self, number: int) -> "Trajectory":
        if len(self._chunk_ends) == 1:
            return self
        if (latest := self._latest_chunk) is None or latest[0] != number:
            first, last = self._chunk_ends[number - 1][0] if number else 0, self._chunk_ends[number][0]
            seam = [self.segments[first - 1].excerpt(slice(-1, None))] if number else []
            segments = [*seam, *(self.segments[each] for each in range(first, last))]
            latest = self._latest_chunk = number, Trajectory(segments, int(self.firsts[first]) - len(seam))
        return latest[1]

    def read(self, kernel: Kernel) -> "Readings":
        """Kept, but without a cycle of references, so that a study frees each run as soon as it is done with it."""
        if kernel not in self._readings:
            self._readings[kernel] = Readings(weakref.proxy(self), RampEvaluator(kernel))
        return self._readings[kernel]

    def values_at(self, place: float, kernel: Kernel) -> Array:
        return self.read(kernel).at(place)

    def read_together(self, kernels: Sequence[Kernel], joint: Kernel) -> None:
        """From now on, read each of these from their joint kernel, which works out their common terms once."""
        whole, first = self.read(joint), 0
        for kernel in kernels:
            self._readings.setdefault(kernel, _Columns(whole, slice(first, first + kernel.size)))
            first += kernel.size

    def locate(self, place: float) -> tuple[Segment, float]:
        """The segment, and the time elapsed in it."""
        index = int(self.firsts.searchsorted(place, side="right")) - 1
        segment = self.segments[index]
        sample, fraction = divmod(place - self.firsts[index], 1)
        elapsed = segment.elapsed[int(sample) : int(sample) + 2]
        return segment, float(elapsed[0] + fraction * (elapsed[-1] - elapsed[0]))

    def time_at(self, place: float) -> float:
        segment, elapsed = self.locate(place)
        return segment.ramp.start + elapsed

    def place_of(self, time: float, before_step: bool = False) -> float:
        """Where parameters step at this very time, the place after that, unless `before_step`."""
        number = (bisect_left if before_step else bisect_right)(self._chunk_ends, time, key=itemgetter(1))
        chunk = self._chunk(min(number, len(self._chunk_ends) - 1))
        times, offset = chunk.times, chunk.offset - self.offset
        later = int(np.searchsorted(times, time, side="left" if before_step else "right"))
        if later == 0 or later == len(times):
            return offset + (0.0 if later == 0 else chunk.end)
        return offset + later - 1 + (time - times[later - 1]) / (times[later] - times[later - 1])

    @cached_property
    def weights(self) -> Array:
        """For the integral over time of anything sampled on it, by Simpson's 3/8 rule in each step."""
        weights = np.zeros(len(self.times))
        for first, segment in zip(self.firsts, self.segments, strict=False):
            steps = np.diff(segment.elapsed[::3])
            for offset, share in enumerate((1 / 8, 3 / 8, 3 / 8, 1 / 8)):
                weights[first + offset : first + offset + 3 * len(steps) : 3] += share * steps
        return weights


class RampEvaluator:
    """A kernel's evaluator, kept at the parameters of wherever it is asked."""

    def __init__(self, kernel: Kernel, integrating: bool = False) -> None:
        """Only the solver is `integrating`. Else a flow would show how it restores the oil that it has lost."""
        self.size, self._integrating = kernel.size, integrating
        self._evaluator = Evaluator(kernel)
        self._ramp: ParameterRamp | None = None
        self._elapsed = 0.0

    def at(self, ramp: ParameterRamp, elapsed: float) -> Evaluator:
        if ramp is not self._ramp or (ramp.rates is not None and elapsed != self._elapsed):
            self._evaluator.use(ramp.setting(elapsed, self._integrating))
            self._ramp, self._elapsed = ramp, elapsed
        return self._evaluator

    def __call__(self, ramp: ParameterRamp, elapsed: float, states: Array) -> Array:
        return self.at(ramp, elapsed)(ramp.start + elapsed, states)

    def rows(self, ramp: ParameterRamp, elapsed: Array) -> Rows:
        settings = None if ramp.rates is None else ramp.setting(elapsed, self._integrating)
        return self.at(ramp, elapsed[0]).rows(ramp.start + elapsed, settings)

    def tabulate(self, segment: Segment, table: Array) -> None:
        """Fill a row for each sample."""
        for first in range(0, len(table), ROWS_AT_ONCE):
            some = slice(first, first + ROWS_AT_ONCE)
            table[some] = self.rows(segment.ramp, segment.elapsed[some]).values(segment.states[some])


class Readings:
    """A kernel's values along a trajectory."""

    def __init__(self, trajectory: Trajectory, evaluator: RampEvaluator) -> None:
        self.trajectory, self._evaluator = trajectory, evaluator

    @cached_property
    def table(self) -> Array:
        """One row a sample."""
        table = np.empty((self.trajectory.samples, self._evaluator.size))
        for first, segment in zip(self.trajectory.firsts.tolist(), self.trajectory.segments, strict=False):
            self._evaluator.tabulate(segment, table[first : first + len(segment.elapsed)])
        return table

    def at(self, place: float) -> Array:
        segment, elapsed = self.trajectory.locate(place)
        return self._evaluator(segment.ramp, elapsed, segment.states_at(elapsed))


class _Columns(Readings):
    """Some columns of wider readings."""

    def __init__(self, whole: Readings, columns: slice) -> None:
        self.trajectory, self._whole, self._columns = whole.trajectory, whole, columns

    @cached_property
    def table(self) -> Array:
        return self._whole.table[:, self._columns]

    def at(self, place: float) -> Array:
        return self._whole.at(place)[self._columns]
