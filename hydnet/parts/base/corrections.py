"""How a part chooses between the handbook's law and the full one."""

from hydnet.laws.corrections import NEGLIGIBLE, Correction
from hydnet.laws.maths import Scalar, choose, magnitude
from hydnet.parts.base.equations import Equations
from hydnet.units import SHARE

_MOMENT = 0.1
"""Seconds for which a law may be out of its range without a word."""


def corrected(eq: Equations, correction: Correction, handbook: Scalar, full: Scalar) -> Scalar:
    """The one of the two that the model's laws take."""
    weight = eq.ledger.switches.get(correction)
    if weight is not None:
        return handbook + weight * (full - handbook)
    return full if correction in eq.ledger.laws else handbook


def warn_if_left_out(eq: Equations, correction: Correction, error: Scalar, what: str) -> None:
    """Without the correction, `what` is off by the share `error`."""
    if correction not in eq.ledger.laws:
        warn_of_error(eq, error, f"{what} is off by about {{}}, since the handbook's laws leave out {correction.value}")


def warn_of_error(eq: Equations, error: Scalar, text: str) -> None:
    """For a term that is left out, and is worth the share `error`."""
    excess = magnitude(error) - NEGLIGIBLE
    eq.warn(excess, text, magnitude(error), SHARE, lasting(excess))


def lasting(excess: Scalar, time: Scalar = _MOMENT) -> Scalar:
    """The `build_up` of a limit that counts once it has been exceeded for this time."""
    return choose(excess > 0, 1 / time, -1 / time)
