from pydantic import Field

from hydnet.parts.base import BodyName, Equations, Part
from hydnet.parts.base.force_and_moment import ForceAndMoment
from hydnet.parts.base.geometry import AXES
from hydnet.units import GAP


class Load(ForceAndMoment, Part):
    """A force and a moment of fixed direction. With none, it is a probe for how far its point moves."""

    attached: bool = Field(False, description="its point turns or travels with the body, as a workpiece does")

    body: BodyName

    def equations(self, eq: Equations) -> None:
        body = eq.body(self.body)
        point = body.carried(self.position) if self.attached else self.position
        eq.supplies(body.apply(point, (self.fx, self.fy, self.fz), (self.mx, self.my, self.mz)), "load")
        for name, axis in AXES.items():
            eq.signal(name, body.shift(point, axis).distance, GAP)
