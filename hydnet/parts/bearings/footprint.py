"""The room that a bearing's film takes on its body, to tell where two bearings overlap."""

import math
from dataclasses import dataclass
from functools import cached_property
from math import tau
from typing import Self

import numpy as np

from hydnet.laws.maths import Array
from hydnet.parts.base.geometry import Vector, cross, dot, positive_sense, zero_angle

_SAMPLES = np.linspace(0.002, 0.998, 9)
_THICKNESS = 1e-6
"""In m. Faces that lie further apart than this are different faces."""


@dataclass(frozen=True)
class Footprint:
    """A box round `centre`: in x, y and z, or if it `is_round` in radius, angle and z. Its z runs along `axis`.

    A flat bearing has no height, and pushes along the axis. A journal fills its bore.
    """

    centre: Vector
    axis: Vector
    first: Vector
    bounds: tuple[tuple[float, float], ...]
    is_round: bool

    @classmethod
    def rectangle(cls, centre: Vector, normal: Vector, along: Vector, length: float, width: float) -> Self:
        return cls(centre, normal, along, ((-length / 2, length / 2), (-width / 2, width / 2), (0.0, 0.0)), False)

    @classmethod
    def ring(
        cls,
        centre: Vector,
        axis: Vector,
        inner: float,
        outer: float,
        start: float = 0.0,
        span: float = tau,
        height: float = 0.0,
    ) -> Self:
        """By its diameters. Angles count as those of pockets do."""
        sense = positive_sense(axis)
        start = start if sense == axis else -start - span
        bounds = (inner / 2, outer / 2), (start, start + span), (-height / 2, height / 2)
        return cls(centre, axis, zero_angle(sense), bounds, True)

    @property
    def reach(self) -> float:
        """From its centre, at the most."""
        first, second, height = (high for _, high in self.bounds)
        return math.hypot(first, 0.0 if self.is_round else second, height)

    def overlaps(self, other: "Footprint") -> bool:
        both_flat = not (self.bounds[2][1] or other.bounds[2][1])
        if both_flat and dot(self.axis, other.axis) < 0.999:
            return False
        return self.covers(other.points) or other.covers(self.points)

    @cached_property
    def points(self) -> Array:
        grids = np.meshgrid(*(low + (high - low) * _SAMPLES[: 9 if high > low else 1] for low, high in self.bounds))
        a, b, z = (grid.ravel() for grid in grids)
        local = (a * np.cos(b), a * np.sin(b), z) if self.is_round else (a, b, z)
        return np.column_stack(local) @ self._frame + self.centre

    def covers(self, points: Array) -> bool:
        a, b, z = self._frame @ (points - self.centre).T
        (a_low, a_high), (b_low, b_high), (_, half_height) = self.bounds
        if self.is_round:
            a, b = np.hypot(a, b), b_low + (np.arctan2(b, a) - b_low) % tau
        is_level = np.abs(z) < (half_height - _THICKNESS if half_height else _THICKNESS)
        return bool((is_level & (a_low < a) & (a < a_high) & (b_low <= b) & (b < b_high)).any())

    @property
    def _frame(self) -> Array:
        return np.array([self.first, cross(self.axis, self.first), self.axis])
