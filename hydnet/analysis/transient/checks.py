"""The verdict on each check of a scenario."""

from dataclasses import dataclass

from hydnet.analysis.transient.solution import Solution
from hydnet.scenario.plan import PlannedCheck


@dataclass(frozen=True)
class Verdict:
    """`passed` is None, as are the figures, for a check that never applied.

    `worst` is the SI value of `signal` where it came nearest its `limit`, or went furthest beyond, at `time`.
    `margin` is the distance from the limit then, as a share of it; it is negative for a check that fails.
    `failed_at` is the time at which it first did. `pocket` is the one that governs a signal such as `min_gap`.
    """

    require: str
    passed: bool | None
    signal: str
    limit: float
    worst: float | None = None
    time: float | None = None
    margin: float | None = None
    failed_at: float | None = None
    pocket: str = ""
    recovered_at: float | None = None
    """The time from which it held again for as long as it applied."""


def judge(planned: PlannedCheck, solution: Solution) -> Verdict:
    require, trajectory = planned.require, solution.trajectory
    spans = solution.applying_spans(planned)
    if not spans:
        return Verdict(require.text, None, require.inequalities[0].signal, require.inequalities[0].limit)

    margin, place = solution.trace(require.signals, require.margin).least(spans)
    deciding = require.deciding(values := solution.read(require.signals).at(place))
    worst, inequality = float(values[deciding]), require.inequalities[deciding]

    failed_at = recovered_at = None
    if not margin > 0:
        failing = solution.trace(require.signals, lambda values: -require.margin(values)).positive_spans()
        both = [(max(start, a), min(end, b)) for a, b in failing for start, end in spans if a <= end and start <= b]
        failed_at = trajectory.time_at(min([place, *(start for start, _ in both[:1])]))
        if both and (last := max(end for _, end in both)) < spans[-1][1]:
            recovered_at = trajectory.time_at(last)
    time = trajectory.time_at(place)
    pocket = solution.state_at(place).governing_pocket(inequality.signal)
    figures = worst, time, margin, failed_at, pocket, recovered_at
    return Verdict(require.text, margin > 0, inequality.signal, inequality.limit, *figures)
