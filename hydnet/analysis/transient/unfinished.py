"""Checks that held only for as long as the run happened to last."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from hydnet.analysis.state.machine_state import MachineState
from hydnet.analysis.state.switches import holds, is_in_the_supply
from hydnet.analysis.transient.checks import Verdict
from hydnet.analysis.transient.solution import Solution
from hydnet.errors import Unproven
from hydnet.laws.maths import Array
from hydnet.parts.base.motion import Motion
from hydnet.scenario.plan import PlannedCheck
from hydnet.units import SHAFT_SPEED, TIME, VELOCITY

_FIX, _MOVING = "lengthen the duration", "the machine still moves"
_WINDOWS = 10
_MUCH, _NOISE = 0.05, 1e-5
"""A margin still falls if another run of this length would take this much from it, or half of what is left."""
_SHORT_OF_ITS_SPEED = 0.05


def unfinished(solution: Solution, verdicts: list[Verdict]) -> Iterator[Unproven]:
    duration, end = solution.plan.duration, solution.trajectory.end
    for check, verdict in zip(solution.plan.checks, verdicts, strict=True):
        subject = f"the check '{verdict.require}' is unproven: the run ends at {TIME.format(duration)}"
        if not verdict.passed:
            continue
        if check.before is not None and check.before > duration * (1 + 1e-9):
            yield Unproven(f"{subject}, short of its `before` at {TIME.format(check.before)}; {_FIX}")
        elif (
            check.before is None
            and solution.applying_spans(check)[-1][1] == end
            and (going_on := _going_on(solution, check))
        ):
            # That a machine merely goes on working is no reason to doubt a margin that sinks as it warms.
            if going_on != _MOVING and _is_falling(solution, check):
                yield Unproven(f"{subject} while {going_on} and its margin is still falling; {_FIX}")
            elif _heads_for_failure(solution, check):
                yield Unproven(f"{subject} while {going_on}, and it heads for a state that fails the check; {_FIX}")
    yield from _unreached_speeds(solution)


def _going_on(solution: Solution, check: PlannedCheck) -> str:
    """What is not over at the end. Where nothing is, the duration is what the check asks for."""
    if check.while_:
        return f"'{check.while_.text}' still holds"
    trajectory, borne = solution.trajectory, {film.body for film in solution.system.ledger.films}
    if trajectory.segments[-1].ramp.rates is not None and not solution.plan.profiles:
        return "a ramp is under way"
    is_moving = any(
        end == trajectory.end for each in solution.movements if each.body in borne for _, end in each.spans()
    )
    return _MOVING * is_moving


def _is_falling(solution: Solution, check: PlannedCheck) -> bool:
    """To a new low since the scenario's last event, which a swing or a switch's cycle does not reach."""
    trajectory, duration = solution.trajectory, solution.plan.duration
    events = (each.time for each in solution.scheduled if each.kind in ("scheduled", "triggered"))
    since = max([solution.applying_times(check)[-1][0], *events])
    if (window := (duration - since) / _WINDOWS) <= 0:
        return False
    trace = solution.trace(check.require.signals, check.require.margin)

    def least(first: int, last: int) -> float:
        return trace.least([(trajectory.place_of(since + first * window), trajectory.place_of(since + last * window))])[
            0
        ]

    earlier, before, last = (least(number - 1, number) for number in range(_WINDOWS - 2, _WINDOWS + 1))
    if not last < before or last > least(0, _WINDOWS - 1):
        return False
    slowing = min((before - last) / (earlier - before), 1.0) if earlier > before else 1.0
    ahead = min(duration / window, slowing / (1 - slowing) if slowing < 1 else np.inf)
    return (before - last) * ahead > max(min(_MUCH, last / 2), _NOISE)


def _heads_for_failure(solution: Solution, check: PlannedCheck) -> bool:
    """If it went on at this speed. Regulators hold a gap until their accumulator is all but empty."""
    end = solution.state_at(solution.trajectory.end)

    def applies(there: MachineState) -> bool:
        return check.while_ is None or holds(check.while_, there)

    def is_decided(states: Array) -> bool:
        there = replace(end, states=states)
        return not (applies(there) and holds(check.require, there))

    there = solution.equilibrium_at(solution.trajectory.end, until=is_decided)
    if there is None or holds(check.require, there) or not applies(there):
        return False
    # A switch would have charged the accumulator again on the way.
    for switch in solution.plan.switches:
        is_on = end[f"{switch.name}.on"] > 0.5
        change, on = switch.changes[is_on], switch.changes[0].condition
        is_due = holds(change.condition, there) if change.condition else on is not None and not holds(on, there)
        if is_due and change.targets and is_in_the_supply(change, end.model):
            return False
    return True


def _unreached_speeds(solution: Solution) -> Iterator[Unproven]:
    """A machine that is still speeding up has not been tried at its speed."""
    end = solution.state_at(solution.trajectory.end)
    for name, body in solution.system.ledger.bodies.items():
        if not body.actuators:
            continue
        kernel = solution.system.kernel(("actuators", name), lambda body=body: _aims(body))  # type: ignore[misc]
        speed, acceleration, *aims = end.evaluate(kernel).tolist()
        for most, aim in zip(aims[::2], aims[1::2], strict=True):
            if most > 0 and aim * acceleration > 0 and speed / aim < 1 - _SHORT_OF_ITS_SPEED:
                kind = SHAFT_SPEED if body.rotary else VELOCITY
                reached = f"{name} runs at {kind.format(speed, 3)}, short of the speed of {kind.format(aim, 3)}"
                yield Unproven(f"the run ends while {reached} aimed at; {_FIX}, or strengthen its drive")


def _aims(body: Motion) -> list[float]:
    return [body.speed, body.acceleration, *(x for each in body.actuators for x in (each.authority, each.target))]
