"""A run gone through chunk by chunk, since a long one's signals would fill the memory if they were read at once."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from hydnet.analysis.integration.trajectory import Trajectory
from hydnet.kernels.kernel import Kernel
from hydnet.network.system import System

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
