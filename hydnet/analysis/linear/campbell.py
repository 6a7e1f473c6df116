"""A rotor's modes over its speed: where it resonates with its own turning, and where it goes unstable."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass
from functools import cache
from itertools import pairwise
from math import tau
from typing import Any

import numpy as np
from scipy.optimize import linear_sum_assignment

from hydnet.analysis.linear.speed_sweep import SpeedSweep
from hydnet.analysis.stability.causes import Cause
from hydnet.analysis.stability.modes import Mode, Whirl
from hydnet.analysis.stability.stability import Stability, instability_warnings
from hydnet.analysis.state.machine_state import MachineState
from hydnet.analysis.steady.warnings import steady_warnings
from hydnet.errors import SolveError
from hydnet.units import SHAFT_SPEED

RESONANT_BELOW = 0.7
"""The damping ratio above which a mode makes no peak."""

_STEPS = 48
_SLOWEST_TOP, _FASTEST_TOP = 1000 * tau / 60, 200_000 * tau / 60
_ROOM_ABOVE = 1.25
_ONSET_TOLERANCE = 1e-4
_MOST_UNLIKE = 0.6


@dataclass(frozen=True)
class Onset:
    """The lowest speed found at which the machine is unstable, and the frequency of what grows there."""

    speed: float
    frequency: float
    causes: list[Cause]

    def summary(self) -> dict[str, Any]:
        return {"speed": self.speed, "frequency": self.frequency, "causes": [cause.name for cause in self.causes]}


@dataclass(frozen=True)
class CriticalSpeed:
    """A speed at which a mode's frequency equals the speed."""

    speed: float
    damping_ratio: float
    motion: str
    whirl: Whirl | None


@dataclass(frozen=True)
class Campbell:
    point: MachineState
    body: str
    working_speed: float
    speeds: dict[float, Stability]
    onset: Onset | None
    critical_speeds: list[CriticalSpeed]
    warnings: list[str]

    @property
    def is_stable_at_work(self) -> bool:
        return self.onset is None or self.onset.speed > self.working_speed

    @property
    def branches(self) -> list[list[tuple[float, Mode]]]:
        """Each mode followed from speed to speed, by the likeness of its pole and its shape."""
        branches: list[list[tuple[float, Mode]]] = []
        growing: list[list[tuple[float, Mode]]] = []
        for speed, stability in self.speeds.items():
            unlike = np.array([[_unlikeness(branch[-1][1], mode) for branch in growing] for mode in stability.modes])
            pairs = zip(*linear_sum_assignment(unlike.reshape(len(stability.modes), len(growing))), strict=True)
            known = {new: growing[old] for new, old in pairs if unlike[new, old] < _MOST_UNLIKE}
            growing = [known.get(place, []) for place in range(len(stability.modes))]
            branches += [branch for branch in growing if not branch]
            for branch, mode in zip(growing, stability.modes, strict=True):
                branch.append((speed, mode))
        return branches

    def summary(self) -> dict[str, Any]:
        """What `hydnet campbell --json` prints."""
        return {
            "onset": self.onset and self.onset.summary(),
            "critical_speeds": [asdict(each) for each in self.critical_speeds],
            "speeds": [{"speed": speed, **stability.summary()} for speed, stability in self.speeds.items()],
            "warnings": self.warnings,
        }


def campbell(point: MachineState, body: str | None = None, up_to: float | None = None) -> Campbell:
    """From standstill up to a speed; by default to a little past the onset of instability, if there is one."""
    sweep = SpeedSweep(point, body)
    point_at = cache(sweep.at)

    @cache
    def stability_at(speed: float) -> Stability | None:
        return None if (found := point_at(speed)) is None else Stability(found)

    def is_stable(speed: float) -> bool:
        return (stability := stability_at(speed)) is not None and stability.stable

    def edge(stable: float, unstable: float, tolerance: float) -> float:
        for _ in range(60):
            if unstable - stable <= tolerance * unstable:
                break
            middle = (stable + unstable) / 2
            stable, unstable = (middle, unstable) if is_stable(middle) else (stable, middle)
        return unstable

    if up_to is None:
        up_to = max(sweep.working_speed, _SLOWEST_TOP)
        if is_stable(up_to):
            while up_to < _FASTEST_TOP and is_stable(up_to):
                below, up_to = up_to, min(2 * up_to, _FASTEST_TOP)
            up_to = up_to if is_stable(up_to) else edge(below, up_to, 0.05)
        up_to = float(f"{_ROOM_ABOVE * up_to * 60 / tau:.2g}") * tau / 60

    grid = np.linspace(0.0, up_to, _STEPS + 1).tolist()
    speeds = {speed: stability for speed in grid if (stability := stability_at(speed)) is not None}
    if not speeds:
        raise SolveError(sweep.warnings(up_to)[0], sweep.body)

    onset, highest = None, max(speeds)
    if (first := next((speed for speed in speeds if not speeds[speed].stable), None)) is not None:
        earlier = [speed for speed in speeds if speed < first]
        highest = edge(earlier[-1], first, _ONSET_TOLERANCE) if earlier else first
        highest = highest if stability_at(highest) else first
        there = stability_at(highest)
        assert there is not None and there.worst is not None
        onset = Onset(highest, there.worst.damped_frequency, there.causes)

    last = point_at(highest)
    assert last is not None
    out_of_range = [f"at {SHAFT_SPEED.format(highest)}: {warning}" for warning in last.range_warnings]
    critical = sorted(_critical_speeds(speeds), key=lambda each: each.speed)
    warnings = instability_warnings(point) + steady_warnings(point) + sweep.warnings(up_to) + out_of_range
    return Campbell(point, sweep.body, sweep.working_speed, speeds, onset, critical, warnings)


def _critical_speeds(speeds: dict[float, Stability]) -> Iterator[CriticalSpeed]:
    for (slow, before), (fast, after) in pairwise(speeds.items()):
        for mode in after.modes:
            if mode.damping_ratio < RESONANT_BELOW and (earlier := _same_mode(mode, before.modes)):
                ahead, behind = earlier.pole.imag - slow, fast - mode.pole.imag
                if ahead > 0 <= behind:
                    share = ahead / (ahead + behind)
                    ratio = earlier.damping_ratio + share * (mode.damping_ratio - earlier.damping_ratio)
                    yield CriticalSpeed(slow + share * (fast - slow), ratio, mode.motion, mode.whirl)


def _same_mode(mode: Mode, others: list[Mode]) -> Mode | None:
    alike = [other for other in others if {other.whirl, mode.whirl} != {"forward", "backward"}]
    return min(alike, key=lambda other: abs(other.pole - mode.pole), default=None)


def _unlikeness(one: Mode, other: Mode) -> float:
    """The distance of their poles as a share of their size, and half of what their modal assurance criterion lacks."""
    assurance = abs(np.vdot(one.shape, other.shape) / np.linalg.norm(one.shape) / np.linalg.norm(other.shape)) ** 2
    return abs(one.pole - other.pole) / max(abs(one.pole), abs(other.pole)) + (1 - assurance) / 2
