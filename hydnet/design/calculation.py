"""The calculation sheet of a chosen bearing."""

from dataclasses import replace

from hydnet.design import pads
from hydnet.design.axes import Axis
from hydnet.design.bearings import Bearing, Loaded
from hydnet.design.feeds import CapillaryFeed
from hydnet.design.sheet import POLAR_MOMENT, SheetWriter
from hydnet.units import (
    DENSITY,
    FLOW,
    FORCE,
    GAP,
    LENGTH,
    NUMBER,
    POWER,
    PRESSURE,
    SHAFT_SPEED,
    SPECIFIC_HEAT,
    STRESS,
    TEMPERATURE_RISE,
    TILT,
    TORQUE,
    VELOCITY,
    VISCOSITY,
)

_WARM = 20.0


def face_writers(writer: SheetWriter, bearing: Bearing) -> list[SheetWriter]:
    """A writer for each face. Their symbols are numbered if there are several."""
    several = len(bearing.faces) > 1
    return [writer.within(face.name, number if several else "") for number, face in enumerate(bearing.faces, 1)]


def explain_task(writer: SheetWriter, bearing: Bearing) -> None:
    task = bearing.task
    writer.given("gap", "h", task.gap, GAP)
    writer.given("allowed_displacement", "e_a", task.allowed_displacement, GAP)
    writer.given("recess_depth", "t", task.recess_depth, LENGTH)
    writer.given("speed", "v", task.speed, SHAFT_SPEED if task.rotary else VELOCITY)
    writer.given("oil.viscosity", "mu", task.oil.viscosity, VISCOSITY)
    writer.given("oil.density", "rho", task.oil.density, DENSITY)
    writer.given("oil.specific_heat", "c_p", task.oil.specific_heat, SPECIFIC_HEAT)
    task.feed.introduce(writer)


def explain_pockets(writer: SheetWriter, bearing: Bearing) -> None:
    """Sizes, pressures, flows, restrictors and stiffness in the nominal state."""
    writers, feed = face_writers(writer, bearing), bearing.task.feed
    for own, face in zip(writers, bearing.faces, strict=True):
        own.section(f"Pockets: {face.name}")
        own.given("pockets", "n#", face.count, NUMBER)
        face.explain(own)
    writer.section("Pressures, flows and restrictors")
    for axis in bearing.axes:
        axis.explain_pressures(_writers_of(axis, writers), bearing.feeding)
    for own, duty in zip(writers, bearing.duties, strict=True):
        own.step("pocket_flow", "q# = k_Q# * h^3 * p_0# / (12 * mu)", duty.flow, FLOW)
        feed.explain(own, duty)
    writer.step("flow", f"Q = {_sum('n# * q#', writers)}", bearing.flow, FLOW)
    writer.section("Stiffness")
    for own, duty in zip(writers, bearing.duties, strict=True):
        own.step("stiffness_factor", f"f# = {feed.factor_formula}", bearing.feeding.factor(duty.pressure), NUMBER)
    for axis in bearing.axes:
        axis.explain_stiffness(_writers_of(axis, writers), bearing.feeding, f"k_{axis.name[0]}" if axis.name else "k")


def explain_loads(writer: SheetWriter, bearing: Bearing, loaded: Loaded, case: str) -> None:
    task, writers = bearing.task, face_writers(writer, bearing)
    writer.section("Under load")
    for motion, load in zip(task.free, task.loads[loaded.case, task.columns], strict=True):
        name, symbol, kind = ("moment", "M", TORQUE) if motion[0] == "r" else ("force", "F", FORCE)
        writer.found(f"{name}_{motion[-1]}", f"{symbol}_{motion[-1]}", f"in the worst case: {case}", load, kind)
    for axis, shares in zip(bearing.axes, bearing.shares(task.loads), strict=True):
        for own, share in zip(_writers_of(axis, writers), shares, strict=False):
            own.found("greatest_load", "F_max#", "on one pocket, shared out as on springs", share.max(), FORCE)
            own.found("least_load", "F_min#", "likewise", share.min(), FORCE)
    if len(bearing.support.nominal) == 1 and isinstance(task.feed, CapillaryFeed):
        _explain_capillary_rule(writers[0], bearing)
    for motion, value in loaded.motions.items():
        how = "at which the pockets balance the worst case"
        writer.found(f"motion_{motion}", f"u_{motion}", how, value, TILT if motion[0] == "r" else GAP)
    writer.found("displacement", "e", "the largest change of a gap, edges included", loaded.displacement, GAP)
    writer.found("least_gap", "h_min", "over all cases", loaded.least_gap, GAP)
    writer.found("peak_pressure", "p_max", "over all cases and pockets", loaded.peak_pressure, PRESSURE)
    writer.found("peak_flow", "Q_max", "over all cases", loaded.peak_flow, FLOW)


