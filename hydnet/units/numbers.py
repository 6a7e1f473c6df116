"""Numbers as people type them in Europe and America."""

import math
import re
import unicodedata
from functools import cache

_GROUPING = "[ '’_]"
_SUPERSCRIPTS = str.maketrans("⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "+-0123456789")
_NUMBER = re.compile(
    rf"(?P<sign>[+-]?) ?(?P<digits>(?:[1-9]\d{{0,2}}(?:{_GROUPING}\d{{3}}(?!\d))+|\d+)(?:[.,]\d+)*\.?|[.,]\d+)"
    r"(?:[eE](?P<exponent>[+-]?\d+)| ?[x×·⋅*] ?10(?:(?:\^|\*\*)(?P<power>[+-]?\d+)|(?P<raised>[⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+)))?",
    re.ASCII,
)
_INCH_FRACTION = re.compile(
    r"""(-?)(?:(\d{1,3})[ -])?(\d\d?)/(2|4|8|16|32|64) ?(in\.?|inch(?:es)?|["″”]|'')""", re.ASCII
)
_KEPT = "⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹µº˚″"
"""Unicode's normal form would make 105 of 10⁵, and an o of the º that people type for a degree."""
_THOUSANDS = r"[1-9]\d{{0,2}}(?:\{0}\d{{3}})+"


def split_typed(text: str) -> tuple[str, str] | None:
    """The leading number of `text` as it is typed, and the rest."""
    text = normalised(text)
    found = _NUMBER.match(text)
    return (found[0], text[found.end() :].strip()) if found else None


def split_number(text: str, decimal: str = "", point_may_group: bool = False) -> tuple[float, str]:
    """The leading number of `text`, and the rest. Raises ValueError rather than guess between two readings.

    1,450 has two readings, unless the `decimal` sign is known. With `point_may_group`, so has 1.450.
    """
    text = normalised(text)
    if fraction := _INCH_FRACTION.fullmatch(text):
        sign, whole, above, below, unit = fraction.groups()
        return (int(whole or 0) + int(above) / int(below)) * (-1 if sign else 1), unit
    found = _NUMBER.match(text)
    if not found:
        raise ValueError(f"'{text}' does not start with a finite number")
    typed, rest = found["digits"], text[found.end() :].strip()
    exponent = found["exponent"] or found["power"] or (found["raised"] or "").translate(_SUPERSCRIPTS)
    digits = re.sub(_GROUPING, "", typed)
    if not exponent and (marked := re.fullmatch(r"([1-9]\d{0,2})([.,])(\d{3})", typed)):
        whole, mark, part = marked.groups()
        if not decimal and (mark == "," or point_may_group):
            small = f"{whole}.{part}".rstrip("0").rstrip(".")
            small += "0" * (point_may_group and small == f"{whole}.{part}")
            readings = (f"{found['sign']}{number} {rest}".strip() for number in (whole + part, small))
            raise ValueError("'{}' is ambiguous: write '{}' or '{}'".format(text, *readings))
        digits = whole + part if decimal and mark != decimal else digits
    value = float(f"{found['sign']}{_with_decimal_point(digits, typed)}e{exponent or 0}")
    if not math.isfinite(value):
        raise ValueError(f"'{text}' is too large")
    return value, rest


def normalised(text: str) -> str:
    """With full-width signs, unit squares such as ㎜ and all dashes in their plain forms, and nothing invisible."""
    return " ".join((text if text.isascii() else "".join(map(_plain, text))).split())


@cache
def _plain(sign: str) -> str:
    if sign in _KEPT:
        return sign
    if sign == "−" or unicodedata.category(sign) == "Pd":
        return "-"
    if unicodedata.category(sign) == "Cf":
        return ""
    plain = str(unicodedata.decimal(sign, "")) or unicodedata.normalize("NFKC", sign)
    # 1½ must not become 11/2.
    return " " * ("\u2044" in plain) + plain.replace("\u2044", "/").replace("\u2215", "/")


def _with_decimal_point(digits: str, typed: str) -> str:
    if digits.count(",") + digits.count(".") <= 1:
        return digits.replace(",", ".")
    for thousands, decimal in (",.", ".,"):
        if re.fullmatch(_THOUSANDS.format(thousands) + rf"(?:\{decimal}\d+)?", digits):
            return digits.replace(thousands, "").replace(decimal, ".")
    raise ValueError(f"cannot read the number '{typed}'; write it as 1234.5")
