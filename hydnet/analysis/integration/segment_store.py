"""The segments of a run. Those of a long one lie in a temporary file, so that its length costs no memory."""

import tempfile
import threading
import weakref
from collections.abc import Sequence
from typing import IO, Any

import numpy as np

from hydnet.analysis.integration.trajectory import Segment
from hydnet.errors import SolveError
from hydnet.scenario.schedule import ParameterRamp

_BYTES_IN_MEMORY = 16_000_000


class SegmentStore(Sequence[Segment]):
    def __init__(self) -> None:
        self._kept: list[Segment | tuple[ParameterRamp, int, tuple[int, ...]]] = []
        """Each itself, or its ramp with the place and the shape of its table in the file."""
        self._bytes, self._file, self._lock = 0, list[IO[bytes]](), threading.Lock()
        self._latest: tuple[object, Segment] | None = None

    def append(self, segment: Segment) -> None:
        """Raises SolveError if the disk is full."""
        self._bytes += segment.elapsed.nbytes + segment.states.nbytes
        if self._bytes < _BYTES_IN_MEMORY:
            self._kept.append(segment)
            return
        table = np.column_stack([segment.elapsed, segment.states])
        try:
            if not self._file:
                self._file.append(tempfile.TemporaryFile(prefix="hydnet-"))  # noqa: SIM115
                weakref.finalize(self, self._file[0].close)
            place = self._file[0].seek(0, 2)
            self._file[0].write(np.ascontiguousarray(table).data)
            self._file[0].flush()
        except OSError as error:
            fix = "free some room for temporary files, or shorten the run"
            time = segment.ramp.start + float(segment.elapsed[0])
            raise SolveError(
                f"the solution of this long run cannot be kept: {error.strerror}; {fix}", "", time
            ) from None
        self._kept.append((segment.ramp, place, table.shape))

    def __len__(self) -> int:
        return len(self._kept)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(kept := self._kept[index], Segment):
            return kept
        with self._lock:
            if self._latest is None or self._latest[0] is not kept:
                ramp, place, shape = kept
                table, file = np.empty(shape), self._file[0]
                file.seek(place)
                file.readinto(table.data)  # type: ignore[attr-defined]
                self._latest = kept, Segment(ramp, table[:, 0].copy(), table[:, 1:].copy())
            return self._latest[1]
