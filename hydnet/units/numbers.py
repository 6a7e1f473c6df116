"""Numbers as people type them in Europe and America."""

import math
import re

_GROUPING = "[ '’_]"
_NUMBER = re.compile(
    rf"(?P<sign>[+-]?) ?(?P<digits>(?:\d{{1,3}}(?:{_GROUPING}\d{{3}}(?!\d))+|\d+)(?:[.,]\d+)*\.?|[.,]\d+)"
    r"(?P<exponent>[eE][+-]?\d+)?",
    re.ASCII,
)
_THOUSANDS = r"[1-9]\d{{0,2}}(?:\{0}\d{{3}})+"


def split_number(text: str) -> tuple[float, str]:
    """The leading number of `text`, and the rest. Raises ValueError rather than guess between two readings."""
    text = " ".join(text.replace("−", "-").replace("–", "-").split())
    found = _NUMBER.match(text)
    if not found:
        raise ValueError(f"'{text}' does not start with a finite number")
    rest = text[found.end() :].strip()
    digits = _with_decimal_point(found["digits"], rest, may_be_thousands=not found["exponent"])
    value = float(found["sign"] + digits + (found["exponent"] or ""))
    if not math.isfinite(value):
        raise ValueError(f"'{text}' is too large")
    return value, rest


def _with_decimal_point(typed: str, unit: str, may_be_thousands: bool) -> str:
    digits = re.sub(_GROUPING, "", typed)
    if may_be_thousands and re.fullmatch(r"[1-9]\d{0,2},\d{3}", typed):
        readings = (f"{digits.replace(',', mark)} {unit}".strip() for mark in ("", "."))
        raise ValueError("'{}' is ambiguous: write '{}' or '{}'".format(f"{typed} {unit}".strip(), *readings))
    if digits.count(",") + digits.count(".") <= 1:
        return digits.replace(",", ".")
    for thousands, decimal in (",.", ".,"):
        if re.fullmatch(_THOUSANDS.format(thousands) + rf"(?:\{decimal}\d+)?", digits):
            return digits.replace(thousands, "").replace(decimal, ".")
    raise ValueError(f"cannot read the number '{typed}'; write it as 1234.5")
