from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from math import pi, sqrt
from typing import Any

from pydantic import Field

from hydnet.errors import InputError, listed
from hydnet.laws import contact, film, maths, smoothing
from hydnet.laws.film_mesh import Cell
from hydnet.laws.maths import Scalar, cos, sin
from hydnet.parts.base import Equations, Fixed, KeyFault
from hydnet.parts.base.geometry import AXES, ORIGIN, added, cross, dot, scaled, total, turned, zero_angle
from hydnet.parts.base.motion import Blend, Motion, Path
from hydnet.parts.base.part import Part
from hydnet.parts.bearings.bearing import MOST_POCKETS
from hydnet.parts.bearings.footprint import Footprint
from hydnet.parts.bearings.layout import Land, Layout, Spot
from hydnet.parts.bearings.pocket import Pocket, PocketSums
from hydnet.parts.bearings.solved import SolvableBearing, SolvedFilm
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

    def spot(self, gap: Scalar, angle: Scalar, swirl: Scalar) -> Spot:
        """At an angle from the middle. Oil that goes round at `swirl` omega meets dh/dt + swirl omega dh/dtheta."""
        opening = (-cos(angle), -sin(angle))
        steepness = dot((-opening[1], opening[0]), self.eccentricity)
        return Spot(gap, Blend(opening, (self.towards, self.across)), swirl * steepness)


