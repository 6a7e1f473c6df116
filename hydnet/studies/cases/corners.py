"""Corners: the unfavourable conditions under which a design must still hold."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from math import prod
from typing import Any

from pydantic import Field

from hydnet.errors import located
from hydnet.studies.cases.case import Case
from hydnet.studies.cases.variation import Deviation, Variation
from hydnet.tables.nesting import flattened
from hydnet.tables.table import Table
from hydnet.tables.validation import KeyFault

NOMINAL = "nominal"
MOST_CORNERS = 1024


class Corner(Table):
    """One set of conditions. With `each`, it stands for one corner to every combination of the values listed."""

    set: dict[str, Any] = Field({}, description="values by dotted name")
    shift: dict[str, Any] = Field({}, description='deviations by dotted name, such as "+3 um" or "-10 %"')
    each: dict[str, Any] = Field({}, description="lists of values by dotted name")

    def check(self) -> None:
        self.derive(set=flattened(self.set), shift=flattened(self.shift), each=flattened(self.each))
        if not (self.set or self.shift or self.each):
            raise KeyFault("set", "this corner changes nothing; give it `set`, `shift` or `each`")
        for name, values in self.each.items():
            if not (isinstance(values, list | tuple) and values):
                raise KeyFault(f"each.{name}", 'must be a list of values, such as ["20 degC", "50 degC"]')
            if name in self.set:
                raise KeyFault(f"each.{name}", "is under `set` too; keep one of the two")

    @property
    def count(self) -> int:
        return prod(map(len, self.each.values()))

    def variations(self, name: str, case: Case) -> Iterator[tuple[str, Variation]]:
        """Each with its label. Raises InputError if the case cannot take one."""
        for values in product(*self.each.values()):
            chosen = dict(zip(self.each, values, strict=True))
            with located(within="set"):
                changed = case.with_changes(self.set)
            with located(within="each"):
                changed = changed.with_changes(chosen)
            with located(within="shift"):
                shifts = (Deviation.parse(key, typed, changed.parameter(key).kind) for key, typed in self.shift.items())
                variation = Variation(self.set | chosen, tuple(shifts))
                variation.applied(case)
            details = ", ".join(f"{key} = {value}" for key, value in chosen.items())
            yield ": ".join(filter(None, (name, details))), variation


@dataclass(frozen=True, eq=False)
class Situation:
    """One case in one corner."""

    case: Case
    corner: str
    variation: Variation

    def __str__(self) -> str:
        return self.case.name if self.corner == NOMINAL else f"{self.case.name} ({self.corner})"
