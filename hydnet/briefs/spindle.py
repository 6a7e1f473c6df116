"""A whole spindle from one brief: two journals, a thrust pair, their restrictors, the supply unit and its interlock."""

from dataclasses import dataclass, replace
from typing import Any

from hydnet.briefs.bearing import BearingBrief
from hydnet.briefs.brief import Design
from hydnet.briefs.model_builder import DISPLACEMENT_MARGIN
from hydnet.briefs.pads import OpposedPairBrief
from hydnet.briefs.rotary import JournalBrief
from hydnet.briefs.spindle_builder import TRIP_SHARE, SpindleBuilder
from hydnet.briefs.spindle_corners import CornerFigures
from hydnet.briefs.spindle_keys import SpindleKeys
from hydnet.design import calculation, journals, supply
from hydnet.design.bearings import Bearing
from hydnet.design.search import supply_steps
from hydnet.design.sheet import Sheet, SheetWriter
from hydnet.errors import InputError, SolveError
from hydnet.facade import internals
from hydnet.units import (
    FLOW,
    FORCE,
    GAP,
    GRAVITY,
    INERTIA,
    NUMBER,
    POWER,
    PRESSURE,
    SHAFT_SPEED,
    STIFFNESS,
    TEMPERATURE_RISE,
    TIME,
    TORQUE,
)

_MOST_ROUNDS = 6
_STEP = 1.02
"""Each round asks for this much more than the last one lacked."""
_TORQUE_RESERVE = 1.5
_DIP_RESERVE = 1.5
"""On the stop time, for the oil that goes before the interlock trips."""


@dataclass(frozen=True)
class _Wishes:
    """What the formulas are asked for, at the nominal gap and one viscosity. Pairs are for journal and collar."""

    displacements: tuple[float, float]
    stiffness: float | None
    rises: tuple[float | None, float | None]


