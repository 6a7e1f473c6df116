"""A machine over the speed of one of its rotors."""

from collections.abc import Iterable
from math import copysign, tau

import casadi as ca

from hydnet.analysis.linear.coefficients import Coefficients, coefficients
from hydnet.analysis.linear.rig import Rig
from hydnet.analysis.steady import OperatingPoint, steady
from hydnet.errors import InputError, SolveError, suggest
from hydnet.network.model import Model
from hydnet.network.system import assemble
from hydnet.units import SHAFT_SPEED


class SpeedSweep:
    """Steady states with a rotor held at any speed, whatever its drive could do.

    Speeds are sizes here: it turns in the sense that it does in the model.
    """

    def __init__(self, point: OperatingPoint, body: str | None = None) -> None:
        model = point.model
        self.body = _rotor(model, body)
        self.working_speed, self._sense = abs(point[f"{self.body}.speed"]), 1.0
        if self.working_speed > 1e-3:
            self._sense = copysign(1.0, point[f"{self.body}.speed"])
        else:
            self.working_speed = 0.0
        # With drives and brakes at no effort, a steady state takes the body's own `speed`.
        actuators = point._system.ledger.bodies[self.body].actuators
        efforts = [symbol.name() for each in actuators for symbol in ca.symvar(ca.SX(each.authority))]
        self._model = model.with_changes(dict.fromkeys(efforts, 0.0))
        self._failures: dict[float, str] = {}

    def at(self, speed: float) -> OperatingPoint | None:
        """None where it cannot float, which `warnings` then tells of."""
        try:
            return steady(self._model.with_changes({f"{self.body}.speed": self._sense * speed}))
        except SolveError as error:
            self._failures[speed] = str(error)
            return None

    def warnings(self, up_to: float) -> list[str]:
        if not (speeds := sorted(speed for speed in self._failures if speed <= up_to)):
            return []
        span = " to ".join(dict.fromkeys(SHAFT_SPEED.format(speed) for speed in (speeds[0], speeds[-1])))
        return [f"speeds without a steady state are left out ({span}): {self._failures[speeds[0]]}"]

    def synchronous_coefficients(self, rig: Rig, speeds: Iterable[float]) -> list[Coefficients]:
        """At each speed, for a vibration of once a turn, as an unbalance drives it."""
        points = ((speed, self.at(speed)) for speed in speeds)
        return [coefficients(rig, point, [speed / tau])[0] for speed, point in points if point is not None]


def _rotor(model: Model, body: str | None) -> str:
    rotors = [name for name, motion in assemble(model).ledger.bodies.items() if motion.rotary]
    if body is None and len(rotors) == 1:
        return rotors[0]
    if body is not None and body in rotors:
        return body
    if not rotors:
        reason = 'no body rotates; give one a working motion, such as moves = "rz"'
    elif body is None:
        reason = f"several bodies rotate; name one with --body: {', '.join(rotors)}"
    else:
        reason = f"there is no rotating body '{body}'; {suggest(body, rotors)}"
    raise InputError.at("", reason, model.file)
