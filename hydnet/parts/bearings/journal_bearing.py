from collections.abc import Iterator, Mapping
from dataclasses import astuple, replace
from functools import partial, reduce
from math import dist, pi
from typing import Annotated, Any

from pydantic import Field

from hydnet.errors import InputError, listed
from hydnet.laws import film, journal, maths
from hydnet.laws.corrections import NEGLIGIBLE, Correction
from hydnet.laws.film_mesh import Cell, journal_cell
from hydnet.laws.maths import Scalar, choose, cos, maximum, minimum, sin, tan
from hydnet.parts.base import Direction, Equations, Fixed, KeyFault
from hydnet.parts.base.corrections import corrected, lasting
from hydnet.parts.base.geometry import AXES, ORIGIN, Vector, added, cross, dot, scaled, total, turned, zero_angle
from hydnet.parts.base.motion import Motion, Path
from hydnet.parts.base.part import Part
from hydnet.parts.bearings.bearing import MOST_POCKETS
from hydnet.parts.bearings.footprint import Footprint
from hydnet.parts.bearings.journal_fit import FittedFilm
from hydnet.parts.bearings.journal_pocket import FilmSection, JournalPocket
from hydnet.parts.bearings.journal_strips import Strips
from hydnet.parts.bearings.layout import Layout
from hydnet.parts.bearings.pocket import Pocket
from hydnet.parts.bearings.pocket_equations import PocketSums
from hydnet.parts.bearings.solved import SolvableBearing
from hydnet.parts.bearings.surfaces import Area, BearingFace, Patch, Revolution
from hydnet.tables.fields import Mark
from hydnet.units import ANGLE, LENGTH, SHARE, Angle, Length

_DRAINING_TIME = 0.05
"""Seconds in which a starved film loses its oil: a few turns of a spindle."""
_STEEPEST = 80 * pi / 180
_OWN_TILT = 0.4
"""By Reynolds' equation, what two abutting journals gain in tilt stiffness is at most this times land / length."""


