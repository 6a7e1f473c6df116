"""The outlines of flat pockets. Each is a small class whose fields are named as the keys of a `pad`."""

from dataclasses import dataclass, replace
from math import pi

import numpy as np

from hydnet.laws import film, smoothing
from hydnet.laws.film_mesh import Cell
from hydnet.laws.maths import Scalar, sqrt
from hydnet.parts.base import KeyFault
from hydnet.parts.base.geometry import (
    Vector,
    cross,
    dot,
    flattened_along,
    normalised,
    zero_angle,
)
from hydnet.parts.bearings.arc import LAND_SPOTS_ALL_ROUND, Arc
from hydnet.parts.bearings.flat import Face
from hydnet.parts.bearings.footprint import Footprint
from hydnet.parts.bearings.layout import Layout
from hydnet.parts.bearings.pocket import Pocket
from hydnet.parts.bearings.solved import SolvedFilm
from hydnet.parts.bearings.surfaces import Area, BearingFace, Patch, Plane, Revolution
from hydnet.units import ANGLE, LENGTH, Kind

_LAND_SPOTS_OF_A_SECTOR = 3
_DIAMETERS = ("inner_diameter", "recess_inner_diameter", "recess_diameter", "diameter")


class Outline:
    """The sizes of one pocket: numbers while it is checked, and symbols when it is laid out."""

    def check(self) -> None:
        """Raise KeyFault for sizes that make no pocket."""
        raise NotImplementedError

    def closed_form(self) -> film.PadShape:
        raise NotImplementedError

    def cell(self) -> Cell | None:
        """What to solve the pressure field on; None if the closed form is exact."""
        return None

    def lay_out(self, face: Face, position: Vector, pocket: Pocket, solved: SolvedFilm | None) -> Layout:
        raise NotImplementedError

    def footprints(self, position: Vector, normal: Vector, along: Vector) -> list[Footprint]:
        """None for an outline that is not flat."""
        return []

    def face(self, position: Vector, normal: Vector, along: Vector) -> BearingFace:
        raise NotImplementedError

    def _must_be_less(self, smaller: str, larger: str, kind: Kind = LENGTH, what: str = "land") -> None:
        if getattr(self, smaller) >= (limit := getattr(self, larger)):
            raise KeyFault(smaller, f"leaves no {what}; make it less than the {larger} of {kind.format(limit)}")


def _check_corners(radius: float | None, *recess_sides: float) -> None:
    if radius is not None and radius > min(recess_sides) / 2 * (1 + 1e-9):
        most = LENGTH.format(min(recess_sides) / 2)
        raise KeyFault("recess_corner_radius", f"does not fit in the recess; make it at most {most}")


@dataclass(frozen=True)
class Rectangle(Outline):
    length: Scalar
    width: Scalar
    recess_length: Scalar
    recess_width: Scalar
    recess_corner_radius: Scalar | None = None
    along: Vector | None = None

    def check(self) -> None:
        self._must_be_less("recess_length", "length")
        self._must_be_less("recess_width", "width")
        _check_corners(self.recess_corner_radius, self.recess_length, self.recess_width)

    def closed_form(self) -> film.PadShape:
        sizes = (self.length, self.width, self.recess_length, self.recess_width)
        if self.recess_corner_radius is None:
            return film.rectangular_pad(*sizes)
        return film.rounded_rectangular_pad(*sizes, self.recess_corner_radius)

    def footprints(self, position: Vector, normal: Vector, along: Vector) -> list[Footprint]:
        return [Footprint.rectangle(position, normal, along, self.length, self.width)]

    def face(self, position: Vector, normal: Vector, along: Vector) -> BearingFace:
        plane, land = Plane(position, normal, along), Area.about(0, 0, self.length, self.width)
        recess = Area.about(0, 0, self.recess_length, self.recess_width, self.recess_corner_radius)
        sizes = [plane.size("recess_corner_radius", plane.edges(recess)[0][3])] if recess.corner_radius else []
        for prefix, ((u0, u1), (v0, v1), _) in (("recess_", recess), ("", land)):
            sizes += [
                plane.size(f"{prefix}length", (u0, v0), (u1, v0)),
                plane.size(f"{prefix}width", (u0, v0), (u0, v1)),
            ]
        return BearingFace([Patch(plane, land, {None: recess})], sizes)

    def cell(self) -> Cell:
        end, side = (self.length - self.recess_length) / 2, (self.width - self.recess_width) / 2
        return Cell(self.recess_length, self.recess_width, end, (side, side), self.recess_corner_radius or 0.0)

    def lay_out(self, face: Face, position: Vector, pocket: Pocket, solved: SolvedFilm | None) -> Layout:
        shape = self.closed_form() if solved is None else solved.laid_over(self.closed_form())
        travel = None if face.body.rotary else face.body.axis
        along = normalised(flattened_along(face.normal, self.along or travel or zero_angle(face.normal)))
        centre = face.spot(position)
        lengthwise = face.slope(position, along) * self.length / 2
        crosswise = face.slope(position, cross(face.normal, along)) * self.width / 2

        def thinnest(blur: Scalar) -> Scalar:
            return centre.gap - smoothing.absolute(lengthwise, blur) - smoothing.absolute(crosswise, blur)

        end, side = (self.length - self.recess_length) / 2, (self.width - self.recess_width) / 2
        leading = side + (end - side) * dot(along, travel or along) ** 2
        return replace(face.layout(pocket, shape, position, centre, [centre], thinnest), leading_land=leading)


