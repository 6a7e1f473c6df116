from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial, reduce
from math import pi, sqrt
from typing import Any

from pydantic import Field

from hydnet.errors import InputError, listed
from hydnet.laws import contact, film, journal, maths, smoothing
from hydnet.laws.corrections import Correction
from hydnet.laws.film_mesh import Cell, journal_cell
from hydnet.laws.maths import Scalar, choose, cos, exp, maximum, minimum, sin
from hydnet.parts.base import Equations, Fixed, KeyFault
from hydnet.parts.base.corrections import corrected, lasting
from hydnet.parts.base.geometry import AXES, ORIGIN, added, cross, dot, scaled, total, turned, zero_angle
from hydnet.parts.base.motion import Blend, Motion, Path
from hydnet.parts.base.part import Part
from hydnet.parts.bearings.bearing import MOST_POCKETS
from hydnet.parts.bearings.footprint import Footprint
from hydnet.parts.bearings.journal_fit import FittedFilm
from hydnet.parts.bearings.journal_strips import Eccentricity, Strips
from hydnet.parts.bearings.layout import Land, Layout, Spot
from hydnet.parts.bearings.pocket import Pocket
from hydnet.parts.bearings.pocket_equations import PocketSums
from hydnet.parts.bearings.solved import SolvableBearing
from hydnet.units import ANGLE, LENGTH, SHARE, Angle, Length

_GAUSS_POINTS = (-1 / sqrt(3), 1 / sqrt(3))
_DRAINING_TIME = 0.05
"""Seconds in which a starved film loses its oil: a few turns of a spindle."""


@dataclass(frozen=True)
class _Section:
    """A cross-section of the film at one pocket: how the shaft moves `towards` the pocket's middle, and `across`."""

    towards: Path
    across: Path

    @property
    def eccentricity(self) -> tuple[Scalar, Scalar]:
        return self.towards.distance, self.across.distance

    def spot(self, gap: Scalar, direction: tuple[Scalar, Scalar], swirl: Scalar) -> Spot:
        """In a direction from the middle. Oil that goes round at `swirl` omega meets dh/dt + swirl omega dh/dtheta."""
        opening = (-direction[0], -direction[1])
        steepness = dot((-opening[1], opening[0]), self.eccentricity)
        return Spot(gap, Blend(opening, (self.towards, self.across)), swirl * steepness)


@dataclass(frozen=True)
class _Lumps:
    """What the closed forms and the field differ in. `outflow` and `bridge` are flow coefficients times h^3."""

    effective_area: Scalar
    direction: tuple[Scalar, Scalar]
    flow_coefficient: Scalar
    outflow: Scalar
    bridge: Scalar
    lands: list[Land]


