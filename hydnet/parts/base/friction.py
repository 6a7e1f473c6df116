"""How a part gets friction that sticks and slides."""

from hydnet.laws import friction
from hydnet.laws.maths import Scalar, magnitude
from hydnet.parts.base.equations import Equations
from hydnet.parts.base.ledger import Branch
from hydnet.parts.base.state import Role
from hydnet.units import SHARE

_RELAXING = 1e-6
"""In a steady state, friction carries only what nothing else will. It creeps by this share of its sticking speed."""


def gripping(eq: Equations, engaged: Scalar, speed: Scalar, may_slide: bool = True) -> Scalar:
    """The share of its limit with which a friction acts, with the sign of the speed. `engaged` is 0 without any.

    Unless it `may_slide`, it is a clamp, which linear models take as holding for as long as it does.
    """
    grip = eq.state("grip", SHARE, scale=1.0, role=Role.FRICTION)
    demand = (engaged > 0) * ((1 - _RELAXING * eq.ledger.settling) * grip.value + speed / friction.STICKING_SPEED)
    sticks = (engaged > 0) * (magnitude(demand) < 1)
    branches = [Branch("slides", sticks, (0.0,)), Branch("sticks", sticks, (1.0,))] if may_slide else []
    [share] = eq.corner(demand, lambda x: (friction.friction_share(x),), branches)
    grip.rate = (share - grip.value) / friction.GRIPPING_TIME
    return share
