"""Where the laws leave their range in a run."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from hydnet.analysis.integration.chunks import ChunkScan
from hydnet.analysis.integration.trajectory import Trajectory
from hydnet.analysis.state.limits import limit_kernel, limit_warnings
from hydnet.laws.maths import Array
from hydnet.network.system import System


def breaches(system: System, trajectory: Trajectory, since: Array | float = 0.0) -> tuple[Array, Array]:
    """The rows of the limit kernel at which a limit is first, furthest and last exceeded, and their times.

    Each limit counts from its time in `since`.
    """
    table = trajectory.read(limit_kernel(system)).table
    if np.any(since):
        table = table.copy()
        table[:, 0::2][trajectory.times[:, None] < since] = -1.0
    excess = table[:, 0::2][:, (table[:, 0::2] > 0).any(axis=0)]
    first, last = (excess > 0).argmax(axis=0), len(table) - 1 - (excess[::-1] > 0).argmax(axis=0)
    rows = sorted({*first, *excess.argmax(axis=0), *last})
    return table[rows], trajectory.times[rows]


def range_warnings(
    system: System, scan: ChunkScan, starts_steady: bool, first_motion: Callable[[], float]
) -> list[str]:
    """`first_motion` gives the time at which a body first moves on its bearings."""
    rows, times = map(np.concatenate, zip(*scan.of(breaches), strict=True))
    limits, exceeded = system.ledger.limits, np.flatnonzero((rows[:, 0::2] > 0).any(axis=0)).tolist()
    if not starts_steady and (fed := [n for n in exceeded if limits[n].supply is not None]):
        since = np.zeros(len(limits))
        since[fed] = np.minimum(_start_up_times(system, scan.trajectory, fed), first_motion())
        found = (breaches(system, chunk, since) for chunk in scan.trajectory.chunks())
        rows, times = map(np.concatenate, zip(*found, strict=True))
    if slow := [n for n in exceeded if limits[n].build_up is not None]:
        is_old = (rows[0, 0::2][slow] > 0) & (times[0] == 0) & starts_steady
        rows[:, 2 * np.array(slow)[~(is_old | _has_built_up(system, scan.trajectory, slow))]] = -1.0
    return limit_warnings(system, rows, times)


def _start_up_times(system: System, trajectory: Trajectory, numbers: list[int]) -> Array:
    """When each of these limits is first kept with its supply up and all films afloat; 0 if it never is."""
    limits, films = [system.ledger.limits[n] for n in numbers], system.ledger.films
    kernel = system.kernel(
        ("start-up", *numbers),
        lambda: (
            *(each.supply for each in limits),
            *(each.excess for each in limits),
            *(film.thinnest - film.contact_gap for film in films),
        ),
    )
    count = len(numbers)
    highest = np.max([chunk.read(kernel).table[:, :count].max(axis=0) for chunk in trajectory.chunks()], axis=0)
    found = np.full(count, np.inf)
    for chunk in trajectory.chunks():
        supply, excess, clearances = np.split(chunk.read(kernel).table, [count, 2 * count], axis=1)
        is_up = (supply > highest / 2) & (excess <= 0) & (clearances > 0).all(axis=1, keepdims=True)
        found = np.minimum(found, np.where(is_up, chunk.times[:, None], np.inf).min(axis=0))
    return np.where(np.isfinite(found), found, 0.0)


def _has_built_up(system: System, trajectory: Trajectory, numbers: list[int]) -> NDArray[np.bool_]:
    """For each of these limits, whether the integral of its `build_up` has reached 1. It never falls below 0."""
    kernel = system.kernel(("build-up", *numbers), lambda: (system.ledger.limits[n].build_up for n in numbers))
    level, peak = np.zeros((2, len(numbers)))
    for chunk in trajectory.chunks():
        sums = level + np.cumsum(chunk.weights[:, None] * chunk.read(kernel).table, axis=0)
        levels = sums - np.minimum(np.minimum.accumulate(sums, axis=0), 0.0)
        level, peak = levels[-1], np.maximum(peak, levels.max(axis=0))
    return peak >= 1
