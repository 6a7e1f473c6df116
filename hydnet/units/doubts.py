"""Quantities that can be read, but may not be what was meant: 1.275 kg for 1275, or a steel of 7.85 kg/m^3."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from math import inf, isclose

from hydnet import units
from hydnet.units import Kind
from hydnet.units.kind import OFTEN_THOUSANDS
from hydnet.units.numbers import normalised, split_number
from hydnet.units.spelling import PRESSURE_DATUM, is_unit, measure


@dataclass(frozen=True)
class Usual:
    """The sizes in SI that a key may well have, besides zero. As a field's annotation, it overrules its kind's."""

    low: float = 0.0
    high: float = inf

    def __contains__(self, value: float) -> bool:
        return not value or self.low <= abs(value) <= self.high


USUAL = {
    units.LENGTH: Usual(1e-6, 500.0),
    units.GAP: Usual(5e-8, 5e-3),
    units.VOLUME: Usual(high=200.0),
    units.SHAFT_SPEED: Usual(high=1e5),
    units.PRESSURE: Usual(200.0, 5e8),
    units.PRESSURE_DROP: Usual(high=5e8),
    units.FLOW: Usual(high=0.5),
    units.DISPLACEMENT: Usual(high=0.1),
    units.DENSITY: Usual(400.0, 25e3),
    units.MODULUS: Usual(1e7, 2e12),
    units.VISCOSITY: Usual(2e-4, 20.0),
    units.KINEMATIC_VISCOSITY: Usual(2e-7, 2e-2),
    units.TEMPERATURE: Usual(200.0, 500.0),
    units.SPECIFIC_HEAT: Usual(100.0, 1e4),
}
"""They are wide on purpose: each is meant to catch a slip by a thousand, and no bold design."""

_THREE_PLACES = re.compile(r"(?<![\w.,])([1-9][0-9]{0,2})\.([0-9]{3}) ?([^\s\d.,;<>][^\s;]*|1/min)")
_OFTEN_PADDED = ("mm", "bar", "l", "l/min", "N/mm^2")
"""A thousand and more of these is not rare, so that a last zero is suspect."""


def two_readings(text: str, kind: Kind | None = None, usual: Usual | None = None) -> Iterator[str]:
    """For each quantity in a text whose point may part the thousands. Of its kind, only usual sizes count."""
    for found in _THREE_PLACES.finditer(normalised(text)):
        whole, part, unit = found.groups()
        is_suspect = _is_among(unit, OFTEN_THOUSANDS + _OFTEN_PADDED * part.endswith("0"))
        if is_suspect and (kind is None or usual is None or 1000 * kind.parse(text) in usual):
            small = f"{whole}.{part}".rstrip("0").rstrip(".") if part.endswith("0") else f"{whole}.{part}0"
            readings = f"write '{small} {unit}' to confirm that, or '{whole}{part} {unit}'"
            yield f"'{found[0]}' is ambiguous, and its point is read as a decimal point; {readings}"


def _is_among(unit: str, others: tuple[str, ...]) -> bool:
    """In any spelling."""
    if not is_unit(unit):
        return False
    size, dimension = measure(marked[1] if (marked := PRESSURE_DATUM.fullmatch(unit)) else unit)
    return any(dimension == its and isclose(size, other) for other, its in map(measure, others))


def limit_doubts(signal: str, limit: float, kind: Kind, typed: str) -> Iterator[str]:
    """Of a condition. A gap of a few nanometres is a slip, but a motion may well be held to that."""
    usual = USUAL.get(kind, Usual())
    if kind.si == "m" and not signal.endswith("gap"):
        usual = Usual(high=usual.high)
    return (f"the limit of {signal}: {text}" for text in out_of_scale(limit, kind, usual, typed))


def out_of_scale(value: float, kind: Kind, usual: Usual, typed: object = None) -> Iterator[str]:
    """With the likely value, if a factor of a thousand or the scale of temperature explains it."""
    if value in usual:
        return
    others = [value + units.ZERO_CELSIUS] if kind is units.TEMPERATURE else [value * 1000.0**n for n in (1, -1, 2, -2)]
    meant = next((other for other in others if other in usual), None)
    unit = split_number(typed)[1] if isinstance(typed, str) and kind is not units.TEMPERATURE else ""
    try:
        shown = [f"{kind.shown(each, unit or None):.7g} {unit or kind.unit}" for each in (value, meant or value)]
    except ValueError:
        shown = [kind.format(each) for each in (value, meant or value)]
    fix = "check its unit" if meant is None else f"if {shown[1]} is meant, write that"
    yield f"it is read as {shown[0]}, which is far out of scale; {fix}"
