"""The verdict on each check of a scenario."""

from dataclasses import dataclass
from math import isnan

from hydnet.analysis.integration.trace import Trace
from hydnet.analysis.integration.trajectory import Trajectory
from hydnet.network.system import System
from hydnet.scenario.plan import PlannedCheck


@dataclass(frozen=True)
class Verdict:
    """`passed` is None, as are the figures, for a check that never applied.

    `worst` is the SI value of `signal` where it came nearest its `limit`, or went furthest beyond, at `time`.
    `margin` is the distance from the limit then, as a share of it; it is negative for a check that fails.
    `failed_at` is the time at which it first did.
    """

    require: str
    passed: bool | None
    signal: str
    limit: float
    worst: float | None = None
    time: float | None = None
    margin: float | None = None
    failed_at: float | None = None


def judge(planned: PlannedCheck, system: System, trajectory: Trajectory) -> Verdict:
    require = planned.require
    spans = applying_spans(planned, system, trajectory)
    if not spans:
        return Verdict(require.text, None, require.inequalities[0].signal, require.inequalities[0].limit)

    readings = trajectory.read(system.signals(require.signals))
    trace = Trace(readings, require.margin)
    margin, place = min((trace.least(*span) for span in spans), key=lambda low: (not isnan(low[0]), low))
    values = readings.at(place).tolist()
    worst, inequality = min(zip(values, require.inequalities, strict=True), key=lambda pair: pair[1].margin(pair[0]))

    failed_at = None
    if not margin > 0:
        failing = Trace(readings, lambda values: -require.margin(values)).positive_spans()
        starts = [max(start, low) for start, end in spans for low, high in failing if low <= end and start <= high]
        failed_at = trajectory.time_at(min([*starts, place]))
    time = trajectory.time_at(place)
    return Verdict(require.text, margin > 0, inequality.signal, inequality.limit, worst, time, margin, failed_at)


def applying_spans(planned: PlannedCheck, system: System, trajectory: Trajectory) -> list[tuple[float, float]]:
    """The places between which a check applies."""
    if planned.after > trajectory.times[-1]:
        return []
    first = trajectory.place_of(planned.after) if planned.after else 0.0
    last = trajectory.end if planned.before is None else trajectory.place_of(planned.before, before_step=True)
    spans = [(0.0, trajectory.end)]
    if planned.while_ is not None:
        readings = trajectory.read(system.signals(planned.while_.signals))
        spans = Trace(readings, planned.while_.margin).positive_spans()
    return [(max(start, first), min(end, last)) for start, end in spans if start <= last and first <= end]
