"""The closed forms of a journal's pocket: its lands as thin strips along their mid-lines."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from hydnet.laws import film, journal
from hydnet.laws.maths import Scalar

Eccentricity = tuple[Scalar, Scalar]
"""How far the shaft has moved towards the pocket's middle, and across."""


@dataclass(frozen=True)
class Strips:
    """The fields are the keys of a `journal_bearing`. On a cone, `length` and `land` count along its wall."""

    diameter: Scalar
    length: Scalar
    land: Scalar
    pockets: int
    pocket_angle: Scalar
    grooves: bool

    @cached_property
    def span(self) -> Scalar:
        """Between the middles of the end lands."""
        return self.length - self.land

    @cached_property
    def half_angle(self) -> Scalar:
        return film.pocket_half_angle(self.pocket_angle, self.land, self.diameter, self.pockets, self.grooves)

    @cached_property
    def side(self) -> Scalar:
        """The breadth of a side land or bridge."""
        return self.diameter * (self.half_angle - self.pocket_angle / 2)

    @cached_property
    def effective_area(self) -> Scalar:
        return film.projected_area(self.span, self.diameter, self.half_angle)

    @cached_property
    def whole_area(self) -> Scalar:
        """The same, but not projected."""
        return self.span * self.diameter * self.half_angle

    @cached_property
    def flow_coefficient(self) -> Scalar:
        return 2 * self.half_angle * self.diameter / self.land + (2 * self.span / self.side if self.grooves else 0.0)

    @cached_property
    def land_areas(self) -> tuple[Scalar, Scalar]:
        """Of half an end land, and of the pocket's part of a side land."""
        along = self.span if self.grooves else (self.length - 2 * self.land) / 2
        return self.diameter / 2 * self.half_angle * self.land, self.side * along

    @cached_property
    def squeeze_coefficients(self) -> tuple[Scalar, Scalar]:
        """Of the same two."""
        end = film.straight_land_squeeze(self.diameter / 2 * self.half_angle, self.land)
        return end, film.straight_land_squeeze(self.span if self.grooves else self.span / 2, self.side)

    def outflow(
        self, gap: Scalar, centre: Eccentricity, ends: Sequence[Eccentricity], stretches: Sequence[Scalar] = (1.0, 1.0)
    ) -> Scalar:
        """k_Q h^3 to the drain. `stretches` are the radii of the two ends over the mean one."""
        per_angle = self.diameter / 2 / self.land
        outflow = sum(
            journal.end_outflow(gap, *end, self.half_angle, per_angle * stretch)
            for end, stretch in zip(ends, stretches, strict=True)
        )
        return outflow + sum(self.side_flow(gap, centre, way) for way in (-1, 1)) if self.grooves else outflow

    def side_flow(self, gap: Scalar, centre: Eccentricity, way: int) -> Scalar:
        """k_Q h^3 over the side land ahead (1) or behind (-1)."""
        return journal.gap_at(gap, *centre, way * self.half_angle) ** 3 * (self.span / self.side)

    def broad_bridge(self, gap: Scalar, centre: Eccentricity) -> Scalar:
        """As `side_flow` ahead, but by the gaps all across the bridge."""
        cubed = journal.bridge_gap_cubed(gap, *centre, self.half_angle, self.side / self.diameter)
        return cubed * (self.span / self.side)
