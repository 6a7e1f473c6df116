"""Where each signal starts and ends, and how low and high it goes."""

from hydnet.analysis.integration.chunks import ChunkScan
from hydnet.analysis.integration.trace import Trace
from hydnet.analysis.integration.trajectory import Readings, Trajectory
from hydnet.network.system import System

Extremes = dict[str, float]


def extremes(readings: Readings, column: int) -> Extremes:
    rising, falling = (Trace.of_column(readings, column, sign) for sign in (1.0, -1.0))
    first, last = rising.samples[[0, -1]].tolist()
    return {"initial": first, "final": last, "min": rising.least()[0], "max": -falling.least()[0]}


def signal_extremes(system: System, trajectory: Trajectory) -> list[Extremes]:
    readings = trajectory.read(system.signals(system.signals_in_time))
    return [extremes(readings, column) for column in range(len(system.signals_in_time))]


def overall_extremes(scan: ChunkScan) -> list[Extremes]:
    """Of each signal, over all chunks."""
    return [
        {
            "initial": chunks[0]["initial"],
            "final": chunks[-1]["final"],
            "min": min(chunk["min"] for chunk in chunks),
            "max": max(chunk["max"] for chunk in chunks),
        }
        for chunks in zip(*scan.of(signal_extremes), strict=True)
    ]
