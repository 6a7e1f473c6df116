"""A parameter that a search may vary, between two bounds."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Self

from hydnet.errors import InputError
from hydnet.studies.cases.case import Case
from hydnet.units import Kind

_WIDE = 3.0
"""The ratio of the bounds from which a range is covered in equal ratios, rather than in equal steps."""


@dataclass(frozen=True)
class DesignVariable:
    """It sets all its `names` to one value."""

    label: str
    names: tuple[str, ...]
    kind: Kind
    low: float
    high: float

    @classmethod
    def between(cls, label: str, names: Sequence[str], bounds: Any, cases: Sequence[Case]) -> Self:
        """Raises InputError unless every case takes both bounds for every name."""
        if not (isinstance(bounds, list | tuple) and len(bounds) == 2):
            raise InputError.at(label, 'give its two bounds, as in ["1 l", "50 l"]')
        ends = [case.read(name, bound) for case in cases for name in names for bound in bounds]
        low, high = sorted(end.value for end in ends[:2])
        if math.isclose(low, high):
            raise InputError.at(label, "its two bounds are the same; give a range")
        return cls(label, tuple(names), ends[0].kind, low, high)

    @property
    def is_wide(self) -> bool:
        return self.low > 0 and self.high >= _WIDE * self.low

    def at(self, share: float) -> float:
        """The value this share of the way from `low` to `high`."""
        if not 0 < share < 1:
            return self.low if share <= 0 else self.high
        share = float(share)
        return self.low * (self.high / self.low) ** share if self.is_wide else self.low + share * (self.high - self.low)

    def share_of(self, value: float) -> float:
        value = min(max(value, self.low), self.high)
        if self.is_wide:
            return math.log(value / self.low) / math.log(self.high / self.low)
        return (value - self.low) / (self.high - self.low)

    def candidate(self, value: float) -> dict[str, float]:
        return dict.fromkeys(self.names, float(value))

    def rounded(self, value: float, rounding: Callable[[float], int] = round, digits: int = 4) -> float:
        """Within the bounds, and such that what is printed is what was run."""
        return min(max(rounded(value, self.kind, rounding, digits), self.low), self.high)


def rounded(value: float, kind: Kind, rounding: Callable[[float], int] = round, digits: int = 4) -> float:
    """To so many digits in the usual unit."""
    shown = kind.shown(value)
    if not shown:
        return value
    exponent = math.floor(math.log10(abs(shown))) + 1 - digits
    return kind.parse(f"{rounding(round(shown / 10.0**exponent, 6))}e{exponent} {kind.unit}")
