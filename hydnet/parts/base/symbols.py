"""The elements of circuit symbols after ISO 1219, drawn for oil that runs down the page."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Symbol:
    """SVG paths about the origin, with y downwards. Lines join it at y = -10 and y = 10.

    `pins` gives, by its key, the x of a port that does not lie in the middle. The outlets `above` lie at its top, where
    they lead to the tank. It reaches as far to the right as `reach`.
    """

    lines: str = ""
    filled: str = ""
    dashed: str = ""
    pins: Mapping[str, float] = field(default_factory=dict)
    above: tuple[str, ...] = ()
    reach: float = 14.0

    def __add__(self, other: "Symbol") -> "Symbol":
        return Symbol(self.lines + other.lines, self.filled + other.filled, self.dashed + other.dashed)


def circle(radius: float, x: float = 0.0, y: float = 0.0) -> str:
    return f"M{x - radius} {y}" + "".join(f"a{radius} {radius} 0 0 0 {way * 2 * radius} 0" for way in (1, -1))


ENVELOPE = Symbol("M-8 -10H8V10H-8Z")
MACHINE = Symbol(circle(10))
CONDITIONER = Symbol("M0 -10L10 0L0 10L-10 0Z")
THROTTLE = Symbol("M0 -10V10M-6 -6Q-1 0 -6 6M6 -6Q1 0 6 6")
SHARP_EDGE = Symbol("M0 -10V10M-7 -4L-2 0L-7 4M7 -4L2 0L7 4")
"""A throttle that viscosity does not affect."""
ADJUSTABLE = Symbol("M-12 10L12 -10", filled="M13 -11L7.5 -9L10 -6Z")
SPRING = Symbol("M-8 0L-9.5 3L-11.5 -3L-13.5 3L-15.5 -3L-17 0")
FLOW_CONTROL = ENVELOPE + Symbol("M0 -10V10M-5 -7Q-1 -2 -5 3M5 -7Q1 -2 5 3", filled="M0 10L-2 5H2Z")
TANK_SYMBOL = Symbol("M-7 -4V2H7V-4")
CROSS = Symbol("M-5 -5L5 5M-5 5L5 -5")
CENTRE_OF_MASS = Symbol(circle(7), filled="M0 0H7A7 7 0 0 1 0 7ZM0 0H-7A7 7 0 0 1 0 -7Z")
