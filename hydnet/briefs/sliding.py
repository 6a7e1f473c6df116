"""Briefs of sliding guides. The origin is the centre of the way, y the travel and z up. All loads act together."""

from math import hypot
from typing import ClassVar

import numpy as np
from pydantic import Field

from hydnet.briefs.brief import Brief, Design
from hydnet.briefs.tables import LoadName, Material, PointLoad
from hydnet.design import sliding, ways
from hydnet.design.balance import Array
from hydnet.design.sheet import SheetWriter
from hydnet.laws.materials import MATERIALS
from hydnet.parts.base import KeyFault, Point
from hydnet.parts.base.geometry import ORIGIN
from hydnet.units import FORCE, LENGTH, NUMBER, SHARE, STRESS, TORQUE, VELOCITY, Length, Number, Stress, Velocity

Contacts = dict[str, tuple[ways.WayLoad, float, float]]
"""By name: the load on a pair of faces, and their lower and upper width."""

_LOCKED = 1e6
"""A drive force of this many times the loads counts as none that moves the slide."""


class GuideBrief(Brief):
    normal_force_factor: ClassVar[float] = 1.0

    length: Length = Field(gt=0, description="that is guided")
    material: Material = Field(description="the sliding pair")
    loads: dict[LoadName, PointLoad] = Field(min_length=1, description="by name, weights included")
    drive_position: Point = Field(ORIGIN, description="where the drive pushes along y")
    sliding_speed: Velocity | None = Field(None, gt=0, description="to be held against the material's limit")
    friction: Number | None = Field(None, gt=0, le=2, description="in place of the material's")
    max_pressure: Stress | None = Field(None, gt=0, description="in place of the material's")

    def contacts(self, load: Array) -> Contacts:
        raise NotImplementedError

    def explain_sizes(self, writer: SheetWriter) -> None:
        raise NotImplementedError

    def explain_split(self, writer: SheetWriter, contacts: Contacts) -> None:
        raise NotImplementedError

    @property
    def coefficient(self) -> float:
        return self.friction or MATERIALS[self.material].friction

    def _write(self, writer: SheetWriter, design: Design) -> None:
        pair, outer = MATERIALS[self.material], sum(load.at_origin() for load in self.loads.values())
        assert isinstance(outer, np.ndarray)
        writer.given("length", "L", self.length, LENGTH)
        writer.given("friction_coefficient", "f", self.coefficient, NUMBER)
        self.explain_sizes(writer)

        writer.section("Drive")
        writer.found("resistance", "F_w", "the sum of the loads along y", abs(outer[1]), FORCE)
        locking = sliding.self_locking_offset(self.length, self.coefficient)
        writer.step("locking_offset_with_clearance", "a_0 = L / (2 * f)", locking, LENGTH)
        force = self._drive_force(outer)
        writer.require("the drive moves the slide, which does not lock itself", force is not None)
        if force is None:
            writer.warn(
                "friction grows faster than the drive force; move the drive nearer the way, or lengthen the way"
            )
            return
        writer.found("drive_force", "F_d", "that overcomes F_w and the friction, its own included", abs(force), FORCE)
        if outer[1]:
            writer.step("efficiency", "eta = F_w / F_d", abs(outer[1] / force), SHARE)

        writer.section("Resultant at the centre of the way")
        load = self._with_drive(outer, force)
        for axis, place in (("x", 0), ("z", 2)):
            writer.found(f"force_{axis}", f"F_{axis}", "the sum of the loads", load[place], FORCE)
        for axis, moment in zip("xyz", load[3:], strict=True):
            writer.found(f"moment_{axis}", f"M_{axis}", "of the loads and the drive", moment, TORQUE)
        self.explain_split(writer, self.contacts(load))
        self._explain_contacts(writer, load)
        writer.at_most("peak_pressure", self.max_pressure or pair.max_pressure)
        if self.sliding_speed:
            writer.given("sliding_speed", "v", self.sliding_speed, VELOCITY)
            writer.at_most("sliding_speed", pair.max_speed)
            if self.sliding_speed > pair.max_speed:
                others = (
                    f"a {name} way up to {VELOCITY.format(way.max_speed)}" for name, way in sliding.OTHER_WAYS.items()
                )
                writer.warn(f"too fast for {pair.faces}; consider {' or '.join(others)}")

    def explain_peak(self, writer: SheetWriter, contacts: list[sliding.Contact]) -> None:
        pressures = ", ".join(f"abs(p_K{number}), abs(p_L{number})" for number in range(1, len(contacts) + 1))
        writer.step("peak_pressure", f"p_max = max({pressures})", max(each.peak_pressure for each in contacts), STRESS)

    def _explain_contacts(self, writer: SheetWriter, load: Array) -> None:
        contacts = self._solved(load)
        for number, (name, (way, lower, upper)) in enumerate(self.contacts(load).items(), 1):
            own = writer.within(name, number)
            own.section(f"Contact: {name}")
            own.found("lower_width", "b_l#", "of the face that bears a negative force", lower, LENGTH)
            own.found("upper_width", "b_u#", "of the face that bears a positive force", upper, LENGTH)
            _explain_contact(own, contacts[number - 1], way)
        writer.section("Pressure and friction")
        self.explain_peak(writer, contacts)
        factor = "f" if self.normal_force_factor == 1 else "4 / pi * f"
        forces = " + ".join(f"N{number + 1}" for number in range(len(contacts)))
        writer.step("friction_force", f"F_f = {factor} * ({forces})", self._friction(load), FORCE)

    def _solved(self, load: Array) -> list[sliding.Contact]:
        pairs = self.contacts(load).values()
        return [sliding.contact(way.force, way.moment, self.length, *widths) for way, *widths in pairs]

    def _with_drive(self, outer: Array, force: float) -> Array:
        return outer + np.concatenate(ways.resultant([(self.drive_position, (0.0, force, 0.0))]))

    def _friction(self, load: Array) -> float:
        return self.coefficient * self.normal_force_factor * sum(each.normal_force for each in self._solved(load))

    def _drive_force(self, outer: Array) -> float | None:
        """The least one that moves the slide against its loads along y, or else towards +y. None if it locks."""
        from scipy.optimize import brentq

        way, scale = -1.0 if outer[1] > 0 else 1.0, np.abs(outer[:3]).max() + np.abs(outer[3:]).max() / self.length

        def surplus(force: float) -> float:
            return force - abs(outer[1]) - self._friction(self._with_drive(outer, way * force))

        too_little = 0.0
        for force in scale * np.geomspace(1e-3, _LOCKED, 200):
            if surplus(force) >= 0:
                return way * brentq(surplus, too_little, force) if scale else 0.0
            too_little = force
        return None


