"""A mode of vibration, and what moves in it."""

from collections import defaultdict
from dataclasses import dataclass, field
from functools import partial
from math import tau
from typing import Literal

import numpy as np

from hydnet.kernels.kernel import Evaluator, Setting
from hydnet.laws.maths import Array, Complex, Scalar
from hydnet.network.system import System
from hydnet.parts.base.geometry import ORIGIN, cross, zero_angle
from hydnet.parts.base.motion import Coordinate, Motion
from hydnet.parts.base.state import Role

Whirl = Literal["forward", "backward"]

_PLAIN_NAMES = {"charge": "pressure", "warming": "temperature"}
_WORTH_NAMING = 0.08
_MOST_NAMED = 3
_LEVER = 0.1
"""Metres at which a tilt is weighed against a shift."""
_ROUND_ORBIT = 0.1
"""An orbit that is flatter than this, on a scale from 0 for a line to 1 for a circle, has no sense worth naming."""


@dataclass(frozen=True)
class Mode:
    """A pole in 1/s, with what moves in it. `whirl` is the sense of a rotor's orbit, set against that of its speed."""

    pole: complex
    motion: str
    whirl: Whirl | None
    shape: Complex = field(compare=False, repr=False)
    """In the scaled states."""
    mechanical_share: float = field(compare=False, repr=False)
    """The part that the bodies' small motions take in it."""

    @property
    def frequency(self) -> float:
        """Undamped, in Hz."""
        return abs(self.pole) / tau

    @property
    def damped_frequency(self) -> float:
        return abs(self.pole.imag) / tau

    @property
    def damping_ratio(self) -> float:
        return -self.pole.real / abs(self.pole)


class ModeReader:
    """Puts the modes of one machine in one state into words."""

    def __init__(self, system: System, setting: Setting, states: Array) -> None:
        self._labels, self._is_motion = _labels(system), system.having(Role.POSITION, Role.VELOCITY)
        self._rotors: dict[str, tuple[float, Array]] = {}
        for name, body in system.ledger.bodies.items():
            if body.rotary and body.coordinates:
                orbit = Evaluator(system.kernel(("orbit", name), partial(_orbit, body)), setting)
                self._rotors[name] = orbit(0.0, states)[0], orbit.dense_jacobian(0.0, states)[1:]

    def read(self, pole: complex, shape: Complex, participation: Array) -> Mode:
        shares: dict[tuple[str, str], float] = defaultdict(float)
        for label, share in zip(self._labels, participation, strict=True):
            shares[label] += share
        ranked = sorted(shares, key=lambda label: -round(shares[label], 6))
        named: dict[str, list[str]] = defaultdict(list)
        for owner, what in [label for label in ranked if shares[label] >= _WORTH_NAMING] or ranked[:1]:
            named[owner].append(what)
        motion = "; ".join(f"{owner} {', '.join(whats)}" for owner, whats in list(named.items())[:_MOST_NAMED])
        rotor = self.rotor_in(participation)
        whirl = self._whirl(rotor[0], shape) if rotor and pole.imag else None
        return Mode(complex(pole), motion, whirl, shape, float(participation[self._is_motion].sum()))

    def rotor_in(self, participation: Array) -> tuple[str, float] | None:
        """The turning body that takes the largest part in a mode, with its speed; None if none takes part."""
        shares = {
            name: participation[[owner == name for owner, _ in self._labels]].sum()
            for name, (speed, _) in self._rotors.items()
            if abs(speed) > 1e-3
        }
        name = max((name for name in shares if shares[name] > 1e-6), key=shares.__getitem__, default=None)
        return None if name is None else (name, self._rotors[name][0])

    def _whirl(self, rotor: str, shape: Complex) -> Whirl | None:
        speed, slopes = self._rotors[rotor]
        first, second, along = np.split(slopes @ shape, [2, 4])
        size = np.sum(np.abs([*first, *second, *along]) ** 2)
        roundness = 2 * np.vdot(second, first).imag * np.sign(speed)
        return None if abs(roundness) <= _ROUND_ORBIT * size else "forward" if roundness > 0 else "backward"


def _orbit(body: Motion) -> list[Scalar]:
    """The speed; shift and tilt in one direction across the axis, and in the next; and the shift along it."""
    assert body.axis is not None
    first = zero_angle(body.axis)
    across = [
        distance
        for way in (first, cross(body.axis, first))
        for distance in (body.shift(ORIGIN, way).distance, _LEVER * body.turn(ORIGIN, way).distance)
    ]
    return [body.speed, *across, body.shift(ORIGIN, body.axis).distance]


def _labels(system: System) -> list[tuple[str, str]]:
    """For each state, whose it is and what to call it. The pockets of a bearing go under one name."""
    motions = {
        state.name: (name, _motion_name(each))
        for name, body in system.ledger.bodies.items()
        for each in body.coordinates
        for state in (each.position, each.velocity)
    }

    def label(name: str) -> tuple[str, str]:
        owner, *within, what = name.split(".")
        return owner, "regulator" if "restrictor" in within else _PLAIN_NAMES.get(what, what.replace("_", " "))

    return [motions.get(state.name) or label(state.name) for state in system.states]


def _motion_name(coordinate: Coordinate) -> str:
    if not coordinate.is_elastic:
        return coordinate.position.name.rpartition(".")[2]
    return "bending" if any(coordinate.turn) else "stretching"
