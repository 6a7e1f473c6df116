"""What a part looks like in a drawing of the machine: solids, arrows and marks in the model's own axes, in m."""

from dataclasses import dataclass
from enum import IntEnum, auto
from itertools import product
from math import ceil, tau
from typing import Self

import numpy as np

from hydnet.laws.maths import Array
from hydnet.parts.base.geometry import Vector, cross, positive_sense, zero_angle
from hydnet.parts.base.symbols import Symbol
from hydnet.units import Kind

_CHORDS_IN_A_CIRCLE = 72


class Matter(IntEnum):
    """In the order of drawing. What is ASSUMED is a body's outline that the model does not give."""

    ASSUMED = auto()
    BODY = auto()
    FIXED = auto()
    RECESS = auto()


def angles(start: float, end: float) -> Array:
    """Close enough for an arc to look round."""
    return np.linspace(start, end, 2 + ceil(_CHORDS_IN_A_CIRCLE * abs(end - start) / tau))


def round_about(centre: Vector, axis: Vector, angle: Array, radius: Array, height: Array) -> Array:
    """Points, with x, y and z last, from cylindrical coordinates. Angles count as those of pockets do."""
    first = zero_angle(positive_sense(axis))
    local = np.broadcast_arrays(radius * np.cos(angle), radius * np.sin(angle), height)
    return np.stack(local, axis=-1) @ np.array([first, cross(positive_sense(axis), first), axis]) + centre


@dataclass(frozen=True, eq=False)
class Turned:
    """A solid of revolution between two angles. Its `profile` is a polygon with a row of radius and height a corner.

    A profile that touches the axis starts and ends there. A recess has the number of its `pocket`, if that has one.
    """

    centre: Vector
    axis: Vector
    profile: Array
    matter: Matter
    span: tuple[float, float] = (0.0, tau)
    pocket: int | None = None

    @classmethod
    def tube(
        cls, centre: Vector, axis: Vector, ends: tuple[float, float], diameter: float, bore: float, matter: Matter
    ) -> Self:
        corners = [(bore / 2, ends[0]), (diameter / 2, ends[0]), (diameter / 2, ends[1]), (bore / 2, ends[1])]
        return cls(centre, axis, np.array(corners), matter)

    @property
    def is_whole(self) -> bool:
        return self.span[1] - self.span[0] > tau - 1e-9

    @property
    def points(self) -> Array:
        return round_about(self.centre, self.axis, angles(*self.span)[:, None], *self.profile.T).reshape(-1, 3)


@dataclass(frozen=True, eq=False)
class Block:
    """A convex solid, by its corners."""

    points: Array
    matter: Matter
    pocket: int | None = None

    @classmethod
    def around(cls, points: Array, matter: Matter) -> Self:
        return cls(np.array(list(product(*zip(points.min(axis=0), points.max(axis=0), strict=True)))), matter)


@dataclass(frozen=True)
class Arrow:
    """A force or, with two heads, a moment. One that is `carried` turns or travels with its body."""

    point: Vector
    vector: Vector
    kind: Kind
    heads: int = 1
    carried: bool = False


@dataclass(frozen=True)
class Marker:
    """Something that has a place but no size."""

    point: Vector
    symbol: Symbol
    carried: bool = False


@dataclass(frozen=True, eq=False)
class CentreLine:
    """A line of a body, along which its small motions are shown."""

    points: Array


Solid = Turned | Block
Shape = Solid | Arrow | Marker | CentreLine
