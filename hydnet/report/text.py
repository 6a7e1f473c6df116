"""Numbers and tables as text, the same in the terminal and in reports."""

import re
from typing import Literal
from unicodedata import east_asian_width

from hydnet.units.kind import Kind

Tone = Literal["good", "bad", "neutral"]
Rows = tuple[list[str], list[list[str]]]
"""A table's header and its rows."""

_SIGNS = {"um": "µm", "urad": "µrad", "degC": "°C", "deg": "°", "^2": "²", "^3": "³", "*": "·"}
_PLAIN = re.compile(r"\b(?:um|urad|degC|deg)\b|\^[23]|\*")
_UNIT = re.compile(r"(?:(?<=\d[ \xa0])|(?<=\[))[A-Za-z(][\w*/^()]*")


def number_text(value: float, kind: Kind, digits: int = 4) -> str:
    """A value in its usual unit, without the unit, and with round-off shown as zero."""
    return kind.format(value if abs(kind.shown(value)) > 1e-7 else kind.parse(f"0 {kind.unit}"), digits).split()[0]


def typeset(text: str) -> str:
    """With µm and °C in place of the plain spellings. A unit is what follows a number, or stands in brackets."""
    text = _UNIT.sub(lambda unit: _PLAIN.sub(lambda plain: _SIGNS[plain[0]], unit[0]), text)
    return re.sub(r"(?<=\d)[ \xa0]°(?![CF])", "°", text)


def quantity_text(value: float, kind: Kind, digits: int = 4) -> str:
    return typeset(f"{number_text(value, kind, digits)} {kind.unit}".strip())


def text_width(text: str) -> float:
    """Roughly, in units of the font's size."""
    return sum(1.0 if east_asian_width(letter) in "WF" else 0.3 if letter in " .,:iljt" else 0.6 for letter in text)
