"""Clock times and dates as seconds."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date

import numpy as np
from numpy.typing import NDArray

from hydnet.laws.maths import Array
from hydnet.scenario.log_format import Decision, setting

DAY = 86400.0

_DATE = (
    r"(?P<date>\d{4}[-/.年] ?\d\d?[-/.月] ?\d\d?[日.]?|[a-z]{3,9}\.? \d\d?,? \d{4}"
    r"|\d\d?(?:[-/.] ?\d\d?[-/.] ?|[-./ ]+[a-zäéû]{3,9}[-./ ]+)(?:\d{4}|\d\d))"
)
_CLOCK = re.compile(
    rf"(?:{_DATE}(?:[T_-]|,? +))?(?P<first>\d{{1,4}}):(?P<second>[0-5]\d)(?::(?P<third>[0-5]\d))?"
    r"(?:(?P<mark>[.,:])(?P<fraction>\d{1,12}))? ?(?P<half>[AP]\.?M\.?)? ?(?:Z|UTC|GMT)?"
    r"(?:(?P<zone>[+-]\d\d):?(?P<zone_minutes>\d\d)?)?",
    re.IGNORECASE | re.ASCII,
)
_DATE_ALONE = re.compile(_DATE, re.IGNORECASE | re.ASCII)
_MONTHS = "jan, feb fév, mar mär mrz, apr avr, may mai, jun, jul, aug aoû, sep, oct okt, nov, dec dez déc"
_ORDERS = {"dmy": "day, month, year", "mdy": "month, day, year", "ymd": "year, month, day"}


@dataclass(frozen=True)
class Clock:
    """`seconds` count from `epoch`, with NaN where a cell is no time. A short one, as 10:30, may lack its unit."""

    seconds: Array
    epoch: float = 0.0
    lacks_unit: bool = False
    decisions: list[Decision] = field(default_factory=list)


def is_date(cell: str) -> bool:
    return bool(_DATE_ALONE.fullmatch(cell.removesuffix(" 00:00:00")))


def is_clock(cell: str) -> bool:
    return bool(_CLOCK.fullmatch(cell) or _DATE_ALONE.fullmatch(cell))


def read_clock(cells: Sequence[str], dates: Sequence[str] | None, header: str, order: str | None) -> Clock:
    """Raises ValueError with the message and the sample."""
    seconds: Array = np.full(len(cells), np.nan)
    days, day_of = dict[str, int](), np.full(len(cells), -1)
    lacks_unit, header, beside = False, header.lower(), None
    # After a colon, digits that are not padded to one length can only be a count of milliseconds.
    are_counts = len({len(cell.rpartition(":")[2]) for cell in cells if cell.count(":") == 3 and "+" not in cell}) > 1
    for sample, cell in enumerate(cells):
        found = _CLOCK.fullmatch(cell) or (_DATE_ALONE.fullmatch(cell) and _CLOCK.fullmatch(cell + " 00:00:00"))
        if not found:
            continue
        if dates and dates[sample]:  # A date may be written only where it changes.
            beside = _DATE_ALONE.match(dates[sample])
        if day := found["date"] or (beside[0] if beside else ""):
            day_of[sample] = days.setdefault(day, len(days))
        is_short = not (found["third"] or day or found["half"] or "h:mm" in header)
        lacks_unit = lacks_unit or (is_short and not found["fraction"] and "m:ss" not in header)
        seconds[sample] = _time_of_day(found, is_short, are_counts)
    known = np.flatnonzero(~np.isnan(seconds))
    if len(known) and (day_of[known] >= 0).all():
        if dates and "" in dates and len(days) == 1:
            return Clock(seconds, 0.0, False, _pass_midnights(seconds, known))
        return _dated(seconds, known, list(days), day_of[known], order)
    return Clock(seconds, 0.0, lacks_unit, _pass_midnights(seconds, known))


def _time_of_day(found: re.Match[str], has_no_hours: bool, are_counts: bool) -> float:
    hours, minutes, seconds = int(found["first"]), int(found["second"]), int(found["third"] or 0)
    if has_no_hours:
        hours, minutes, seconds = 0, hours, minutes
    if found["half"]:
        hours = hours % 12 + 12 * (found["half"][0] in "Pp")
    if found["zone"]:
        hours -= int(found["zone"])
        minutes -= int(found["zone"][0] + (found["zone_minutes"] or "0"))
    fraction = found["fraction"] or "0"
    fraction = fraction.zfill(3) if are_counts and found["mark"] == ":" else fraction
    return 3600 * hours + 60 * minutes + seconds + float("0." + fraction)


def _pass_midnights(seconds: Array, known: NDArray[np.intp]) -> list[Decision]:
    """Without dates, a time that falls by over half a day has passed midnight; upwards, if the newest row is first."""
    intervals = np.diff(seconds[known])
    way = -1 if np.sum(intervals < 0) > np.sum(intervals > 0) + 1 else 1
    passes = way * intervals < -DAY / 2
    if not passes.any() or seconds[known].max() > DAY:
        return []
    seconds[known[1:]] += way * DAY * np.cumsum(passes)
    if _is_seamless(np.diff(seconds[known]), passes):
        return [Decision("time", "the clock passes midnight")]
    fix = "set time (--time) to confirm that, or set lines"
    return [Decision("time", f"the clock falls back, which is read as the next day; {fix}", True)]


def _is_seamless(intervals: Array, at_seam: NDArray[np.bool_]) -> bool:
    """Whether the intervals at a change of day are like the others."""
    usual = np.abs(intervals[~at_seam]).max(initial=360.0)
    return bool(np.abs(intervals[at_seam]).max(initial=0.0) <= min(10 * usual, DAY / 2))


def _dated(
    seconds: Array, known: NDArray[np.intp], days: list[str], day_of: NDArray[np.intp], given: str | None
) -> Clock:
    """Only the time between samples matters, so the order is in question only where the date changes."""
    readings: dict[str, Array] = {}
    for order in [given] if given else _likely_orders(days[0]):
        with suppress(ValueError):
            readings[order] = np.array([_ordinal(day, order) for day in days], dtype=float)
    if not readings:
        problem = f"the dates from here on are not all real ones, read as {_ORDERS.get(given or '', 'any order')}"
        raise ValueError(f"{problem}; {setting('date_order', 'ymd')}, or dmy or mdy", int(known[0]))
    order = min(readings, key=lambda each: np.ptp(readings[each]))
    numbers = readings[order]
    seconds[known] += DAY * (numbers - numbers[0])[day_of]
    rivals = [other for other, each in readings.items() if (each - each[0] != numbers - numbers[0]).any()]
    text, is_doubt = f"its dates are read as {_ORDERS[order]}", False
    if len(readings) > 1 and not rivals:
        text = "the order of its dates does not change its intervals"
    elif rivals and not _is_seamless(np.diff(seconds[known]), np.diff(day_of) != 0):
        fix = f'{setting("date_order", order)} or "{rivals[0]}"'
        if np.diff(np.unique(numbers)).max(initial=0) > 3:
            sample = int(known[np.argmax(day_of > 0)])
            raise ValueError(f"the dates '{days[0]}' and '{days[1]}' are ambiguous; {fix}", sample)
        text, is_doubt = f"{text}, which puts them closest together; {fix}", True
    return Clock(seconds, DAY * numbers[0], False, [Decision("date_order", text, is_doubt)])


def _likely_orders(day: str) -> list[str]:
    """Nobody writes the month first with points, or a short year first with the month's name."""
    if re.match(r"\d{4}", day):
        return ["ymd"]
    if re.search(r"[^\W\d]", day):
        return ["mdy" if day[0].isalpha() else "dmy"]
    return ["dmy", *["mdy"] * ("." not in day), *["ymd"] * (not re.search(r"\d{4}", day))]


def _ordinal(text: str, order: str) -> int:
    words = re.findall(r"\d+|[a-zäéû]+", text.lower())
    year, month, day = (words[("ymd" if len(words[0]) == 4 else order).index(letter)] for letter in "ymd")
    number = next((str(n) for n, names in enumerate(_MONTHS.split(","), 1) if month[:3] in names.split()), month)
    century = 0 if len(year) == 4 else 1900 if int(year) > 80 else 2000
    return date(int(year) + century, int(number), int(day)).toordinal()
