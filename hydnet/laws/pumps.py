"""Displacement pumps. A displacement is per revolution, a speed in rad/s."""

from math import pi

from hydnet.laws import smoothing
from hydnet.laws.maths import Scalar, magnitude, maximum, minimum
from hydnet.units import ATMOSPHERE

STARVING = 0.3e5
"""The absolute inlet pressure below which a pump's chambers do not fill."""


def swept_flow(displacement: Scalar, speed: Scalar) -> Scalar:
    return displacement * speed / (2 * pi)


def leak_conductance(swept_flow: Scalar, volumetric_efficiency: Scalar, rated_pressure: Scalar) -> Scalar:
    """The laminar leak back through a pump that has this efficiency at its rated point."""
    return (1 - volumetric_efficiency) * swept_flow / rated_pressure


def shaft_torque(displacement: Scalar, pressure_rise: Scalar, mechanical_efficiency: Scalar) -> Scalar:
    return displacement * pressure_rise / (2 * pi * mechanical_efficiency)


def filling(inlet_pressure: Scalar) -> Scalar:
    """The share of its chambers that fills. It falls to nothing at vacuum, where there is no oil to draw."""
    return smoothing.step((inlet_pressure + ATMOSPHERE) / STARVING)


def delivered_share(swept: Scalar, leak: Scalar) -> Scalar:
    """1 while the leak is below half the swept flow, and 0 once it takes it all."""
    return smoothing.step(2 * (swept - magnitude(leak)) / maximum(swept, 1e-15))


def limited(share: Scalar, least: Scalar) -> Scalar:
    """A controller's output between its stops, `least` and 1."""
    return minimum(maximum(share, least), 1.0)
