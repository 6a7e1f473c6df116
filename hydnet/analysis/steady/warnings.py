"""What is doubtful about a steady state as a whole."""

from collections.abc import Iterator
from functools import partial
from math import isclose

from hydnet.analysis.stability.stability import instability_warnings
from hydnet.analysis.state.machine_state import MachineState
from hydnet.analysis.steady.equilibrium import lift_warnings
from hydnet.facade import internals
from hydnet.laws.maths import Scalar
from hydnet.parts.base.motion import Motion
from hydnet.units import TEMPERATURE_RISE

_HOT = 40.0
"""A temperature rise, in K, at which the usual oils are left with about a third of their viscosity."""
_SPEED_TOLERANCE = 0.01
_STILL = 1e-3
"""Speeds that differ by less than this, in rad/s or m/s, are the same."""


def machine_warnings(point: MachineState) -> list[str]:
    """Those about the state as a whole, which a run that starts from it gives too."""
    unstable = instability_warnings(point)
    seated = lift_warnings(point.system, point.setting.parameters, point.states)
    return [*unstable, *_heat_warnings(point), *_speed_warnings(point), *seated]


def _heat_warnings(point: MachineState) -> Iterator[str]:
    """Films that have no temperature of their own keep the viscosity of their feed, however much heat they make."""
    for bearing in dict.fromkeys(film.bearing for film in point.system.ledger.films):
        rise = point[f"{bearing}.temperature_rise"]
        if rise > _HOT and f"{bearing}.temperature" not in point.signals:
            yield (
                f"{bearing}: its oil would warm by up to {TEMPERATURE_RISE.format(rise, 3)}, but its film is taken "
                "at oil.temperature; feed it more oil, or add a reservoir so that the heat is followed"
            )


def _speed_warnings(point: MachineState) -> Iterator[str]:
    """A drive overrides its body's own `speed`, and may be too weak for its set-point."""
    for name, body in point.system.ledger.bodies.items():
        if not body.actuators:
            continue
        kernel = point.system.kernel(f"actuators of {name}", partial(_efforts_and_aims, body))
        aims = [aim for most, aim in point.evaluate(kernel).reshape(-1, 2) if most > 0]
        speed, own = point[f"{name}.speed"], internals(point.model).parameter(f"{name}.speed")
        runs = f"{name}: it runs at {own.kind.format(speed if abs(speed) > _STILL else 0.0)}"
        if aims and not any(_same_speed(speed, aim) for aim in aims):
            aim = own.kind.format(max(aims, key=abs))
            yield f"{runs}, not at the {aim} aimed at; its drive or brake is at max_torque or max_force"
        elif own.value and not _same_speed(speed, own.value):
            yield f"{runs}, not at {name}.speed, since a drive or brake acts on it; set the drive's speed instead"


def _efforts_and_aims(body: Motion) -> list[Scalar]:
    return [value for actuator in body.actuators for value in (actuator.authority, actuator.target)]


def _same_speed(one: float, other: float) -> bool:
    return isclose(one, other, rel_tol=_SPEED_TOLERANCE, abs_tol=_STILL)
