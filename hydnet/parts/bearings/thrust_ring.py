from collections.abc import Iterator, Mapping
from dataclasses import replace
from math import ceil, pi
from typing import Any

from pydantic import Field

from hydnet.laws import film
from hydnet.laws.film_mesh import Cell
from hydnet.laws.maths import Scalar
from hydnet.parts.base import Direction, Equations, Fixed, KeyFault
from hydnet.parts.base.geometry import AXES, added, dot, scaled
from hydnet.parts.base.part import Part
from hydnet.parts.bearings.arc import LAND_SPOTS_ALL_ROUND, Arc
from hydnet.parts.bearings.bearing import MOST_POCKETS
from hydnet.parts.bearings.flat import Face
from hydnet.parts.bearings.footprint import Footprint
from hydnet.parts.bearings.layout import Layout
from hydnet.parts.bearings.outlines import Sector
from hydnet.parts.bearings.pocket import Pocket
from hydnet.parts.bearings.solved import SolvableBearing
from hydnet.parts.bearings.surfaces import Area, BearingFace, Patch, Revolution
from hydnet.units import LENGTH, Angle, Length


class ThrustRing(SolvableBearing):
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
        self.check_field()

    def pocket_count(self) -> int:
        return self.pockets

    def footprints(self, body: Any) -> list[Footprint]:
        return [Footprint.ring(self.position, self.normal, self.inner_diameter, self.outer_diameter)]

    def face(self, body: Any) -> BearingFace:
        ring, sector = Revolution(self.position, self.normal), self._sector(self.groove_width or 0.0)
        areas = {n + 1: sector.areas(self.angle + (n + 0.5) * 2 * pi / self.pockets) for n in range(self.pockets)}
        land, recess = areas[1]
        sizes = [ring.across("inner_diameter", land.v[0]), ring.across("outer_diameter", land.v[1])]
        sizes += [ring.size("recess_width", *((recess.middle[0], radius) for radius in recess.v))]
        sizes += [ring.size("angle", (self.angle, land.v[1])), ring.size("recess_corner_radius")]
        if self.groove_width is None:
            whole = Area((self.angle, self.angle + 2 * pi), land.v)
            recesses = {n: each if self.pockets > 1 else Area(whole.u, each.v) for n, (_, each) in areas.items()}
            return BearingFace([Patch(ring, whole, recesses)], sizes)
        groove = ((land.u[1] + share * self.groove_width / self._radius, self._radius) for share in (0, 1))
        patches = [Patch(ring, pad, {number: each}) for number, (pad, each) in areas.items()]
        return BearingFace(patches, [*sizes, ring.size("groove_width", *groove)])

    def warnings(self, parts: Mapping[str, Part]) -> Iterator[str]:
        body: Any = parts[self.body]
        yield from super().warnings(parts)
        yield from self.off_axis(body)
        if (axis := body.axis_of_rotation) is None:
            return
        if abs(dot(axis, self.normal)) < 0.9999:
            yield f"it does not face along the axis about which {self.body} turns; check its normal"
        # The ring lies behind the face that it pushes, and the shaft there must pass through its hole.
        place, behind = dot(axis, self.position), -1e-3 * dot(axis, self.normal)
        if (size := max(body.diameters(*sorted((place, place + behind))), default=0.0)) > 1.001 * self.inner_diameter:
            yield f"the shaft, {LENGTH.format(size)} thick there, does not pass through it; widen its inner_diameter"

    def lay_out(self, eq: Equations, number: int, pocket: Pocket) -> Layout:
        face, pitch = Face(self.motion(eq), self.normal, pocket.gap), 2 * pi / self.pockets
        sector = self._sector(0.0 if self.groove_width is None else self.groove_width)
        half, pieces = sector.sector_angle / 2, ceil(LAND_SPOTS_ALL_ROUND / self.pockets)
        arc = Arc(sector.radii, self.angle + (number - 0.5) * pitch, half, pieces)
        if self.groove_width is not None:
            return arc.lay_out(face, self.position, pocket, sector.closed_form(), self.field)

        shape = film.ring_pocket(self.inner_diameter / 2, self.outer_diameter / 2, self.recess_width, self.pockets)
        layout = arc.lay_out(face, self.position, pocket, shape, self.field)
        if self.field is None:
            return layout
        bridge = face.spot(added(self.position, scaled(self._radius, arc.direction(face, arc.middle + half))))
        return replace(layout, bridges={number % self.pockets + 1: self.field.bridge_coefficient * bridge.gap**3})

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

    def cell(self) -> Cell | None:
        if self.groove_width is not None:
            return self._sector(self.groove_width).cell()
        return replace(self._sector(0.0).cell(), bridged=True) if self.pockets > 1 else None
