"""What valves share that a pressure opens against a spring."""

from hydnet.laws.maths import Scalar
from hydnet.laws.restrictors import CRACKING_BAND, valve_opening
from hydnet.parts.base import Equations
from hydnet.parts.base.ledger import Branch

_SHUT_BELOW = 0.02 * CRACKING_BAND


def poppet_opening(eq: Equations, excess: Scalar, override: Scalar) -> Scalar:
    """At this pressure beyond its setting. However little it is open, a real one has its full gain."""
    share = excess / override
    barely_open = Branch("is open", (share > _SHUT_BELOW) * (share < CRACKING_BAND), (1.0,))
    [opening] = eq.corner(share, lambda x: (valve_opening(x, 0.0, 1.0),), [barely_open])
    return opening
