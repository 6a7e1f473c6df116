"""Briefs of drives, which give the loads that a model needs."""

from math import ceil

from pydantic import Field

from hydnet.briefs.brief import Brief, Design
from hydnet.design import drives
from hydnet.design.sheet import ANGULAR_ACCELERATION, HIGH_VELOCITY, SheetWriter
from hydnet.tables.table import Table
from hydnet.tables.validation import KeyFault
from hydnet.units import (
    ANGLE,
    FORCE,
    GRAVITY,
    INERTIA,
    LENGTH,
    MASS,
    NUMBER,
    POWER,
    SHAFT_SPEED,
    SHARE,
    TIME,
    TORQUE,
    Force,
    Inertia,
    Length,
    Mass,
    Number,
    Power,
    ShaftSpeed,
    Share,
    Torque,
    Velocity,
)


class Wheel(Table):
    diameter: Length = Field(gt=0, description="of the wheel")
    cutting_speed: Velocity = Field(gt=0, description="that is wanted")


class BeltDriveBrief(Brief):
    """An open belt from a motor to a spindle."""

    power: Power = Field(gt=0, description="that the belt passes")
    motor_speed: ShaftSpeed = Field(gt=0, description="at that power")
    motor_pulley_diameter: Length = Field(gt=0, description="effective")
    spindle_pulley_diameter: Length = Field(gt=0, description="effective")
    centre_distance: Length = Field(gt=0, description="of the two pulleys")
    power_per_rib: Power | None = Field(None, gt=0, description="from the belt's catalogue")
    groove_factor: Number = Field(3.0, ge=1, le=5, description="1 for a flat belt")
    wheel: Wheel | None = Field(None, description="a grinding wheel on the spindle")

    def check(self) -> None:
        if 2 * self.centre_distance <= self.motor_pulley_diameter + self.spindle_pulley_diameter:
            raise KeyFault("centre_distance", "the pulleys would touch; make it more than the sum of their radii")

    def _write(self, writer: SheetWriter, design: Design) -> None:
        sizes = self.motor_pulley_diameter, self.spindle_pulley_diameter, self.centre_distance
        writer.given("power", "P", self.power, POWER)
        writer.given("motor_speed", "omega_m", self.motor_speed, SHAFT_SPEED)
        writer.given("motor_pulley_diameter", "D", sizes[0], LENGTH)
        writer.given("spindle_pulley_diameter", "d", sizes[1], LENGTH)
        writer.given("centre_distance", "a", sizes[2], LENGTH)
        writer.given("groove_factor", "k_g", self.groove_factor, NUMBER)
        writer.section("Belt")
        writer.step(
            "belt_length", "L = 2 * a + pi * (D + d) / 2 + (D - d)^2 / (4 * a)", drives.belt_length(*sizes), LENGTH
        )
        speed = writer.step("belt_speed", "v = omega_m * D / 2", self.motor_speed * sizes[0] / 2, HIGH_VELOCITY)
        spindle = writer.step("spindle_speed", "omega = 2 * v / d", drives.wheel_speed(speed, sizes[1]), SHAFT_SPEED)
        writer.step("spindle_torque", "T = P / omega", self.power / spindle, TORQUE)
        wrap = writer.step("wrap", "theta = 2 * acos(abs(D - d) / (2 * a))", drives.smaller_wrap(*sizes), ANGLE)
        if self.power_per_rib:
            writer.given("power_per_rib", "P_r", self.power_per_rib, POWER)
            writer.step("ribs", "z = ceil(P / P_r)", ceil(self.power / self.power_per_rib), NUMBER)
        writer.section("Forces")
        pull = writer.step("pull", "F = P / v", self.power / speed, FORCE)
        writer.found("reference_speed", "v_1", "the unit of the friction law", 1.0, HIGH_VELOCITY)
        friction = drives.belt_friction(speed, self.groove_factor)
        writer.step("friction_coefficient", "f = k_g * (0.35 + 0.012 * v / v_1)", friction, NUMBER)
        forces = drives.belt_forces(pull, friction, wrap)
        writer.step("slack_force", "F_2 = F / (exp(f * theta) - 1)", forces.slack, FORCE)
        writer.step("tight_force", "F_1 = F + F_2", forces.tight, FORCE)
        writer.step("pretension", "F_0 = (F_1 + F_2) / 2", forces.pretension, FORCE)
        writer.step("shaft_load", "F_s = sqrt(F_1^2 + F_2^2 - 2 * F_1 * F_2 * cos(theta))", forces.shaft_load, FORCE)
        if self.wheel:
            writer.section("Wheel")
            writer.given("wheel.diameter", "D_w", self.wheel.diameter, LENGTH)
            writer.given("wheel.cutting_speed", "v_c", self.wheel.cutting_speed, HIGH_VELOCITY)
            wanted = drives.wheel_speed(self.wheel.cutting_speed, self.wheel.diameter)
            writer.step("wheel.speed", "omega_w = 2 * v_c / D_w", wanted, SHAFT_SPEED)
            writer.step("wheel.motor_speed", "omega_n = omega_w * d / D", wanted * sizes[1] / sizes[0], SHAFT_SPEED)
            writer.step("wheel.cutting_force", "F_c = P / v_c", self.power / self.wheel.cutting_speed, FORCE)


