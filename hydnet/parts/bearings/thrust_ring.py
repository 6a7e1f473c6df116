from math import ceil, pi, sin

from pydantic import Field

from hydnet.laws import contact, film
from hydnet.laws.maths import Scalar
from hydnet.parts.base import Direction, Equations, Fixed, KeyFault
from hydnet.parts.base.geometry import AXES, added, cross, positive_sense, scaled, turned, zero_angle
from hydnet.parts.bearings.bearing import MOST_POCKETS, Bearing
from hydnet.parts.bearings.flat import Face
from hydnet.parts.bearings.layout import Layout, Spot
from hydnet.parts.bearings.pocket import Pocket
from hydnet.units import LENGTH, Angle, Length

_LAND_SPOTS_ALL_ROUND = 8


class ThrustRing(Bearing):
    """A flat ring track of equal sector pockets. Each pushes at the centroid of its arc."""

    normal: Direction = Field(AXES["z"], description="the way it pushes the body")
    outer_diameter: Fixed[Length] = Field(gt=0, description="of the track")
    inner_diameter: Fixed[Length] = Field(gt=0, description="of the track")
    recess_width: Fixed[Length] = Field(gt=0, description="radial, in the middle of the track")
    pockets: int = Field(ge=1, le=MOST_POCKETS, description="how many")
    angle: Fixed[Angle] = Field(0.0, description="where pocket 1 starts")

    def check(self) -> None:
        super().check()
        width = (self.outer_diameter - self.inner_diameter) / 2
        if width <= 0:
            raise KeyFault("inner_diameter", "must be less than outer_diameter")
        if self.recess_width >= width:
            raise KeyFault("recess_width", f"leaves no land; make it less than the track's {LENGTH.format(width)}")
        if self._coefficients().recess_area <= 0:
            raise KeyFault("pockets", "the bridges between so many leave no recess; take fewer, or a wider recess")

    def pocket_count(self) -> int:
        return self.pockets

    def lay_out(self, eq: Equations, number: int, pocket: Pocket) -> Layout:
        body = eq.body(self.body)
        face = Face(body, self.normal, pocket.gap)
        axis = positive_sense(self.normal)
        half = pi / self.pockets
        outward = turned(zero_angle(axis), axis, self.angle + (2 * number - 1) * half)
        radius = (self.outer_diameter + self.inner_diameter) / 4

        def arc(offset: float, half_angle: float) -> Spot:
            centroid = scaled(radius * sin(half_angle) / half_angle, turned(outward, axis, offset))
            return face.spot(added(self.position, centroid))

        def thinnest(blur: Scalar) -> Scalar:
            drops = (
                -self.outer_diameter / 2 * face.slope(self.position, way) for way in (outward, cross(axis, outward))
            )
            return face.spot(self.position).gap - contact.arc_reach(next(drops), next(drops), half, blur)

        pieces = ceil(_LAND_SPOTS_ALL_ROUND / self.pockets)
        lands = [arc(half * ((2 * piece + 1) / pieces - 1), half / pieces) for piece in range(pieces)]
        return face.layout(pocket, self._coefficients(), self.position, arc(0.0, half), lands, thinnest)

    def _coefficients(self) -> film.PadShape:
        return film.ring_pocket(self.inner_diameter / 2, self.outer_diameter / 2, self.recess_width, self.pockets)
