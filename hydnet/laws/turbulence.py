"""Turbulent films, as factors on the laminar laws. They are correlations for smooth walls, after San Andres (1995)."""

from hydnet.laws import smoothing
from hydnet.laws.film import RECESS_DRAG
from hydnet.laws.maths import Scalar, maximum, sqrt

HIGHEST_REYNOLDS = 1e5

_TURBULENT_FROM = 970.0
_LEAST_REYNOLDS = 100.0


def shear_parameter(reynolds: Scalar) -> Scalar:
    """Moody's friction factor times Re. In a laminar film it is 12."""
    return 0.001375 * (reynolds + (5e5 * reynolds**2) ** (1 / 3))


def land_turbulence(sliding_reynolds: Scalar, laminar_reynolds: Scalar) -> Scalar:
    """The apparent viscosity of a land over the true one. `laminar_reynolds` is that of its outflow, if laminar."""
    # The power solves k Re = 12 Re_laminar for Re, to within 2 % up to Re = 10,000.
    outflow = laminar_reynolds / maximum(laminar_reynolds / _TURBULENT_FROM, 1.0) ** 0.42
    reynolds = sqrt(maximum(sliding_reynolds**2 + outflow**2, _LEAST_REYNOLDS**2))
    return 1 + smoothing.opening(shear_parameter(reynolds) / 12 - 1, band=0.02)


def recess_turbulence(reynolds: Scalar) -> Scalar:
    """A recess's drag over the laminar one, for a feed in its middle and little through-flow. Re is on its depth."""
    bounded = maximum(reynolds, _LEAST_REYNOLDS)
    drag = shear_parameter(bounded) / 4 + bounded**0.681 / 62
    return 1 + smoothing.opening(drag / RECESS_DRAG - 1, band=0.02)