@dataclass(frozen=True)
class _Place:
    """One pocket on its shaft. `sections` gives those at some distances from the bearing's middle."""

    strips: Strips
    gap: Scalar
    swirl: Scalar
    sweep: Scalar
    sections: Callable[..., list[_Section]]

    def by_strips(self, centre: _Section, ends: list[_Section]) -> _Lumps:
        strips, gap, half = self.strips, self.gap, self.strips.half_angle
        at_ends = [end.spot(gap, _direction(place * half), self.swirl) for end in ends for place in _GAUSS_POINTS]
        at_sides = [centre.spot(gap, _direction(way * half), self.swirl) for way in (-1, 1)]
        kinds = zip((at_ends, at_sides), strips.land_areas, strips.squeeze_coefficients, strict=True)
        lands = [Land(spot, area, squeeze, area * self.sweep) for spots, area, squeeze in kinds for spot in spots]
        outflow = strips.outflow(gap, centre.eccentricity, [end.eccentricity for end in ends])
        bridge = strips.side_flow(gap, centre.eccentricity, 1)
        return _Lumps(strips.effective_area, (1.0, 0.0), strips.flow_coefficient, outflow, bridge, lands)

    def by_field(self, fitted: FittedFilm, centre: _Section, ends: list[_Section]) -> _Lumps:
        strips, gap = self.strips, self.gap
        at = journal.fitted_eccentricity(*centre.eccentricity, gap)
        area = fitted.area.at(at)
        outflow = strips.outflow(gap, centre.eccentricity, [end.eccentricity for end in ends])
        return _Lumps(
            effective_area=strips.effective_area * area,
            direction=(1.0, fitted.area_across.at(at) / area),
            flow_coefficient=strips.flow_coefficient * exp(fitted.outflow.at((0.0, 0.0))),
            outflow=outflow * exp(fitted.outflow.at(at)),
            bridge=strips.broad_bridge(gap, centre.eccentricity) * exp(fitted.bridge.at(at)),
            lands=list(self._fitted_lands(fitted, at)),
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
            for section in sections:
                yield Land(section.spot(self.gap, direction, self.swirl), area, coefficient, area * self.sweep, drag)


class JournalBearing(SolvableBearing):
    """Pockets round a shaft, along the body's `moves` axis. The closed forms lump the lands as thin strips."""

    mixes_its_oil = True

    diameter: Fixed[Length] = Field(gt=0, description="of the shaft")
    length: Fixed[Length] = Field(gt=0, description="overall")
    land: Fixed[Length] = Field(gt=0, description="breadth of each end land")
    pockets: int = Field(ge=3, le=MOST_POCKETS, description="how many")
    pocket_angle: Fixed[Angle] = Field(gt=0, description="of the recess alone")
    angle: Fixed[Angle] = Field(0.0, description="on which pocket 1 is centred")
    grooves: bool = Field(False, description="drain grooves part the pockets, and `land` runs all round each")
    flooded: bool = Field(False, description="it stands in oil, so that its wedge cannot starve when the feed fails")

    def check(self) -> None:
        super().check()
        if 2 * self.land >= self.length:
            raise KeyFault("land", f"leaves no recess; make it less than {LENGTH.format(self.length / 2)}")
        room = 2 * pi / self.pockets - (4 * self.land / self.diameter if self.grooves else 0)
        if room <= 0:
            raise KeyFault("land", f"{self.pockets} pockets with such lands all round do not fit; make it narrower")
        if self.pocket_angle >= room * (1 + 1e-9 if self.grooves else 1 - 1e-9):
            raise KeyFault(
                "pocket_angle", f"leaves no room for the lands between; make it less than {ANGLE.format(room)}"
            )
        self.check_field()

    def cell(self) -> Cell:
        return journal_cell(self.diameter, self.length, self.land, self.pockets, self.pocket_angle, self.grooves)

    def solve(self, cell: Cell, is_in_use: bool) -> FittedFilm:
        return FittedFilm.of(cell, self._strips())

    def pocket_count(self) -> int:
        return self.pockets

    def footprints(self, body: Any) -> list[Footprint]:
        axis = AXES.get((body.moves or " ")[-1])
        return [Footprint.ring(self.position, axis, 0.0, self.diameter, height=self.length)] if axis else []

    def warnings(self, parts: Mapping[str, Part]) -> Iterator[str]:
        body: Any = parts[self.body]
        yield from super().warnings(parts)
        yield from self.off_axis(body)
        middle = dot(body.axis_of_rotation or ORIGIN, self.position)
        shaft = body.diameters(middle - self.length / 2, middle + self.length / 2)
        if others := [LENGTH.format(size) for size in shaft if abs(size - self.diameter) > 2 * self.gap]:
            misfit = (
                f"its diameter of {LENGTH.format(self.diameter)} does not fit the shaft, which has {listed(others)}"
            )
            yield f"{misfit} there; change the one or the other"

    def lay_out(self, eq: Equations, number: int, pocket: Pocket) -> Layout:
        body, middle = eq.body(self.body), self.angle + 2 * pi * (number - 1) / self.pockets
        swirl = eq.forward_reference("fill") / 2 if body.rotary else 0.0
        strips, sweep = self._strips(), (self.diameter / 2) ** 2 if body.rotary else 1.0
        place = _Place(strips, pocket.gap, swirl, sweep, partial(self._sections, body, middle))
        centre, *ends = place.sections(0.0, -strips.span / 2, strips.span / 2)
        lumps = place.by_strips(centre, ends) if self.field is None else place.by_field(self.field, centre, ends)

        flow_coefficient = lumps.flow_coefficient if pocket.flow_coefficient is None else pocket.flow_coefficient
        recess_length = self.length - 2 * self.land
        recess_area = recess_length * self.diameter / 2 * self.pocket_angle
        edges = place.sections(-self.length / 2, self.length / 2)
        outline_half = strips.half_angle + strips.side / self.diameter if self.grooves else strips.half_angle
        return Layout(
            centre=centre.spot(pocket.gap, lumps.direction, swirl),
            thinnest=lambda blur: pocket.gap - _nearest(edges, outline_half, blur),
            effective_area=lumps.effective_area if pocket.effective_area is None else pocket.effective_area,
            seated_area=film.projected_area(recess_length, self.diameter, self.pocket_angle / 2),
            flow_coefficient=flow_coefficient,
            outflow=lumps.outflow * (flow_coefficient / lumps.flow_coefficient),
            recess_area=recess_area,
            recess_sweep=recess_area * sweep,
            lands=lumps.lands,
            bridges={} if self.grooves else {number % self.pockets + 1: lumps.bridge},
            middle_gap=pocket.gap - centre.towards.distance,
            leading_land=self.land,
        )

    def _strips(self) -> Strips:
        return Strips(self.diameter, self.length, self.land, self.pockets, self.pocket_angle, self.grooves)

    def sum_up(self, eq: Equations, pockets: list[PocketSums]) -> None:
        super().sum_up(eq, pockets)
        [centre] = self._sections(eq.body(self.body), 0.0, 0.0)
        eccentricity = maths.sqrt(dot(centre.eccentricity, centre.eccentricity) + 1e-24)
        if self.field is not None:
            share, afloat = (
                eccentricity / self.gap,
                reduce(minimum, (p.film.thinnest - p.film.contact_gap for p in pockets)),
            )
            beyond = f"its eccentricity reaches {{}}; above {journal.FITTED_UP_TO} its load is extrapolated"
            excess = choose(afloat > 0, share - journal.FITTED_UP_TO, -1.0)
            eq.warn(excess, beyond, share, build_up=lasting(excess))
        if eq.body(self.body).rotary:
            feed = total(pocket.flow for pocket in pockets)
            eq.define("fill", 1.0 if self.flooded else self._fill(eq, feed, eccentricity))

    def _fill(self, eq: Equations, feed: Scalar, eccentricity: Scalar) -> Scalar:
        """The share of the wedge that there is oil for. Without it, an unfed shaft would ride on oil from nowhere."""
        span = self.length - self.land
        demand = film.wedge_flow(eq.body(self.body).speed, eccentricity, self.diameter, span)
        least_gap = maximum(self.gap - eccentricity, self.contact_gap)
        cautious = film.wedge_fill(feed, demand)
        full = film.starved_wedge_fill(
            feed, demand * film.side_leak_share(span, self.diameter), least_gap, self.gap + eccentricity
        )
        target = corrected(eq, Correction.STARVED_WEDGE, cautious, full)
        fill = eq.state("fill", SHARE, scale=1.0, rest=1.0)
        fill.rate = (target - fill.value) / _DRAINING_TIME
        starved = "starved: its feed sustains only {} of the wedge that rotation would build"
        eq.warn(0.99 - fill.value, starved, maths.choose(fill.value > 1e-4, fill.value, 0.0), SHARE)
        return fill.value

    def _sections(self, body: Motion, middle: Scalar, *offsets: Scalar) -> list[_Section]:
        if body.axis is None:
            raise InputError.at(
                "body", f"it lies along the working motion of '{self.body}'; give that one, as moves = \"rz\""
            )
        outward = turned(zero_angle(body.axis), body.axis, middle)
        onward = cross(body.axis, outward)
        points = (added(self.position, scaled(offset, body.axis)) for offset in offsets)
        return [_Section(body.shift(point, outward), body.shift(point, onward)) for point in points]


def _direction(angle: Scalar) -> tuple[Scalar, Scalar]:
    return cos(angle), sin(angle)


def _nearest(edges: list[_Section], half_angle: Scalar, blur: Scalar) -> Scalar:
    """How near the shaft has come to a pocket's lands. Tilted, it is nearest at one of the two ends."""
    one, other = (contact.arc_reach(*edge.eccentricity, half_angle, blur) for edge in edges)
    return (one + other + smoothing.absolute(one - other, blur)) / 2
