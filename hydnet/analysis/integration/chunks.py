"""A run gone through chunk by chunk, since a long one's signals would fill the memory if they were read at once."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from math import isnan
from typing import Any, TypeVar

from hydnet.analysis.integration.trace import Trace
from hydnet.analysis.integration.trajectory import Trajectory
from hydnet.kernels.kernel import Kernel
from hydnet.laws.maths import Array
from hydnet.network.system import System

Span = tuple[float, float]
Found = TypeVar("Found")
Reducer = Callable[[System, Trajectory], Found]
"""Reads a chunk, and returns the little that is to be kept of it."""


class ChunkScan:
    def __init__(self, system: System, trajectory: Trajectory) -> None:
        self._system, self.trajectory = system, trajectory
        self._found: dict[Reducer[Any], list[Any]] = {}

    def of(self, reducer: Reducer[Found]) -> list[Found]:
        """What it finds in each chunk."""
        self.make([reducer])
        return self._found[reducer]

    def make(self, reducers: Sequence[Reducer[Any]], kernels: Sequence[Kernel] = ()) -> None:
        """In one pass. Their `kernels`, if named, are read as one."""
        found: dict[Reducer[Any], list[Any]] = {reducer: [] for reducer in reducers if reducer not in self._found}
        for chunk in self.trajectory.chunks() if found else ():
            if kernels:
                chunk.read_together(kernels, self._system.joint(kernels))
            for reducer, finds in found.items():
                finds.append(reducer(self._system, chunk))
        self._found |= found


@dataclass(frozen=True)
class LongTrace:
    """A `Trace` that is read chunk by chunk. `pick` works one number out from the last axis of the kernel's values."""

    trajectory: Trajectory
    kernel: Kernel
    pick: Callable[[Array], Array]

    def least(self, spans: Sequence[Span] | None = None) -> tuple[float, float]:
        """The least value within some spans, and the first place at which it is reached. NaN counts as least."""
        found = []
        for chunk in self.trajectory.chunks():
            moved = ((start - chunk.offset, end - chunk.offset) for start, end in spans or [(0.0, self.trajectory.end)])
            if own := [
                (max(start, 0.0), min(end, chunk.end)) for start, end in moved if start <= chunk.end and end >= 0
            ]:
                trace = Trace(chunk.read(self.kernel), self.pick)
                found += [(value, chunk.offset + place) for value, place in (trace.least(*span) for span in own)]
        return min(found, key=lambda low: (not isnan(low[0]), low))

    def positive_spans(self) -> Iterator[Span]:
        """The first and last place of each span in which it is above zero."""
        latest: list[Span] = []
        for chunk in self.trajectory.chunks():
            for start, end in Trace(chunk.read(self.kernel), self.pick).positive_spans():
                goes_on = latest and not start and latest[0][1] == chunk.offset
                yield from () if goes_on else latest
                latest = [(latest[0][0] if goes_on else chunk.offset + start, chunk.offset + end)]
        yield from latest
