"""The brief of an axial-piston pump or motor."""

from math import asin, ceil, pi
from typing import Literal

from pydantic import Field

from hydnet.briefs.brief import Brief, Design
from hydnet.design import feeds, pistons
from hydnet.design.sheet import HIGH_VELOCITY, LIFE, SheetWriter
from hydnet.laws import film
from hydnet.laws import pistons as laws
from hydnet.laws.corrections import LAWS, Correction
from hydnet.parts import Oil
from hydnet.tables.table import Table
from hydnet.tables.validation import KeyFault
from hydnet.units import (
    ANGLE,
    AREA,
    DENSITY,
    DISPLACEMENT,
    FLOW,
    FORCE,
    GAP,
    LENGTH,
    NUMBER,
    POWER,
    PRESSURE,
    SHAFT_SPEED,
    SHARE,
    TORQUE,
    VISCOSITY,
    Angle,
    Displacement,
    Force,
    Gap,
    Length,
    Number,
    PressureDrop,
    ShaftSpeed,
    Share,
    Time,
    Velocity,
)


class Seat(Table):
    """A hydrostatic seat that carries a piston, fed from its cylinder through a capillary."""

    recess_ratio: Number = Field(0.6, gt=0, lt=1, description="recess over outer diameter")
    pressure_ratio: Number = Field(1.02, gt=1, description="cylinder over recess pressure")
    gap: Gap = Field(10e-6, gt=0, description="of the film")
    capillary_diameter: Length = Field(0.4e-3, gt=0, description="bore")


class RollingBearings(Table):
    """The two ball bearings of a bent-axis shaft. The near one, next to the flange, takes all the thrust."""

    span: Length = Field(gt=0, description="between the two")
    overhang: Length = Field(ge=0, description="of the flange beyond the near bearing")
    eccentricity: Length = Field(ge=0, description="of the pistons' resultant")
    near_rating: Force = Field(gt=0, description="dynamic load rating C")
    far_rating: Force = Field(gt=0, description="likewise")
    radial_factor: Number = Field(gt=0, description="X of the near bearing")
    axial_factor: Number = Field(gt=0, description="Y of the near bearing")
    life: Time | None = Field(None, gt=0, description="the least rating life")


