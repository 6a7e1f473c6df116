"""Kinds of quantity that only calculation sheets show."""

from hydnet.units import Kind

ANGULAR_ACCELERATION = Kind("angular acceleration", "rad/s^2", "rad/s^2")
HIGH_VELOCITY = Kind("velocity", "m/s", "m/s")
LIFE = Kind("time", "s", "h")
POLAR_MOMENT = Kind("polar moment of area", "m^4", "cm^4")
TILT_STIFFNESS = Kind("tilt stiffness", "N*m/rad", "N*m/urad")
