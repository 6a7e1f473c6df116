from collections.abc import Iterator, Mapping

from pydantic import Field

from hydnet.parts.base import BodyName, Equations, Part
from hydnet.parts.base.force_and_moment import ForceAndMoment
from hydnet.parts.base.geometry import AXES
from hydnet.parts.base.shapes import Arrow, Marker, Shape
from hydnet.parts.base.symbols import CROSS, Symbol
from hydnet.parts.mechanics.held import warn_of_held_load
from hydnet.units import FORCE, GAP, TORQUE


class Load(ForceAndMoment, Part):
    """A force and a moment of fixed direction. With none, it is a probe for how far its point moves."""

    circuit_symbol = Symbol("M0 -10V4", filled="M0 10L-3.5 2H3.5Z")

    attached: bool = Field(False, description="its point turns or travels with the body, as a workpiece does")

    body: BodyName

    def sketch(self, parts: Mapping[str, Part]) -> Iterator[Shape]:
        force, moment = (self.fx, self.fy, self.fz), (self.mx, self.my, self.mz)
        if any(force):
            yield Arrow(self.position, force, FORCE, carried=self.attached)
        if any(moment):
            yield Arrow(self.position, moment, TORQUE, heads=2, carried=self.attached)
        if not any((*force, *moment)):
            yield Marker(self.position, CROSS, self.attached)

    def equations(self, eq: Equations) -> None:
        body = eq.body(self.body)
        point = body.carried(self.position) if self.attached else self.position
        force, moment = (self.fx, self.fy, self.fz), (self.mx, self.my, self.mz)
        eq.supplies(body.apply(point, force, moment), "load")
        eq.defer(lambda: warn_of_held_load(eq, self.body, point, force, moment))
        for name, axis in AXES.items():
            eq.signal(name, body.shift(point, axis).distance, GAP)
