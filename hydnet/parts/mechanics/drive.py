"""What speeds a body up, and what stops it."""

from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import Field

from hydnet.errors import InputError
from hydnet.laws import smoothing
from hydnet.laws.maths import Scalar, magnitude
from hydnet.parts.base import BodyName, Equations, KeyFault, Part
from hydnet.parts.base.motion import Actuator
from hydnet.parts.base.symbols import MACHINE, Symbol, circle
from hydnet.units import FORCE, POWER, SHAFT_SPEED, TORQUE, VELOCITY, Force, Kind, Power, Torque
from hydnet.units.kind import KindBy

_DROOP = 3e-4
"""The share of its set speed by which a drive falls short at full effort."""
_CREEP = {"torque": 1e-4, "force": 1e-6}
"""The same at a set speed of zero, in rad/s and m/s."""


def _speed_kind(keys: Mapping[str, Any]) -> Kind:
    return SHAFT_SPEED if keys.get("max_force") is None else VELOCITY


class Actuating(Part, abstract=True):
    """A part that acts along the working motion, with all its effort until the body has the speed aimed at."""

    max_torque: Torque | None = Field(None, ge=0, description="on a rotating body; 0 lets it coast")
    max_force: Force | None = Field(None, ge=0, description="on a sliding body; 0 lets it coast")

    body: BodyName

    def check(self) -> None:
        if (self.max_torque is None) == (self.max_force is None):
            raise KeyFault("max_torque", "give either max_torque, for a rotating body, or max_force")

    def aim_at(self, eq: Equations, speed: Scalar, max_power: Scalar = None) -> Scalar:
        """Returns the power put into the body."""
        body = eq.body(self.body)
        if body.axis is None:
            raise InputError.at("body", f"'{self.body}' has no working motion; give it one, such as moves = \"rz\"")
        name, kind, most = ("torque", TORQUE, self.max_torque) if body.rotary else ("force", FORCE, self.max_force)
        if most is None:
            raise InputError.at(f"max_{name}", f"is missing; '{self.body}' {'rotates' if body.rotary else 'slides'}")
        limit = most
        if max_power is not None:
            limit = most * smoothing.capped(max_power / (most * magnitude(body.speed) + 1e-9), 1.0, band=0.005)
        effort = limit * smoothing.saturation((speed - body.speed) / (_DROOP * magnitude(speed) + _CREEP[name]))
        body.actuators.append(Actuator(most, speed))
        eq.signal(name, effort, kind)
        return body.propel(effort)


class Drive(Actuating):
    """A speed-controlled motor that drives and brakes up to its limit."""

    circuit_symbol = MACHINE + Symbol("M-4.5 4.5V-4.5L0 1L4.5 -4.5V4.5")

    speed: Annotated[float, KindBy(_speed_kind)] = Field(description="set-point")
    max_power: Power | None = Field(None, gt=0, description="above the corner speed, this limits its effort")

    def equations(self, eq: Equations) -> None:
        power = self.aim_at(eq, self.speed, self.max_power)
        eq.supplies(power, "driving")
        eq.signal("power", power, POWER)


class Brake(Actuating):
    """A friction brake. It is released at a limit of 0, and an event applies it by raising the limit."""

    circuit_symbol = Symbol(circle(6) + "M-8 -5Q-11 0 -8 5M8 -5Q11 0 8 5")

    def equations(self, eq: Equations) -> None:
        power = -self.aim_at(eq, 0.0)
        eq.loses(power, "braking")
        eq.signal("power", power, POWER)
