from math import pi

from pydantic import Field

from hydnet.laws import film
from hydnet.laws.maths import Scalar
from hydnet.parts.base import Direction, Equations, Fixed, KeyFault
from hydnet.parts.base.geometry import AXES
from hydnet.parts.bearings.bearing import MOST_POCKETS, Bearing
from hydnet.parts.bearings.flat import Face
from hydnet.parts.bearings.layout import Layout
from hydnet.parts.bearings.outlines import Arc, Sector
from hydnet.parts.bearings.pocket import Pocket
from hydnet.units import LENGTH, Angle, Length


class ThrustRing(Bearing):
    """A flat ring track of equal sector pockets. Each pushes at the centroid of its arc.

    Bridges as broad as two lands part the recesses. With `groove_width`, a drain groove cuts through each bridge,
    and the pockets are separate pads with a land all round.
    """

    normal: Direction = Field(AXES["z"], description="the way it pushes the body")
    outer_diameter: Fixed[Length] = Field(gt=0, description="of the track")
    inner_diameter: Fixed[Length] = Field(gt=0, description="of the track")
    recess_width: Fixed[Length] = Field(gt=0, description="radial, in the middle of the track")
    pockets: int = Field(ge=1, le=MOST_POCKETS, description="how many")
    angle: Fixed[Angle] = Field(0.0, description="where pocket 1 starts: in the middle of a bridge or groove")
    groove_width: Fixed[Length] | None = Field(None, gt=0, description="from pad to pad, in the middle of the track")
    recess_corner_radius: Fixed[Length] | None = Field(None, gt=0, description="with grooves; sharp without it")

    def check(self) -> None:
        super().check()
        width = (self.outer_diameter - self.inner_diameter) / 2
        if width <= 0:
            raise KeyFault("inner_diameter", "must be less than outer_diameter")
        if self.recess_width >= width:
            raise KeyFault("recess_width", f"leaves no land; make it less than the track's {LENGTH.format(width)}")
        room = self._sector(0.0).recess_angle * self._radius
        if room <= 0 and (self.pockets > 1 or self.groove_width is not None):
            raise KeyFault("pockets", "the bridges between so many leave no recess; take fewer, or a wider recess")
        if self.groove_width is not None:
            if self.groove_width >= room:
                raise KeyFault("groove_width", f"leaves no recess; make it less than {LENGTH.format(room)}")
            self._sector(self.groove_width).check()
        elif self.recess_corner_radius is not None:
            raise KeyFault("recess_corner_radius", "is for separate pads; give groove_width too, or remove it")

    def pocket_count(self) -> int:
        return self.pockets

    def lay_out(self, eq: Equations, number: int, pocket: Pocket) -> Layout:
        half_pitch = pi / self.pockets
        half = half_pitch if self.groove_width is None else self._sector(self.groove_width).sector_angle / 2
        middle = self.angle + (2 * number - 1) * half_pitch
        arc = Arc(self.inner_diameter / 2, self.outer_diameter / 2, middle, half, Arc.pieces_for(self.pockets))
        return arc.lay_out(
            Face(eq.body(self.body), self.normal, pocket.gap), self.position, pocket, self._closed_form()
        )

    @property
    def _radius(self) -> Scalar:
        return (self.outer_diameter + self.inner_diameter) / 4

    def _sector(self, groove_width: Scalar) -> Sector:
        span = 2 * pi / self.pockets - groove_width / self._radius
        both_lands = (self.outer_diameter - self.inner_diameter) / 2 - self.recess_width
        return Sector(
            diameter=self.outer_diameter,
            recess_diameter=2 * self._radius + self.recess_width,
            recess_inner_diameter=2 * self._radius - self.recess_width,
            inner_diameter=self.inner_diameter,
            sector_angle=span,
            recess_angle=span - both_lands / self._radius,
            recess_corner_radius=self.recess_corner_radius,
        )

    def _closed_form(self) -> film.PadShape:
        if self.groove_width is not None:
            return self._sector(self.groove_width).closed_form()
        return film.ring_pocket(self.inner_diameter / 2, self.outer_diameter / 2, self.recess_width, self.pockets)
