"""A parameter's kind decides what its unit means: 1/min is 2 pi/60 rad/s for a shaft, and 1/60 Hz for a frequency."""

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, fields
from numbers import Real
from typing import Any

from pydantic_core import core_schema

from hydnet.units.numbers import split_number
from hydnet.units.spelling import PRESSURE_DATUM, measure, tidy

ATMOSPHERE = 101325.0
GRAVITY = 9.80665
ZERO_CELSIUS = 273.15

_LONGEST_TEXT = 100
_REFUSED = re.compile(r"\W*\d+\.\d\d0 ?(?:N|daN|kg|rpm|RPM|Upm|(?:[ U]|tr)?1?/min|min\^?[-⁻][1¹])\s*")
"""German data sheets write 1.450 U/min and 2.000 kg. Thousands of these units are common, and thousandths are not.

Other spellings with two readings stand in stored files, which must open, so `doubts.py` warns of them instead.
"""
OFTEN_THOUSANDS = (
    *("N", "daN", "kgf", "lbf", "kg", "lb", "N*m", "J", "W", "Pa", "kPa", "psi", "rpm", "1/min"),
    *("N/um", "kg/m^3", "J/(kg K)"),
)
"""Such units, in the spelling in which they are shown."""


class Measured:
    """Annotation of a float field that is typed with a unit and stored in SI."""

    def kind_in(self, table: Mapping[str, Any]) -> "Kind":
        raise NotImplementedError

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> core_schema.CoreSchema:
        return core_schema.with_info_before_validator_function(
            lambda value, info: self.kind_in(info.data or {}).parse(value), handler(source)
        )


@dataclass(frozen=True)
class Kind(Measured):
    """A kind of quantity: `si` is how it is stored, `unit` how it is shown.

    `also` lists units of another dimension that people use for it, each with its worth in `si`.
    """

    name: str
    si: str
    unit: str
    also: tuple[tuple[str, float], ...] = ()

    def __post_init__(self) -> None:
        _KINDS.setdefault(self, self)

    def __reduce__(self) -> tuple[Any, ...]:
        """Kinds are told apart by identity, so one that is unpickled is the one that is here already."""
        return _known, (type(self), tuple(getattr(self, field.name) for field in fields(self)))

    def kind_in(self, table: Mapping[str, Any]) -> "Kind":
        return self

    def parse(self, value: object) -> float:
        """SI value of a text with its unit, or of a Python number that is in SI already. Raises ValueError."""
        return read_quantity(self, value)

    def conversion(self, unit: str) -> tuple[float, float]:
        """Factor and offset that take a number in `unit` to SI."""
        if marked := PRESSURE_DATUM.fullmatch(unit.rstrip(".")):
            if marked[2][0] in "aA" and self.si == "Pa":
                raise ValueError(f"'{unit}' counts from vacuum, which a {self.name} does not; write {marked[1]}")
            unit = marked[1]
        # Data sheets write lb for the pound-force too.
        for spelling in (unit, re.sub(r"lbs?\b", "lbf", tidy(unit))):
            size, dimension = measure(spelling)
            for known, worth in ((self.si, 1.0), *self.also):
                if dimension == measure(known)[1]:
                    return size / measure(known)[0] * worth, 0.0
        problem = f"is not a unit of {self.name}" if self.si else f"does not belong on {self.name}"
        raise ValueError(f"'{unit}' {problem}; write it like \"{self.example()}\"")

    @property
    def usual_size(self) -> float:
        """Of `unit`, in SI."""
        return self.conversion(self.unit)[0]

    def shown(self, value: Any, unit: str | None = None) -> Any:
        """An SI value or array as numbers in `unit`, the usual one by default."""
        factor, offset = self.conversion(self.unit if unit is None else unit)
        return (value - offset) / factor

    def format(self, value: float, digits: int = 4) -> str:
        """An SI value as text in the usual unit, which `parse` reads back."""
        rounded = float(f"{self.shown(value):.{digits}g}") + 0.0
        text = f"{rounded:.{max(digits, 7)}g}"
        if text[-4:-3] == "." and 1 <= abs(rounded) < 1000 and self.unit in OFTEN_THOUSANDS:
            # With three places, it would have two readings.
            text = f"{self.shown(value):.4f}"
        return f"{text} {self.unit}".strip()

    def example(self) -> str:
        return f"2.5 {self.unit}".strip()


_KINDS: dict[Kind, Kind] = {}


def _known(sort: type[Kind], values: tuple[Any, ...]) -> Kind:
    return _KINDS[sort(*values)]


def read_quantity(kind: Kind, value: object, is_difference: bool = False) -> float:
    """The one path by which quantities are read. As a difference, 5 degC is 5 K. Raises ValueError."""
    if isinstance(value, Real) and not isinstance(value, bool):
        if not math.isfinite(value):
            raise ValueError(f"{value} is not a finite number")
        return float(value)
    if not isinstance(value, str) or len(value) > _LONGEST_TEXT:
        raise ValueError(f'expected {kind.name}, such as "{kind.example()}"')
    number, unit = split_number(value, point_may_group=not is_difference and bool(_REFUSED.fullmatch(value)))
    if not unit and kind.si and (number or (kind.conversion(kind.unit)[1] and not is_difference)):
        raise ValueError(f"'{value}' needs a unit, such as \"{value.strip()} {kind.unit}\"")
    factor, offset = kind.conversion(unit) if unit else (1.0, 0.0)
    if not math.isfinite(number * factor):
        raise ValueError(f"'{value}' is too large")
    return number * factor + (0.0 if is_difference else offset)


class TemperatureKind(Kind):
    def conversion(self, unit: str) -> tuple[float, float]:
        names, (factor, _) = re.findall("[A-Za-z]+", tidy(unit)), super().conversion(unit)
        offsets = {"degC": ZERO_CELSIUS, "degF": ZERO_CELSIUS - 32 / 1.8}
        if len(names) > 1 and offsets.keys() & names:
            raise ValueError(f"cannot read '{unit}' as a temperature; write it like \"{self.example()}\"")
        return {"degF": 1 / 1.8}.get(names[0], factor), offsets.get(names[0], 0.0)


class GaugePressureKind(Kind):
    def conversion(self, unit: str) -> tuple[float, float]:
        if marked := PRESSURE_DATUM.fullmatch(unit.rstrip(".")):
            return super().conversion(marked[1])[0], -ATMOSPHERE if marked[2][0] in "aA" else 0.0
        return super().conversion(unit)


@dataclass(frozen=True)
class KindBy(Measured):
    """A kind that follows from the keys before it in the table, as a body's speed does from its motion."""

    choose: Callable[[Mapping[str, Any]], Kind]

    def kind_in(self, table: Mapping[str, Any]) -> Kind:
        return self.choose(table)


class TruthKind(Kind):
    """True or false as 1 or 0, so that an event can change it."""

    def parse(self, value: object) -> float:
        known = {"true": 1.0, "false": 0.0, "1": 1.0, "0": 0.0}
        if isinstance(value, Real) and 0 <= float(value) <= 1:
            return float(value)
        if not isinstance(value, str) or value.lower() not in known:
            raise ValueError("must be true or false")
        return known[value.lower()]

    def format(self, value: float, digits: int = 4) -> str:
        return "true" if value > 0.5 else "false"

    def example(self) -> str:
        return "true"
