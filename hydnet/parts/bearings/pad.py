from typing import Literal

from pydantic import Field

from hydnet.laws import film, smoothing
from hydnet.laws.maths import Scalar, sqrt
from hydnet.parts.base import Direction, Equations, Fixed, KeyFault
from hydnet.parts.base.geometry import AXES, cross, dot, flattened_along, normalised, zero_angle
from hydnet.parts.bearings.bearing import Bearing
from hydnet.parts.bearings.flat import Face
from hydnet.parts.bearings.layout import Layout
from hydnet.parts.bearings.pocket import Pocket
from hydnet.units import LENGTH, Length

_SIZES = {"rectangular": ("length", "width"), "circular": ("diameter",)}


class Pad(Bearing):
    """One flat pocket. It pushes at its centre and resists no tilt by itself."""

    normal: Direction = Field(AXES["z"], description="the way it pushes the body")
    shape: Literal["rectangular", "circular"] = Field(description="of pad and recess")
    length: Fixed[Length] | None = Field(None, gt=0, description="rectangular")
    width: Fixed[Length] | None = Field(None, gt=0, description="rectangular")
    along: Direction | None = Field(None, description="direction of its length; by default that of the travel")
    recess_length: Fixed[Length] | None = Field(None, gt=0, description="rectangular")
    recess_width: Fixed[Length] | None = Field(None, gt=0, description="rectangular")
    diameter: Fixed[Length] | None = Field(None, gt=0, description="circular")
    recess_diameter: Fixed[Length] | None = Field(None, gt=0, description="circular")

    def check(self) -> None:
        super().check()
        for shape, sizes in _SIZES.items():
            for key in (prefix + size for size in sizes for prefix in ("", "recess_")):
                if shape == self.shape and getattr(self, key) is None:
                    raise KeyFault(key, f"is missing; a {shape} pad needs it")
                if shape != self.shape and getattr(self, key) is not None:
                    raise KeyFault(key, f"a {self.shape} pad has none; remove it")
        for size in _SIZES[self.shape]:
            if getattr(self, "recess_" + size) >= (whole := getattr(self, size)):
                raise KeyFault(
                    "recess_" + size, f"leaves no land; make it less than the {size} of {LENGTH.format(whole)}"
                )
        if self.along is not None and abs(dot(self.along, self.normal)) > 0.999:
            raise KeyFault("along", "must lie in the pad's face, not along its normal")

    def pocket_count(self) -> None:
        return None

    def lay_out(self, eq: Equations, number: int, pocket: Pocket) -> Layout:
        body = eq.body(self.body)
        face = Face(body, self.normal, pocket.gap)
        centre = face.spot(self.position)
        travel = None if body.rotary else body.axis
        along = normalised(flattened_along(self.normal, self.along or travel or zero_angle(self.normal)))
        lengthwise, crosswise = (face.slope(self.position, way) for way in (along, cross(self.normal, along)))
        return face.layout(
            pocket,
            self._coefficients(),
            self.position,
            centre,
            lands=[centre],
            thinnest=lambda blur: centre.gap - self._drop_at_the_edge(lengthwise, crosswise, blur),
        )

    def _coefficients(self) -> film.PadShape:
        if self.diameter is not None and self.recess_diameter is not None:
            return film.circular_pad(self.diameter / 2, self.recess_diameter / 2)
        return film.rectangular_pad(self.length, self.width, self.recess_length, self.recess_width)

    def _drop_at_the_edge(self, lengthwise: Scalar, crosswise: Scalar, blur: Scalar) -> Scalar:
        if self.diameter is not None:
            return sqrt((lengthwise**2 + crosswise**2) * self.diameter**2 / 4 + blur**2) - blur
        return smoothing.absolute(lengthwise * self.length / 2, blur) + smoothing.absolute(
            crosswise * self.width / 2, blur
        )
