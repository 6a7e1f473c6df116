"""The verdict on each check of a scenario."""

from dataclasses import dataclass
from math import isnan

from hydnet.analysis.curve import Curve
from hydnet.analysis.plan import PlannedCheck
from hydnet.analysis.trajectory import Trajectory
from hydnet.network.system import System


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
        return Verdict(require.text, None, require.comparisons[0].signal, require.comparisons[0].limit)

    readings = trajectory.read(system.signals(require.signals))
    curve = Curve(readings, require.margin)
    margin, place = min((curve.least(*span) for span in spans), key=lambda low: (not isnan(low[0]), low))
    values = readings.at(place).tolist()
    worst, comparison = min(zip(values, require.comparisons, strict=True), key=lambda pair: pair[1].margin(pair[0]))

    failed_at = None
    if not margin > 0:
        failing = Curve(readings, lambda values: -require.margin(values)).positive_spans()
        starts = [max(start, low) for start, end in spans for low, high in failing if low <= end and start <= high]
        failed_at = trajectory.time_at(min([*starts, place]))
    time = trajectory.time_at(place)
    return Verdict(require.text, margin > 0, comparison.signal, comparison.limit, worst, time, margin, failed_at)


def applying_spans(planned: PlannedCheck, system: System, trajectory: Trajectory) -> list[tuple[float, float]]:
    """The places between which a check applies."""
    check = planned.check
    if check.after > trajectory.times[-1]:
        return []
    first = trajectory.place_of(check.after) if check.after else 0.0
    last = trajectory.end if check.before is None else trajectory.place_of(check.before, before_step=True)
    spans = [(0.0, trajectory.end)]
    if planned.while_ is not None:
        readings = trajectory.read(system.signals(planned.while_.signals))
        spans = Curve(readings, planned.while_.margin).positive_spans()
    return [(max(start, first), min(end, last)) for start, end in spans if start <= last and first <= end]
