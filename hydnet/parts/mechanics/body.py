"""A rigid body on its bearings."""

from collections.abc import Iterator, Mapping
from functools import reduce
from typing import Annotated, Any, Literal

import casadi as ca
from pydantic import BeforeValidator, Field

from hydnet.errors import InputError
from hydnet.laws import smoothing
from hydnet.laws.maths import Scalar, choose, maximum, minimum
from hydnet.parts.base import Equations, KeyFault, Part, Point
from hydnet.parts.base.friction import gripping
from hydnet.parts.base.geometry import AXES, ORIGIN, Vector, added, cross, dot, flattened_along, scaled, three, total
from hydnet.parts.base.motion import Coordinate, Motion
from hydnet.parts.base.shapes import Marker, Shape
from hydnet.parts.base.state import Role, State
from hydnet.parts.base.symbols import CENTRE_OF_MASS
from hydnet.parts.mechanics.envelope import centre_lines, envelope
from hydnet.parts.mechanics.held import warn_of_held_weight
from hydnet.units import ANGLE, GAP, LENGTH, SHAFT_SPEED, TILT, VELOCITY, Inertia, Kind, Mass
from hydnet.units.kind import KindBy

MotionName = Literal["x", "y", "z", "rx", "ry", "rz"]
_MOTIONS: tuple[MotionName, ...] = ("x", "y", "z", "rx", "ry", "rz")
_IMPOSED_STANDSTILL = 1e-5
"""In m/s or rad/s. Within this, dry friction turns round with a speed that is held."""


def _speed_kind(keys: Mapping[str, Any]) -> Kind:
    return VELOCITY if keys.get("moves") in AXES else SHAFT_SPEED


