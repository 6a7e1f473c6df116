"""The dense solution of a run: a cubic through each of the solver's steps."""

import weakref
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate

import numpy as np

from hydnet.analysis.schedule import Course
from hydnet.network.kernel import Array, Evaluator, Kernel

_THIRDS = np.array([1, 2, 3]) / 3
_ROWS_AT_ONCE = 512
"""Where parameters change, each row needs its own copy of them."""
_STEPS_PER_CHAPTER = 2048


def thirds(times: Array) -> Array:
    """Where the solution is kept: a row for each step between these times."""
    rows = times[:-1, None] + (times[1:] - times[:-1])[:, None] * _THIRDS
    rows[:, -1] = times[1:]
    return rows


@dataclass(frozen=True)
class Stretch:
    """The solution between two restarts: its start, then three samples a step. Time counts from its start."""

    course: Course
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

    def until(self, elapsed: float) -> "Stretch":
        if elapsed >= self.elapsed[-1]:
            return self
        first = self._step_of(elapsed)
        last = thirds(np.array([self.elapsed[first], elapsed]))[0]
        states = np.vstack([self.states[: first + 1], *(self.states_at(time) for time in last)])
        return Stretch(self.course, np.concatenate([self.elapsed[: first + 1], last]), states)

    def excerpt(self, samples: slice) -> "Stretch":
        return Stretch(self.course, self.elapsed[samples], self.states[samples])

    @classmethod
    def joined(cls, pieces: Sequence["Stretch"]) -> "Stretch":
        """From pieces of one course, each of which starts where the one before it ends."""
        elapsed = np.concatenate([pieces[0].elapsed[:1], *(piece.elapsed[1:] for piece in pieces)])
        states = np.concatenate([pieces[0].states[:1], *(piece.states[1:] for piece in pieces)])
        return cls(pieces[0].course, elapsed, states)

    def _step_of(self, elapsed: float) -> int:
        sample = int(self.elapsed.searchsorted(elapsed)) - 1
        return 3 * (min(max(sample, 0), len(self.elapsed) - 2) // 3)


class Trajectory:
    """Stretches end to end.

    A *place* on it is a sample's index, or a fraction between two. Unlike a time, it tells the instant before a
    step in a parameter from the instant after.
    """

    def __init__(self, stretches: Sequence[Stretch]) -> None:
        self.stretches = stretches
        self.firsts = np.array([0, *accumulate(len(stretch.elapsed) for stretch in stretches)])
        self.samples = int(self.firsts[-1])
        self.end = float(self.samples - 1)
        self._readings: dict[Kernel, Readings] = {}

    @cached_property
    def times(self) -> Array:
        return np.maximum.accumulate(np.concatenate([s.course.start + s.elapsed for s in self.stretches]))

    def chapters(self) -> Iterator["Trajectory"]:
        """Parts of bounded length. Each starts with the last sample of the one before, so nothing falls between."""
        length = 3 * _STEPS_PER_CHAPTER
        if self.samples <= 2 * length:
            yield self
            return
        parts: list[Stretch] = []
        samples = 0
        for stretch in self.stretches:
            for first in range(0, max(len(stretch.elapsed) - 1, 1), length):
                if samples >= length:
                    yield Trajectory(parts)
                    parts, samples = [parts[-1].excerpt(slice(-1, None))], 0
                parts.append(stretch.excerpt(slice(first, first + length + 1)))
                samples += len(parts[-1].elapsed)
        yield Trajectory(parts)

    def read(self, kernel: Kernel) -> "Readings":
        """Kept, but without a cycle of references, so that a study frees each run as soon as it is done with it."""
        if kernel not in self._readings:
            self._readings[kernel] = Readings(weakref.proxy(self), Follower(kernel))
        return self._readings[kernel]

    def read_together(self, kernels: Sequence[Kernel], joint: Kernel) -> None:
        """From now on, read each of these from their joint kernel, which works out their common terms once."""
        whole, first = self.read(joint), 0
        for kernel in kernels:
            self._readings.setdefault(kernel, _Columns(whole, slice(first, first + kernel.size)))
            first += kernel.size

    def locate(self, place: float) -> tuple[Stretch, float]:
        """The stretch, and the time elapsed in it."""
        index = int(self.firsts.searchsorted(place, side="right")) - 1
        stretch = self.stretches[index]
        sample, fraction = divmod(place - self.firsts[index], 1)
        elapsed = stretch.elapsed[int(sample) : int(sample) + 2]
        return stretch, float(elapsed[0] + fraction * (elapsed[-1] - elapsed[0]))

    def time_at(self, place: float) -> float:
        stretch, elapsed = self.locate(place)
        return stretch.course.start + elapsed

    def place_of(self, time: float, before_step: bool = False) -> float:
        """Where parameters step at this very time, the place after that, unless `before_step`."""
        later = int(np.searchsorted(self.times, time, side="left" if before_step else "right"))
        if later == 0 or later == len(self.times):
            return 0.0 if later == 0 else self.end
        return later - 1 + (time - self.times[later - 1]) / (self.times[later] - self.times[later - 1])

    @cached_property
    def weights(self) -> Array:
        """For the integral over time of anything sampled on it, by Simpson's 3/8 rule in each step."""
        weights = np.zeros(len(self.times))
        for first, stretch in zip(self.firsts, self.stretches, strict=False):
            steps = np.diff(stretch.elapsed[::3])
            for offset, share in enumerate((1 / 8, 3 / 8, 3 / 8, 1 / 8)):
                weights[first + offset : first + offset + 3 * len(steps) : 3] += share * steps
        return weights


class Follower:
    """A kernel's evaluator, kept at the parameters of wherever it is asked."""

    def __init__(self, kernel: Kernel) -> None:
        self.size = kernel.size
        self._evaluator = Evaluator(kernel)
        self._course: Course | None = None
        self._elapsed = 0.0

    def at(self, course: Course, elapsed: float) -> Evaluator:
        if course is not self._course or (course.rates is not None and elapsed != self._elapsed):
            self._evaluator.use(course.setting(elapsed))
            self._course, self._elapsed = course, elapsed
        return self._evaluator

    def __call__(self, course: Course, elapsed: float, states: Array) -> Array:
        return self.at(course, elapsed)(course.start + elapsed, states)

    def tabulate(self, stretch: Stretch, table: Array) -> None:
        """Fill a row for each sample."""
        course = stretch.course
        for first in range(0, len(table), _ROWS_AT_ONCE):
            rows = slice(first, first + _ROWS_AT_ONCE)
            elapsed = stretch.elapsed[rows]
            evaluator = self.at(course, elapsed[0])
            evaluator.tabulate(course.start + elapsed, stretch.states[rows], table[rows], course.setting_rows(elapsed))


class Readings:
    """A kernel's values along a trajectory."""

    def __init__(self, trajectory: Trajectory, follower: Follower) -> None:
        self.trajectory, self._follower = trajectory, follower

    @cached_property
    def table(self) -> Array:
        """One row a sample."""
        table = np.empty((self.trajectory.samples, self._follower.size))
        for first, stretch in zip(self.trajectory.firsts.tolist(), self.trajectory.stretches, strict=False):
            self._follower.tabulate(stretch, table[first : first + len(stretch.elapsed)])
        return table

    def at(self, place: float) -> Array:
        stretch, elapsed = self.trajectory.locate(place)
        return self._follower(stretch.course, elapsed, stretch.states_at(elapsed))


class _Columns(Readings):
    """Some columns of wider readings."""

    def __init__(self, whole: Readings, columns: slice) -> None:
        self.trajectory, self._whole, self._columns = whole.trajectory, whole, columns

    @cached_property
    def table(self) -> Array:
        return self._whole.table[:, self._columns]

    def at(self, place: float) -> Array:
        return self._whole.at(place)[self._columns]
