"""A body as the parts on it see it. Forces act by virtual work, so a part need not know which motions are free."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import ClassVar

import casadi as ca

from hydnet.laws.maths import Scalar
from hydnet.laws.symbols import quick
from hydnet.parts.base.geometry import ORIGIN, Vector, added, cross, dot, scaled, total, turned
from hydnet.parts.base.state import State


@dataclass(frozen=True)
class Coordinate:
    """One small motion, of the body as a whole: a shift along `shift`, or a turn about `turn` through the origin."""

    position: State
    velocity: State
    shift: Vector = ORIGIN
    turn: Vector = ORIGIN

    is_elastic: ClassVar[bool] = False
    """Whether the body's own stiffness resists it."""

    def shape(self, point: Vector) -> tuple[Vector, Vector]:
        """How far a point shifts, and how far the body turns there, per unit of this coordinate."""
        return added(self.shift, cross(self.turn, point)), self.turn


@dataclass(frozen=True)
class Actuator:
    """A drive or brake: how hard it can act, and the speed that it aims at."""

    authority: Scalar
    target: Scalar


@dataclass(frozen=True)
class Support:
    """A bearing as a whole: where it lies, how large it is, and the directions in which it can push."""

    middle: Vector
    area: Scalar
    directions: list[Vector]


@dataclass(eq=False)
class Motion:
    """Small motions in `coordinates`, and one working motion along or about `axis`, if there is one."""

    coordinates: list[Coordinate]
    axis: Vector | None
    rotary: bool
    speed: Scalar
    travel: Scalar

    pushes: list[tuple[Scalar, "Path"]] = field(default_factory=list)
    loaded_points: list[Vector] = field(default_factory=list)
    supports: list[Support] = field(default_factory=list)
    effort: Scalar = 0.0
    """Torque or force along the working motion."""
    frictions: list[Scalar] = field(default_factory=list)
    """For each dry friction along the working motion, whether it is engaged. They stick and slide as one."""
    grip: Scalar = 0.0
    """The share of their limits that acts, with the sign of the speed."""
    actuators: list[Actuator] = field(default_factory=list)
    is_fed: bool = False
    """Whether a cylinder or a motor works along its working motion."""
    at_an_end: Scalar = 0.0
    stops: list[tuple[Scalar, Scalar]] = field(default_factory=list)
    """For each cylinder, whether it is written as at its end stop backwards, and forwards."""
    acceleration: Scalar = 0.0
    """Of the working motion."""
    hauling: Scalar = 0.0
    """The force along its working motion with which it takes along the bodies that stand on it."""
    takes_its_bearings_along: bool = False
    bases: list["Motion"] = field(default_factory=list)

    @property
    def forces(self) -> list[Scalar]:
        """All pushes so far, summed along each coordinate."""
        by_path: dict[int, tuple[Path, list[Scalar]]] = {}
        for force, path in self.pushes:
            by_path.setdefault(id(path), (path, []))[1].append(force)
        paths, sizes = [path for path, _ in by_path.values()], [total(forces) for _, forces in by_path.values()]
        return [dot(sizes, [path.slopes[place] for path in paths]) for place in range(len(self.coordinates))]

    def shift(self, point: Vector, direction: Vector) -> "Path":
        """How far the body moves along a direction, at a point."""
        return Path(self, [dot(direction, each.shape(point)[0]) for each in self.coordinates])

    def turn(self, point: Vector, axis: Vector) -> "Path":
        """How far the body turns about an axis, at a point."""
        return Path(self, [dot(axis, each.shape(point)[1]) for each in self.coordinates])

    def path_of(self, distance: Scalar) -> "Path":
        """The present direction of any distance that depends on the small motions."""
        symbols = ca.vertcat(ca.SX(0, 1), *(each.position.symbol for each in self.coordinates))
        slopes = ca.vertsplit(ca.gradient(ca.SX(distance), symbols)) if self.coordinates else []
        return Path(
            self, [quick(slope) / each.position.scale for slope, each in zip(slopes, self.coordinates, strict=True)]
        )

    def carried(self, point: Vector) -> Vector:
        """Where the working motion has taken a point of the body."""
        if self.axis is None:
            return point
        return turned(point, self.axis, self.travel) if self.rotary else added(point, scaled(self.travel, self.axis))

    def apply(self, point: Vector, force: Vector, moment: Vector = ORIGIN) -> Scalar:
        """Let a force and a moment act at a point. Returns the power that they put in."""
        shift, turn = self.shift(point, force), self.turn(point, moment)
        shift.push(1.0)
        turn.push(1.0)
        self.loaded_points.append(point)
        power = shift.rate + turn.rate
        if self.axis is None:
            return power
        return power + self.propel(dot(self.axis, added(cross(point, force), moment) if self.rotary else force))

    def take(self, force: Scalar, path: "Path") -> None:
        self.pushes.append((force, path))

    def propel(self, effort: Scalar) -> Scalar:
        """Add a torque or force along the working motion. Returns its power."""
        self.effort += effort
        return effort * self.speed

    def rub(self, limit: Scalar, engaged: Scalar) -> Scalar:
        """Add dry friction of at most this torque or force against the working motion. Returns what acts.

        `engaged` is above zero while it is there at all, though its limit may pass through zero meanwhile.
        """
        self.frictions.append(engaged)
        self.propel(-limit * self.grip)
        return limit * self.grip


@dataclass(frozen=True)
class Path:
    """A distance that moves with a body: `slopes` is its change per unit of each coordinate."""

    body: Motion
    slopes: list[Scalar]

    @cached_property
    def distance(self) -> Scalar:
        return dot(self.slopes, [each.position.value for each in self.body.coordinates])

    @cached_property
    def rate(self) -> Scalar:
        return dot(self.slopes, [each.velocity.value for each in self.body.coordinates])

    def push(self, force: Scalar) -> None:
        """Push the body along this path. The power that this puts in is the force times `rate`."""
        self.body.take(force, self)


@dataclass(frozen=True)
class Blend:
    """A weighted sum of paths, which serves as one. Many blends of a few paths cost less than as many paths."""

    weights: tuple[Scalar, ...]
    paths: tuple[Path, ...]

    @property
    def body(self) -> Motion:
        return self.paths[0].body

    @cached_property
    def distance(self) -> Scalar:
        return dot(self.weights, [path.distance for path in self.paths])

    @cached_property
    def rate(self) -> Scalar:
        return dot(self.weights, [path.rate for path in self.paths])

    def push(self, force: Scalar) -> None:
        for weight, path in zip(self.weights, self.paths, strict=True):
            path.push(dot([weight], [force]))
