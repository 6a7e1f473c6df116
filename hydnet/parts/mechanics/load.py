from pydantic import Field

from hydnet.parts.base import BodyName, Equations, Part, Point
from hydnet.parts.base.geometry import AXES, ORIGIN
from hydnet.units import GAP, Force, Torque


class Load(Part):
    """A force and a moment of fixed direction. With none, it is a probe for how far its point moves."""

    position: Point = Field(ORIGIN, description="where it acts")
    fx: Force = Field(0.0, description="force along x")
    fy: Force = Field(0.0, description="force along y")
    fz: Force = Field(0.0, description="force along z")
    mx: Torque = Field(0.0, description="moment about x")
    my: Torque = Field(0.0, description="moment about y")
    mz: Torque = Field(0.0, description="moment about z")
    attached: bool = Field(False, description="its point turns or travels with the body, as a workpiece does")

    body: BodyName

    def equations(self, eq: Equations) -> None:
        body = eq.body(self.body)
        point = body.carried(self.position) if self.attached else self.position
        eq.supplies(body.apply(point, (self.fx, self.fy, self.fz), (self.mx, self.my, self.mz)), "load")
        for name, axis in AXES.items():
            eq.signal(name, body.shift(point, axis).distance, GAP)
