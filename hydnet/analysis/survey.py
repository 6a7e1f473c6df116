"""A run gone through chapter by chapter, since a long one's signals would fill the memory if they were read at once."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from hydnet.analysis.trajectory import Trajectory
from hydnet.network.kernel import Kernel
from hydnet.network.system import System

Found = TypeVar("Found")
Search = Callable[[System, Trajectory], Found]
"""Reads a chapter, and returns the little that is to be kept of it."""


class Survey:
    def __init__(self, system: System, trajectory: Trajectory) -> None:
        self._system, self.trajectory = system, trajectory
        self._found: dict[Search[Any], list[Any]] = {}

    def of(self, search: Search[Found]) -> list[Found]:
        """What it finds in each chapter."""
        self.make([search])
        return self._found[search]

    def make(self, searches: Sequence[Search[Any]], kernels: Sequence[Kernel] = ()) -> None:
        """In one pass. Their `kernels`, if named, are read as one."""
        found: dict[Search[Any], list[Any]] = {search: [] for search in searches if search not in self._found}
        for chapter in self.trajectory.chapters() if found else ():
            if kernels:
                chapter.read_together(kernels, self._system.joint(kernels))
            for search, finds in found.items():
                finds.append(search(self._system, chapter))
        self._found |= found
