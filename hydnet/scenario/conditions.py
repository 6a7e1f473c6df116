"""Conditions on signals, in SI."""

from dataclasses import dataclass
from functools import reduce
from itertools import chain, count

import numpy as np

from hydnet.laws.maths import Array
from hydnet.units import Kind
from hydnet.units.doubts import limit_doubts


@dataclass(frozen=True)
class Inequality:
    """Its `signal` may be the difference of two, as in "a.pressure - b.pressure"."""

    signal: str
    sense: float
    """1 for above, -1 for below."""
    limit: float
    kind: Kind
    scale: float
    """The size of the limit, or the usual unit if that is zero."""
    typed: str = ""

    def margin(self, value: Array) -> Array:
        """Positive where it holds; as a share of `scale`."""
        return self.sense * (value - self.limit) / self.scale


@dataclass(frozen=True)
class Condition:
    """It holds where all inequalities of any one of its `alternatives` do."""

    text: str
    alternatives: tuple[tuple[Inequality, ...], ...]

    @property
    def inequalities(self) -> list[Inequality]:
        return list(chain.from_iterable(self.alternatives))

    @property
    def signals(self) -> list[str]:
        return [inequality.signal for inequality in self.inequalities]

    @property
    def doubts(self) -> list[str]:
        """On limits that are far out of scale."""
        found = (limit_doubts(each.signal, each.limit, each.kind, each.typed) for each in self.inequalities)
        return [f"in '{self.text}', {text}" for text in chain.from_iterable(found)]

    def margin(self, values: Array) -> Array:
        """That of the inequality which decides. The last axis of `values` runs over `signals`."""
        places = count()
        margins = [[each.margin(values[..., next(places)]) for each in joined] for joined in self.alternatives]
        return reduce(np.maximum, (reduce(np.minimum, joined) for joined in margins))

    def deciding(self, values: Array) -> int:
        """The place of that inequality, for one row of values."""
        margins = [each.margin(value) for each, value in zip(self.inequalities, values, strict=True)]
        return int(np.argmin(np.abs(np.array(margins) - self.margin(values))))
