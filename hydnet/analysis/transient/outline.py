"""A run's signals with few enough samples to plot, and with every peak among them."""

from collections.abc import Sequence

import numpy as np

from hydnet.analysis.transient.solution import Solution
from hydnet.laws.maths import Array

_MOST_SAMPLES = 3000


def outline(solution: Solution, signals: Sequence[str]) -> tuple[Array, Array]:
    """The times, and a column to each signal. In a long run, each few samples give way to their least and greatest."""
    trajectory, kernel = solution.trajectory, solution.system.signals(signals)
    if trajectory.samples <= _MOST_SAMPLES:
        return trajectory.times, trajectory.read(kernel).table
    step, times, tables = -(-2 * trajectory.samples // _MOST_SAMPLES), [], []
    for chunk in trajectory.chunks():
        table, firsts = chunk.read(kernel).table, np.arange(0, chunk.samples, step)
        lasts = np.minimum(firsts + step, chunk.samples) - 1
        low, high = np.minimum.reduceat(table, firsts), np.maximum.reduceat(table, firsts)
        rises = table[lasts] >= table[firsts]
        times.append(chunk.times[np.column_stack([firsts, lasts]).ravel()])
        tables.append(np.hstack([np.where(rises, low, high), np.where(rises, high, low)]).reshape(-1, len(signals)))
    return np.concatenate(times), np.concatenate(tables)
