from collections.abc import Iterator, Mapping
from typing import Annotated

from pydantic import Field

from hydnet.errors import InputError
from hydnet.parts.base import BodyName, Equations, Part, Point
from hydnet.parts.base.geometry import ORIGIN, dot, scaled, turned, zero_angle
from hydnet.parts.base.shapes import Marker, Shape
from hydnet.parts.base.symbols import Symbol, circle
from hydnet.units import FORCE, Angle, Kind

UNBALANCE = Kind("unbalance", "kg*m", "g*mm")


class Unbalance(Part):
    """A small mass off a rotor's axis, which pulls outwards with the square of the speed as it goes round.

    A steady state leaves it out. Its own weight and inertia are taken as nothing beside the rotor's.
    """

    circuit_symbol = Symbol(circle(8), filled=circle(2.5, y=-5))

    amount: Annotated[float, UNBALANCE] = Field(ge=0, description="its mass times its radius")
    position: Point = Field(ORIGIN, description="any point of the plane in which it goes round")
    angle: Angle = Field(0.0, description="at which it starts, counted as the pockets are")

    body: BodyName

    def sketch(self, parts: Mapping[str, Part]) -> Iterator[Shape]:
        yield Marker(self.position, self.circuit_symbol)

    def equations(self, eq: Equations) -> None:
        body = eq.body(self.body)
        if body.axis is None or not body.rotary:
            raise InputError.at(
                "body", f"'{self.body}' does not rotate; give it a working motion, such as moves = \"rz\""
            )
        on_axis = scaled(dot(body.axis, self.position), body.axis)
        outward = turned(zero_angle(body.axis), body.axis, body.travel + self.angle)
        momentum = (1 - eq.ledger.settling) * self.amount * body.speed

        path = body.shift(on_axis, outward)
        path.push(momentum * body.speed)
        # The work that it does on the bearings comes out of the rotation.
        body.propel(-momentum * path.rate)
        eq.signal("force", self.amount * body.speed**2, FORCE)