class Body(Part):
    """A rigid body with up to six small motions, or five and a working motion through its origin."""

    circuit_symbol = CENTRE_OF_MASS
    is_body = True

    mass: Mass = Field(gt=0, description="with all that it carries")
    inertia: Annotated[tuple[Inertia, Inertia, Inertia], BeforeValidator(three)] | None = Field(
        None, description="about x, y and z through the centre of mass; needed where a rotation is free or driven"
    )
    centre_of_mass: Point = Field(ORIGIN, description="it turns with a rotating body")
    free: tuple[MotionName, ...] = Field(description="the small motions that only the bearings resist")
    moves: MotionName | None = Field(None, description="its working motion")
    speed: Annotated[float, KindBy(_speed_kind)] = Field(
        0.0, description="held, unless a drive, brake, cylinder or motor acts"
    )
    weight_travels: bool = Field(False, description="true for a table that runs over pads in the bed")

    @classmethod
    def prepare(cls, keys: dict[str, Any]) -> dict[str, Any]:
        return keys | {"moves": None} if keys.get("moves") == "none" else keys

    def check(self) -> None:
        if self.moves in self.free:
            raise KeyFault("free", f"'{self.moves}' is the working motion; take it out of free")
        if self.speed and not self.moves:
            raise KeyFault("moves", 'a body with a speed needs a working motion, such as moves = "rz"')
        if self.inertia is None and any(name not in AXES for name in self.free):
            raise KeyFault("inertia", "is missing; a free rotation needs the three moments of inertia")
        if self.inertia is not None and min(self.inertia) <= 0:
            raise KeyFault("inertia", "all three moments must be above zero")

    @property
    def axis_of_rotation(self) -> Vector | None:
        return AXES[self.moves[-1]] if self.moves and self.moves not in AXES else None

    def warnings(self, parts: Mapping[str, Part]) -> Iterator[str]:
        own = (part for part in parts.values() if parts.get(getattr(part, "body", "")) is self)
        for name in dict.fromkeys(base for part in own if (base := getattr(part, "base", None))):
            moves = getattr(parts[name], "moves", None)
            if moves in AXES and moves not in (*self.free, self.moves):
                yield f"it stands on {name}, but is not free along {moves}, so {name} misses its inertia; free it"

    def diameters(self, start: float, end: float) -> list[float]:
        """Between two places along its axis. A rigid body has no shape, and so none."""
        return []

    def sketch(self, parts: Mapping[str, Part]) -> Iterator[Shape]:
        def shapes_of(port: str) -> Iterator[Shape]:
            joined = (part for part in parts.values() if parts.get(getattr(part, port, "")) is self)
            return (shape for part in joined for shape in part.sketch(parts))

        if outline := envelope(shapes_of("body"), shapes_of("base"), self.axis_of_rotation):
            yield outline
            yield from centre_lines(outline.points)
        yield Marker(self.centre_of_mass, CENTRE_OF_MASS, carried=self.weight_travels or bool(self.axis_of_rotation))

    def spine(self) -> list[Vector]:
        """Points on a line whose shifts and turns tell how all of it moves."""
        return [ORIGIN]

    def equations(self, eq: Equations) -> None:
        axis = AXES[self.moves[-1]] if self.moves else None
        rotary = self.moves is not None and self.moves not in AXES
        speed, travel = (eq.forward_reference("speed"), eq.forward_reference("travel")) if self.moves else (0.0, 0.0)
        body = eq.ledger.bodies[eq.name] = Motion(self.coordinates(eq), axis, rotary, speed, travel)
        body.takes_its_bearings_along = axis is not None and not rotary and not self.weight_travels
        body.acceleration, body.grip = eq.forward_reference("acceleration"), eq.forward_reference("friction_share")
        eq.defer(lambda: self._move(eq, body))

    def coordinates(self, eq: Equations) -> list[Coordinate]:
        return [_coordinate(eq, name) for name in _MOTIONS if name in self.free]

    def mass_matrix(self, body: Motion) -> Scalar:
        """For the coordinates, in their order."""
        shapes = [each.shape(self._mass_point(body)) for each in body.coordinates]
        matrix = ca.SX(len(shapes), len(shapes))
        for row, (shift, turn) in enumerate(shapes):
            spin = [moment * component for moment, component in zip(self.inertia or ORIGIN, turn, strict=True)]
            for column, (other_shift, other_turn) in enumerate(shapes):
                matrix[row, column] = self.mass * dot(shift, other_shift) + dot(spin, other_turn)
        return ca.sparsify(matrix)

    def add_own_forces(self, eq: Equations, body: Motion) -> None:
        """Weight, and on a rotating body the gyroscopic moment and the pull of its unbalance."""
        centre = body.carried(self.centre_of_mass) if body.rotary or self.weight_travels else self.centre_of_mass
        eq.supplies(body.apply(centre, scaled(self.mass, eq.ledger.gravity)), "gravity")
        if body.axis is None or not body.rotary:
            return
        on_axis = self._mass_point(body)
        x, y, z = (body.turn(on_axis, axis).rate for axis in AXES.values())
        momentum = scaled(dot(self.inertia or ORIGIN, body.axis) * body.speed, body.axis)
        body.turn(on_axis, cross(momentum, (x, y, z))).push(1.0)
        unbalance = body.shift(on_axis, scaled(self.mass * body.speed, flattened_along(body.axis, centre)))
        unbalance.push(body.speed * (1 - eq.ledger.settling))  # It goes round, so a steady state has none of it.
        body.propel(-unbalance.rate)

    def _mass_point(self, body: Motion) -> Vector:
        """A rotor's mass counts on its axis; how far off it lies matters only as an unbalance."""
        if body.axis is None or not body.rotary:
            return self.centre_of_mass
        return added(self.centre_of_mass, scaled(-1.0, flattened_along(body.axis, self.centre_of_mass)))

    def _move(self, eq: Equations, body: Motion) -> None:
        self.add_own_forces(eq, body)
        warn_of_held_weight(eq, scaled(self.mass, eq.ledger.gravity))
        self._ride(eq, body)
        is_driven = body.actuators or body.is_fed
        masses, forces = self.mass_matrix(body), body.forces
        velocities = [each.velocity for each in body.coordinates]
        if body.axis is not None:
            self._travel(eq, body)
        if is_driven:
            velocities.append(self._driven_speed(eq, body))
            masses = self._with_working_motion(masses, body)
            forces.append(body.effort)
            if body.frictions:
                eq.define("friction_share", gripping(eq, total(body.frictions), body.speed, body.is_fed))
        elif body.axis is not None:
            eq.define("speed", self.speed)
            eq.define("friction_share", smoothing.sign(self.speed, _IMPOSED_STANDSTILL))
            eq.supplies(-body.effort * body.speed, "holding its speed")

        if velocities:
            # The inverse depends on parameters alone, so it is worked out once and not in every step.
            accelerations = ca.mtimes(ca.solve(masses, ca.SX.eye(len(velocities))), ca.vertcat(*forces))
            for index, state in enumerate(velocities):
                state.rate = accelerations[index]
            eq.stores(ca.bilin(masses, ca.vertcat(*(state.value for state in velocities))) / 2, "motion")
        eq.define("acceleration", velocities[-1].rate * (1 - eq.ledger.settling) if is_driven else 0.0)
        self._report(eq, body)

    def _ride(self, eq: Equations, body: Motion) -> None:
        """Its motions count from a frame that travels with its base, so it feels the base's acceleration as a force."""
        for base in body.bases:
            if base.axis is not None:
                inertia = scaled(-self.mass * base.acceleration, base.axis)
                eq.supplies(body.apply(self._mass_point(body), inertia), "riding")
        if body.axis is not None:
            eq.absorbs(-body.propel(-body.hauling), "hauling")

    def _travel(self, eq: Equations, body: Motion) -> None:
        role, scale = (Role.STROKE, 1e-3) if body.stops else (Role.TRAVEL, 1.0)
        travel = eq.state("travel", ANGLE if body.rotary else LENGTH, scale, role=role)
        travel.rate, travel.balance = body.speed, -travel.value
        # A steady state has no travel, but for that by which a piston presses into its end stop.
        for at_back, at_front in body.stops:
            pressed = choose(at_back, minimum(body.speed, travel.balance), travel.balance)
            travel.balance = choose(at_front, maximum(body.speed, pressed), pressed)
        eq.define("travel", travel.value)

    def _driven_speed(self, eq: Equations, body: Motion) -> State:
        authority = sum(each.authority for each in body.actuators)
        strongest = reduce(
            lambda best, each: choose(each.authority * len(body.actuators) >= authority, each.target, best),
            body.actuators,
            self.speed,
        )
        guess = choose(authority > 0, strongest, self.speed)
        kind, scale = (SHAFT_SPEED, 1.0) if body.rotary else (VELOCITY, 1e-2)
        speed = eq.state("speed", kind, scale, guess=guess, role=Role.FEED if body.is_fed else Role.SPEED)
        # With nothing acting on it, a body starts out coasting at its own `speed`.
        pushed = body.effort / self._working_inertia(body)
        speed.balance = pushed if body.is_fed else choose(authority > 0, pushed, self.speed - speed.value)
        eq.define("speed", speed.value)
        return speed

    def _working_inertia(self, body: Motion) -> Scalar:
        if body.axis is None or not body.rotary:
            return self.mass
        if self.inertia is None:
            raise InputError.at("inertia", "is missing; a driven or braked rotation needs the three moments of inertia")
        offset = flattened_along(body.axis, self.centre_of_mass)
        return dot(self.inertia, body.axis) + self.mass * dot(offset, offset)

    def _with_working_motion(self, masses: Scalar, body: Motion) -> Scalar:
        """A slide that speeds up pitches, if its centre of mass lies off the line of the drive."""
        coupling = ca.SX(len(body.coordinates), 1)
        if body.axis is not None and not body.rotary:
            for index, slope in enumerate(body.shift(self.centre_of_mass, body.axis).slopes):
                coupling[index] = self.mass * slope
        return ca.vertcat(ca.horzcat(masses, coupling), ca.horzcat(coupling.T, self._working_inertia(body)))

    def _report(self, eq: Equations, body: Motion) -> None:
        for name, axis in AXES.items():
            eq.signal(name, body.shift(ORIGIN, axis).distance, GAP)
        for name, axis in AXES.items():
            eq.signal("r" + name, body.turn(ORIGIN, axis).distance, TILT)
        kind = _speed_kind({"moves": self.moves})
        eq.signal("speed", body.speed, kind)
        eq.signal("travel", body.travel, ANGLE if kind is SHAFT_SPEED else LENGTH)
        if gaps := {film.pocket: film.thinnest for film in eq.ledger.films if film.body == eq.name}:
            eq.extreme("min_gap", minimum, gaps, GAP)


def _coordinate(eq: Equations, name: str) -> Coordinate:
    is_shift = name in AXES
    kind, rate_kind = (GAP, VELOCITY) if is_shift else (TILT, SHAFT_SPEED)
    position = eq.state(name, kind, scale=1e-6, role=Role.POSITION)
    velocity = eq.state(name + "_rate", rate_kind, scale=1e-3, role=Role.VELOCITY)
    position.rate = velocity.value
    axis = AXES[name[-1]]
    return Coordinate(position, velocity, shift=axis) if is_shift else Coordinate(position, velocity, turn=axis)