def explain_rest(writer: SheetWriter, bearing: Bearing) -> None:
    writer.section("At rest")
    how = "pocket load at rest, with any push from the opposite side, over the recess area"
    writer.found("lift_off_pressure", "p_l", how, bearing.lift_off_pressure, PRESSURE)
    writer.found("seat_pressure", "p_c", "pocket load at rest over the land area", bearing.seat_pressure, STRESS)


def explain_losses(writer: SheetWriter, bearing: Bearing) -> None:
    task, writers = bearing.task, face_writers(writer, bearing)
    writer.section("Friction, power and heat")
    pumping = writer.step("pump_power", "P_p = p_s * Q", bearing.supply * bearing.flow, POWER)
    for own, face in zip(writers, bearing.faces, strict=True) if task.speed else ():
        if task.rotary:
            land, recess = bearing.sweeps(face)
            own.found("land_polar_moment", "J_l#", "about the axis", land, POLAR_MOMENT)
            own.found("recess_polar_moment", "J_r#", "about the axis", recess, POLAR_MOMENT)
        sweep, kind = ("J", TORQUE) if task.rotary else ("A", FORCE)
        factor = "4"
        if (turbulence := bearing.turbulence(face)) > 1:
            own.found(
                "recess_turbulence", "c_t#", "over the laminar drag, by San Andres' correlation", turbulence, NUMBER
            )
            factor += " * c_t#"
        shear = f"S# = mu * v * ({sweep}_l# / h + {factor} * {sweep}_r# / (h + t))"
        own.step("pocket_friction", shear, bearing.drag(face), kind)
    if task.speed:
        drag = bearing.friction_power / task.speed
        writer.step("friction", f"S_all = {_sum('n# * S#', writers)}", drag, TORQUE if task.rotary else FORCE)
    writer.step("friction_power", "P_f = S_all * v" if task.speed else "P_f = 0", bearing.friction_power, POWER)
    writer.step("temperature_rise", "dT = (P_p + P_f) / (rho * c_p * Q)", bearing.temperature_rise, TEMPERATURE_RISE)
    for own, face in zip(writers, bearing.faces, strict=True):
        heat = "(p_s + S# * v / q#)" if task.speed else "p_s"
        rise = bearing.pocket_temperature_rise(face)
        own.step("pocket_temperature_rise", f"dT_p# = {heat} / (rho * c_p)", rise, TEMPERATURE_RISE)
    if task.speed:
        best = pads.best_gap(task.gap, pumping, bearing.friction_power)
        writer.step("best_gap", "h_opt = h * (P_f / (3 * P_p))^(1/4)", best, GAP)
    if bearing.hottest_rise > _WARM:
        hottest = TEMPERATURE_RISE.format(bearing.hottest_rise, 3)
        writer.warn(f"the oil warms by {hottest} in a pocket, so the films run thinner than one viscosity gives")


def explain_best_recess(writer: SheetWriter, bearing: Bearing) -> None:
    best_ratio = pads.best_recess_ratio(lambda ratio: replace(bearing.faces[0], ratio=ratio).closed_form)
    how = "least k_Q / A_e^2, which heeds neither lift-off nor friction"
    writer.found("least_pumping_recess_ratio", "k_opt", how, best_ratio, NUMBER)


def _explain_capillary_rule(writer: SheetWriter, bearing: Bearing) -> None:
    [face], [duty], task = bearing.faces, bearing.duties, bearing.task
    greatest = -task.loads[:, 2].min() / face.shape.effective_area
    closed = writer.step("least_relative_gap", "x_a = 1 - e_a / h", 1 - task.allowed_displacement / task.gap, NUMBER)
    writer.step("greatest_pressure", "p_1 = F_max# / A_e#", greatest, PRESSURE)
    rule = "p_s1 = p_1 * (1 - x_a^3) / (1 - x_a^3 * p_1 / p_0#)"
    writer.step("supply_for_displacement", rule, pads.capillary_supply(duty.pressure, greatest, closed), PRESSURE)


def _writers_of(axis: Axis, writers: list[SheetWriter]) -> list[SheetWriter]:
    return [writer for writer in writers if writer.prefix in [face.name for face in axis.faces]]


def _sum(term: str, writers: list[SheetWriter]) -> str:
    return " + ".join(term.replace("#", writer.index) for writer in writers)
