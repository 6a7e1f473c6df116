"""A shaft that bends."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import reduce
from typing import Annotated, Any, Literal, Self

import casadi as ca
import numpy as np
from pydantic import Field

from hydnet.errors import Fault, InputError, dotted
from hydnet.laws.beam import SAME_PLACE, Beam
from hydnet.laws.beam_shapes import Station, reduce_beam
from hydnet.laws.maths import Scalar, magnitude, maximum, minimum
from hydnet.parts.base import Equations, Fixed, KeyFault, Part, Structural
from hydnet.parts.base.geometry import AXES, ORIGIN, Vector, added, cross, dot, flattened_along, scaled, zero_angle
from hydnet.parts.base.motion import Coordinate, Motion, Path
from hydnet.parts.base.shapes import CentreLine, Marker, Matter, Shape, Turned
from hydnet.parts.base.state import Role
from hydnet.parts.base.symbols import CENTRE_OF_MASS
from hydnet.parts.mechanics.body import Body
from hydnet.parts.mechanics.elastic import Axis, Deformation
from hydnet.parts.mechanics.shaft_geometry import Disc, Section
from hydnet.units import GAP, LENGTH, VELOCITY, Density, Inertia, Length, Mass, Modulus, Number, Share
from hydnet.units.doubts import Usual

MOST_PIECES = 60
_SPINE_POINTS = 41
_NEAR_A_STATION = 2e-3
"""Share of the length within which a load still finds its compliance kept."""


class Shaft(Body):
    """A stepped Timoshenko shaft with rigid discs. It lies along its `moves` axis, and bends and stretches."""

    assumed_by_default = ("damping_ratio",)

    moves: Literal["rx", "ry", "rz"] = Field(description="the axis that it lies along and turns about")
    start: Structural[Length] = Field(description="where the first section begins, along the axis")
    sections: tuple[Section, ...] = Field(description="end to end, in the positive sense of the axis")
    discs: tuple[Disc, ...] = Field((), description="what it carries")
    youngs_modulus: Annotated[Structural[Modulus], Usual(1e9, 1e14)] = Field(
        210e9, gt=0, description="steel by default"
    )
    poissons_ratio: Structural[Number] = Field(0.3, ge=0, le=0.5, description="steel by default")
    density: Structural[Density] = Field(7850.0, gt=0, description="steel by default")
    damping_ratio: Fixed[Share] = Field(
        0.01, ge=0, le=1, description="of the free shaft's first bending mode; it rises in step with frequency"
    )
    modes: int = Field(2, ge=1, le=12, description="bending modes kept in each plane, besides the static shapes")
    stations: tuple[Structural[Length], ...] = Field((), description="places to which events move loads")

    mass: Structural[Mass] = Field(0.0, exclude=True)
    inertia: tuple[Structural[Inertia], Structural[Inertia], Structural[Inertia]] = Field(ORIGIN, exclude=True)
    centre_of_mass: tuple[Structural[Length], Structural[Length], Structural[Length]] = Field(ORIGIN, exclude=True)
    weight_travels: bool = Field(False, exclude=True)
    stations_of_parts: tuple[Station, ...] = Field((), exclude=True, repr=False)

    @classmethod
    def prepare(cls, keys: dict[str, Any]) -> dict[str, Any]:
        for key in (key for key in ("mass", "inertia", "centre_of_mass") if key in keys):
            raise KeyFault(key, "follows from the shaft's sections and discs; remove it, or add a disc")
        return keys

    def check(self) -> None:
        if not self.sections:
            raise KeyFault("sections", 'needs at least one, such as { length = "500 mm", diameter = "80 mm" }')
        for key in (key for key in ("sections", "discs", "stations") if len(getattr(self, key)) > MOST_PIECES):
            raise KeyFault(key, f"a shaft may have {MOST_PIECES}; merge some")
        places = {dotted("discs", number, "position"): disc.position for number, disc in enumerate(self.discs, 1)}
        for key, place in [*places.items(), *(("stations", place) for place in self.stations)]:
            if fix := self._off_the_shaft(place):
                raise KeyFault(key, fix)
        for number, disc in enumerate(self.discs, 1):
            if disc.bore is None and disc.diameter and disc.diameter <= (seat := self._diameter_at(disc.position)):
                raise KeyFault(dotted("discs", number, "diameter"), f"must be above the shaft's {LENGTH.format(seat)}")
        for shift, tilt in self._planes():
            if (shift in self.free) != (tilt in self.free):
                raise KeyFault(
                    "free", f"a shaft bends where it can both shift and tilt; give {shift} and {tilt}, or neither"
                )
        density = {"density": self.as_written.density}
        self.derive(discs=tuple(d if d.density or d.mass else d.model_copy(update=density) for d in self.discs))
        whole = self._beam().as_lump()
        inertia = tuple(whole.polar_inertia if along else whole.diametral_inertia for along in self._axis)
        self.derive(mass=whole.mass, inertia=inertia, centre_of_mass=scaled(whole.place, self._axis))
        super().check()

    def carrying(self, parts: Mapping[str, Part]) -> Self:
        points = {name: point for name, part in parts.items() if (point := getattr(part, "position", None))}
        fixes = {name: self._off_the_shaft(dot(self._axis, point)) for name, point in points.items()}
        if faults := [Fault(dotted(name, "position"), fix) for name, fix in fixes.items() if fix]:
            raise InputError(*faults)
        stations = {self._station(point, self._push_of(parts[name])) for name, point in points.items()}
        return self.model_copy(update={"stations_of_parts": tuple(sorted(stations))})

    def sketch(self, parts: Mapping[str, Part]) -> Iterator[Shape]:
        for section, end in zip(self.sections, self._ends(), strict=True):
            yield Turned.tube(
                ORIGIN, self._axis, (end - section.length, end), section.diameter, section.bore, Matter.BODY
            )
        yield from (disc.sketch(self._axis, self._diameter_at(disc.position)) for disc in self.discs)
        yield CentreLine(np.array(self.spine()))
        yield Marker(self.centre_of_mass, CENTRE_OF_MASS)

    def spine(self) -> list[Vector]:
        even = np.linspace(self.start, self._ends()[-1], _SPINE_POINTS)
        places = np.union1d(even, [station.place for station in self._stations()])
        return [scaled(place, self._axis) for place in places.tolist()]

    def diameters(self, start: float, end: float) -> list[float]:
        """A disc that is as wide as the span counts in place of the sections, as a sleeve does."""
        slack, ends = SAME_PLACE * (self._ends()[-1] - self.start), self._ends()
        spans = [(d.diameter, d.position - d.width / 2, d.position + d.width / 2) for d in self.discs if d.width]
        if sleeves := [size for size, low, high in spans if size and low - slack <= start and end <= high + slack]:
            return sleeves
        spans += zip((section.diameter for section in self.sections), [self.start, *ends], ends, strict=False)
        return [size for size, low, high in spans if size and low + slack < end and start < high - slack]

    def coordinates(self, eq: Equations) -> list[Coordinate]:
        beam = reduce_beam(self._beam(), self._stations(), self.modes)
        axis, coordinates = Axis(self._axis, beam), super().coordinates(eq)
        kinds = [(f"bend_{name}", name, beam.bending, 0) for name, _ in self._planes()]
        kinds.append(("stretch", self.moves[-1], beam.stretching, len(beam.bending.frequencies)))
        for label, name, shapes, first in (kind for kind in kinds if kind[1] in self.free):
            for index, frequency in enumerate(shapes.frequencies.tolist()):
                position = eq.state(f"{label}{index + 1}", GAP, scale=1e-6, role=Role.POSITION)
                velocity = eq.state(f"{label}{index + 1}_rate", VELOCITY, 1e-6 * frequency, role=Role.VELOCITY)
                position.rate = velocity.value
                shift, turn = AXES[name], cross(self._axis, AXES[name])
                coordinates.append(
                    Deformation(position, velocity, shift, turn, axis=axis, number=first + index, frequency=frequency)
                )
        return coordinates

    def mass_matrix(self, body: Motion) -> Scalar:
        rigid = super().mass_matrix(_rigid_part(body))
        return ca.diagcat(rigid, self.mass * ca.SX.eye(len(_deformations(body))))

    def add_own_forces(self, eq: Equations, body: Motion) -> None:
        """The shapes are orthogonal to a uniform acceleration, so the weight does work on the rigid motions alone."""
        deformations = _deformations(body)
        if not deformations:
            super().add_own_forces(eq, body)
            return
        self._warn_of_strays(eq, body, deformations[0].axis)
        weight = _rigid_part(body).shift(self.centre_of_mass, scaled(self.mass, eq.ledger.gravity))
        sinking = Path(body, weight.slopes + [0.0] * len(deformations))
        sinking.push(1.0)
        eq.supplies(sinking.rate, "gravity")
        self._add_gyroscopic_moments(body, deformations[0].axis)
        self._add_stresses(eq, body, deformations)

    def _add_gyroscopic_moments(self, body: Motion, axis: Axis) -> None:
        rows = [each.number + 1 if isinstance(each, Deformation) and any(each.turn) else 0 for each in body.coordinates]
        turns = np.array([each.turn for each in body.coordinates])
        coupling = axis.beam.polar_inertia[np.ix_(rows, rows)] * (turns @ np.cross(self._axis, turns).T)
        rates = ca.vertcat(*(each.velocity.value for each in body.coordinates))
        Path(body, ca.vertsplit(ca.mtimes(ca.sparsify(ca.DM(coupling)), rates))).push(body.speed)

    def _add_stresses(self, eq: Equations, body: Motion, deformations: list[Deformation]) -> None:
        """The material damps the strain rate that it sees as it turns, so a shaft that is held bent takes torque."""
        numbers = np.array([each.number for each in deformations])
        shifts = np.array([each.shift for each in deformations])
        quarter_turn = (numbers[:, None] == numbers) * (shifts @ np.cross(self._axis, shifts).T)
        stiffness = ca.DM([self.mass * each.frequency**2 for each in deformations])
        amounts = ca.vertcat(*(each.position.value for each in deformations))
        swept = ca.mtimes(ca.sparsify(ca.DM(quarter_turn)), amounts)
        strain_rates = ca.vertcat(*(each.velocity.value for each in deformations)) - body.speed * swept
        damping = 2 * self.damping_ratio / deformations[0].axis.beam.bending.frequencies[0] * stiffness * strain_rates

        rigid = [0.0] * (len(body.coordinates) - len(deformations))
        Path(body, rigid + ca.vertsplit(stiffness * amounts + damping)).push(-1.0)
        body.propel(ca.dot(damping, swept))
        eq.loses(ca.dot(damping, strain_rates), "material damping")
        eq.stores(ca.dot(stiffness * amounts, amounts) / 2, "strain")

    def _warn_of_strays(self, eq: Equations, body: Motion, axis: Axis) -> None:
        """An event can move a load, and a long bearing can reach past an end."""
        length = self._beam().length
        beyond = reduce(maximum, (magnitude(axis.beyond_the_ends(each.place)) for each in axis.visited), 0.0)
        text = "a bearing or load reaches {} beyond its end, where the shaft is taken to go on as a rigid arm"
        eq.warn(beyond - SAME_PLACE * length, text, beyond, LENGTH)
        stations = [station.place for station in self._stations() if station.across]
        misses = (
            reduce(minimum, (magnitude(dot(self._axis, point) - place) for place in stations), length)
            for point in body.loaded_points
        )
        miss = reduce(maximum, misses, 0.0)
        text = "a load acts {} from the nearest station, so the shaft is too stiff there; add its place to `stations`"
        eq.warn(miss - _NEAR_A_STATION * length, text, miss, LENGTH)

    @property
    def _axis(self) -> Vector:
        return AXES[self.moves[-1]]

    def _planes(self) -> list[tuple[str, str]]:
        """The shift and the tilt of each plane of bending."""
        one, other = (name for name in AXES if name != self.moves[-1])
        return [(one, "r" + other), (other, "r" + one)]

    def _beam(self) -> Beam:
        spans = tuple(section.span() for section in self.sections)
        lumps = tuple(disc.lump(self._diameter_at(disc.position), self.density) for disc in self.discs)
        return Beam(self.start, spans, lumps, self.youngs_modulus, self.poissons_ratio, self.density)

    def _ends(self) -> list[float]:
        """Of each section."""
        return (self.start + np.cumsum([section.length for section in self.sections])).tolist()

    def _diameter_at(self, place: float) -> float:
        return self.sections[np.searchsorted(self._ends()[:-1], place)].diameter

    def _off_the_shaft(self, place: float) -> str | None:
        end = self._ends()[-1]
        if max(self.start - place, place - end) <= SAME_PLACE * (end - self.start):
            return None
        extent = f"{self.moves[-1]} = {LENGTH.format(self.start)} to {LENGTH.format(end)}"
        return f"{LENGTH.format(place)} is off the shaft, which runs from {extent}; move it, or add a section"

    def _push_of(self, part: Part) -> Vector | None:
        """A cone pushes across the axis too."""
        normal = getattr(part, "normal", None)
        return added(normal, zero_angle(self._axis)) if normal and getattr(part, "half_angle", 0) else normal

    def _station(self, point: Vector, normal: Vector | None) -> Station:
        """A part with a `normal` pushes that way alone. What pushes along the axis, beside it, tilts the shaft."""
        place = dot(self._axis, point)
        if normal is None:
            return Station(place, moment=any(flattened_along(self._axis, point)))
        along = bool(dot(self._axis, normal))
        return Station(place, across=any(flattened_along(self._axis, normal)), along=along, moment=along)

    def _stations(self) -> list[Station]:
        """A disc loads the shaft too, with its inertia."""
        at_discs = (Station(disc.position, moment=True) for disc in self.discs)
        return [*self.stations_of_parts, *at_discs, *map(Station, self.stations)]


def _deformations(body: Motion) -> list[Deformation]:
    return [each for each in body.coordinates if isinstance(each, Deformation)]


def _rigid_part(body: Motion) -> Motion:
    return replace(body, coordinates=[each for each in body.coordinates if not each.is_elastic])
