"""How one run differs from the case as written: values set, then shifted or scaled from there."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Self

from hydnet.errors import InputError
from hydnet.facade import internals
from hydnet.studies.cases.case import Case
from hydnet.units import Kind
from hydnet.units.kind import read_quantity
from hydnet.units.numbers import split_number


@dataclass(frozen=True)
class Deviation:
    """A parameter becomes `factor` times what it was, plus `shift`."""

    name: str
    factor: float = 1.0
    shift: float = 0.0

    @classmethod
    def parse(cls, name: str, typed: Any, kind: Kind) -> Self:
        """From a share of the value, as in "-10 %", or a difference, as in "+3 um". Raises InputError."""
        try:
            number, unit = split_number(typed) if isinstance(typed, str) else (0.0, "")
            if unit == "%":
                if kind.conversion(kind.unit)[1]:
                    raise ValueError(f'a share of a {kind.name} means nothing; give a difference, such as "5 K"')
                return cls(name, factor=1 + number / 100)
            return cls(name, shift=read_quantity(kind, typed, is_difference=True) if unit else kind.parse(typed))
        except ValueError as error:
            raise InputError.at(name, str(error)) from None

    def times(self, share: float) -> Self:
        return replace(self, factor=1 + share * (self.factor - 1), shift=share * self.shift)

    @property
    def depth(self) -> int:
        """A named parameter moves bearings, and a bearing's key its pockets, so they must deviate in that order."""
        steps = self.name.split(".")
        return 0 if steps[0] == "parameters" else 1 + any(step.isdecimal() for step in steps)


@dataclass(frozen=True)
class Variation:
    set: Mapping[str, Any] = field(default_factory=dict)
    deviations: tuple[Deviation, ...] = ()

    def then(self, other: "Variation") -> "Variation":
        return Variation({**self.set, **other.set}, self.deviations + other.deviations)

    def applied(self, case: Case) -> Case:
        case = case.with_changes(self.set)
        deviations = [reaching for each in self.deviations for reaching in _reaching(each, case)]
        for depth in sorted({each.depth for each in deviations}):
            values: dict[str, float] = {}
            for each in deviations:
                if each.depth == depth:
                    before = values[each.name] if each.name in values else case.parameter(each.name).value
                    values[each.name] = each.factor * before + each.shift
            case = case.with_changes(values)
        return case


def _reaching(deviation: Deviation, case: Case) -> list[Deviation]:
    """A deviation moves all that its name reaches as the model is written, even a key that has been set since.

    One that has been set to zero is idle, and stays so.
    """
    cut_off = internals(case.model).cut_off(deviation.name)
    apart = [replace(deviation, name=name) for name in cut_off if case.parameter(name).value]
    try:
        case.parameter(deviation.name)
    except InputError:
        if apart:
            return apart
    return [deviation, *apart]
