"""Journal bearings with a centred shaft, and a rigid spindle on two of them."""

from dataclasses import dataclass
from math import pi

from hydnet.design import pads
from hydnet.laws import film
from hydnet.laws.maths import Scalar, cos, sin


@dataclass(frozen=True)
class Journal:
    """The keys are those of a `journal_bearing`. Pressure and flow count to the middle of the lands."""

    diameter: Scalar
    length: Scalar
    land: Scalar
    pockets: int
    pocket_angle: Scalar
    grooves: bool = False

    @property
    def half_angle(self) -> Scalar:
        return film.pocket_half_angle(self.pocket_angle, self.land, self.diameter, self.pockets, self.grooves)

    @property
    def side_land(self) -> Scalar:
        return self.diameter * (self.half_angle - self.pocket_angle / 2)

    @property
    def end_coefficient(self) -> Scalar:
        """The flow coefficient of both end lands of a pocket."""
        return 2 * self.diameter * self.half_angle / self.land

    @property
    def side_coefficient(self) -> Scalar:
        """That of one side land, which leads to a groove or to the next pocket."""
        return (self.length - self.land) / self.side_land

    @property
    def seated_area(self) -> Scalar:
        return film.projected_area(self.length - 2 * self.land, self.diameter, self.pocket_angle / 2)

    def shape(self) -> film.PadShape:
        """Of one pocket, with polar moments about the shaft's axis."""
        span, recess_length = self.length - self.land, self.length - 2 * self.land
        arc, sides = self.diameter * self.half_angle, 2 if self.grooves else 1
        recess_area = recess_length * self.diameter * self.pocket_angle / 2
        land_area = 2 * arc * self.land + self.side_land * (2 * span if self.grooves else recess_length)
        squeeze = 2 * film.straight_land_squeeze(arc, self.land)
        return film.PadShape(
            effective_area=film.projected_area(span, self.diameter, self.half_angle),
            flow_coefficient=self.end_coefficient + (2 * self.side_coefficient if self.grooves else 0),
            squeeze_coefficient=squeeze + sides * film.straight_land_squeeze(span, self.side_land),
            recess_area=recess_area,
            land_area=land_area,
            recess_polar_moment=recess_area * self.diameter**2 / 4,
            land_polar_moment=land_area * self.diameter**2 / 4,
        )

    def stiffness_factor(self, restrictor_factor: Scalar) -> Scalar:
        """What replaces the restrictor's factor, as the gap varies round a pocket and oil crosses over."""
        closing = self.end_coefficient * sin(self.half_angle) / self.half_angle
        yielding = self.shape().flow_coefficient / restrictor_factor
        if self.grooves:
            return (closing + 2 * self.side_coefficient * cos(self.half_angle)) / yielding
        return closing / (yielding + 2 * self.side_coefficient * (1 - cos(2 * pi / self.pockets)))


def friction_area(bore_area: Scalar, recess_area: Scalar) -> Scalar:
    """Kukač's first estimate, in which a recess drags a quarter as much as a land."""
    return bore_area - 3 / 4 * recess_area


def radial_stiffness(pockets: int, pocket_load: Scalar, gap: Scalar, factor: Scalar) -> Scalar:
    """Of three or more equal pockets round a centred shaft."""
    return pockets / 2 * pads.stiffness(pocket_load, gap, factor)


def spindle_reactions(force: Scalar, overhang: Scalar, span: Scalar) -> tuple[Scalar, Scalar]:
    """The loads on the front and the rear bearing; the rear one is opposite to the force."""
    return force * (1 + overhang / span), force * overhang / span


def spindle_stiffness(bearing_stiffness: Scalar, overhang: Scalar, span: Scalar) -> Scalar:
    """At the tool of a rigid shaft on two equal bearings."""
    front, rear = spindle_reactions(1, overhang, span)
    return bearing_stiffness / (front**2 + rear**2)
