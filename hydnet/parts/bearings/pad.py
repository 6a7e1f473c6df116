from collections.abc import Iterator, Mapping
from dataclasses import MISSING, fields
from math import hypot, pi
from typing import Any, Literal, cast

from pydantic import Field

from hydnet.laws.film import centrifugal_gradient
from hydnet.laws.film_mesh import Cell
from hydnet.laws.maths import Scalar, magnitude, sin
from hydnet.parts.base import Direction, Equations, Fixed, KeyFault
from hydnet.parts.base.corrections import warn_of_error
from hydnet.parts.base.geometry import AXES, Vector, dot, flattened_along, normalised, zero_angle
from hydnet.parts.base.part import Part
from hydnet.parts.bearings.flat import Face
from hydnet.parts.bearings.footprint import Footprint
from hydnet.parts.bearings.layout import Layout
from hydnet.parts.bearings.outlines import Annulus, Circle, Outline, Rectangle, Sector
from hydnet.parts.bearings.pocket import Pocket
from hydnet.parts.bearings.solved import SolvableBearing
from hydnet.parts.bearings.sphere import Sphere
from hydnet.parts.bearings.surfaces import BearingFace
from hydnet.units import Angle, Length
from hydnet.units.kind import ATMOSPHERE

_OUTLINES: dict[str, Any] = {
    "rectangular": Rectangle,
    "circular": Circle,
    "annular": Annulus,
    "sector": Sector,
    "spherical": Sphere,
}
_SIZES = {shape: {size.name: size.default is MISSING for size in fields(cls)} for shape, cls in _OUTLINES.items()}
"""The keys of each shape, and whether it needs them."""
_ALL_SIZES = dict.fromkeys(key for sizes in _SIZES.values() for key in sizes if key != "along")


class Pad(SolvableBearing):
    """One pocket, drained all round. It pushes at its centre and has no stiffness against tilt by itself.

    The `position` of a sector is the centre of its arcs, and that of a spherical pad the centre of the ball.
    """

    normal: Direction = Field(AXES["z"], description="the way it pushes the body")
    shape: Literal["rectangular", "circular", "annular", "sector", "spherical"] = Field(description="of pad and recess")
    length: Fixed[Length] | None = Field(None, gt=0, description="rectangular")
    width: Fixed[Length] | None = Field(None, gt=0, description="rectangular")
    along: Direction | None = Field(None, description="direction of its length; by default that of the travel")
    recess_length: Fixed[Length] | None = Field(None, gt=0, description="rectangular")
    recess_width: Fixed[Length] | None = Field(None, gt=0, description="rectangular")
    recess_corner_radius: Fixed[Length] | None = Field(None, gt=0, description="rectangular, sector; sharp without it")
    diameter: Fixed[Length] | None = Field(None, gt=0, description="circular, annular, sector; spherical: of the ball")
    recess_diameter: Fixed[Length] | None = Field(None, gt=0, description="circular, annular, sector, spherical")
    inner_diameter: Fixed[Length] | None = Field(None, gt=0, description="annular, sector")
    recess_inner_diameter: Fixed[Length] | None = Field(None, gt=0, description="annular, sector")
    angle: Fixed[Angle] | None = Field(None, description="sector: where it starts; 0 deg by default")
    sector_angle: Fixed[Angle] | None = Field(None, gt=0, description="sector: what the pad spans")
    recess_angle: Fixed[Angle] | None = Field(None, gt=0, description="sector: what its recess spans")
    rim_angle: Fixed[Angle] | None = Field(None, gt=0, description="spherical: from pole to rim; 90 deg by default")

    def check(self) -> None:
        super().check()
        sizes = _SIZES[self.shape]
        for key in _ALL_SIZES:
            if getattr(self, key) is None and sizes.get(key):
                raise KeyFault(key, f'is missing; shape = "{self.shape}" needs it')
            if getattr(self, key) is not None and key not in sizes:
                raise KeyFault(key, f'shape = "{self.shape}" has none; remove it')
        if self.along is not None and abs(dot(self.along, self.normal)) > 0.999:
            raise KeyFault("along", "must lie in the pad's face, not along its normal")
        self._outline().check()
        self.check_field()

    def cell(self) -> Cell | None:
        return self._outline().cell()

    def pocket_count(self) -> int | None:
        return None

    def footprints(self, body: Any) -> list[Footprint]:
        return self._outline().footprints(self.position, self.normal, self.lengthwise(AXES.get(body.moves)))

    def face(self, body: Any) -> BearingFace:
        return self._outline().face(self.position, self.normal, self.lengthwise(AXES.get(body.moves)))

    def warnings(self, parts: Mapping[str, Part]) -> Iterator[str]:
        yield from super().warnings(parts)
        body: Any = parts[self.body]
        axis, is_ring = body.axis_of_rotation, self.inner_diameter is not None and self.pocket_count() is None
        # A small ring may well stand to one side, but one that reaches over the axis is meant to go round it.
        if axis and is_ring and 2 * hypot(*flattened_along(axis, self.position)) < (self.diameter or 0.0):
            yield from self.off_axis(body)

    def lengthwise(self, travel: Vector | None) -> Vector:
        along = flattened_along(self.normal, self.along or travel or zero_angle(self.normal))
        return normalised(along) if any(along) else zero_angle(self.normal)

    def lay_out(self, eq: Equations, number: int, pocket: Pocket) -> Layout:
        face = Face(self.motion(eq), self.normal, pocket.gap)
        return self._outline().lay_out(face, self.position, pocket, self.field)

    def equations(self, eq: Equations) -> None:
        super().equations(eq)
        if self.shape == "spherical":
            radius = sin(pi / 2 if self.rim_angle is None else self.rim_angle) * cast(Scalar, self.diameter) / 2
            node = self.inlet if self.inlet and self.restrictor is None else eq.name
            gradient = centrifugal_gradient(eq.oil(node).density, self.motion(eq).speed)
            share = gradient * radius**2 / (magnitude(eq.pressure(node)) + ATMOSPHERE)
            warn_of_error(
                eq, share, "centrifugal pressure is left out on a ball, and is worth up to {} of its pressure"
            )

    def _outline(self) -> Outline:
        sizes = {key: getattr(self, key) for key in _SIZES[self.shape]}
        return _OUTLINES[self.shape](**{key: size for key, size in sizes.items() if size is not None})