class SpindleBrief(SpindleKeys):
    """Its bearings are chosen by the formulas, simulated in every corner, and chosen again until they hold."""

    def _write(self, writer: SheetWriter, design: Design) -> None:
        builder, corners = self._proven()
        radial, axial = zip(*map(self.reactions, self.combinations()), strict=True)
        writer.given("gap", "h", self.least_gap, GAP)
        writer.given("allowed_displacement", "e_a", self.allowed_displacement, GAP)
        writer.given("contact_gap", "h_c", self.contact_gap, GAP)
        writer.given("shaft_speed", "omega", self.shaft_speed, SHAFT_SPEED)
        writer.given("inertia.x", "J", self.inertia[0], INERTIA)
        writer.given("drive.stop_time", "t_b", self.stop_time, TIME)
        writer.section("Choice")
        writer.found("journal_load", "F_r", "on the more loaded journal, over all cases", max(radial), FORCE)
        writer.found("thrust_load", "F_a", "over all cases", max(map(abs, axial)), FORCE)
        writer.found(
            "supply_pressure", "p_s", "the lowest round value that serves both", builder.journal.supply, PRESSURE
        )
        for name, bearing in (("journals", builder.journal), ("thrust", builder.thrust)):
            _explain_bearing(design, name, bearing)
        self._explain_corners(writer, corners)

        nominal = corners["nominal"]
        writer.section("Flow and torque")
        flow = writer.found("flow", "Q", "in the nominal corner", nominal.flow, FLOW)
        peak = writer.found("peak_flow", "Q_max", "over all corners", max(each.flow for each in corners.values()), FLOW)
        torque = self._size_drive(writer, max(each.friction_power for each in corners.values()))
        unit = supply.size_supply_unit(writer, self._demand(builder, flow, peak), _DIP_RESERVE * self.stop_time)
        worst = max(corners.values(), key=lambda each: max(each.closings)).worst
        internals(design).files = builder.files(design.title, unit, torque, worst)

    def _size_drive(self, writer: SheetWriter, friction_power: float) -> float:
        """Its torque. `friction_power` is that of the corner with the most."""
        load, drag = max(map(abs, self.load_torques())), friction_power / self.shaft_speed
        writer.found("load_torque", "M_l", "about the shaft in either sense, over all cases", load, TORQUE)
        writer.found("drag_torque", "M_f", "of the films, over all corners", drag, TORQUE)
        running = _TORQUE_RESERVE * (load + drag)
        writer.step("drive.running_torque", f"M_r = {_TORQUE_RESERVE} * (M_l + M_f)", running, TORQUE)
        # The loads may aid the rotation, and the drag is no help to count on: it fades with the speed.
        braking = self.inertia[0] * self.shaft_speed / self.stop_time + load
        writer.step("drive.braking_torque", "M_b = J * omega / t_b + M_l", braking, TORQUE)
        return writer.step("drive.max_torque", "M = max(M_r, M_b)", max(running, braking), TORQUE)

    def _proven(self) -> tuple[SpindleBuilder, dict[str, CornerFigures]]:
        front, rear = journals.spindle_reactions(1, self.tool - self.span / 2, self.span)
        stiffness = self.stiffness and self.stiffness * (front**2 + rear**2)
        wishes = _Wishes((self.allowed_displacement,) * 2, stiffness, (self.max_temperature_rise,) * 2)
        builder = self._builder(wishes)
        for rounds_left in reversed(range(_MOST_ROUNDS)):
            try:
                corners = {name: CornerFigures.of(builder, changes) for name, changes in self.corners().items()}
            except SolveError as error:
                fix = "narrow temperatures or gap_tolerance, or allow less displacement"
                raise InputError.at("", f"cannot be met in every corner: {error.message}; {fix}") from None
            if (harder := self._harder(wishes, builder, list(corners.values()))) == wishes or not rounds_left:
                break
            try:
                builder, wishes = self._builder(harder), harder
            except InputError:
                break
        return builder, corners

    def _harder(self, wishes: _Wishes, builder: SpindleBuilder, corners: list[CornerFigures]) -> _Wishes:
        """What the formulas must be asked for, if the corners take the same share as they did."""
        displacements, rises = list(wishes.displacements), list(wishes.rises)
        for place, bearing in enumerate((builder.journal, builder.thrust)):
            assert bearing.loaded is not None
            if (excess := max(each.closings[place] for each in corners) / self.allowed_displacement) > 1:
                displacements[place] = bearing.loaded.displacement / (excess * _STEP)
            if (
                self.max_temperature_rise
                and (excess := max(e.rises[place] for e in corners) / self.max_temperature_rise) > 1
            ):
                rises[place] = bearing.hottest_rise / (excess * _STEP)
        lack = (self.stiffness or 0.0) / min(each.stiffness for each in corners)
        stiffness = builder.journal.stiffness * lack * _STEP if lack > 1 else wishes.stiffness
        return _Wishes((displacements[0], displacements[1]), stiffness, (rises[0], rises[1]))

    def _builder(self, wishes: _Wishes) -> SpindleBuilder:
        """Both bearings on the supply that the more demanding one needs, or on the next that suits both."""
        briefs = self._journal_brief(wishes), self._thrust_brief(wishes)
        least = max(_by_hand(brief, key).supply for brief, key in zip(briefs, ("journals", "thrust"), strict=True))
        supplies = [each for each in supply_steps(self.max_supply_pressure) if each >= least]
        for pressure in supplies:
            fixed = (brief.model_copy(update={"supply_pressure": pressure}) for brief in briefs)
            try:
                journal, thrust = (
                    _by_hand(brief, key) for brief, key in zip(fixed, ("journals", "thrust"), strict=True)
                )
            except InputError:
                if pressure == supplies[-1]:
                    raise
            else:
                break
        return SpindleBuilder(self, journal, thrust)

    def _shared_keys(self) -> dict[str, Any]:
        keys = (
            "laws",
            "oil",
            "restrictor",
            "shaft_speed",
            "max_supply_pressure",
            "recess_depth",
            "contact_gap",
            "material",
        )
        return {key: getattr(self, key) for key in keys}

    def _journal_brief(self, wishes: _Wishes) -> JournalBrief:
        at_rest, most = self.reactions(())[0], max(self.reactions(names)[0] for names in self.combinations())
        keys: dict[str, Any] = {
            "design": "journal",
            "mass": at_rest / GRAVITY,
            "loads": {"work": {"fz": at_rest - most}},
        }
        keys |= {"allowed_displacement": wishes.displacements[0], "max_temperature_rise": wishes.rises[0]}
        keys["stiffness"] = wishes.stiffness
        return JournalBrief(**self._shared_keys() | self.journals.given() | keys)

    def _thrust_brief(self, wishes: _Wishes) -> OpposedPairBrief:
        ring = {"diameter": self.thrust.outer_diameter, "inner_diameter": self.thrust.inner_diameter}
        most = max(abs(self.reactions(names)[1]) for names in self.combinations())
        keys: dict[str, Any] = {
            "design": "opposed_pair",
            "mass": self.mass,
            "gravity": "none",
            "loads": {"work": {"fz": -most}},
        }
        keys |= {"allowed_displacement": wishes.displacements[1], "max_temperature_rise": wishes.rises[1]}
        keys |= {"main": ring, "keeper": ring, "gap": self.thrust.gap}
        return OpposedPairBrief(**self._shared_keys() | keys)

    def _explain_corners(self, writer: SheetWriter, corners: dict[str, CornerFigures]) -> None:
        for number, (name, figures) in enumerate(corners.items()):
            own = writer.within(f"corner_{number}" if number else "nominal", number or "")
            own.section(f"Simulated: {name}")
            own.found("displacement", "e#", "the most that any gap closes", max(figures.closings), GAP)
            own.found("stiffness", "k#", "at the tool, standing or turning", figures.stiffness, STIFFNESS)
            own.found("flow", "Q_c#", "the most of all cases", figures.flow, FLOW)
            own.found("friction_power", "P_f#", "without load", figures.friction_power, POWER)
            own.found(
                "temperature_rise", "dT#", "through the hottest bearing, at most", max(figures.rises), TEMPERATURE_RISE
            )
            own.at_most("displacement", DISPLACEMENT_MARGIN * self.allowed_displacement)
            if self.stiffness:
                own.at_least("stiffness", self.stiffness)
            if self.max_temperature_rise:
                own.at_most("temperature_rise", self.max_temperature_rise)
            own.require(f"{own.prefix} is stable and lifts from rest", not figures.faults)
            for warning in (*figures.faults, *figures.warnings):
                own.warn(f"{name}: {warning}")

    def _demand(self, builder: SpindleBuilder, flow: float, peak_flow: float) -> supply.Demand:
        bearings = builder.journal, builder.thrust
        each = [supply.Demand.of(bearing, bearing.loaded, self.contact_gap) for bearing in bearings if bearing.loaded]
        holding = min(_DIP_RESERVE * max(one.holding_pressure for one in each), 0.9 * TRIP_SHARE * each[0].supply)
        return replace(
            each[0],
            flow=flow,
            peak_flow=peak_flow,
            safe_gap=(self.least_gap - self.allowed_displacement + self.contact_gap) / 2,
            holding_pressure=holding,
            lifting_time=max(one.lifting_time for one in each),
        )


def _by_hand(brief: BearingBrief, key: str) -> Bearing:
    try:
        return brief.by_hand()
    except InputError as error:
        raise InputError(
            *(replace(fault, message=f"for the {key}, it {fault.message}") for fault in error.faults)
        ) from None


def _explain_bearing(design: Design, name: str, bearing: Bearing) -> None:
    """Each has a sheet of its own, with its own symbols, which is then taken over under its name."""
    sheet = Sheet(name)
    own = SheetWriter(sheet)
    calculation.explain_task(own, bearing)
    own.found("supply_pressure", "p_s", "as above", bearing.supply, PRESSURE)
    own.found("recess_ratio", "k_b", "that with the least pump and friction power", bearing.faces[0].ratio, NUMBER)
    own.found("pressure_ratio", "beta", "as suits the restrictor", bearing.task.pressure_ratio, NUMBER)
    calculation.explain_pockets(own, bearing)
    design.steps += [
        replace(step, name=f"{name}.{step.name}", section=f"{name.capitalize()}: {step.section}")
        for step in sheet.steps
    ]
    design.warnings += [f"{name}: {warning}" for warning in sheet.warnings]
