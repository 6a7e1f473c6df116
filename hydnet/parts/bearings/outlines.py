"""The outlines of flat pockets. Each is a small class whose fields are named as the keys of a `pad`."""

from dataclasses import dataclass
from math import ceil, pi

from hydnet.laws import contact, film, smoothing
from hydnet.laws.maths import Scalar, sin, sqrt
from hydnet.parts.base import KeyFault
from hydnet.parts.base.geometry import (
    Vector,
    added,
    cross,
    flattened_along,
    normalised,
    positive_sense,
    scaled,
    turned,
    zero_angle,
)
from hydnet.parts.bearings.flat import Face
from hydnet.parts.bearings.layout import Layout, Spot
from hydnet.parts.bearings.pocket import Pocket
from hydnet.units import ANGLE, LENGTH, Kind

LAND_SPOTS_ALL_ROUND = 8
"""At how many spots the lands of a whole ring are lumped, so that they feel a tilt."""


class Outline:
    """The sizes of one pocket: numbers while it is checked, and symbols when it is laid out."""

    def check(self) -> None:
        """Raise KeyFault for sizes that make no pocket."""
        raise NotImplementedError

    def closed_form(self) -> film.PadShape:
        raise NotImplementedError

    def lay_out(self, face: Face, position: Vector, pocket: Pocket, shape: film.PadShape) -> Layout:
        raise NotImplementedError

    def _must_leave_land(self, smaller: str, larger: str, kind: Kind = LENGTH, what: str = "land") -> None:
        if getattr(self, smaller) >= (limit := getattr(self, larger)):
            raise KeyFault(smaller, f"leaves no {what}; make it less than the {larger} of {kind.format(limit)}")


def check_corners(radius: float | None, *recess_sides: float) -> None:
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
        self._must_leave_land("recess_length", "length")
        self._must_leave_land("recess_width", "width")
        check_corners(self.recess_corner_radius, self.recess_length, self.recess_width)

    def closed_form(self) -> film.PadShape:
        sizes = (self.length, self.width, self.recess_length, self.recess_width)
        if self.recess_corner_radius is None:
            return film.rectangular_pad(*sizes)
        return film.rounded_rectangular_pad(*sizes, self.recess_corner_radius)

    def lay_out(self, face: Face, position: Vector, pocket: Pocket, shape: film.PadShape) -> Layout:
        travel = None if face.body.rotary else face.body.axis
        along = normalised(flattened_along(face.normal, self.along or travel or zero_angle(face.normal)))
        centre = face.spot(position)
        lengthwise = face.slope(position, along) * self.length / 2
        crosswise = face.slope(position, cross(face.normal, along)) * self.width / 2

        def thinnest(blur: Scalar) -> Scalar:
            return centre.gap - smoothing.absolute(lengthwise, blur) - smoothing.absolute(crosswise, blur)

        return face.layout(pocket, shape, position, centre, [centre], thinnest)


@dataclass(frozen=True)
class Circle(Outline):
    diameter: Scalar
    recess_diameter: Scalar

    def check(self) -> None:
        self._must_leave_land("recess_diameter", "diameter")

    def closed_form(self) -> film.PadShape:
        return film.circular_pad(self.diameter / 2, self.recess_diameter / 2)

    def lay_out(self, face: Face, position: Vector, pocket: Pocket, shape: film.PadShape) -> Layout:
        centre, one_way = face.spot(position), zero_angle(face.normal)
        x, y = (face.slope(position, way) * self.diameter / 2 for way in (one_way, cross(face.normal, one_way)))
        return face.layout(
            pocket, shape, position, centre, [centre], lambda blur: centre.gap - sqrt(x**2 + y**2 + blur**2) + blur
        )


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
        self._must_leave_land("recess_diameter", "diameter")
        self._must_leave_land("recess_inner_diameter", "recess_diameter", what="recess")
        self._must_leave_land("inner_diameter", "recess_inner_diameter")

    def closed_form(self) -> film.PadShape:
        return film.annular_pad(*self.radii)

    def lay_out(self, face: Face, position: Vector, pocket: Pocket, shape: film.PadShape) -> Layout:
        arc = Arc(self.inner_diameter / 2, self.diameter / 2, middle=0.0, half_angle=pi, pieces=LAND_SPOTS_ALL_ROUND)
        return arc.lay_out(face, position, pocket, shape)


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
        self._must_leave_land("recess_angle", "sector_angle", ANGLE)
        _, recess_inner, recess_outer, _ = self.radii
        check_corners(self.recess_corner_radius, recess_outer - recess_inner, recess_inner * self.recess_angle)

    def closed_form(self) -> film.PadShape:
        return film.sector_pad(*self.radii, self.sector_angle, self.recess_angle, self.recess_corner_radius)

    def lay_out(self, face: Face, position: Vector, pocket: Pocket, shape: film.PadShape) -> Layout:
        half = self.sector_angle / 2
        arc = Arc(self.inner_diameter / 2, self.diameter / 2, self.angle + half, half, pieces=2)
        return arc.lay_out(face, position, pocket, shape)


@dataclass(frozen=True)
class Arc:
    """Where a pocket lies on a ring. Its lands are lumped at the centroids of so many equal `pieces` of it."""

    inner: Scalar
    outer: Scalar
    middle: Scalar
    half_angle: Scalar
    pieces: int

    @staticmethod
    def pieces_for(pockets: int) -> int:
        return ceil(LAND_SPOTS_ALL_ROUND / pockets)

    def lay_out(self, face: Face, position: Vector, pocket: Pocket, shape: film.PadShape) -> Layout:
        axis, half = positive_sense(face.normal), self.half_angle
        outward = turned(zero_angle(axis), axis, self.middle)
        radius = (self.inner + self.outer) / 2

        def centroid(offset: Scalar, half_angle: Scalar) -> Spot:
            return face.spot(
                added(position, scaled(radius * sin(half_angle) / half_angle, turned(outward, axis, offset)))
            )

        on_axis = face.spot(position).gap
        towards, across = (-self.outer * face.slope(position, way) for way in (outward, cross(axis, outward)))

        def thinnest(blur: Scalar) -> Scalar:
            # On the side that a tilt opens, the inner edge is the nearer one.
            drop = contact.arc_reach(towards, across, half, blur)
            return on_axis - (radius * drop + (self.outer - radius) * smoothing.absolute(drop, blur)) / self.outer

        offsets = (half * ((2 * piece + 1) / self.pieces - 1) for piece in range(self.pieces))
        lands = [centroid(offset, half / self.pieces) for offset in offsets]
        return face.layout(pocket, shape, position, centroid(0.0, half), lands, thinnest)
