"""Conditions such as "line.pressure < 80 bar and spindle.speed > 10 rpm". They are parsed, never evaluated as code."""

import re
from dataclasses import dataclass
from functools import reduce

import numpy as np

from hydnet.errors import Fault, InputError, collecting
from hydnet.network.kernel import Array
from hydnet.network.system import System
from hydnet.units import Kind

MOST_COMPARISONS = 100

_COMPARISON = re.compile(r"([\w.-]+) ?([<>])=? ?([^<>=]+)")


@dataclass(frozen=True)
class Comparison:
    signal: str
    sense: float
    """1 for above, -1 for below."""
    limit: float
    kind: Kind

    def margin(self, value: Array) -> Array:
        """Positive where it holds; as a share of the limit, or in the usual unit if that is zero."""
        return self.sense * (value - self.limit) / (abs(self.limit) or self.kind.conversion(self.kind.unit)[0])


@dataclass(frozen=True)
class Condition:
    text: str
    comparisons: tuple[Comparison, ...]

    @classmethod
    def parse(cls, text: str, system: System) -> "Condition":
        clauses = re.split(" (?:and|AND|And) ", " ".join(text.replace("≤", "<").replace("≥", ">").split()))
        if len(clauses) > MOST_COMPARISONS:
            raise InputError.at("", f"a condition may have {MOST_COMPARISONS} comparisons; split it")
        comparisons: list[Comparison] = []
        faults: list[Fault] = []
        for clause in clauses:
            with collecting(faults):
                comparisons.append(_comparison(clause, system))
        if faults:
            raise InputError(*faults)
        return cls(text, tuple(comparisons))

    @property
    def signals(self) -> list[str]:
        return [comparison.signal for comparison in self.comparisons]

    def margin(self, values: Array) -> Array:
        """The least margin of its comparisons. The last axis of `values` runs over `signals`."""
        return reduce(np.minimum, (each.margin(values[..., place]) for place, each in enumerate(self.comparisons)))


def _comparison(clause: str, system: System) -> Comparison:
    found = _COMPARISON.fullmatch(clause)
    if not found and " or " in clause.lower():
        raise InputError.at("", "comparisons are joined by 'and' only; for 'or', write one event or check for each")
    if not found:
        raise InputError.at("", f"cannot read '{clause[:80]}'; write it like \"pad.gap > 10 um\", joined by 'and'")
    signal, sign, limit = found.groups()
    kind = system.signal_kind(signal, in_time=True)
    try:
        return Comparison(signal, 1.0 if sign == ">" else -1.0, kind.parse(limit), kind)
    except ValueError as error:
        raise InputError.at("", f"{signal}: {error}") from None
