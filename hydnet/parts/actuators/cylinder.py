from collections.abc import Iterator, Mapping
from functools import partial
from math import pi

from pydantic import Field

from hydnet.errors import InputError
from hydnet.laws import contact, smoothing
from hydnet.laws.friction import stribeck_friction
from hydnet.laws.maths import Scalar, maximum, minimum
from hydnet.parts.base import TANK, BodyName, Direction, Equations, Fixed, Inlet, KeyFault, Outlet, Part, Point
from hydnet.parts.base.friction import gripping
from hydnet.parts.base.geometry import ORIGIN, dot, scaled
from hydnet.parts.base.motion import Motion
from hydnet.parts.base.part import Base
from hydnet.parts.base.shapes import Matter, Shape, Turned
from hydnet.parts.base.symbols import Symbol
from hydnet.units import FLOW, FORCE, LENGTH, Damping, Force, Length, Resistance, Velocity, Volume

_STOP_STIFFNESS = 1e12
"""In Pa/m on the piston's area: 100 bar press it 10 um into its end stop."""
_STOP_DAMPING_SPEED = 5e-3
_PORT_VOLUME = 1e-6
_AT_THE_END = 1e-9
_NEAR_THE_END = 1e-4


class Cylinder(Part):
    """A piston that is joined to a body. It holds its own oil, has end stops, and frees the body's working motion."""

    circuit_symbol = Symbol(
        "M-12 -6H12V6H-12ZM-2 -6V6M-2 -1H17V1H-2M-8 -10V-6M8 6V10", pins={"from": -8, "to": 8}, reach=17
    )
    is_two_way = True

    direction: Direction = Field(description="in which it pushes the body as it extends")
    position: Point = Field(ORIGIN, description="where it pushes")
    piston_diameter: Fixed[Length] = Field(gt=0, description="the bore")
    rod_diameter: Fixed[Length] = Field(ge=0, description="of its rod")
    double_rod: bool = Field(False, description="the rod passes through both sides")
    stroke: Fixed[Length] = Field(gt=0, description="from end stop to end stop")
    extension: Fixed[Length] = Field(ge=0, description="at a travel of zero")
    dead_volume: Fixed[Volume] = Field(0.0, ge=0, description="on each side")
    friction: Force = Field(0.0, ge=0, description="of its seals, in motion; they hold as much at rest")
    breakaway_friction: Force | None = Field(None, gt=0, description="what they hold at rest, if that is more")
    stribeck_speed: Velocity = Field(0.01, gt=0, description="at which a third of that excess is left")
    damping: Damping = Field(0.0, ge=0, description="further friction per speed")
    leak_resistance: Resistance | None = Field(None, gt=0, description="across the piston; tight without it")

    body: BodyName
    base: Base = None
    inlet: Inlet = Field(alias="from", description="the head side")
    outlet: Outlet = Field(alias="to", description="the rod side")

    def check(self) -> None:
        if self.rod_diameter >= self.piston_diameter:
            raise KeyFault("rod_diameter", f"must be less than the piston's {LENGTH.format(self.piston_diameter)}")
        if self.extension > self.stroke * (1 + _AT_THE_END):
            raise KeyFault("extension", f"must lie within the stroke of {LENGTH.format(self.stroke)}")
        if self.breakaway_friction is None and "stribeck_speed" in self._given:
            raise KeyFault("stribeck_speed", "it has no effect without a breakaway_friction; give one, or remove it")
        if self.breakaway_friction is not None and self.breakaway_friction < self.friction:
            raise KeyFault("breakaway_friction", f"must be at least the friction of {FORCE.format(self.friction)}")

    def assumptions(self) -> list[str]:
        is_guessed = self.breakaway_friction is not None and "stribeck_speed" not in self._given
        return super().assumptions() + ["stribeck_speed"] * is_guessed

    def sketch(self, parts: Mapping[str, Part]) -> Iterator[Shape]:
        """The rod ends where it pushes. The model gives no thickness of piston or wall, so those are guessed."""
        bore, rod, tube = self.piston_diameter, self.rod_diameter, partial(Turned.tube, self.position, self.direction)
        front, back = -self.stroke - 0.5 * bore, -self.stroke - 0.8 * bore
        barrel = back - self.extension, front + self.stroke - self.extension
        yield tube(barrel, 1.2 * bore, bore, Matter.FIXED)
        yield tube((back, front), bore, 0.0, Matter.BODY)
        yield tube((back + front if self.double_rod else front, 0.0), rod, 0.0, Matter.BODY)

    def equations(self, eq: Equations) -> None:
        body = eq.body(self.body)
        path = eq.body(self.body, self.base).shift(self.position, self.direction)
        along = self._along(body)
        eq.defer(lambda: self._refuse_other_base(eq, body))
        extension, speed = self.extension + along * body.travel + path.distance, along * body.speed + path.rate
        rod_side = pi * (self.piston_diameter**2 - self.rod_diameter**2) / 4
        head_side = rod_side if self.double_rod else pi * self.piston_diameter**2 / 4
        self._chamber(eq, self.inlet, head_side, extension, speed)
        self._chamber(eq, self.outlet, rod_side, self.stroke - extension, -speed)
        leak = 0.0
        if self.leak_resistance is not None:
            leak = (eq.pressure(self.inlet) - eq.pressure(self.outlet)) / self.leak_resistance
            eq.flow(self.inlet, self.outlet, leak, "leakage")

        friction = self._seal_friction(eq, speed) + self.damping * speed
        stop = head_side * (_stop_pressure(-extension, -speed) - _stop_pressure(extension - self.stroke, speed))
        force = head_side * eq.pressure(self.inlet) - rod_side * eq.pressure(self.outlet) - friction + stop
        path.push(force)
        body.propel(along * force)
        self._haul(eq, body, along * force)
        eq.loses(friction * speed, "seal friction")
        eq.absorbs(-stop * speed, "end stops")
        eq.ledger.restraints.append(path.distance)
        eq.signal("extension", extension, LENGTH)
        eq.signal("force", force, FORCE)
        eq.signal("flow", head_side * speed + leak, FLOW)
        clearance = minimum(extension, self.stroke - extension)
        body.at_an_end += abs(along) * smoothing.step(1 - clearance / _NEAR_THE_END)
        eq.event("end_stop", clearance / self.stroke, speed=f"{self.body}.speed")

    def _seal_friction(self, eq: Equations, speed: Scalar) -> Scalar:
        limit = self.friction
        if self.breakaway_friction is not None:
            limit = stribeck_friction(limit, self.breakaway_friction, speed, self.stribeck_speed)
        return limit * gripping(eq, limit, speed)

    def _along(self, body: Motion) -> float:
        """How far it extends per unit of the body's travel."""
        if body.rotary:
            raise InputError.at(
                "body", f"'{self.body}' rotates; turn it by a motor, or give the cylinder a body of its own"
            )
        along = 0.0 if body.axis is None else dot(body.axis, self.direction)
        if along:
            ends = self.extension <= _AT_THE_END * self.stroke, self.extension >= (1 - _AT_THE_END) * self.stroke
            body.is_fed = True
            body.stops.append(ends if along > 0 else ends[::-1])
        elif not body.coordinates:
            raise InputError.at("direction", f"'{self.body}' cannot move this way; check it, and the body's `moves`")
        return along

    def _refuse_other_base(self, eq: Equations, body: Motion) -> None:
        """A body's travel counts from the base that it rides on, which need not be the cylinder's."""
        for name, other in eq.ledger.bodies.items():
            if other in body.bases and name != self.base and other.axis and dot(other.axis, self.direction):
                fix = f'give it base = "{name}", or let it push {name} instead'
                raise InputError.at("base", f"'{self.body}' rides on '{name}', which slides the same way; {fix}")

    def _chamber(self, eq: Equations, node: str, area: Scalar, length: Scalar, growth: Scalar) -> None:
        eq.carry(node, None, area * growth)
        if node != TANK:
            eq.volume(node, self.dead_volume + _PORT_VOLUME + area * maximum(length, 0.0))
            eq.ledger.volume_rates[node] += area * growth * (length > 0)

    def _haul(self, eq: Equations, body: Motion, effort: Scalar) -> None:
        """Where a base slides the same way as the body, the push along that way is none of its small motions."""
        base = eq.body(self.base) if self.base else None
        if base is not None and base.axis is not None and body.axis is not None:
            base.hauling += dot(scaled(effort, body.axis), base.axis)


def _stop_pressure(depth: Scalar, closing_speed: Scalar) -> Scalar:
    damping = contact.impact_damping(-closing_speed, _STOP_DAMPING_SPEED)
    return _STOP_STIFFNESS * smoothing.opening(depth, band=1e-6) * damping
