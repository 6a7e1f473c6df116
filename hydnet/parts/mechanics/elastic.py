"""A shaft's shapes as coordinates, at points that are symbols."""

from dataclasses import dataclass, field

import casadi as ca
import numpy as np

from hydnet.laws.beam import DEGREE
from hydnet.laws.beam_shapes import ReducedBeam, piecewise
from hydnet.laws.maths import Scalar
from hydnet.laws.symbols import quick
from hydnet.parts.base.geometry import Vector, added, cross, dot, flattened_along, scaled
from hydnet.parts.base.motion import Coordinate

_DEEP_ENOUGH = 8
"""How far two expressions are compared, to tell that they name the same cross-section."""


@dataclass(frozen=True)
class CrossSection:
    """How far each shape moves the cross-section at one place: first those that bend, then those that stretch."""

    place: Scalar
    shifts: list[Scalar]
    tilts: list[Scalar]


class Axis:
    """The shapes of a shaft along its axis. Beyond its ends it goes on as a rigid arm."""

    def __init__(self, direction: Vector, beam: ReducedBeam) -> None:
        self.direction, self.beam = direction, beam
        self.visited: list[CrossSection] = []
        fields = np.hstack([beam.bending.shifts, beam.stretching.shifts, beam.bending.tilts])
        self._at_start, self._rises = ca.DM(fields[0]), ca.DM(piecewise(fields).T)
        self._latest: tuple[Vector, CrossSection] | None = None

    def cross_section(self, point: Vector) -> CrossSection:
        """Every coordinate asks for the same point in turn, and every pocket for the same few places."""
        if self._latest is None or self._latest[0] is not point:
            place = ca.SX(dot(self.direction, point))
            known = (each for each in self.visited if ca.is_equal(each.place, place, _DEEP_ENOUGH))
            self._latest = (point, next(known, None) or self._visit(place))
        return self._latest[1]

    def beyond_the_ends(self, place: Scalar) -> Scalar:
        return place - ca.fmin(ca.fmax(place, self.beam.edges[0]), self.beam.edges[-1])

    def _visit(self, place: Scalar) -> CrossSection:
        edges = self.beam.edges
        # Each element adds its rise, as far as the place lies into it.
        within = ca.fmin(ca.fmax((place - ca.DM(edges[:-1])) / ca.DM(np.diff(edges)), 0.0), 1.0)
        powers = ca.vertcat(*(within**power for power in range(1, DEGREE + 1)))
        values = self._at_start + ca.mtimes(self._rises, powers)
        count = len(self.beam.bending.frequencies)
        deflections, stretches, tilts = values[:count], values[count:-count], values[-count:]
        shifts = ca.vertsplit(ca.vertcat(deflections + tilts * self.beyond_the_ends(place), stretches))
        self.visited.append(
            CrossSection(place, [*map(quick, shifts)], [*map(quick, ca.vertsplit(tilts))] + [0.0] * stretches.numel())
        )
        return self.visited[-1]


@dataclass(frozen=True)
class Deformation(Coordinate):
    """One shape, which moves each cross-section along `shift` and tilts it about `turn`, by amounts that vary."""

    axis: Axis = field(kw_only=True)
    number: int = field(kw_only=True)
    """Its place among the shapes of the axis."""
    frequency: float = field(kw_only=True)

    is_elastic = True

    def shape(self, point: Vector) -> tuple[Vector, Vector]:
        section = self.axis.cross_section(point)
        turn = scaled(section.tilts[self.number], self.turn)
        arm = flattened_along(self.axis.direction, point)
        return added(scaled(section.shifts[self.number], self.shift), cross(turn, arm)), turn