class JournalBearing(SolvableBearing):
    """Pockets round a shaft, along the body's `moves` axis. With a `half_angle` it is a cone, and takes thrust too."""

    mixes_its_oil = True

    diameter: Fixed[Length] = Field(gt=0, description="of the shaft; of a cone, the mean one")
    length: Fixed[Length] = Field(gt=0, description="overall, along the axis")
    land: Fixed[Length] = Field(gt=0, description="breadth of each end land, along the axis")
    pockets: int = Field(ge=3, le=MOST_POCKETS, description="how many")
    pocket_angle: Fixed[Angle] = Field(gt=0, description="of the recess alone")
    angle: Fixed[Angle] = Field(0.0, description="on which pocket 1 is centred")
    grooves: bool = Field(False, description="drain grooves part the pockets, and `land` runs all round each")
    flooded: bool = Field(False, description="it stands in oil, so that its wedge cannot starve when the feed fails")
    half_angle: Annotated[Fixed[Angle], Mark.ZERO_IS_STRUCTURAL] = Field(
        0.0,
        ge=0,
        le=_STEEPEST,
        description="of a cone, between its axis and its wall; `gap` is at right angles to that",
    )
    normal: Direction | None = Field(None, description="the way that a cone pushes the body along its axis")

    def check(self) -> None:
        super().check()
        if bool(self.half_angle) != (self.normal is not None):
            raise KeyFault("normal", "a cone has both half_angle and normal, and a cylinder neither")
        if self.length * tan(self.half_angle) >= self.diameter:
            raise KeyFault("half_angle", "the cone would end in a point; make it shorter, wider or less steep")
        if 2 * self.land >= self.length:
            raise KeyFault("land", f"leaves no recess; make it less than {LENGTH.format(self.length / 2)}")
        room = 2 * pi / self.pockets - (4 * self._strips().land / self.diameter if self.grooves else 0)
        if room <= 0:
            raise KeyFault("land", f"{self.pockets} pockets with such lands all round do not fit; make it narrower")
        if self.pocket_angle >= room * (1 + 1e-9 if self.grooves else 1 - 1e-9):
            raise KeyFault(
                "pocket_angle", f"leaves no room for the lands between; make it less than {ANGLE.format(room)}"
            )
        self.check_field()

    def cell(self) -> Cell:
        return replace(journal_cell(*astuple(self._strips())), taper=sin(self.half_angle))

    def solve(self, cell: Cell, is_in_use: bool) -> FittedFilm:
        return FittedFilm.of(cell, self._strips())

    def pocket_count(self) -> int:
        return self.pockets

    def footprints(self, body: Any) -> list[Footprint]:
        axis = AXES.get((body.moves or " ")[-1])
        return [Footprint.ring(self.position, axis, 0.0, self.diameter, height=self.length)] if axis else []

    def face(self, body: Any) -> BearingFace:
        strips, pitch = self._strips(), 2 * pi / self.pockets
        axis = self.normal or AXES[(body.moves or "z")[-1]]
        bore = Revolution(self.position, axis, self.diameter / 2, slope=pi / 2 - self.half_angle)
        middles = {number + 1: self.angle + number * pitch for number in range(self.pockets)}
        recesses = {n: Area.about(u, 0, self.pocket_angle, strips.length - 2 * strips.land) for n, u in middles.items()}
        whole = Area.about(self.angle + pi - pitch / 2, 0, 2 * pi, strips.length)
        ends, first = [(self.angle, v) for v in whole.v], recesses[1]
        sizes = [bore.size("land", ends[0], (self.angle, first.v[0])), bore.size("length", *ends)]
        sizes += [
            bore.across("diameter", 0.0),
            bore.arc("pocket_angle", *first.u, 0.0),
            bore.size("angle", first.middle),
        ]
        sizes += [bore.size("half_angle")] * bool(self.half_angle)
        if not self.grooves:
            return BearingFace([Patch(bore, whole, recesses)], sizes)
        span = self.pocket_angle + 4 * strips.land / self.diameter
        pads = [Patch(bore, Area.about(u, 0, span, strips.length), {n: recesses[n]}) for n, u in middles.items()]
        return BearingFace(pads, sizes)

    def warnings(self, parts: Mapping[str, Part]) -> Iterator[str]:
        body: Any = parts[self.body]
        yield from super().warnings(parts)
        yield from self.off_axis(body)
        yield from self._tilt_warnings(parts)
        middle = dot(body.axis_of_rotation or ORIGIN, self.position)
        shaft = [] if self.normal else body.diameters(middle - self.length / 2, middle + self.length / 2)
        if others := [LENGTH.format(size) for size in shaft if abs(size - self.diameter) > 2 * self.gap]:
            misfit = (
                f"its diameter of {LENGTH.format(self.diameter)} does not fit the shaft, which has {listed(others)}"
            )
            yield f"{misfit} there; change the one or the other"

    def lay_out(self, eq: Equations, number: int, pocket: Pocket) -> Layout:
        body, middle = self.motion(eq), self.angle + 2 * pi * (number - 1) / self.pockets
        swirl = eq.forward_reference("fill") / 2 if body.rotary else 0.0
        strips, sweep = self._strips(), (self.diameter / 2) ** 2 if body.rotary else 1.0
        place = JournalPocket(strips, pocket.gap, swirl, sweep, partial(self._sections, body, middle))
        # A cone has more area towards its wide end.
        [centre] = place.sections(dot([strips.span**2 / (6 * self.diameter)], [sin(self.half_angle)]))
        lumps = place.by_strips(centre) if self.field is None else place.by_field(self.field, centre)

        flow_coefficient = lumps.flow_coefficient if pocket.flow_coefficient is None else pocket.flow_coefficient
        recess_length = strips.length - 2 * strips.land
        recess_area = recess_length * self.diameter / 2 * self.pocket_angle
        return Layout(
            centre=lumps.centre,
            thinnest=place.thinnest(),
            effective_area=lumps.effective_area if pocket.effective_area is None else pocket.effective_area,
            seated_area=film.projected_area(recess_length, self.diameter, self.pocket_angle / 2),
            flow_coefficient=flow_coefficient,
            outflow=lumps.outflow * (flow_coefficient / lumps.flow_coefficient),
            recess_area=recess_area,
            recess_sweep=recess_area * sweep * (1 + (recess_length * sin(self.half_angle) / self.diameter) ** 2),
            lands=lumps.lands,
            bridges={} if self.grooves else {number % self.pockets + 1: lumps.bridge},
            middle_gap=centre.clearance(pocket.gap) - centre.towards.distance,
            spin=sin(self.half_angle),
            leading_land=self.land,
        )

    def directions(self, body: Motion) -> list[Vector]:
        return super().directions(body) + [axis for axis in AXES.values() if axis != body.axis]

    def _tilt_warnings(self, parts: Mapping[str, Part]) -> Iterator[str]:
        body: Any = parts[self.body]
        journals = (part for part in parts.values() if isinstance(part, JournalBearing) and part.body == self.body)
        span = max(dist(self.position, other.position) for other in journals)
        tilts = any(motion not in AXES for motion in body.free)
        if tilts and span and (error := _OWN_TILT * self.land * self.length / span**2) > NEGLIGIBLE:
            yield f"its own tilt stiffness is left out; so near the next journal, tilts may be {error:.0%} too large"

    def _strips(self) -> Strips:
        length, land = (each / cos(self.half_angle) for each in (self.length, self.land))
        return Strips(self.diameter, length, land, self.pockets, self.pocket_angle, self.grooves)

    def sum_up(self, eq: Equations, pockets: list[PocketSums]) -> None:
        super().sum_up(eq, pockets)
        [centre] = self._sections(self.motion(eq), 0.0, 0.0)
        eccentricity = maths.sqrt(dot(centre.eccentricity, centre.eccentricity) + 1e-24)
        if self.field is not None:
            share, afloat = (
                eccentricity / centre.clearance(self.gap),
                reduce(minimum, (p.film.thinnest - p.film.contact_gap for p in pockets)),
            )
            beyond = f"its eccentricity reaches {{}}; above {journal.FITTED_UP_TO} its load is extrapolated"
            excess = choose(afloat > 0, share - journal.FITTED_UP_TO, -1.0)
            eq.warn(excess, beyond, share, build_up=lasting(excess))
        if self.motion(eq).rotary:
            feed = total(pocket.flow for pocket in pockets)
            eq.define("fill", 1.0 if self.flooded else self._fill(eq, feed, eccentricity, centre.clearance(self.gap)))

    def _fill(self, eq: Equations, feed: Scalar, eccentricity: Scalar, clearance: Scalar) -> Scalar:
        """The share of the wedge that there is oil for. Without it, an unfed shaft would ride on oil from nowhere."""
        span = self._strips().span
        demand = film.wedge_flow(self.motion(eq).speed, eccentricity, self.diameter, span)
        least_gap = maximum(clearance - eccentricity, self.contact_gap)
        cautious = film.wedge_fill(feed, demand)
        full = film.starved_wedge_fill(
            feed,
            demand * film.side_leak_share(span, self.diameter),
            least_gap,
            maximum(clearance, self.contact_gap) + eccentricity,
        )
        target = corrected(eq, Correction.STARVED_WEDGE, cautious, full)
        fill = eq.state("fill", SHARE, scale=1.0, rest=1.0)
        fill.rate = (target - fill.value) / _DRAINING_TIME
        starved = "starved: its feed sustains only {} of the wedge that rotation would build"
        eq.warn(0.99 - fill.value, starved, maths.choose(fill.value > 1e-4, fill.value, 0.0), SHARE)
        return fill.value

    def _sections(self, body: Motion, middle: Scalar, *offsets: Scalar) -> list[FilmSection]:
        if body.axis is None:
            raise InputError.at(
                "body", f"it lies along the working motion of '{self.body}'; give that one, as moves = \"rz\""
            )
        outward = turned(zero_angle(body.axis), body.axis, middle)
        onward = cross(body.axis, outward)
        if self.normal is not None:
            return [self._conical_section(body, self.normal, (outward, onward), offset) for offset in offsets]
        points = (added(self.position, scaled(offset, body.axis)) for offset in offsets)
        return [FilmSection(body.shift(point, outward), body.shift(point, onward)) for point in points]

    def _conical_section(
        self, body: Motion, normal: Vector, ways: tuple[Vector, Vector], offset: Scalar
    ) -> FilmSection:
        """The cone is wider the way that it pushes. A tilt moves its wall along the axis, which closes the film too."""
        if not body.rotary or abs(dot(body.axis or ORIGIN, normal)) < 0.9999:
            raise InputError.at("normal", f"a cone pushes along the axis about which '{self.body}' turns; check both")
        sine, cosine = sin(self.half_angle), cos(self.half_angle)
        centre, radius = added(self.position, scaled(offset * cosine, normal)), self.diameter / 2 + offset * sine
        lift = body.shift(centre, scaled(sine, normal))

        def closing(way: Vector) -> Path:
            wall = body.shift(added(centre, scaled(radius, way)), added(scaled(cosine, way), scaled(-sine, normal)))
            return Path(body, [total(pair) for pair in zip(wall.slopes, lift.slopes, strict=True)])

        return FilmSection(closing(ways[0]), closing(ways[1]), lift, 2 * radius / self.diameter)
