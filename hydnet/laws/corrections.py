"""What the full laws add to the handbook's. Each correction has its two laws side by side in this package."""

from enum import Enum
from typing import Literal

LawsName = Literal["full", "handbook"]


class Correction(Enum):
    """The values are what reports call them."""

    ENTRANCE_LOSS = "the entrance loss"
    FILM_FIELD = "the film's pressure field"
    STARVED_WEDGE = "the load that a starved wedge still carries"
    TURBULENCE = "turbulence in the film (a correlation)"
    CENTRIFUGAL_PRESSURE = "centrifugal pressure"
    FILM_TEMPERATURE = "the film's mean temperature"
    THERMAL_EXPANSION = "thermal expansion"
    FIRST_CONTACT = "the contact of roughness peaks"
    ACCUMULATOR_SIZE = "an accumulator's true size"
    PIPE_FRICTION = "Haaland's pipe friction"


Laws = frozenset[Correction]
LAWS: dict[str, Laws] = {"full": frozenset(Correction), "handbook": frozenset()}

NEGLIGIBLE = 0.05
"""A law is out of its range where what it leaves out is worth more than this share."""
