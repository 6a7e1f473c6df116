"""What speeds a body up, and what stops it."""

from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import Field

from hydnet.errors import InputError
from hydnet.laws import smoothing
from hydnet.laws.maths import Scalar, choose, magnitude
from hydnet.parts.base import BodyName, Equations, KeyFault, Part
from hydnet.parts.base.corrections import lasting
from hydnet.parts.base.ledger import Limit
from hydnet.parts.base.motion import Actuator, Motion
from hydnet.parts.base.symbols import MACHINE, Symbol, circle
from hydnet.units import FORCE, POWER, SHAFT_SPEED, TORQUE, VELOCITY, Force, Kind, Power, Torque
from hydnet.units.kind import KindBy

_DROOP = 3e-4
"""The share of its set speed by which a drive falls short at full effort."""
_CREEP = {TORQUE: 1e-4, FORCE: 1e-6}
"""The same at a set speed of zero, in rad/s and m/s."""
_MISSED, _MISSED_AT_REST = 0.01, 10.0
"""A speed is missed by this share of it, and this many times the creep."""
_PATIENCE, _STALLING_TIME = 1000.0, 0.2
"""In seconds. A drive that would take longer to reach its speed misses it, once that has been so for a while."""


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

    def engage(self, eq: Equations, speed: Scalar) -> tuple[Motion, Scalar]:
        """Tell the body of the speed aimed at. Returns the body, and the greatest effort."""
        body = eq.body(self.body)
        if body.axis is None:
            raise InputError.at("body", f"'{self.body}' has no working motion; give it one, such as moves = \"rz\"")
        most = self.max_torque if body.rotary else self.max_force
        if most is None:
            moving = "rotates" if body.rotary else "slides"
            raise InputError.at(f"max_{_effort(body).name}", f"is missing; '{self.body}' {moving}")
        body.actuators.append(Actuator(most, speed))
        return body, most


def _effort(body: Motion) -> Kind:
    return TORQUE if body.rotary else FORCE


class Drive(Actuating):
    """A speed-controlled motor that drives and brakes up to its limit."""

    circuit_symbol = MACHINE + Symbol("M-4.5 4.5V-4.5L0 1L4.5 -4.5V4.5")

    speed: Annotated[float, KindBy(_speed_kind)] = Field(description="set-point")
    max_power: Power | None = Field(None, gt=0, description="above the corner speed, this limits its effort")

    def equations(self, eq: Equations) -> None:
        (body, most), share = self.engage(eq, self.speed), 1.0
        kind, error = _effort(body), self.speed - body.speed
        if self.max_power is not None:
            share = smoothing.capped(self.max_power / (most * magnitude(body.speed) + 1e-9), 1.0, band=0.005)
        effort = most * share * smoothing.saturation(error / (_DROOP * magnitude(self.speed) + _CREEP[kind]))
        power = body.propel(effort)
        eq.supplies(power, "driving")
        eq.signal(kind.name, effort, kind)
        eq.signal("power", power, POWER)

        shortfall = magnitude(error) / (_MISSED * magnitude(self.speed) + _MISSED_AT_REST * _CREEP[kind]) - 1
        is_closing_in = error * body.acceleration * _PATIENCE > error**2
        excess = choose(is_closing_in, -1.0, choose(most > 0, shortfall, -1.0))
        limits = f"max_{kind.name}" + " or max_power" * (self.max_power is not None)
        text = f"it is at its {limits}, and misses the speed aimed at: {self.body} runs at {{}}"
        shown = choose(magnitude(body.speed) > _CREEP[kind], body.speed, 0.0)
        speed_kind, build_up = SHAFT_SPEED if body.rotary else VELOCITY, lasting(excess, _STALLING_TIME)
        eq.ledger.limits.append(Limit(eq.name, excess, text, shown, speed_kind, build_up, voids_a_pass=True))


class Brake(Actuating):
    """A friction brake that holds. It is released at a limit of 0, and an event applies it by raising the limit."""

    circuit_symbol = Symbol(circle(6) + "M-8 -5Q-11 0 -8 5M8 -5Q11 0 8 5")

    def equations(self, eq: Equations) -> None:
        body, most = self.engage(eq, 0.0)
        friction = body.rub(most, engaged=most)
        eq.loses(friction * body.speed, "braking")
        eq.signal(_effort(body).name, -friction, _effort(body))
        eq.signal("power", friction * body.speed, POWER)
