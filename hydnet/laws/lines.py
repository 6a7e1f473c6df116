"""Flow through a round pipe, in either direction."""

from math import pi

from hydnet.laws import smoothing
from hydnet.laws.maths import Scalar, log, magnitude, maximum
from hydnet.laws.restrictors import LAMINAR_LIMIT, tube_reynolds

TURBULENT_FROM = 4000.0


def blasius_friction(reynolds: Scalar) -> Scalar:
    """The friction factor of a smooth pipe, up to Re = 1e5."""
    return 0.3164 / reynolds**0.25


def haaland_friction(reynolds: Scalar, relative_roughness: Scalar) -> Scalar:
    """The friction factor of a rough or smooth pipe, within 1.5 % of Colebrook's up to Re = 1e8 (Haaland 1983)."""
    return (1.8 * log(6.9 / reynolds + (relative_roughness / 3.7 + 1e-30) ** 1.11) / log(10.0)) ** -2


def pipe_reynolds(flow: Scalar, diameter: Scalar, viscosity: Scalar, density: Scalar) -> Scalar:
    """At least that at which turbulence sets in."""
    return maximum(tube_reynolds(magnitude(flow), diameter, viscosity, density), LAMINAR_LIMIT)


def over_laminar(reynolds: Scalar, turbulent_friction: Scalar) -> Scalar:
    """A pipe's drop over Poiseuille's: 1 up to Re = 2300, turbulent from 4000, and a blend between."""
    turbulent = smoothing.step((reynolds - LAMINAR_LIMIT) / (TURBULENT_FROM - LAMINAR_LIMIT))
    return 1 + turbulent * (turbulent_friction * reynolds / 64 - 1)


def fitting_drop(flow: Scalar, diameter: Scalar, loss_coefficient: Scalar, density: Scalar) -> Scalar:
    speed = 4 * flow / (pi * diameter**2)
    return loss_coefficient * density * speed * magnitude(speed) / 2


def inertance(diameter: Scalar, length: Scalar, density: Scalar) -> Scalar:
    """Pressure drop per rate of change of the flow, for oil that moves as a plug."""
    return 4 * density * length / (pi * diameter**2)
