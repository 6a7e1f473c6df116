from collections.abc import Iterator, Mapping
from typing import Annotated, TypeVar

from pydantic import BeforeValidator, Field

from hydnet.parts.base import BodyName, Equations, Fixed, KeyFault, Part, Point
from hydnet.parts.base.geometry import AXES, ORIGIN, three
from hydnet.parts.base.part import Base
from hydnet.parts.base.shapes import Marker, Shape
from hydnet.parts.base.symbols import Symbol
from hydnet.units import FORCE, TORQUE, Damping, Stiffness, TiltDamping, TiltStiffness

T = TypeVar("T")
_Three = Annotated[tuple[T, T, T], BeforeValidator(three)]


class Spring(Part):
    """A linear mount with viscous damping, between a body and its base. It acts on the small motions alone."""

    circuit_symbol = Symbol("M0 -10V-7L5 -5L-5 -1.7L5 1.7L-5 5L0 7V10")

    position: Point = Field(ORIGIN, description="where it acts")
    stiffness: Fixed[_Three[Stiffness]] = Field(ORIGIN, description="along each axis")
    damping: _Three[Damping] = Field(ORIGIN, description="likewise")
    tilt_stiffness: Fixed[_Three[TiltStiffness]] = Field(ORIGIN, description="about each axis")
    tilt_damping: _Three[TiltDamping] = Field(ORIGIN, description="likewise")

    body: BodyName
    base: Base = None

    def check(self) -> None:
        keys = ("stiffness", "damping", "tilt_stiffness", "tilt_damping")
        for key in (key for key in keys if min(getattr(self, key)) < 0):
            raise KeyFault(key, "none of the three may be below zero")
        if not any(any(getattr(self, key)) for key in keys):
            raise KeyFault("stiffness", 'is missing; give it along x, y and z, as in ["0 N/um", "0 N/um", "500 N/um"]')

    def warnings(self, parts: Mapping[str, Part]) -> Iterator[str]:
        moves = getattr(parts[self.body], "moves", None)
        sizes = dict(zip(("x", "y", "z", "rx", "ry", "rz"), (*self.stiffness, *self.tilt_stiffness), strict=True))
        if sizes.get(moves or ""):
            yield f"it does not resist {moves}, which is the working motion of {self.body}; make that free instead"

    def sketch(self, parts: Mapping[str, Part]) -> Iterator[Shape]:
        yield Marker(self.position, self.circuit_symbol)

    def equations(self, eq: Equations) -> None:
        body = eq.body(self.body, self.base)
        kinds = (
            ("f", FORCE, body.shift, self.stiffness, self.damping),
            ("m", TORQUE, body.turn, self.tilt_stiffness, self.tilt_damping),
        )
        for prefix, kind, path_along, stiffnesses, dampings in kinds:
            for (name, axis), stiffness, damping in zip(AXES.items(), stiffnesses, dampings, strict=True):
                path = path_along(self.position, axis)
                force = -stiffness * path.distance - damping * path.rate
                path.push(force)
                eq.absorbs(stiffness * path.distance * path.rate, "spring")
                eq.loses(damping * path.rate**2, "damping")
                eq.signal(prefix + name, force, kind)
                eq.ledger.restraints.append(path.distance * (stiffness > 0))
                eq.ledger.mounts.append(stiffness)
