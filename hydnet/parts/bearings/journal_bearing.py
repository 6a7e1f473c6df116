from dataclasses import dataclass
from math import pi, sqrt

from pydantic import Field

from hydnet.errors import InputError
from hydnet.laws import contact, film, maths, smoothing
from hydnet.laws.maths import Scalar, cos, sin
from hydnet.parts.base import Equations, Fixed, KeyFault
from hydnet.parts.base.geometry import added, cross, dot, scaled, total, turned, zero_angle
from hydnet.parts.base.motion import Motion, Path
from hydnet.parts.bearings.bearing import MOST_POCKETS, Bearing
from hydnet.parts.bearings.layout import Land, Layout, Spot
from hydnet.parts.bearings.pocket import Outcome, Pocket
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
        slopes = [dot(opening, pair) for pair in zip(self.towards.slopes, self.across.slopes, strict=True)]
        steepness = dot((-opening[1], opening[0]), self.eccentricity)
        return Spot(gap, Path(self.towards.body, slopes), swirl * steepness)


class JournalBearing(Bearing):
    """Pockets round a shaft, along the body's `moves` axis. The lands are lumped as thin strips."""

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

    def pocket_count(self) -> int:
        return self.pockets

    def lay_out(self, eq: Equations, number: int, pocket: Pocket) -> Layout:
        body, middle = eq.body(self.body), self.angle + 2 * pi * (number - 1) / self.pockets
        swirl = eq.promise("fill") / 2 if body.rotary else 0.0
        radius, span = self.diameter / 2, self.length - self.land
        sweep = radius**2 if body.rotary else 1.0
        recess_half, recess_length = self.pocket_angle / 2, self.length - 2 * self.land
        # Pressure and flow count to the middle of the side lands, which neighbours share unless grooves part them.
        half = recess_half + self.land / self.diameter if self.grooves else pi / self.pockets
        side = self.diameter * (half - recess_half)
        side_share = 1.0 if self.grooves else 0.5

        def strip(spot: Spot, length: Scalar, breadth: Scalar, area: Scalar, share: float = 1.0) -> Land:
            return Land(spot, area, share * film.straight_land_squeeze(length, breadth), area * sweep)

        centre, *ends = self._sections(body, middle, (0.0, -span / 2, span / 2))
        end_spots = [end.spot(pocket.gap, place * half, swirl) for end in ends for place in _GAUSS_POINTS]
        side_spots = [centre.spot(pocket.gap, way * half, swirl) for way in (-1, 1)]
        side_area = side * (span if self.grooves else recess_length / 2)
        lands = [strip(spot, radius * half, self.land, radius * half * self.land) for spot in end_spots]
        lands += [strip(spot, span, side, side_area, side_share) for spot in side_spots]

        gap_cubed = total(film.arc_gap_cubed(pocket.gap, *end.eccentricity, half) for end in ends)
        outflow, flow_coefficient = gap_cubed * radius / self.land, 4 * half * radius / self.land
        behind, ahead = (spot.gap**3 * span / side for spot in side_spots)
        if self.grooves:
            outflow, flow_coefficient = outflow + behind + ahead, flow_coefficient + 2 * span / side
        if pocket.flow_coefficient is not None:
            outflow *= pocket.flow_coefficient / flow_coefficient

        computed_area = film.projected_area(span, self.diameter, half)
        recess_area = recess_length * self.diameter * recess_half
        edges = self._sections(body, middle, (-self.length / 2, self.length / 2))
        outline_half = half + side / self.diameter if self.grooves else half
        return Layout(
            centre=centre.spot(pocket.gap, 0.0, swirl),
            thinnest=lambda blur: pocket.gap - _nearest(edges, outline_half, blur),
            effective_area=computed_area if pocket.effective_area is None else pocket.effective_area,
            seated_area=film.projected_area(recess_length, self.diameter, recess_half),
            outflow=outflow,
            recess_area=recess_area,
            recess_sweep=recess_area * sweep,
            lands=lands,
            bridges={} if self.grooves else {number % self.pockets + 1: ahead},
        )

    def sum_up(self, eq: Equations, pockets: list[Outcome]) -> None:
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
        eq.warn(0.99 - fill.value, starved, maths.maximum(fill.value, 0.0), SHARE)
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
