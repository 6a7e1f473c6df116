"""One pocket of a journal bearing. The shaft has moved `towards` the pocket's middle, and `across`."""

from collections.abc import Sequence

from hydnet.laws import smoothing
from hydnet.laws.film import arc_gap_cubed
from hydnet.laws.maths import Scalar, cos, sin, sqrt

FITTED_UP_TO = 0.95
"""The eccentricity up to which polynomials are fitted to the film field."""


def gap_at(clearance: Scalar, towards: Scalar, across: Scalar, angle: Scalar) -> Scalar:
    return clearance - towards * cos(angle) - across * sin(angle)


def end_outflow(clearance: Scalar, towards: Scalar, across: Scalar, half_angle: Scalar, per_angle: Scalar) -> Scalar:
    """k_Q h^3 of one end land as a thin strip. `per_angle` is the radius over its breadth."""
    return per_angle * arc_gap_cubed(clearance, towards, across, half_angle)


def bridge_gap_cubed(clearance: Scalar, towards: Scalar, across: Scalar, middle: Scalar, half_angle: Scalar) -> Scalar:
    """Near to the h^3 that a broad bridge acts with, which its narrowest place decides more than its middle."""
    behind, between, ahead = (gap_at(clearance, towards, across, middle + way * half_angle) for way in (-0.7, 0, 0.7))
    return behind * between * ahead


def fitted_eccentricity(towards: Scalar, across: Scalar, clearance: Scalar) -> tuple[Scalar, Scalar]:
    """As shares of the clearance, and held within the range of the fit."""
    size = sqrt(towards**2 + across**2 + (1e-6 * clearance) ** 2)
    scale = smoothing.capped(size / clearance, FITTED_UP_TO + 0.01, band=0.015) / size
    return towards * scale, across * scale


def powers(degree: int) -> list[tuple[int, int]]:
    """Of x and of y^2, in the order of the coefficients of `even_polynomial`."""
    return [(i, j) for j in range(degree // 2, -1, -1) for i in range(degree - 2 * j, -1, -1)]


def even_polynomial(x: Scalar, y: Scalar, coefficients: Sequence[Scalar], degree: int) -> Scalar:
    """A polynomial that is the same at y and -y, by Horner's rule."""
    value, row, y_squared = 0.0, 0.0, y * y
    for (power_of_x, _), coefficient in zip(powers(degree), coefficients, strict=True):
        row = row * x + coefficient
        if power_of_x == 0:
            value, row = value * y_squared + row, 0.0
    return value
