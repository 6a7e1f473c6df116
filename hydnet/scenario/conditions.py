"""Conditions on signals, in SI."""

from dataclasses import dataclass
from functools import reduce

import numpy as np

from hydnet.laws.maths import Array
from hydnet.units import Kind


@dataclass(frozen=True)
class Inequality:
    signal: str
    sense: float
    """1 for above, -1 for below."""
    limit: float
    kind: Kind
    scale: float
    """The size of the limit, or the usual unit if that is zero."""

    def margin(self, value: Array) -> Array:
        """Positive where it holds; as a share of `scale`."""
        return self.sense * (value - self.limit) / self.scale


@dataclass(frozen=True)
class Condition:
    text: str
    inequalities: tuple[Inequality, ...]

    @property
    def signals(self) -> list[str]:
        return [inequality.signal for inequality in self.inequalities]

    def margin(self, values: Array) -> Array:
        """The least margin of its inequalities. The last axis of `values` runs over `signals`."""
        return reduce(np.minimum, (each.margin(values[..., place]) for place, each in enumerate(self.inequalities)))