@dataclass(frozen=True)
class Circle(Outline):
    diameter: Scalar
    recess_diameter: Scalar

    def check(self) -> None:
        self._must_be_less("recess_diameter", "diameter")

    def closed_form(self) -> film.PadShape:
        return film.circular_pad(self.diameter / 2, self.recess_diameter / 2)

    def footprints(self, position: Vector, normal: Vector, along: Vector) -> list[Footprint]:
        return [Footprint.ring(position, normal, 0.0, self.diameter)]

    def face(self, position: Vector, normal: Vector, along: Vector) -> BearingFace:
        disc, radii = (
            Revolution(position, normal),
            {"recess_diameter": self.recess_diameter / 2, "diameter": self.diameter / 2},
        )
        recess, land = (Area((0.0, 2 * pi), (0.0, radius)) for radius in radii.values())
        return BearingFace([Patch(disc, land, {None: recess})], [disc.across(*each) for each in radii.items()])

    def lay_out(self, face: Face, position: Vector, pocket: Pocket, solved: SolvedFilm | None) -> Layout:
        centre, one_way = face.spot(position), zero_angle(face.normal)
        x, y = (face.slope(position, way) * self.diameter / 2 for way in (one_way, cross(face.normal, one_way)))

        def thinnest(blur: Scalar) -> Scalar:
            return centre.gap - sqrt(x**2 + y**2 + blur**2) + blur

        return face.layout(pocket, self.closed_form(), position, centre, [centre], thinnest)


@dataclass(frozen=True)
class Annulus(Outline):
    diameter: Scalar
    recess_diameter: Scalar
    recess_inner_diameter: Scalar
    inner_diameter: Scalar

    @property
    def radii(self) -> tuple[Scalar, Scalar, Scalar, Scalar]:
        """From the inside out."""
        return self.inner_diameter / 2, self.recess_inner_diameter / 2, self.recess_diameter / 2, self.diameter / 2

    def check(self) -> None:
        self._must_be_less("recess_diameter", "diameter")
        self._must_be_less("recess_inner_diameter", "recess_diameter", what="recess")
        self._must_be_less("inner_diameter", "recess_inner_diameter")

    def closed_form(self) -> film.PadShape:
        return film.annular_pad(*self.radii)

    def footprints(self, position: Vector, normal: Vector, along: Vector) -> list[Footprint]:
        return [Footprint.ring(position, normal, self.inner_diameter, self.diameter)]

    def face(self, position: Vector, normal: Vector, along: Vector) -> BearingFace:
        ring, radii = Revolution(position, normal), self.radii
        land, recess = Area((0.0, 2 * pi), radii[::3]), Area((0.0, 2 * pi), radii[1:3])
        return BearingFace([Patch(ring, land, {None: recess})], list(map(ring.across, _DIAMETERS, radii)))

    def lay_out(self, face: Face, position: Vector, pocket: Pocket, solved: SolvedFilm | None) -> Layout:
        arc = Arc(self.radii, middle=0.0, half_angle=pi, pieces=LAND_SPOTS_ALL_ROUND)
        return arc.lay_out(face, position, pocket, self.closed_form(), solved)


@dataclass(frozen=True)
class Sector(Annulus):
    sector_angle: Scalar
    recess_angle: Scalar
    recess_corner_radius: Scalar | None = None
    angle: Scalar = 0.0

    def check(self) -> None:
        super().check()
        if self.sector_angle >= 2 * pi:
            raise KeyFault("sector_angle", 'must be less than 360 deg; a whole ring is shape = "annular"')
        self._must_be_less("recess_angle", "sector_angle", ANGLE)
        _, recess_inner, recess_outer, _ = self.radii
        _check_corners(self.recess_corner_radius, recess_outer - recess_inner, recess_inner * self.recess_angle)

    def closed_form(self) -> film.PadShape:
        return film.sector_pad(*self.radii, self.sector_angle, self.recess_angle, self.recess_corner_radius)

    def footprints(self, position: Vector, normal: Vector, along: Vector) -> list[Footprint]:
        return [Footprint.ring(position, normal, self.inner_diameter, self.diameter, self.angle, self.sector_angle)]

    def face(self, position: Vector, normal: Vector, along: Vector) -> BearingFace:
        ring, (land, recess) = Revolution(position, normal), self.areas(self.angle + self.sector_angle / 2)
        places = zip(np.linspace(*recess.u, 9)[4:8], self.radii, strict=True)
        sizes = list(map(ring.size, _DIAMETERS, places))
        sizes += [ring.arc("recess_angle", *recess.u, land.v[1]), ring.arc("sector_angle", *land.u, land.v[1])]
        sizes += [ring.size("angle", (land.u[0], land.middle[1])), ring.size("recess_corner_radius")]
        return BearingFace([Patch(ring, land, {None: recess})], sizes)

    def areas(self, middle: float) -> tuple[Area, Area]:
        """Of the pad and of its recess, about this angle."""
        land, recess = ((middle - span / 2, middle + span / 2) for span in (self.sector_angle, self.recess_angle))
        return Area(land, self.radii[::3]), Area(recess, self.radii[1:3], self.recess_corner_radius or 0.0)

    def cell(self) -> Cell:
        inner, recess_inner, recess_outer, outer = self.radii
        radius = (recess_inner + recess_outer) / 2
        return Cell(
            recess_length=radius * self.recess_angle,
            recess_width=recess_outer - recess_inner,
            end=radius * (self.sector_angle - self.recess_angle) / 2,
            sides=(recess_inner - inner, outer - recess_outer),
            corner_radius=self.recess_corner_radius or 0.0,
            radius=radius,
            is_ring=True,
        )

    def lay_out(self, face: Face, position: Vector, pocket: Pocket, solved: SolvedFilm | None) -> Layout:
        half = self.sector_angle / 2
        arc = Arc(self.radii, self.angle + half, half, pieces=_LAND_SPOTS_OF_A_SECTOR)
        return arc.lay_out(face, position, pocket, self.closed_form(), solved)
