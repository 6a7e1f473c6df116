"""Clock times and dates as seconds."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import date

import numpy as np

from hydnet.laws.maths import Array

_DAY = 86400.0
_DATE = r"(?P<date>\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?(?:[-/.] ?\d\d?[-/.] ?|[-. ]+[a-z]{3,9}[-. ]+)(?:\d{4}|\d\d))"
_CLOCK = re.compile(
    rf"(?:{_DATE}(?:T|,? +))?(?P<first>\d{{1,4}}):(?P<second>[0-5]\d)(?::(?P<third>[0-5]\d))?"
    r"(?:[.,:](?P<fraction>\d+))? ?(?P<half>[AP]M)? ?(?:Z|UTC|(?P<zone>[+-]\d\d):?(?P<zone_minutes>\d\d)?)?",
    re.IGNORECASE | re.ASCII,
)
_DATE_ALONE = re.compile(_DATE, re.IGNORECASE | re.ASCII)
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")


def is_date(cell: str) -> bool:
    return bool(_DATE_ALONE.fullmatch(cell.removesuffix(" 00:00:00")))


def is_clock(cell: str) -> bool:
    return bool(_CLOCK.fullmatch(cell) or _DATE_ALONE.fullmatch(cell))


def clock_seconds(cells: Sequence[str], dates: Sequence[str] | None, header: str) -> Array:
    """From the first midnight on; NaN where a cell is no time. Raises ValueError with the message and the sample."""
    seconds: Array = np.full(len(cells), np.nan)
    days: dict[int, str] = {}
    for sample, cell in enumerate(cells):
        if found := _CLOCK.fullmatch(cell + " 00:00:00" if _DATE_ALONE.fullmatch(cell) else cell):
            beside = _DATE_ALONE.match(dates[sample]) if dates else None
            if day := found["date"] or (beside[0] if beside else ""):
                days[sample] = day
            seconds[sample] = _time_of_day(found, bool(day), header.lower(), sample)
    known = np.flatnonzero(~np.isnan(seconds))
    if len(days) == len(known):
        seconds[known] = seconds[known] + _DAY * _day_numbers(days)
    else:
        seconds[known[1:]] += _DAY * np.cumsum(np.diff(seconds[known]) < -_DAY / 2)
    return seconds


def _time_of_day(found: re.Match[str], has_date: bool, header: str, sample: int) -> float:
    fields = [int(found[name]) for name in ("first", "second", "third") if found[name]]
    if len(fields) == 2:
        if has_date or found["half"] or "h:mm" in header:
            fields = [*fields, 0]
        elif found["fraction"] or "m:ss" in header:
            fields = [0, *fields]
        else:
            fix = "put [hh:mm] or [mm:ss] in its header"
            raise ValueError(f"'{found[0]}' is ambiguous: hours and minutes, or minutes and seconds? {fix}", sample)
    hours, minutes, seconds = fields
    if found["half"]:
        hours = hours % 12 + 12 * (found["half"].upper() == "PM")
    if found["zone"]:
        hours -= int(found["zone"])
        minutes -= int(found["zone"][0] + (found["zone_minutes"] or "0"))
    return 3600 * hours + 60 * minutes + seconds + float("0." + (found["fraction"] or "0"))


def _day_numbers(days: dict[int, str]) -> Array:
    """Only the time between samples matters, so of 1/2 and 2/1 the reading holds that makes no jump of a month."""
    readings = []
    for day_first in (True, False):
        with suppress(ValueError):
            numbers = {text: _ordinal(text, day_first) for text in set(days.values())}
            readings.append(np.array([numbers[text] for text in days.values()], dtype=float))
    if not readings:
        raise ValueError("the dates from here on are not all real ones; write them as 2024-05-31", min(days))
    shortest = min(readings, key=np.ptp)
    return shortest - shortest[0]


def _ordinal(text: str, day_first: bool) -> int:
    first, middle, last = re.findall(r"\w+", text.lower())
    month = _MONTHS.index(middle[:3]) + 1 if middle.isalpha() else int(middle)
    if len(first) == 4:
        return date(int(first), month, int(last)).toordinal()
    year = int(last) + (2000 if len(last) == 2 else 0)
    return (date(year, month, int(first)) if day_first else date(year, int(first), month)).toordinal()
