from pydantic import Field

from hydnet.parts.base import Point, Table
from hydnet.parts.base.geometry import ORIGIN
from hydnet.units import Force, Torque


class ForceAndMoment(Table):
    """The keys that a load has in a model and in a brief alike."""

    position: Point = Field(ORIGIN, description="where it acts")
    fx: Force = Field(0.0, description="force along x")
    fy: Force = Field(0.0, description="force along y")
    fz: Force = Field(0.0, description="force along z")
    mx: Torque = Field(0.0, description="moment about x")
    my: Torque = Field(0.0, description="moment about y")
    mz: Torque = Field(0.0, description="moment about z")