class PistonMachineBrief(Brief):
    """A machine of a wanted displacement, rated both as a pump and as a motor."""

    type: Literal["swash_plate", "bent_axis"] = Field(description="of the machine")
    displacement: Displacement = Field(gt=0, description="the least")
    speed: ShaftSpeed = Field(gt=0, description="of the shaft")
    pressure: PressureDrop = Field(gt=0, description="between its two ports")
    angle: Angle = Field(gt=0, le=pi / 3, description="of the swash plate, or between shaft and barrel")
    pistons: int = Field(7, ge=5, le=25, description="how many")
    stroke_to_bore: Number | None = Field(None, gt=0, le=5, description="of a bent-axis machine; 1.5 by default")
    bore: Length | None = Field(None, gt=0, description="by default the next whole millimetre that will do")
    volumetric_efficiency: Share = Field(1.0, gt=0, le=1, description="at this speed and pressure")
    mechanical_efficiency: Share = Field(1.0, gt=0, le=1, description="likewise")
    max_port_velocity: Velocity | None = Field(None, gt=0, description="for the peak at mid-stroke")
    oil: Oil | None = Field(None, description="needed for a slipper or ball joint")
    slipper: Seat | None = Field(None, description="of a swash-plate machine")
    ball_joint: Seat | None = Field(None, description="at the end of each piston")
    rolling_bearings: RollingBearings | None = Field(None, description="of a bent-axis machine")

    def check(self) -> None:
        foreign = ("stroke_to_bore", "rolling_bearings") if self.type == "swash_plate" else ("slipper",)
        for key in foreign:
            if getattr(self, key) is not None:
                raise KeyFault(key, f"does not apply to a {self.type.replace('_', '-')} machine; remove it")
        if (self.slipper or self.ball_joint) and self.oil is None:
            raise KeyFault("oil", "is missing; the leakage of a slipper or ball joint needs it")

    def _write(self, writer: SheetWriter, design: Design) -> None:
        writer.given("wanted_displacement", "V_w", self.displacement, DISPLACEMENT)
        writer.given("speed", "omega", self.speed, SHAFT_SPEED)
        writer.given("pressure", "p", self.pressure, PRESSURE)
        writer.given("angle", "alpha", self.angle, ANGLE)
        writer.given("pistons", "z", self.pistons, NUMBER)
        writer.given("volumetric_efficiency", "eta_v", self.volumetric_efficiency, SHARE)
        writer.given("mechanical_efficiency", "eta_m", self.mechanical_efficiency, SHARE)
        viscosity = 0.0
        if self.oil:
            viscosity = writer.given("oil.viscosity", "mu", self.oil.at(self.oil.temperature).viscosity, VISCOSITY)
        bore, stroke = self._size_pistons(writer)
        self._rate(writer, laws.displacement(self.pistons, bore, stroke))
        self._size_barrel(writer, bore, stroke)
        if self.slipper:
            self._size_seat(writer.within("slipper", "s"), self.slipper, bore, viscosity)
        if self.ball_joint:
            self._size_seat(writer.within("ball_joint", "b"), self.ball_joint, bore, viscosity)
        if self.rolling_bearings:
            self._check_bearings(writer, self.rolling_bearings, bore)

    def _size_pistons(self, writer: SheetWriter) -> tuple[float, float]:
        if self.type == "bent_axis":
            ratio = writer.given("stroke_to_bore", "k_s", self.stroke_to_bore or 1.5, NUMBER)
        writer.section("Pistons")
        if self.type == "swash_plate":
            ratio = laws.swash_plate_stroke(pistons.barrel_pitch_diameter(self.pistons, 1.0), self.angle)
            writer.step("stroke_to_bore", "k_s = 1.25 * z / pi * tan(alpha)", ratio, NUMBER)
        least = pistons.least_bore(self.displacement, self.pistons, ratio)
        writer.step("least_bore", "d_min = (4 * V_w / (pi * k_s * z))^(1/3)", least, LENGTH)
        how = "as asked" if self.bore else "the next whole millimetre"
        bore = writer.found("bore", "d", how, self.bore or ceil(least * 1e3) / 1e3, LENGTH)
        stroke = writer.step("stroke", "S = k_s * d", ratio * bore, LENGTH)
        area = writer.step("piston_area", "A_k = pi * d^2 / 4", laws.piston_area(bore), AREA)
        writer.step("displacement", "V = z * A_k * S", laws.displacement(self.pistons, bore, stroke), DISPLACEMENT)
        writer.step("piston_force", "F = p * A_k", self.pressure * area, FORCE)
        if self.type == "bent_axis":
            flange = stroke / laws.bent_axis_stroke(1.0, self.angle)
            writer.step("flange_pitch_diameter", "D = S / sin(alpha)", flange, LENGTH)
        writer.at_least("displacement", self.displacement)
        return bore, stroke

    def _rate(self, writer: SheetWriter, displacement: float) -> None:
        point = displacement, self.speed, self.pressure, self.volumetric_efficiency, self.mechanical_efficiency
        for name, rating, by_flow, by_torque in (
            ("pump", pistons.as_pump(*point), "*", "/"),
            ("motor", pistons.as_motor(*point), "/", "*"),
        ):
            own = writer.within(name, name[0])
            own.section(f"As a {name}")
            own.step("flow", f"Q_# = V * omega / (2 * pi) {by_flow} eta_v", rating.flow, FLOW)
            own.step("torque", f"T_# = V * p / (2 * pi) {by_torque} eta_m", rating.torque, TORQUE)
            own.step("power", "P_# = T_# * omega", rating.power, POWER)

    def _size_barrel(self, writer: SheetWriter, bore: float, stroke: float) -> None:
        writer.section("Barrel and valve plate")
        pitch = pistons.barrel_pitch_diameter(self.pistons, bore)
        (inside, outside), plate = pistons.barrel_diameters(pitch, bore), pistons.valve_plate(pitch, bore)
        writer.step("barrel.pitch_diameter", "D_b = 1.25 * z * d / pi", pitch, LENGTH)
        writer.step("barrel.inner_diameter", "D_i = max(D_b - 2.25 * d, 0)", max(inside, 0.0), LENGTH)
        writer.step("barrel.outer_diameter", "D_o = D_b + 2.25 * d", outside, LENGTH)
        own = writer.within("valve_plate")
        own.step("bridge_angle", "gamma = 2 * asin(d / D_b)", plate.bridge_angle, ANGLE)
        own.step("kidney_angle", "delta = pi - gamma", plate.kidney_angle, ANGLE)
        own.step("port_width", "b = d / 2", plate.port_width, LENGTH)
        own.step("inner_land", "s_i = d / 8", plate.inner_land, LENGTH)
        own.step("outer_land", "s_o = 0.8 * s_i", plate.outer_land, LENGTH)
        peak = pistons.peak_cylinder_flow(bore, stroke, self.speed) / plate.port_area
        own.step("peak_port_velocity", "v = A_k * S * omega / 2 / (pi * b^2 / 4)", peak, HIGH_VELOCITY)
        if self.max_port_velocity:
            own.at_most("peak_port_velocity", self.max_port_velocity)

    def _size_seat(self, writer: SheetWriter, seat: Seat, bore: float, viscosity: float) -> None:
        flat, ratio = writer.prefix == "slipper", seat.recess_ratio
        angle = self.angle if flat else 0.0

        def shape(radius: float) -> film.PadShape:
            return (
                film.circular_pad(radius, ratio * radius) if flat else film.spherical_pad(radius, asin(ratio), pi / 2)
            )

        writer.section(writer.prefix.replace("_", " ").capitalize())
        writer.given("recess_ratio", "r_#", ratio, NUMBER)
        writer.given("pressure_ratio", "kappa_#", seat.pressure_ratio, NUMBER)
        writer.given("gap", "h_#", seat.gap, GAP)
        writer.given("capillary_diameter", "d_#", seat.capillary_diameter, LENGTH)
        radius = pistons.balanced_radius(bore, angle, seat.pressure_ratio, shape(1.0))
        spread = "ln(1 / r_#)" if flat else "ln(1 / tan(asin(r_#) / 2))"
        writer.step("flow_coefficient", f"k_Q# = 2 * pi / {spread}", shape(radius).flow_coefficient, NUMBER)
        balance = "kappa_# * A_k / cos(alpha)" if flat else "kappa_# * A_k"
        writer.step("effective_area", f"A_e# = {balance}", shape(radius).effective_area, AREA)
        diameter = "sqrt(16 * A_e# / (k_Q# * (1 - r_#^2)))" if flat else "sqrt(8 * A_e# / (k_Q# * sqrt(1 - r_#^2)))"
        writer.step("diameter", f"D_s# = {diameter}", 2 * radius, LENGTH)
        writer.step("recess_diameter", "D_r# = r_# * D_s#", 2 * radius * ratio, LENGTH)
        pocket = self.pressure / seat.pressure_ratio
        leak = film.film_conductance(shape(radius).flow_coefficient, seat.gap, viscosity) * pocket
        writer.step("leakage", "Q_# = k_Q# * h_#^3 * p / (12 * mu * kappa_#)", leak, FLOW)
        writer.step("leakage_power", "P_# = p * Q_#", self.pressure * leak, POWER)
        assert self.oil is not None
        oil = self.oil.at(self.oil.temperature)
        duty = feeds.Duty(
            leak, pocket, self.pressure, feeds.Fluid(viscosity, oil.density, oil.specific_heat), LAWS[self.laws]
        )
        length, drop = feeds.capillary_length(seat.capillary_diameter, duty), "p * (1 - 1 / kappa_#)"
        if Correction.ENTRANCE_LOSS in duty.laws:
            writer.given("oil_density", "rho_#", oil.density, DENSITY)
            loss = feeds.capillary_entrance_loss(seat.capillary_diameter, length, duty)
            writer.found("entrance_loss", "K_e#", "in velocity heads, after Shah", loss, NUMBER)
            drop = f"({drop} - K_e# * 8 * rho_# * Q_#^2 / (pi^2 * d_#^4))"
        writer.step("capillary_length", f"l_# = pi * d_#^4 * {drop} / (128 * mu * Q_#)", length, LENGTH)
        if length < 20 * seat.capillary_diameter:
            writer.warn(
                f"{writer.prefix}: the capillary is under 20 bores long, too short for its law; take a wider one"
            )

    def _check_bearings(self, writer: SheetWriter, bearings: RollingBearings, bore: float) -> None:
        writer.section("Rolling bearings")
        own = writer.within("rolling_bearings")
        for key, symbol in (("span", "l"), ("overhang", "t"), ("eccentricity", "e")):
            own.given(key, symbol, getattr(bearings, key), LENGTH)
        own.given("radial_factor", "X", bearings.radial_factor, NUMBER)
        own.given("axial_factor", "Y", bearings.axial_factor, NUMBER)
        force = self.pressure * laws.piston_area(bore)
        loads = pistons.shaft_loads(
            self.pistons, force, self.angle, bearings.eccentricity, bearings.span, bearings.overhang
        )
        own.step("transverse_force", "F_t = z / 2 * F * sin(alpha)", loads.transverse, FORCE)
        own.step("axial_force", "F_a = z / 2 * F * cos(alpha)", loads.axial, FORCE)
        own.step("near.radial_load", "F_n = sqrt((F_a * e)^2 + (F_t * (l + t))^2) / l", loads.near_radial, FORCE)
        near = bearings.radial_factor * loads.near_radial + bearings.axial_factor * loads.axial
        own.step("near.equivalent_load", "P_n = X * F_n + Y * F_a", near, FORCE)
        own.step("far.equivalent_load", "P_f = sqrt((F_a * e)^2 + (F_t * t)^2) / l", loads.far_radial, FORCE)
        for name, rating, load in (
            ("near", bearings.near_rating, near),
            ("far", bearings.far_rating, loads.far_radial),
        ):
            each = writer.within(f"rolling_bearings.{name}", name[0])
            each.given("rating", "C_#", rating, FORCE)
            if load:
                life = pistons.rating_life(pistons.life_index(rating, load, self.speed))
                each.step("life", "L_# = 10^6 * 2 * pi / omega * (C_# / P_#)^3", life, LIFE)
                if bearings.life:
                    each.at_least("life", bearings.life)
