"""The tables within a shaft: its sections and its discs."""

from dataclasses import astuple
from math import sqrt

from pydantic import Field

from hydnet.laws.beam import Lump, Span, cylinder
from hydnet.parts.base import KeyFault, Structural, Table
from hydnet.parts.base.geometry import ORIGIN, Vector
from hydnet.parts.base.shapes import Matter, Turned
from hydnet.units import INERTIA, LENGTH, Density, Inertia, Length, Mass

_BY_SIZE = ("diameter", "width")
_BY_MASS = ("mass", "polar_inertia", "diametral_inertia")


class Section(Table):
    """A length of a shaft with one diameter."""

    length: Structural[Length] = Field(gt=0, description="along the axis")
    diameter: Structural[Length] = Field(gt=0, description="outside")
    bore: Structural[Length] = Field(0.0, ge=0, description="of a hollow section")

    def check(self) -> None:
        _check_bore(self.diameter, self.bore)

    def span(self) -> Span:
        return Span(self.length, self.diameter, self.bore)


class Disc(Table):
    """A rigid wheel, pulley or chuck, by its sizes or by its mass and inertias. It does not stiffen the shaft."""

    position: Structural[Length] = Field(description="of its centre of mass, along the axis")
    diameter: Structural[Length] | None = Field(None, gt=0, description="outside")
    width: Structural[Length] | None = Field(None, gt=0, description="along the axis")
    bore: Structural[Length] | None = Field(None, ge=0, description="by default the shaft's diameter there")
    density: Structural[Density] | None = Field(None, gt=0, description="by default the shaft's, as written")
    mass: Structural[Mass] | None = Field(None, gt=0, description="in place of the sizes")
    polar_inertia: Structural[Inertia] | None = Field(None, ge=0, description="about the axis; with `mass`")
    diametral_inertia: Structural[Inertia] | None = Field(None, ge=0, description="about a diameter; with `mass`")

    def check(self) -> None:
        needed, barred = (_BY_SIZE, _BY_MASS) if self.mass is None else (_BY_MASS, (*_BY_SIZE, "bore", "density"))
        choice = "give either diameter and width, or mass, polar_inertia and diametral_inertia"
        for key in (key for key in needed if getattr(self, key) is None):
            raise KeyFault(key, f"is missing; {choice}")
        for key in (key for key in barred if getattr(self, key) is not None):
            raise KeyFault(key, f"does not go with {needed[0]}; {choice}")
        if self.diameter is not None and self.bore is not None:
            _check_bore(self.diameter, self.bore)
        if self.polar_inertia and (self.diametral_inertia or 0.0) < 0.49 * self.polar_inertia:
            least = INERTIA.format(self.polar_inertia / 2)
            raise KeyFault("diametral_inertia", f"is less than any disc has; the thinnest has half the polar, {least}")

    def sketch(self, axis: Vector, seat: float) -> Turned:
        """One that is given by its mass is drawn as the even disc that has its inertias."""
        diameter, width, matter = self.diameter, self.width, Matter.BODY
        if diameter is None or width is None:
            _, mass, polar, diametral = astuple(self.lump(seat, 0.0))
            diameter = max(sqrt(max(8 * polar / mass - seat**2, 0.0)), 1.1 * seat)
            width, matter = max(sqrt(max(12 * (diametral - polar / 2) / mass, 0.0)), 0.03 * diameter), Matter.ASSUMED
        ends = self.position - width / 2, self.position + width / 2
        return Turned.tube(ORIGIN, axis, ends, diameter, seat if self.bore is None else self.bore, matter)

    def lump(self, seat: float, density: float) -> Lump:
        """On a shaft of this density, whose diameter there is `seat`."""
        if self.diameter is None or self.width is None:
            return Lump(self.position, *(getattr(self, key) for key in _BY_MASS))
        ring = Span(self.width, self.diameter, seat if self.bore is None else self.bore)
        return cylinder(self.position, ring, self.density or density)


def _check_bore(diameter: float, bore: float) -> None:
    if bore >= diameter:
        raise KeyFault("bore", f"leaves no wall; make it less than the diameter of {LENGTH.format(diameter)}")