def _explain_contact(writer: SheetWriter, contact: sliding.Contact, way: ways.WayLoad) -> None:
    if not contact.rear_reaction:
        width = "b_u#" if way.force > 0 else "b_l#"
        writer.step("front_pressure", f"p_K# = (F# + 6 * M# / L) / ({width} * L)", contact.front_pressure, STRESS)
        writer.step("rear_pressure", f"p_L# = (F# - 6 * M# / L) / ({width} * L)", contact.rear_pressure, STRESS)
        writer.step("normal_force", "N# = abs(F#)", contact.normal_force, FORCE)
        return
    front, rear = ("b_u#", "b_l#") if way.moment > 0 else ("b_l#", "b_u#")
    writer.found("neutral_point", "x#", "share of L from the front at which the faces change", contact.neutral, NUMBER)
    spread = f"{front} * x#^2 * (3 - 2 * x#) + {rear} * (1 - x#)^2 * (1 + 2 * x#)"
    slope = contact.front_pressure - contact.rear_pressure
    writer.step("pressure_span", f"p_d# = 12 * M# / (L^2 * ({spread}))", slope, STRESS)
    writer.step("front_pressure", "p_K# = p_d# * x#", contact.front_pressure, STRESS)
    writer.step("rear_pressure", "p_L# = p_K# - p_d#", contact.rear_pressure, STRESS)
    normal = f"N# = L / 2 * (abs(p_K#) * {front} * x# + abs(p_L#) * {rear} * (1 - x#))"
    writer.step("normal_force", normal, contact.normal_force, FORCE)


