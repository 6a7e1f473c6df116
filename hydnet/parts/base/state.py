"""The unknowns of the equations."""

from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property

from hydnet.laws.maths import Scalar
from hydnet.units.kind import Kind


class Role(Enum):
    """What a state is to the solvers, which hold some still while others settle.

    A SPEED is set by a drive, and a FEED follows from the oil. A linear model freezes a TRAVEL, but no STROKE, which
    has end stops, and no SERVO, which is a travel that a controller leads.
    """

    CIRCUIT = auto()
    POSITION = auto()
    VELOCITY = auto()
    SPEED = auto()
    TRAVEL = auto()
    FEED = auto()
    STROKE = auto()
    SERVO = auto()
    CONTROL = auto()
    FRICTION = auto()
    HEAT = auto()
    LEVEL = auto()
    INVENTORY = auto()


@dataclass
class State:
    """One unknown. The solver sees `symbol`, which is of order one; parts see `value`.

    Its owner sets `rate`. A steady state makes `balance` zero, which is the rate unless the owner says otherwise.
    The search for it starts from `guess`, and a run from rest starts from `rest`.
    """

    name: str
    kind: Kind
    scale: float
    role: Role
    symbol: Scalar
    rest: Scalar
    guess: Scalar
    rate: Scalar = None
    balance: Scalar = None

    @cached_property
    def value(self) -> Scalar:
        return self.scale * self.symbol
