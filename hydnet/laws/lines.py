"""Flow through a round, smooth pipe, in either direction."""

from math import pi

from hydnet.laws import smoothing
from hydnet.laws.maths import Scalar, magnitude, maximum
from hydnet.laws.restrictors import LAMINAR_LIMIT, capillary_conductance, tube_reynolds

TURBULENT_FROM = 4000.0


def friction_drop(flow: Scalar, diameter: Scalar, length: Scalar, viscosity: Scalar, density: Scalar) -> Scalar:
    """Hagen-Poiseuille up to Re = 2300, Blasius from 4000 (good to 1e5), and a blend between."""
    reynolds = maximum(tube_reynolds(magnitude(flow), diameter, viscosity, density), LAMINAR_LIMIT)
    turbulent = smoothing.step((reynolds - LAMINAR_LIMIT) / (TURBULENT_FROM - LAMINAR_LIMIT))
    blasius_over_laminar = 0.3164 * reynolds**0.75 / 64
    return flow / capillary_conductance(diameter, length, viscosity) * (1 + turbulent * (blasius_over_laminar - 1))


def fitting_drop(flow: Scalar, diameter: Scalar, loss_coefficient: Scalar, density: Scalar) -> Scalar:
    speed = 4 * flow / (pi * diameter**2)
    return loss_coefficient * density * speed * magnitude(speed) / 2


def inertance(diameter: Scalar, length: Scalar, density: Scalar) -> Scalar:
    """Pressure drop per rate of change of the flow, for oil that moves as a plug."""
    return 4 * density * length / (pi * diameter**2)