class SlidingGuideBrief(GuideBrief):
    """A box way: two pairs of faces that take z, and a lateral pair that takes x."""

    width: Length = Field(gt=0, description="overall, across both ways")
    lower_width: Length = Field(gt=0, description="of the faces that carry a downward load")
    upper_width: Length = Field(gt=0, description="of the keepers' faces")
    lateral_width: Length = Field(gt=0, description="of each lateral face")

    def check(self) -> None:
        if self.width < 2 * max(self.lower_width, self.upper_width):
            raise KeyFault("width", "the two ways would overlap; make it at least twice their faces' width")

    def contacts(self, load: Array) -> Contacts:
        span = ways.way_span(self.width, self.lower_width, self.upper_width)
        left, right, lateral = ways.way_loads(load[:3].tolist(), load[3:].tolist(), span)
        widths = self.lower_width, self.upper_width
        return {"left": (left, *widths), "right": (right, *widths), "lateral": (lateral, *(self.lateral_width,) * 2)}

    def explain_sizes(self, writer: SheetWriter) -> None:
        writer.given("width", "B", self.width, LENGTH)
        writer.given("lower_width", "b_l", self.lower_width, LENGTH)
        writer.given("upper_width", "b_u", self.upper_width, LENGTH)

    def explain_split(self, writer: SheetWriter, contacts: Contacts) -> None:
        writer.section("Loads on the ways")
        writer.step(
            "span", "w = B - (b_l + b_u) / 2", ways.way_span(self.width, self.lower_width, self.upper_width), LENGTH
        )
        formulas = ("F_z / 2 + M_y / w", "M_x / 2"), ("F_z / 2 - M_y / w", "M_x / 2"), ("F_x", "-M_z")
        for number, ((name, (way, *_)), (force, moment)) in enumerate(zip(contacts.items(), formulas, strict=True), 1):
            writer.within(name, number).step("force", f"F# = {force}", way.force, FORCE)
            writer.within(name, number).step("moment", f"M# = {moment}", way.moment, TORQUE)


class RoundGuideBrief(GuideBrief):
    """A quill in a bore. The friction of its loads along x and along z is added, which errs on the high side."""

    normal_force_factor = sliding.ROUND_NORMAL_FORCE

    diameter: Length = Field(gt=0, description="of the bore")

    def contacts(self, load: Array) -> Contacts:
        width = sliding.round_width(self.diameter)
        planes = {"vertical": ways.WayLoad(load[2], load[3]), "lateral": ways.WayLoad(load[0], -load[5])}
        return {name: (way, width, width) for name, way in planes.items()}

    def explain_sizes(self, writer: SheetWriter) -> None:
        writer.given("diameter", "D", self.diameter, LENGTH)

    def explain_split(self, writer: SheetWriter, contacts: Contacts) -> None:
        writer.section("Loads in the two planes")
        writer.step("effective_width", "b = pi * D / 4", sliding.round_width(self.diameter), LENGTH)
        for number, (name, force, moment) in enumerate((("vertical", "F_z", "M_x"), ("lateral", "F_x", "-M_z")), 1):
            writer.within(name, number).step("force", f"F# = {force}", contacts[name][0].force, FORCE)
            writer.within(name, number).step("moment", f"M# = {moment}", contacts[name][0].moment, TORQUE)

    def explain_peak(self, writer: SheetWriter, contacts: list[sliding.Contact]) -> None:
        up, aside = contacts
        peak = max(hypot(up.front_pressure, aside.front_pressure), hypot(up.rear_pressure, aside.rear_pressure))
        writer.step("peak_pressure", "p_max = max(sqrt(p_K1^2 + p_K2^2), sqrt(p_L1^2 + p_L2^2))", peak, STRESS)
