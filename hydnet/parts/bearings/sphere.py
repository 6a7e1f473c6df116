"""A ball in a seat with a recess at its pole. Away from its reference place, the film is not uniform."""

from dataclasses import dataclass
from math import pi

from numpy.polynomial.legendre import leggauss

from hydnet.errors import InputError
from hydnet.laws import contact, film
from hydnet.laws.maths import Scalar, asin, cos, exp, log, maximum, sin, sqrt, tan
from hydnet.parts.base import KeyFault
from hydnet.parts.base.geometry import Vector, cross, dot, scaled, total, zero_angle
from hydnet.parts.bearings.flat import Face
from hydnet.parts.bearings.layout import Land, Layout, Spot
from hydnet.parts.bearings.outlines import Outline
from hydnet.parts.bearings.pocket import Pocket
from hydnet.parts.bearings.solved import SolvedFilm
from hydnet.parts.bearings.surfaces import Area, BearingFace, Patch, Revolution
from hydnet.units import LENGTH

_BANDS = 12


@dataclass(frozen=True)
class _Band:
    """A ring of the land. Its `spread` is its part of ln tan(angle / 2), which is what resists the flow."""

    cosine: Scalar
    spread: Scalar
    spot: Spot

    @property
    def sine_squared(self) -> Scalar:
        return 1 - self.cosine**2


@dataclass(frozen=True)
class Sphere(Outline):
    diameter: Scalar
    recess_diameter: Scalar
    rim_angle: Scalar = pi / 2

    @property
    def recess_angle(self) -> Scalar:
        return asin(self.recess_diameter / self.diameter)

    def check(self) -> None:
        if self.rim_angle > pi / 2 * (1 + 1e-9):
            raise KeyFault("rim_angle", "the seat would close round the ball; make it at most 90 deg")
        if self.recess_diameter >= (rim := self.diameter * sin(self.rim_angle)):
            raise KeyFault("recess_diameter", f"leaves no land; make it less than the rim's {LENGTH.format(rim)}")

    def closed_form(self) -> film.PadShape:
        return film.spherical_pad(self.diameter / 2, self.recess_angle, self.rim_angle)

    def face(self, position: Vector, normal: Vector, along: Vector) -> BearingFace:
        radius = self.diameter / 2
        seat = Revolution(position, normal, height=-radius, curvature=1 / radius)
        recess, land = (Area((0.0, 2 * pi), (0.0, radius * angle)) for angle in (self.recess_angle, self.rim_angle))
        sizes = [
            seat.across("recess_diameter", recess.v[1]),
            seat.size("diameter"),
            seat.size("rim_angle", (1.0, land.v[1])),
        ]
        return BearingFace([Patch(seat, land, {None: recess})], sizes)

    def lay_out(self, face: Face, position: Vector, pocket: Pocket, solved: SolvedFilm | None) -> Layout:
        body, shape = face.body, self.closed_form()
        if body.axis is not None and not body.rotary:
            raise InputError.at("shape", "a ball cannot travel in its seat; take a flat pad, or let the body turn")
        bands = self._bands(face, position)
        resistance, area, _ = self._in_series(bands, least_gap=contact.SEAT_SHARE * pocket.contact_gap / 2)
        *_, squeeze = self._in_series(bands, least_gap=pocket.contact_gap)

        # The lands share the damping as if the squeeze pressure followed the closing speed.
        areas = [pi * self.diameter**2 / 2 * band.sine_squared * band.spread for band in bands]
        squeeze_per_area = squeeze / dot(areas, [band.cosine**2 for band in bands])
        lands = [
            Land(
                band.spot,
                band_area,
                squeeze_per_area * band_area * maximum(band.spot.gap, pocket.contact_gap) ** 3,
                self._sweep(face, band_area, band_area * band.sine_squared * self.diameter**2 / 4),
            )
            for band, band_area in zip(bands, areas, strict=True)
        ]
        return Layout(
            centre=face.spot(position),
            thinnest=lambda blur: face.gap - self._nearest(face, position, blur),
            effective_area=area * _ratio(pocket.effective_area, shape.effective_area),
            seated_area=pi * self.recess_diameter**2 / 4,
            flow_coefficient=_ratio(pocket.flow_coefficient, shape.flow_coefficient) * shape.flow_coefficient,
            outflow=_ratio(pocket.flow_coefficient, shape.flow_coefficient) / resistance,
            recess_area=shape.recess_area,
            recess_sweep=self._sweep(face, shape.recess_area, shape.recess_polar_moment),
            lands=lands,
        )

    def _bands(self, face: Face, position: Vector) -> list[_Band]:
        start, end = log(tan(self.recess_angle / 2)), log(tan(self.rim_angle / 2))
        bands = []
        for place, weight in zip(*(values.tolist() for values in leggauss(_BANDS)), strict=True):
            tangent_squared = exp(start + end + (end - start) * place)
            cosine = (1 - tangent_squared) / (1 + tangent_squared)
            spot = Spot(face.gap, face.body.shift(position, scaled(cosine, face.normal)))
            bands.append(_Band(cosine, (end - start) * weight / 2, spot))
        return bands

    def _in_series(self, bands: list[_Band], least_gap: Scalar) -> tuple[Scalar, Scalar, Scalar]:
        """1 / (k_Q h^3), the effective area, and the squeeze damping per viscosity, of the bands in a row."""
        resistances = [band.spread / (2 * pi * maximum(band.spot.gap, least_gap) ** 3) for band in bands]
        enclosed = [pi * self.diameter**2 / 4 * band.sine_squared for band in bands]
        area = dot(resistances, enclosed) / total(resistances)
        return total(resistances), area, 12 * dot(resistances, [(each - area) ** 2 for each in enclosed])

    def _sweep(self, face: Face, area: Scalar, polar_moment: Scalar) -> Scalar:
        """The moment of a zone about the body's axis, taken through the ball's centre, from that about its own."""
        if face.body.axis is None:
            return 0.0
        aligned = dot(face.body.axis, face.normal) ** 2
        return aligned * polar_moment + (1 - aligned) * (area * self.diameter**2 / 4 - polar_moment / 2)

    def _nearest(self, face: Face, position: Vector, blur: Scalar) -> Scalar:
        """How near the ball has come to the land, on the meridian towards which it has moved."""
        one_way = zero_angle(face.normal)
        x, y, lift = (
            face.body.shift(position, way).distance for way in (one_way, cross(face.normal, one_way), face.normal)
        )
        aside = sqrt(x**2 + y**2 + blur**2) - blur
        middle, half = (self.rim_angle + self.recess_angle) / 2, (self.rim_angle - self.recess_angle) / 2
        s, c = sin(middle), cos(middle)
        return contact.arc_reach(aside * s - lift * c, aside * c + lift * s, half, blur)


def _ratio(given: Scalar | None, computed: Scalar) -> Scalar:
    return 1.0 if given is None else given / computed
