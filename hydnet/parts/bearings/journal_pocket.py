"""One pocket of a journal on its shaft, lumped by the closed forms or by the film's field."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from math import sqrt

from hydnet.laws import contact, journal, maths, smoothing
from hydnet.laws.maths import Scalar, cos, exp, maximum, sin
from hydnet.parts.base.geometry import dot
from hydnet.parts.base.motion import Blend, Path
from hydnet.parts.bearings.journal_fit import FittedFilm
from hydnet.parts.bearings.journal_strips import Eccentricity, Strips
from hydnet.parts.bearings.layout import Land, Spot

_GAUSS_POINTS = (-1 / sqrt(3), 1 / sqrt(3))
_LEAST_CLEARANCE = 1e-7


@dataclass(frozen=True)
class FilmSection:
    """How the shaft moves `towards` the pocket's middle and `across`, both at right angles to the film.

    A cone also has a `lift`, which opens its film all round, and a radius that is `stretch` times the mean one.
    """

    towards: Path
    across: Path
    lift: Path | None = None
    stretch: Scalar = 1.0

    @property
    def eccentricity(self) -> Eccentricity:
        return self.towards.distance, self.across.distance

    def clearance(self, gap: Scalar) -> Scalar:
        return gap if self.lift is None else gap + self.lift.distance

    def spot(self, gap: Scalar, direction: tuple[Scalar, Scalar], swirl: Scalar, lifting: Scalar = 1.0) -> Spot:
        """In a direction from the middle. Oil that goes round at `swirl` omega meets dh/dt + swirl omega dh/dtheta."""
        opening = (-direction[0], -direction[1])
        steepness = dot((-opening[1], opening[0]), self.eccentricity)
        if self.lift is None:
            return Spot(gap, Blend(opening, (self.towards, self.across)), swirl * steepness)
        return Spot(gap, Blend((*opening, lifting), (self.towards, self.across, self.lift)), swirl * steepness)


@dataclass(frozen=True)
class Lumps:
    """What the closed forms and the field differ in. `outflow` and `bridge` are flow coefficients times h^3."""

    effective_area: Scalar
    centre: Spot
    flow_coefficient: Scalar
    outflow: Scalar
    bridge: Scalar
    lands: list[Land]


@dataclass(frozen=True)
class JournalPocket:
    """`sections` gives those at some distances along the wall from the bearing's middle, towards a cone's wide end."""

    strips: Strips
    gap: Scalar
    swirl: Scalar
    sweep: Scalar
    sections: Callable[..., list[FilmSection]]

    def by_strips(self, centre: FilmSection) -> Lumps:
        strips, gap, half = self.strips, self.gap, self.strips.half_angle
        ends = self.sections(-strips.span / 2, strips.span / 2)
        places = [(end, place * half, 0) for end in ends for place in _GAUSS_POINTS]
        places += [(centre, way * half, 1) for way in (-1, 1)]
        lands = [
            self._land(section, (cos(angle), sin(angle)), strips.land_areas[kind], strips.squeeze_coefficients[kind])
            for section, angle, kind in places
        ]
        spot = centre.spot(gap, (1.0, 0.0), self.swirl, strips.whole_area / strips.effective_area)
        bridge = strips.side_flow(centre.clearance(gap), centre.eccentricity, 1)
        return Lumps(strips.effective_area, spot, strips.flow_coefficient, self._outflow(centre, ends), bridge, lands)

    def by_field(self, fitted: FittedFilm, centre: FilmSection) -> Lumps:
        strips, clearance = self.strips, centre.clearance(self.gap)
        at = journal.fitted_eccentricity(*centre.eccentricity, maximum(clearance, _LEAST_CLEARANCE))
        area = strips.effective_area * fitted.area.at(at)
        across = strips.effective_area * fitted.area_across.at(at)
        whole = strips.whole_area * fitted.whole_area.at(at) if fitted.whole_area else area
        outflow = self._outflow(centre, self.sections(-strips.span / 2, strips.span / 2))
        return Lumps(
            effective_area=area,
            centre=centre.spot(self.gap, (1.0, across / area), self.swirl, whole / area),
            flow_coefficient=strips.flow_coefficient * exp(fitted.outflow.at((0.0, 0.0))),
            outflow=outflow * exp(fitted.outflow.at(at)),
            bridge=strips.broad_bridge(clearance, centre.eccentricity) * exp(fitted.bridge.at(at)),
            lands=list(self._fitted_lands(fitted, at)),
        )

    def thinnest(self) -> Callable[[Scalar], Scalar]:
        """By the blur. Tilted, the shaft is nearest at one of the two ends."""
        strips = self.strips
        edges = self.sections(-strips.length / 2, strips.length / 2)
        half = strips.half_angle + strips.side / strips.diameter if strips.grooves else strips.half_angle

        def blurred(blur: Scalar) -> Scalar:
            one, other = (
                edge.clearance(self.gap) - contact.arc_reach(*edge.eccentricity, half, blur) for edge in edges
            )
            return (one + other - smoothing.absolute(one - other, blur)) / 2

        return blurred

    def _outflow(self, centre: FilmSection, ends: list[FilmSection]) -> Scalar:
        clearance, eccentricities = centre.clearance(self.gap), [end.eccentricity for end in ends]
        return self.strips.outflow(clearance, centre.eccentricity, eccentricities, [end.stretch for end in ends])

    def _land(
        self, section: FilmSection, direction: tuple[Scalar, Scalar], area: Scalar, squeeze: Scalar, drag: Scalar = 1.0
    ) -> Land:
        area, squeeze = (dot([each], [section.stretch]) for each in (area, squeeze))
        return Land(
            section.spot(self.gap, direction, self.swirl), area, squeeze, area * self.sweep * section.stretch**2, drag
        )

    def _fitted_lands(self, fitted: FittedFilm, at: Eccentricity) -> Iterator[Land]:
        """Each of the two spots is split along the shaft, so far that a tilt is damped as by the strips."""
        (end, side), (end_area, side_area) = self.strips.squeeze_coefficients, self.strips.land_areas
        reach = self.strips.span / 2 * maths.sqrt((2 * end + side / 3) / (2 * end + side))
        area, drag, sections = end_area + side_area / 2, fitted.drag.at(at), self.sections(-reach, reach)
        place, squeeze = fitted.spot_place.parts(at), fitted.spot_squeeze.parts(at)
        for way in (-1, 1):
            tangent = way * place[0] + place[1]
            direction = ((1 - tangent**2) / (1 + tangent**2), 2 * tangent / (1 + tangent**2))
            coefficient = (end + side / 2) * exp(squeeze[0] + way * squeeze[1])
            yield from (self._land(section, direction, area, coefficient, drag) for section in sections)
