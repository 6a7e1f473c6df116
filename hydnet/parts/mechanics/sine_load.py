from collections.abc import Iterator, Mapping
from math import tau

from pydantic import Field

from hydnet.laws.maths import sin
from hydnet.parts.base import BodyName, Direction, Equations, Part, Point
from hydnet.parts.base.geometry import AXES, ORIGIN, scaled
from hydnet.parts.base.shapes import Arrow, Marker, Shape
from hydnet.parts.base.state import Role
from hydnet.parts.base.symbols import Symbol
from hydnet.parts.mechanics.held import warn_of_held_load
from hydnet.units import ANGLE, FORCE, GAP, Angle, Force, Frequency


class SineLoad(Part):
    """A force that swings about zero along a fixed direction. A steady state leaves it out.

    Its angle is the integral of its frequency, so a ramp of that is a true sweep, and a step makes no jump.
    """

    circuit_symbol = Symbol("M-9 0Q-4.5 -14 0 0T9 0")

    position: Point = Field(ORIGIN, description="where it acts")
    direction: Direction = Field(description="of the force while the sine is positive")
    amplitude: Force = Field(description="half the swing")
    frequency: Frequency = Field(ge=0, description="of the swing")
    phase: Angle = Field(0.0, description="the sine's angle at the start")

    body: BodyName

    def sketch(self, parts: Mapping[str, Part]) -> Iterator[Shape]:
        yield Arrow(self.position, scaled(self.amplitude, self.direction), FORCE)
        yield Marker(self.position, self.circuit_symbol)

    def equations(self, eq: Equations) -> None:
        angle = eq.state("angle", ANGLE, scale=1.0, role=Role.TRAVEL)
        angle.rate, angle.balance = tau * self.frequency, -angle.value
        force = (1 - eq.ledger.settling) * self.amplitude * sin(angle.value + self.phase)

        body = eq.body(self.body)
        eq.supplies(body.apply(self.position, scaled(force, self.direction)), "load")
        eq.defer(lambda: warn_of_held_load(eq, self.body, self.position, scaled(self.amplitude, self.direction)))
        eq.signal("force", force, FORCE)
        for name, axis in AXES.items():
            eq.signal(name, body.shift(self.position, axis).distance, GAP)
