"""Displacement pumps. A displacement is per revolution, a speed in rad/s."""

from math import pi

from hydnet.laws.maths import Scalar


def swept_flow(displacement: Scalar, speed: Scalar) -> Scalar:
    return displacement * speed / (2 * pi)


def leak_conductance(swept_flow: Scalar, volumetric_efficiency: Scalar, rated_pressure: Scalar) -> Scalar:
    """The laminar leak back through a pump that has this efficiency at its rated point."""
    return (1 - volumetric_efficiency) * swept_flow / rated_pressure


def shaft_torque(displacement: Scalar, pressure_rise: Scalar, mechanical_efficiency: Scalar) -> Scalar:
    return displacement * pressure_rise / (2 * pi * mechanical_efficiency)
