"""Where each signal starts and ends, and how low and high it goes."""

from hydnet.analysis.curve import Curve
from hydnet.analysis.survey import Survey
from hydnet.analysis.trajectory import Readings, Trajectory
from hydnet.network.system import System

Extremes = dict[str, float]


def extremes(readings: Readings, column: int) -> Extremes:
    rising, falling = (Curve.of_column(readings, column, sign) for sign in (1.0, -1.0))
    first, last = rising.samples[[0, -1]].tolist()
    return {"initial": first, "final": last, "min": rising.least()[0], "max": -falling.least()[0]}


def signal_extremes(system: System, trajectory: Trajectory) -> list[Extremes]:
    readings = trajectory.read(system.signals(system.signals_in_time))
    return [extremes(readings, column) for column in range(len(system.signals_in_time))]


def overall_extremes(survey: Survey) -> list[Extremes]:
    """Of each signal, over all chapters."""
    return [
        {
            "initial": chapters[0]["initial"],
            "final": chapters[-1]["final"],
            "min": min(chapter["min"] for chapter in chapters),
            "max": max(chapter["max"] for chapter in chapters),
        }
        for chapters in zip(*survey.of(signal_extremes), strict=True)
    ]
