"""Quantities at the boundary: their kinds, and the field type of each. Inside hydnet every number is in SI."""

from math import tau
from typing import Annotated

from hydnet.units.kind import ATMOSPHERE as ATMOSPHERE
from hydnet.units.kind import GRAVITY as GRAVITY
from hydnet.units.kind import ZERO_CELSIUS as ZERO_CELSIUS
from hydnet.units.kind import GaugePressureKind, TemperatureKind, TruthKind
from hydnet.units.kind import Kind as Kind

LENGTH = Kind("length", "m", "mm")
GAP = Kind("length", "m", "um")
AREA = Kind("area", "m^2", "mm^2")
VOLUME = Kind("volume", "m^3", "l")
ANGLE = Kind("angle", "rad", "deg")
TILT = Kind("angle", "rad", "urad")
TIME = Kind("time", "s", "s")
FREQUENCY = Kind("frequency", "1/s", "Hz", also=(("rev/s", 1.0),))
SHAFT_SPEED = Kind("shaft speed", "rad/s", "rpm", also=(("1/s", tau),))
VELOCITY = Kind("velocity", "m/s", "m/min")
ACCELERATION = Kind("acceleration", "m/s^2", "m/s^2")
MASS = Kind("mass", "kg", "kg")
INERTIA = Kind("moment of inertia", "kg*m^2", "kg*m^2")
FORCE = Kind("force", "N", "N")
TORQUE = Kind("torque", "N*m", "N*m")
STIFFNESS = Kind("stiffness", "N/m", "N/um")
DAMPING = Kind("damping", "N*s/m", "N*s/mm")
TILT_STIFFNESS = Kind("tilt stiffness", "N*m/rad", "N*m/urad")
TILT_DAMPING = Kind("tilt damping", "N*m*s/rad", "N*m*s/rad")
ENERGY = Kind("energy", "J", "kJ")
POWER = Kind("power", "W", "W")
PRESSURE = GaugePressureKind("pressure", "Pa", "bar")
PRESSURE_DROP = Kind("pressure difference", "Pa", "bar")
STRESS = Kind("stress", "Pa", "MPa")
MODULUS = Kind("modulus", "Pa", "GPa")
FLOW = Kind("flow", "m^3/s", "l/min")
DISPLACEMENT = Kind("displacement per revolution", "m^3/rev", "cm^3/rev", also=(("m^3", 1.0),))
RESISTANCE = Kind("hydraulic resistance", "Pa*s/m^3", "bar*min/l")
DENSITY = Kind("density", "kg/m^3", "kg/m^3")
VISCOSITY = Kind("dynamic viscosity", "Pa*s", "mPa*s")
KINEMATIC_VISCOSITY = Kind("kinematic viscosity", "m^2/s", "mm^2/s")
TEMPERATURE = TemperatureKind("temperature", "K", "degC")
TEMPERATURE_RISE = Kind("temperature difference", "K", "K")
EXPANSION = Kind("thermal expansion", "1/K", "1/K")
SPECIFIC_HEAT = Kind("specific heat", "J/(kg K)", "J/(kg K)")
THERMAL_CONDUCTANCE = Kind("thermal conductance", "W/K", "W/K")
NUMBER = Kind("a plain number", "", "")
SHARE = Kind("a share", "", "%")
TRUTH = TruthKind("true or false", "", "")

Length = Annotated[float, LENGTH]
Gap = Annotated[float, GAP]
Area = Annotated[float, AREA]
Volume = Annotated[float, VOLUME]
Angle = Annotated[float, ANGLE]
Tilt = Annotated[float, TILT]
Time = Annotated[float, TIME]
Frequency = Annotated[float, FREQUENCY]
ShaftSpeed = Annotated[float, SHAFT_SPEED]
Velocity = Annotated[float, VELOCITY]
Acceleration = Annotated[float, ACCELERATION]
Mass = Annotated[float, MASS]
Inertia = Annotated[float, INERTIA]
Force = Annotated[float, FORCE]
Torque = Annotated[float, TORQUE]
Stiffness = Annotated[float, STIFFNESS]
Damping = Annotated[float, DAMPING]
TiltStiffness = Annotated[float, TILT_STIFFNESS]
TiltDamping = Annotated[float, TILT_DAMPING]
Energy = Annotated[float, ENERGY]
Power = Annotated[float, POWER]
Pressure = Annotated[float, PRESSURE]
PressureDrop = Annotated[float, PRESSURE_DROP]
Stress = Annotated[float, STRESS]
Modulus = Annotated[float, MODULUS]
Flow = Annotated[float, FLOW]
Displacement = Annotated[float, DISPLACEMENT]
Resistance = Annotated[float, RESISTANCE]
Density = Annotated[float, DENSITY]
Viscosity = Annotated[float, VISCOSITY]
KinematicViscosity = Annotated[float, KINEMATIC_VISCOSITY]
Temperature = Annotated[float, TEMPERATURE]
TemperatureRise = Annotated[float, TEMPERATURE_RISE]
Expansion = Annotated[float, EXPANSION]
SpecificHeat = Annotated[float, SPECIFIC_HEAT]
ThermalConductance = Annotated[float, THERMAL_CONDUCTANCE]
Number = Annotated[float, NUMBER]
Share = Annotated[float, SHARE]
Truth = Annotated[float, TRUTH]


def difference_of(kind: Kind) -> Kind:
    """The kind of the difference between two such quantities."""
    return {PRESSURE: PRESSURE_DROP, TEMPERATURE: TEMPERATURE_RISE}.get(kind, kind)
