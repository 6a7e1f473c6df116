from collections.abc import Iterator, Mapping
from math import pi

from pydantic import Field

from hydnet.laws import smoothing
from hydnet.laws.maths import cos, sin
from hydnet.parts.base import TANK, BodyName, Direction, Equations, Fixed, KeyFault, Part, Point, Tap
from hydnet.parts.base.geometry import ORIGIN, scaled, unit_vector
from hydnet.parts.base.shapes import Marker, Shape
from hydnet.parts.base.state import Role
from hydnet.parts.base.symbols import Symbol
from hydnet.units import ANGLE, ATMOSPHERE, FLOW, FORCE, Angle, Length, Pressure, ShaftSpeed


class PulsingPiston(Part):
    """One cylinder of an axial-piston machine: its pressure feeds a slipper, and presses that on the swash plate.

    It spends half of each turn on either port, and starts in the middle of the high one.
    """

    circuit_symbol = Symbol("M-6 -6V10H6V-6M-6 0H6M0 0V-11")
    is_source = True
    assumed_by_default = ("transition_angle",)

    diameter: Fixed[Length] = Field(gt=0, description="of the piston")
    swash_angle: Angle = Field(0.0, ge=0, description="the slipper carries the piston's force over its cosine")
    high_pressure: Pressure = Field(gt=-ATMOSPHERE, description="of one port")
    low_pressure: Pressure = Field(0.0, gt=-ATMOSPHERE, description="of the other")
    speed: ShaftSpeed = Field(0.0, ge=0, description="of the barrel; at 0 the pressure stands")
    transition_angle: Angle = Field(pi / 18, gt=0, description="in which the middle 80 % of a change take place")
    direction: Direction = Field(unit_vector("-z"), description="in which it presses the body")
    position: Point = Field(ORIGIN, description="where it presses")

    node: Tap = Field(description="the cylinder")
    body: BodyName

    def check(self) -> None:
        for key in ("swash_angle", "transition_angle"):
            if getattr(self, key) >= pi / 2:
                raise KeyFault(key, f"must be less than 90 deg, not {ANGLE.format(getattr(self, key))}")
        if self.node == TANK:
            raise KeyFault("node", "the tank is at 0 bar; name another node")

    def sketch(self, parts: Mapping[str, Part]) -> Iterator[Shape]:
        yield Marker(self.position, self.circuit_symbol)

    def equations(self, eq: Equations) -> None:
        angle = eq.state("angle", ANGLE, scale=1.0, role=Role.TRAVEL)
        angle.rate, angle.balance = self.speed, -angle.value
        # The wave is nowhere quite flat, so that the solver sees each edge coming.
        band = 0.75 * sin(self.transition_angle / 2)
        on_high = (1 + smoothing.sign(cos(angle.value), band) / smoothing.sign(1.0, band)) / 2
        flow = eq.hold(self.node, self.low_pressure + on_high * (self.high_pressure - self.low_pressure))

        pressure = eq.pressure(self.node)
        eq.supplies(flow * pressure, "pumping")
        force = pressure * pi * self.diameter**2 / (4 * cos(self.swash_angle))
        eq.supplies(eq.body(self.body).apply(self.position, scaled(force, self.direction)), "load")
        eq.signal("angle", angle.value, ANGLE)
        eq.signal("flow", flow, FLOW)
        eq.signal("force", force, FORCE)