@dataclass(frozen=True)
class _Lumps:
    """What the closed forms and the field differ in. `outflow` and `bridge` are flow coefficients times h^3."""

    effective_area: Scalar
    flow_coefficient: Scalar
    outflow: Scalar
    bridge: Scalar
    end_squeeze: Scalar
    side_squeeze: Scalar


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
        radius = self.diameter / 2
        self.solve_film(
            Cell(
                recess_length=radius * self.pocket_angle,
                recess_width=self.length - 2 * self.land,
                end=self.land if self.grooves else radius * (room - self.pocket_angle) / 2,
                sides=(self.land, self.land),
                radius=radius,
                bridged=not self.grooves,
            )
        )

    def pocket_count(self) -> int:
        return self.pockets

    def footprints(self, body: Any) -> list[Footprint]:
        axis = AXES.get((body.moves or " ")[-1])
        return [Footprint.ring(self.position, axis, 0.0, self.diameter, height=self.length)] if axis else []

    def warnings(self, parts: Mapping[str, Part]) -> Iterator[str]:
        body: Any = parts[self.body]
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
        span, half, side = self._mid_lines
        centre, *ends = self._sections(body, middle, (0.0, -span / 2, span / 2))
        end_spots = [end.spot(pocket.gap, place * half, swirl) for end in ends for place in _GAUSS_POINTS]
        side_spots = [centre.spot(pocket.gap, way * half, swirl) for way in (-1, 1)]
        if self.solved is None:
            lumps = self._strips(pocket.gap, ends, side_spots)
        else:
            lumps = self._field(self.solved, pocket.gap, centre, ends, side_spots)

        radius, recess_length = self.diameter / 2, self.length - 2 * self.land
        sweep = radius**2 if body.rotary else 1.0
        end_area, side_area = radius * half * self.land, side * (span if self.grooves else recess_length / 2)
        lands = [Land(spot, end_area, lumps.end_squeeze, end_area * sweep) for spot in end_spots]
        lands += [Land(spot, side_area, lumps.side_squeeze, side_area * sweep) for spot in side_spots]

        outflow = lumps.outflow
        if pocket.flow_coefficient is not None:
            outflow *= pocket.flow_coefficient / lumps.flow_coefficient
        recess_area = recess_length * radius * self.pocket_angle
        edges = self._sections(body, middle, (-self.length / 2, self.length / 2))
        outline_half = half + side / self.diameter if self.grooves else half
        return Layout(
            centre=centre.spot(pocket.gap, 0.0, swirl),
            thinnest=lambda blur: pocket.gap - _nearest(edges, outline_half, blur),
            effective_area=lumps.effective_area if pocket.effective_area is None else pocket.effective_area,
            seated_area=film.projected_area(recess_length, self.diameter, self.pocket_angle / 2),
            outflow=outflow,
            recess_area=recess_area,
            recess_sweep=recess_area * sweep,
            lands=lands,
            bridges={} if self.grooves else {number % self.pockets + 1: lumps.bridge},
        )

    @property
    def _mid_lines(self) -> tuple[Scalar, Scalar, Scalar]:
        """The length and half the angle of a pocket between the middles of its lands, and the side lands' breadth."""
        half = film.pocket_half_angle(self.pocket_angle, self.land, self.diameter, self.pockets, self.grooves)
        return self.length - self.land, half, self.diameter * (half - self.pocket_angle / 2)

    def _strip_squeeze(self) -> tuple[Scalar, Scalar]:
        span, half, side = self._mid_lines
        end = film.straight_land_squeeze(self.diameter / 2 * half, self.land)
        return end, film.straight_land_squeeze(span if self.grooves else span / 2, side)

    def _strips(self, gap: Scalar, ends: list[_Section], side_spots: list[Spot]) -> _Lumps:
        span, half, side = self._mid_lines
        per_angle = self.diameter / 2 / self.land
        outflow = per_angle * total(film.arc_gap_cubed(gap, *end.eccentricity, half) for end in ends)
        flow_coefficient = 4 * half * per_angle
        behind, ahead = (spot.gap**3 * (span / side) for spot in side_spots)
        if self.grooves:
            outflow, flow_coefficient = outflow + behind + ahead, flow_coefficient + 2 * span / side
        area = film.projected_area(span, self.diameter, half)
        return _Lumps(area, flow_coefficient, outflow, ahead, *self._strip_squeeze())

    def _field(
        self, solved: SolvedFilm, gap: Scalar, centre: _Section, ends: list[_Section], side_spots: list[Spot]
    ) -> _Lumps:
        """The same lumps, sized so that the centred shaft has the field's flow, stiffness and damping."""
        area = solved.effective_area * (solved.load_reach + solved.area_growth * centre.towards.distance / gap)
        half = solved.flow_half_angle
        mean_cubed = total(film.arc_gap_cubed(gap, *end.eccentricity, half) for end in ends) / (4 * half)
        end, side = self._strip_squeeze()
        factor = solved.radial_squeeze_ratio * solved.effective_area**2 / (4 * end + 2 * side)
        outflow, bridge = solved.flow_coefficient * mean_cubed, solved.bridge_coefficient * side_spots[1].gap ** 3
        return _Lumps(area, solved.flow_coefficient, outflow, bridge, factor * end, factor * side)

    def sum_up(self, eq: Equations, pockets: list[PocketSums]) -> None:
        super().sum_up(eq, pockets)
        if eq.body(self.body).rotary:
            eq.define("fill", 1.0 if self.flooded else self._fill(eq, total(pocket.flow for pocket in pockets)))

    def _fill(self, eq: Equations, feed: Scalar) -> Scalar:
        """The share of the wedge that there is oil for. Without it, an unfed shaft would ride on oil from nowhere."""
        body = eq.body(self.body)
        [centre] = self._sections(body, 0.0, (0.0,))
        eccentricity = maths.sqrt(dot(centre.eccentricity, centre.eccentricity) + 1e-24)
        demand = film.wedge_flow(body.speed, eccentricity, self.diameter, self.length - self.land)
        fill = eq.state("fill", SHARE, scale=1.0, rest=1.0)
        fill.rate = (film.wedge_fill(feed, demand) - fill.value) / _DRAINING_TIME
        starved = "starved: its feed sustains only {} of the wedge that rotation would build"
        eq.warn(0.99 - fill.value, starved, maths.choose(fill.value > 1e-4, fill.value, 0.0), SHARE)
        return fill.value

    def _sections(self, body: Motion, middle: Scalar, offsets: tuple[Scalar, ...]) -> list[_Section]:
        if body.axis is None:
            raise InputError.at(
                "body", f"it lies along the working motion of '{self.body}'; give that one, as moves = \"rz\""
            )
        outward = turned(zero_angle(body.axis), body.axis, middle)
        onward = cross(body.axis, outward)
        points = (added(self.position, scaled(offset, body.axis)) for offset in offsets)
        return [_Section(body.shift(point, outward), body.shift(point, onward)) for point in points]


def _nearest(edges: list[_Section], half_angle: Scalar, blur: Scalar) -> Scalar:
    """How near the shaft has come to a pocket's lands. Tilted, it is nearest at one of the two ends."""
    one, other = (contact.arc_reach(*edge.eccentricity, half_angle, blur) for edge in edges)
    return (one + other + smoothing.absolute(one - other, blur)) / 2
