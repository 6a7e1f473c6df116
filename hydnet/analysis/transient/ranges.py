"""Where the laws leave their range in a run."""

import numpy as np
from numpy.typing import NDArray

from hydnet.analysis.integration.chunks import ChunkScan
from hydnet.analysis.integration.trajectory import Trajectory
from hydnet.analysis.state.limits import limit_kernel, limit_warnings
from hydnet.laws.maths import Array
from hydnet.network.system import System


def breaches(system: System, trajectory: Trajectory) -> tuple[Array, Array]:
    """The rows of the limit kernel at which a limit is first, furthest and last exceeded, and their times."""
    table = trajectory.read(limit_kernel(system)).table
    excess = table[:, 0::2][:, (table[:, 0::2] > 0).any(axis=0)]
    first, last = (excess > 0).argmax(axis=0), len(table) - 1 - (excess[::-1] > 0).argmax(axis=0)
    rows = sorted({*first, *excess.argmax(axis=0), *last})
    return table[rows], trajectory.times[rows]


def range_warnings(system: System, scan: ChunkScan, starts_steady: bool) -> list[str]:
    rows, times = map(np.concatenate, zip(*scan.of(breaches), strict=True))
    limits = system.ledger.limits
    slow = [n for n in np.flatnonzero((rows[:, 0::2] > 0).any(axis=0)).tolist() if limits[n].build_up is not None]
    if slow:
        is_old = (rows[0, 0::2][slow] > 0) & (times[0] == 0) & starts_steady
        rows[:, 2 * np.array(slow)[~(is_old | _has_built_up(system, scan.trajectory, slow))]] = -1.0
    return limit_warnings(system, rows, times)


def _has_built_up(system: System, trajectory: Trajectory, numbers: list[int]) -> NDArray[np.bool_]:
    """For each of these limits, whether the integral of its `build_up` has reached 1. It never falls below 0."""
    kernel = system.kernel(("build-up", *numbers), lambda: (system.ledger.limits[n].build_up for n in numbers))
    level, peak = np.zeros((2, len(numbers)))
    for chunk in trajectory.chunks():
        sums = level + np.cumsum(chunk.weights[:, None] * chunk.read(kernel).table, axis=0)
        levels = sums - np.minimum(np.minimum.accumulate(sums, axis=0), 0.0)
        level, peak = levels[-1], np.maximum(peak, levels.max(axis=0))
    return peak >= 1