class ToothForces(Table):
    """Those of the master's pinion, from the design of the gear."""

    tangential: Force = Field(ge=0, description="along the pitch circle")
    radial: Force = Field(ge=0, description="towards the axis of the table")
    axial: Force = Field(0.0, ge=0, description="along that axis")


class TableDriveBrief(Brief):
    """Two motors on one ring gear, of which the slave gives less torque and so takes up the backlash."""

    torque: Torque = Field(gt=0, description="wanted at the table")
    speed: ShaftSpeed = Field(gt=0, description="of the table")
    gearbox_ratio: Number = Field(gt=0, description="motor over pinion speed")
    gear_ratio: Number = Field(gt=0, description="ring gear over pinion")
    preload: Share = Field(ge=0, le=1, description="by which the slave falls short of the master")
    gearbox_torque: Torque = Field(gt=0, description="rated, at the output of one gearbox")
    table_inertia: Inertia = Field(gt=0, description="about its axis")
    workpiece_mass: Mass = Field(ge=0, description="of a solid cylinder")
    workpiece_diameter: Length = Field(gt=0, description="at whose rim the tool cuts")
    friction_torque: Torque = Field(0.0, ge=0, description="of the bearings, as their sheet gives it")
    tooth_forces: ToothForces | None = Field(None, description="for the loads on the bearings")

    def check(self) -> None:
        if self.friction_torque >= min(self.torque, self._rated_torque):
            raise KeyFault("friction_torque", "leaves no torque to turn the table; check it against the other torques")

    @property
    def _rated_torque(self) -> float:
        return self.gearbox_torque * self.gear_ratio / drives.master_share(self.preload)

    def _write(self, writer: SheetWriter, design: Design) -> None:
        writer.given("torque", "T", self.torque, TORQUE)
        writer.given("speed", "omega", self.speed, SHAFT_SPEED)
        writer.given("gearbox_ratio", "i_b", self.gearbox_ratio, NUMBER)
        writer.given("gear_ratio", "i_g", self.gear_ratio, NUMBER)
        writer.given("preload", "q", self.preload, SHARE)
        writer.given("gearbox_torque", "T_b", self.gearbox_torque, TORQUE)
        writer.given("table_inertia", "J_t", self.table_inertia, INERTIA)
        writer.given("workpiece_mass", "m", self.workpiece_mass, MASS)
        diameter = writer.given("workpiece_diameter", "D", self.workpiece_diameter, LENGTH)
        writer.given("friction_torque", "T_f", self.friction_torque, TORQUE)
        writer.section("Motors")
        ratio = self.gearbox_ratio * self.gear_ratio
        writer.step("motor_speed", "omega_m = omega * i_b * i_g", self.speed * ratio, SHAFT_SPEED)
        master = self.torque / ratio * drives.master_share(self.preload)
        writer.step("master_torque", "T_m = T / (i_b * i_g * (2 - q))", master, TORQUE)
        writer.step("slave_torque", "T_s = (1 - q) * T_m", (1 - self.preload) * master, TORQUE)
        writer.step("pinion_torque", "T_p = T_m * i_b", master * self.gearbox_ratio, TORQUE)
        writer.at_most("pinion_torque", self.gearbox_torque)
        writer.section("Run-up")
        rated = writer.step("rated_torque", "T_r = T_b * i_g * (2 - q)", self._rated_torque, TORQUE)
        inertia = self.table_inertia + drives.cylinder_inertia(self.workpiece_mass, diameter)
        writer.step("inertia", "J = J_t + m * D^2 / 8", inertia, INERTIA)
        rate = (rated - self.friction_torque) / inertia
        writer.step("acceleration", "alpha = (T_r - T_f) / J", rate, ANGULAR_ACCELERATION)
        writer.step("run_up_time", "t = omega / alpha", self.speed / rate, TIME)
        travel = drives.run_up_travel(self.speed, rate, diameter)
        writer.step("run_up_travel", "s = omega^2 * D / (4 * alpha)", travel, LENGTH)
        writer.section("Loads on the bearings")
        cut = drives.cutting_force(self.torque, self.friction_torque, diameter)
        writer.step("cutting_force", "F_c = 2 * (T - T_f) / D", cut, FORCE)
        if self.tooth_forces:
            self._explain_loads(writer, self.tooth_forces, cut)

    def _explain_loads(self, writer: SheetWriter, teeth: ToothForces, cut: float) -> None:
        for key in ("tangential", "radial", "axial"):
            writer.given(f"tooth_forces.{key}", f"F_{key[0]}", getattr(teeth, key), FORCE)
        loads = drives.table_loads(cut, teeth.tangential, teeth.radial, teeth.axial, self.preload)
        writer.step("force_x", "F_x = F_c + F_t + (1 - q) * F_r", loads.x, FORCE)
        writer.step("force_y", "F_y = F_c + F_r + (1 - q) * F_t", loads.y, FORCE)
        writer.step("radial_load", "F_xy = sqrt(F_x^2 + F_y^2)", loads.radial, FORCE)
        weight = writer.found("workpiece_weight", "W", "its mass under gravity", self.workpiece_mass * GRAVITY, FORCE)
        writer.step("axial_load", "F_z = W + F_c + (2 - q) * F_a", weight + loads.z, FORCE)
