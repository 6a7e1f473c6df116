"""A swing that sustains itself, whatever the poles say.

Where a run swings, it is continued from there with its parameters, its switches and all that goes round held still. A
forced swing and a switch's cycle then die away, and hunting does not.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import groupby
from math import log, tau

import numpy as np
from numpy.typing import NDArray

from hydnet.analysis.integration.stepper import Stepper
from hydnet.analysis.integration.trajectory import Segment
from hydnet.analysis.stability.stability import Stability
from hydnet.analysis.transient.solution import Solution
from hydnet.errors import SolveError
from hydnet.parts.base.state import Role
from hydnet.scenario.schedule import ParameterRamp
from hydnet.units import FREQUENCY, TIME, difference_of

_TOLERANCES = 1000.0
"""A smaller swing may be the solver's own."""
_TO_AND_FRO = 3.5
"""A state swings if its path is this many times its range, which is nearly two cycles."""
_FEWEST_SAMPLES, _MOST_SAMPLES, _WINDOWS = 48, 30_000, (2, 8, 32)
"""A swing is sought in the last half of a stretch's last samples, and then in ever less of them."""
_MOST_FOLLOWED, _ROUNDS, _PERIODS, _MOST_STEPS = 4, 6, 6, 20_000
_SUSTAINED = 0.97
"""The share of its size that a swing keeps from one round to the next."""


@dataclass(frozen=True)
class Swing:
    """Of one state, from the time `start` up to a place. `size` is its range, as the solver scales it."""

    state: int
    size: float
    period: float
    start: float
    place: float


def sustained_swing(solution: Solution) -> tuple[Swing, str] | None:
    """The first, with the words for it."""
    swings = list(_swings(solution))
    if not swings or solution.system.depends_on_time:
        return None
    picks = np.unique(np.linspace(0, len(swings) - 1, _MOST_FOLLOWED).round().astype(int))
    for seen in (swings[pick] for pick in picks):
        if (swing := _followed(solution, seen)) is None:
            continue
        point = solution.state_at(swing.place)
        stability = Stability(solution.equilibrium_at(swing.place) or point)
        if not _only_rings(stability, swing.period):
            return swing, " ".join([_words(solution, swing, point.time), *stability.reasons])
    return None


def _swings(solution: Solution) -> Iterator[Swing]:
    """At the end of each stretch between two restarts of the solver."""
    trajectory, system = solution.trajectory, solution.system
    watched = ~system.having(Role.TRAVEL, Role.INVENTORY, Role.HEAT, Role.LEVEL, Role.FRICTION)
    for _, stretch in groupby(enumerate(trajectory.segments), key=lambda each: each[1].ramp.start):
        number, tail = 0, list[Segment]()
        for place, segment in stretch:
            if len(segment.elapsed) > 1:
                number, tail = place, [*tail, segment]
            while sum(len(each.elapsed) for each in tail[1:]) > _MOST_SAMPLES:
                del tail[0]
        if sum(len(each.elapsed) for each in tail) < _FEWEST_SAMPLES:
            continue
        whole, end = Segment.joined(tail), float(trajectory.firsts[number + 1] - 1)
        for share in _WINDOWS:
            window = whole.excerpt(slice(-max(len(whole.elapsed) // share, _FEWEST_SAMPLES // 2), None))
            if swing := _swing_in(window, watched, solution.plan.solver.tolerance, end):
                yield swing
                break


def _swing_in(window: Segment, watched: NDArray[np.bool_], tolerance: float, place: float) -> Swing | None:
    """Of the state that swings furthest, among those whose swing is not plainly over."""
    states, middle = window.states, len(window.elapsed) // 2
    early, late = np.ptp(states[: middle + 1], axis=0), np.ptp(states[middle:], axis=0)
    paths, shares = np.abs(np.diff(states, axis=0)).sum(axis=0), late / (1 + np.abs(states[-1]))
    swings = (shares > _TOLERANCES * tolerance) & (late > early / 2) & (paths > _TO_AND_FRO * np.ptp(states, axis=0))
    if not (swings := swings & watched).any():
        return None
    state = int(np.argmax(shares * swings))
    period = np.ptp(window.elapsed) * (early[state] + late[state]) / paths[state]
    return Swing(state, float(late[state]), float(period), window.ramp.start + float(window.elapsed[0]), place)


def _followed(solution: Solution, seen: Swing) -> Swing | None:
    """As it goes on by itself; None if it dies away."""
    point, solver = solution.state_at(seen.place), solution.plan.solver
    stepper = Stepper(solution.system, replace(solver, max_steps=_MOST_STEPS, steps_per_sample=0), seen.period / 4)
    ramp = ParameterRamp(point.time, point.setting.parameters, None, forced=False)
    states, swing, kept = point.states, seen, 0.0
    watched = np.arange(len(states)) == seen.state
    for number in range(_ROUNDS):
        try:
            went = Segment.joined(list(stepper.batches(ramp, states, _PERIODS * seen.period)))
        except SolveError:
            # The run has swung for its whole window, and nothing shows that it would stop.
            return swing if number else None
        if (now := _swing_in(went, watched, solver.tolerance, seen.place)) is None:
            return None
        before, kept = kept, now.size / swing.size
        states, swing = went.states[-1], replace(now, start=seen.start)
        if number and kept >= _SUSTAINED:
            return swing
        # Towards a limit cycle, it would shrink ever more slowly.
        if number > 1 and kept < before + (1 - before) / 10:
            return None
    return None


def _only_rings(stability: Stability, period: float) -> bool:
    """Whether a mode of about that period has so little damping that it need not be driven."""
    poles = stability.poles[np.abs(np.log(np.abs(stability.poles.imag) * period / tau + 1e-9)) < log(3)]
    return stability.stable and bool((-poles.real * _PERIODS * period < log(2)).any())


def _words(solution: Solution, swing: Swing, until: float) -> str:
    state = solution.system.states[swing.state]
    name = state.name.replace(".charge", ".pressure")
    size, frequency = (
        difference_of(state.kind).format(swing.size * state.scale, 3),
        FREQUENCY.format(1 / swing.period, 2),
    )
    when = f"from {TIME.format(swing.start, 3)} at the latest until {TIME.format(until, 3)}"
    return f"the machine hunts, {when}: {name} swings by {size} at about {frequency}, with nothing to force it."
