"""The values that a sweep gives one parameter."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from hydnet.errors import InputError
from hydnet.studies.cases.case import Case
from hydnet.studies.study import MOST_RUNS
from hydnet.tables.nesting import UNSET
from hydnet.units import Kind

_RANGE = re.compile(r"(.{1,100}?) to (.{1,100}) in ([0-9]{1,12})( log)?")
_MOST_TRIED = 50
"""Of a list's values, so many are tried on the model beforehand. A later one that it refuses is a failed run."""


@dataclass(frozen=True)
class Axis:
    """`values` are in SI; without a `kind` they are as typed, such as oil grades or numbers of pockets."""

    name: str
    kind: Kind | None
    values: Sequence[Any]
    is_log: bool = False

    @classmethod
    def parse(cls, name: str, typed: Any, cases: Sequence[Case]) -> Self:
        """From a list, from "A; B; C", or from "A to B in 5", with "log" after it for equal ratios."""
        listed = _listed(name, typed)
        if isinstance(listed, list):
            kind = _kind_of(name, listed[:_MOST_TRIED], cases)
            return cls(name, kind, listed if kind is None else [_in_si(name, v, kind, cases[0]) for v in listed])
        kind = _kind_of(name, [listed[1], listed[2]], cases)
        if kind is None:
            raise InputError.at(name, "is not a quantity, so it has no range; list its values, as in '3; 4; 6'")
        first, last = (cases[0].read(name, end).value for end in (listed[1], listed[2]))
        if listed[4] and not (first > 0 and last > 0):
            raise InputError.at(name, "equal ratios need both ends above zero; leave out 'log'")
        spaced = np.geomspace if listed[4] else np.linspace
        return cls(name, kind, spaced(first, last, int(listed[3])).tolist(), bool(listed[4]))


def count_of(name: str, typed: Any) -> int:
    """How many values there are, without making them."""
    listed = _listed(name, typed)
    return len(listed) if isinstance(listed, list) else int(listed[3])


def _listed(name: str, typed: Any) -> list[Any] | re.Match[str]:
    if isinstance(typed, str):
        if found := _RANGE.fullmatch(" ".join(typed.split())):
            if int(found[3]) < 2:
                raise InputError.at(name, "a range needs at least 2 values")
            return found
        if " to " in typed:
            raise InputError.at(name, f"cannot read '{typed[:80]}'; write a range like '20 um to 40 um in 5'")
        return [value.strip() for value in typed.split(";")]
    if not isinstance(typed, Sequence | np.ndarray) or not 0 < len(typed) <= MOST_RUNS:
        raise InputError.at(name, f'give a list of 1 to {MOST_RUNS:,} values, or a range like "20 um to 40 um in 5"')
    return [value.item() if isinstance(value, np.generic) else value for value in typed]


def _kind_of(name: str, values: list[Any], cases: Sequence[Case]) -> Kind | None:
    """Raises InputError for a value that a case refuses."""
    changed = [case.with_changes({name: value}) for case in cases for value in values]
    try:
        return None if UNSET in values else changed[0].parameter(name).kind
    except InputError:
        return None


def _in_si(name: str, typed: Any, kind: Kind, case: Case) -> float:
    try:
        return kind.parse(typed)
    except ValueError:
        return case.read(name, typed).value
