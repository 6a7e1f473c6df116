"""The surfaces that films lie on, and a bearing's lands and recesses on them, as drawings show them.

A place on a surface is (u, v). On a plane both are lengths. On a surface of revolution u is the angle, and v the
distance along the meridian.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from math import pi, tau
from typing import Any, NamedTuple, Self

import numpy as np

from hydnet.laws.maths import Array
from hydnet.parts.base.geometry import ORIGIN, Vector, cross
from hydnet.parts.base.shapes import Block, Matter, Solid, Turned, angles, round_about

_WALL = 0.22
"""How thick a bearing is drawn, as a share of its breadth. The model does not say."""
_LEAST_DEPTH = 0.4
"""The share of that wall that a recess is drawn to take, so that it can be seen."""


class Area(NamedTuple):
    """From where to where it reaches in u, and in v."""

    u: tuple[float, float]
    v: tuple[float, float]
    corner_radius: float = 0.0

    @classmethod
    def about(cls, u: float, v: float, length: float, width: float, corner_radius: float | None = None) -> Self:
        return cls((u - length / 2, u + length / 2), (v - width / 2, v + width / 2), corner_radius or 0.0)

    @property
    def middle(self) -> tuple[float, float]:
        return sum(self.u) / 2, sum(self.v) / 2


@dataclass(frozen=True, eq=False)
class Size:
    """Where a key is measured: between two points, along an arc of more, at a single one, or nowhere."""

    key: str
    points: Array


class Surface:
    @property
    def is_bore(self) -> bool:
        """Whether it goes round the body, and so cannot be seen from any one side."""
        return False

    def points(self, u: Any, v: Any) -> Array:
        """With x, y and z last."""
        raise NotImplementedError

    def normals(self, u: Any, v: Any) -> Array:
        """The way that the film pushes the body."""
        raise NotImplementedError

    def stretch(self, v: Any) -> Any:
        """The length of a unit of u."""
        raise NotImplementedError

    def edges(self, area: Area) -> list[Array]:
        """Its closed outlines, each with a row of u and v a point."""
        raise NotImplementedError

    def layer(self, area: Area, depth: float, matter: Matter, pocket: int | None = None) -> Solid:
        """What lies behind an area, down to a depth; a negative one reaches into the body."""
        raise NotImplementedError

    def breadth(self, area: Area) -> float:
        raise NotImplementedError

    def size(self, key: str, *places: tuple[float, float]) -> Size:
        return Size(key, self.points(*np.array(places).reshape(-1, 2).T))

    def _rounded(self, area: Area) -> Array:
        (u0, u1), (v0, v1), radius = area
        turn = np.linspace(0, pi / 2, 7 if radius else 1)
        corners = []
        for quarter, (u, v, way_u, way_v) in enumerate(
            ((u1, v1, 1, 1), (u0, v1, -1, 1), (u0, v0, -1, -1), (u1, v0, 1, -1))
        ):
            along, across = np.cos(turn + quarter * pi / 2) - way_u, np.sin(turn + quarter * pi / 2) - way_v
            corners.append(np.column_stack([u + radius * along / (self.stretch(v) or 1.0), v + radius * across]))
        return np.concatenate(corners)


@dataclass(frozen=True)
class Plane(Surface):
    origin: Vector
    normal: Vector
    along: Vector

    def points(self, u: Any, v: Any) -> Array:
        return np.stack(np.broadcast_arrays(u, v), axis=-1) @ [self.along, cross(self.normal, self.along)] + self.origin

    def normals(self, u: Any, v: Any) -> Array:
        return np.broadcast_to(self.normal, (*np.broadcast(u, v).shape, 3))

    def stretch(self, v: Any) -> Any:
        return np.ones_like(v)

    def edges(self, area: Area) -> list[Array]:
        return [self._rounded(area)]

    def layer(self, area: Area, depth: float, matter: Matter, pocket: int | None = None) -> Solid:
        face = self.points(*self._rounded(area).T)
        return Block(np.concatenate([face, face - depth * np.array(self.normal)]), matter, pocket)

    def breadth(self, area: Area) -> float:
        return min(area.u[1] - area.u[0], area.v[1] - area.v[0])


@dataclass(frozen=True)
class Revolution(Surface):
    """Its meridian starts at `radius` and `height`, and rises along `axis` at the angle `slope`, which grows by
    `curvature` per unit of v. The body lies above the meridian, or within it where that runs along the axis.
    """

    centre: Vector
    axis: Vector
    radius: float = 0.0
    height: float = 0.0
    slope: float = 0.0
    curvature: float = 0.0

    @property
    def is_bore(self) -> bool:
        return self.slope > 0

    def points(self, u: Any, v: Any) -> Array:
        return round_about(self.centre, self.axis, u, *self._meridian(v))

    def normals(self, u: Any, v: Any) -> Array:
        slope = self.slope + self.curvature * np.asarray(v)
        return round_about(ORIGIN, self.axis, u, -np.sin(slope), np.cos(slope))

    def stretch(self, v: Any) -> Any:
        return self._meridian(v)[0]

    def edges(self, area: Area) -> list[Array]:
        if area.u[1] - area.u[0] > tau - 1e-9:
            return [np.column_stack(np.broadcast_arrays(angles(*area.u), v)) for v in area.v if self.stretch(v) > 0]
        corners = self._rounded(area)
        steps = zip(corners, np.roll(corners, -1, axis=0), strict=True)
        return [np.concatenate([np.linspace(a, b, len(angles(a[0], b[0])))[:-1] for a, b in steps])]

    def layer(self, area: Area, depth: float, matter: Matter, pocket: int | None = None) -> Solid:
        v = np.linspace(*area.v, 13 if self.curvature else 2)
        face, slope = np.column_stack(self._meridian(v)), self.slope + self.curvature * v
        profile = [*face, *(face + depth * np.column_stack([np.sin(slope), -np.cos(slope)]))[::-1]]
        if depth < 0 and not self.curvature:
            # The body is taken to be solid down to the axis.
            rim = face if self.is_bore else np.array(profile[1:3])
            profile = [(0.0, rim[0, 1]), *rim, (0.0, rim[-1, 1])]
        return Turned(self.centre, self.axis, np.array(profile), matter, (0.0, tau) if depth < 0 else area.u, pocket)

    def breadth(self, area: Area) -> float:
        width = area.v[1] - area.v[0]
        return min(self.radius, 2 * width) if self.is_bore else width

    def arc(self, key: str, start: float, end: float, v: float) -> Size:
        return Size(key, self.points(np.linspace(start, end, 25), v))

    def across(self, key: str, v: float) -> Size:
        """A diameter."""
        return self.size(key, (pi, v), (0.0, v))

    def _meridian(self, v: Any) -> tuple[Any, Any]:
        half = self.curvature * np.asarray(v) / 2
        chord = v * np.sinc(half / pi)
        return self.radius + chord * np.cos(self.slope + half), self.height + chord * np.sin(self.slope + half)


@dataclass(frozen=True)
class Patch:
    """A piece of film that drains all round, with its recesses by the numbers of their pockets, or by None."""

    surface: Surface
    land: Area
    recesses: Mapping[Any, Area]

    def solids(self, recess_depth: float) -> Iterator[Solid]:
        wall = max(_WALL * self.surface.breadth(self.land), 1.5 * recess_depth)
        yield self.surface.layer(self.land, -wall, Matter.ASSUMED)
        yield self.surface.layer(self.land, wall, Matter.FIXED)
        for number, recess in self.recesses.items():
            yield self.surface.layer(recess, max(recess_depth, _LEAST_DEPTH * wall), Matter.RECESS, number)


@dataclass(frozen=True)
class BearingFace:
    """All the film of one bearing, and where its keys are measured."""

    patches: list[Patch]
    sizes: list[Size]
