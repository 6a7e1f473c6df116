"""Sliding guides, after Hudec: rigid and free of clearance, so that the contact pressure is linear along the way."""

from dataclasses import dataclass
from math import pi, sqrt

from hydnet.laws.materials import MaterialPair

ROUND_NORMAL_FORCE = 4 / pi
"""The normal forces of a cosine pressure round a bore, over their resultant."""

OTHER_WAYS = {
    "rolling": MaterialPair("rolling elements", (8e6, 10e6), (1.0, 5.0), (0.002, 0.0045)),
    "hydrostatic": MaterialPair("an oil film", (2e6, 10e6), (3.0, 3.0), (0.0005, 0.001)),
}
"""What to turn to when sliding will not do: Hudec's table 2, with the load per area of the way."""


def self_locking_offset(length: float, friction: float) -> float:
    """A drive this far or farther from the way cannot move the slide."""
    return length / (2 * friction)


def efficiency(length: float, friction: float, load_offset: float, drive_offset: float) -> float:
    """Load over drive force, for a load and a drive along the way on opposite sides of it. It locks at zero."""
    locking = self_locking_offset(length, friction)
    return (locking - drive_offset) / (locking + load_offset)


def round_width(diameter: float) -> float:
    """The width of the flat way that has the same peak pressure as a bore."""
    return pi * diameter / 4


@dataclass(frozen=True)
class Contact:
    """A pair of faces. Pressures and reactions are positive on the upper face; the front is the end at positive y.

    `neutral` is the share of the length, from the front, that bears on the same face as the front does.
    """

    front_pressure: float
    rear_pressure: float
    neutral: float
    front_reaction: float
    rear_reaction: float

    @property
    def peak_pressure(self) -> float:
        return max(abs(self.front_pressure), abs(self.rear_pressure))

    @property
    def normal_force(self) -> float:
        """What the friction coefficient multiplies."""
        return abs(self.front_reaction) + abs(self.rear_reaction)


def neutral_cubic(width_ratio: float, moment_ratio: float) -> tuple[float, float, float, float]:
    """The cubic whose root is the neutral point, highest power first; the ratios are upper / lower and M / (F L)."""
    excess = width_ratio - 1
    return 2 * excess, 3 * excess * (2 * moment_ratio - 1), 12 * moment_ratio, -(6 * moment_ratio + 1)


def contact(force: float, moment: float, length: float, lower_width: float, upper_width: float) -> Contact:
    """A positive force presses on the upper face, and a positive moment presses the front on it."""
    if abs(moment) <= abs(force) * length / 6:
        width = upper_width if force > 0 else lower_width
        mean, tilt = force / (width * length), 6 * moment / (width * length**2)
        return Contact(mean + tilt, mean - tilt, 1.0, force, 0.0)
    if moment < 0:
        flipped = contact(-force, -moment, length, upper_width, lower_width)
        pressures = -flipped.front_pressure, -flipped.rear_pressure
        return Contact(*pressures, flipped.neutral, -flipped.front_reaction, -flipped.rear_reaction)
    ratio = upper_width / lower_width
    front, rear = (neutral := _neutral_point(force, moment, length, ratio)), 1 - neutral
    spread = ratio * front**2 * (3 - 2 * front) + rear**2 * (1 + 2 * front)
    slope = 12 * moment / (lower_width * length**2 * spread)
    reactions = slope * upper_width * front**2 * length / 2, -slope * lower_width * rear**2 * length / 2
    return Contact(slope * front, -slope * rear, neutral, *reactions)


def _neutral_point(force: float, moment: float, length: float, width_ratio: float) -> float:
    from numpy import polyval
    from scipy.optimize import brentq

    if abs(force) * length < 1e-12 * moment:
        return 1 / (1 + sqrt(width_ratio))
    cubic = neutral_cubic(width_ratio, moment / (force * length))
    if polyval(cubic, 0) * polyval(cubic, 1) >= 0:  # Within rounding of bearing on one face only.
        return float(force > 0)
    return brentq(lambda share: polyval(cubic, share), 0, 1)
