"""A time that is spread over several columns, stands beside each channel, or is stated as a start and an interval."""

import re
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from hydnet.files.logs.clock import DAY
from hydnet.files.logs.layout import Table
from hydnet.files.logs.settings import Setting
from hydnet.scenario.log_columns import Column, is_time_unit, speaks_of_time
from hydnet.scenario.log_format import Decision, setting
from hydnet.scenario.log_times import disagreement, in_seconds, time_columns
from hydnet.units import TIME

_FRACTIONS = {"ms": 1e3, "msec": 1e3, "millisecond": 1e3, "millisec": 1e3, "millitm": 1e3, "us": 1e6, "µs": 1e6}
_COUNTER = re.compile(r"x|n|i|no\.?|nr\.?|number|index|samples?|sequence|record|point", re.IGNORECASE)
_DAY_NAME = re.compile(r"date|datum|day|den|data|fecha|日付|日期", re.IGNORECASE)
_TICKS = {"s": 1.0, "ms": 1e-3, "us": 1e-6, "100 ns": 1e-7, "ns": 1e-9}


@dataclass(frozen=True)
class Sampling:
    """A start and an interval in seconds, where they were found, and why they are doubtful, if they are."""

    start: float
    interval: float
    source: str
    doubt: str = ""


def with_time_base(columns: list[Column], table: Table) -> list[Column]:
    settings = table.header.settings
    columns = _with_own_times(_with_day_counts(_with_fractions(_with_unread_days(columns, table))))
    samplings = [_sampling(table, place) for place in range(len(columns))]
    for place, column in enumerate(columns):
        is_own = any(each.own_time == place for each in columns)
        if not column.is_clock and not column.refusal and not column.is_empty:
            channel = place + 1 if is_own and place + 1 < len(columns) else place
            columns[place] = _with_stated_unit(column, samplings[channel], settings, is_own, table)
    if any(c.is_clock or (speaks_of_time(c.name) and c.unit) or c.is_named_time for c in time_columns(columns)):
        return columns
    return with_sampled_times(columns, samplings)


def with_sampled_times(columns: list[Column], samplings: list[Sampling | None]) -> list[Column]:
    """Adds a column of the time for each sampling that a channel has."""
    count, places, columns = len(columns[0].values), dict[Sampling, int](), list(columns)
    used = [None if column.is_empty else each for column, each in zip(columns, samplings, strict=True)]
    # A counter shows where rows are missing, which the place of a row does not.
    counters = (c.values for c in columns if _COUNTER.fullmatch(c.name) and not c.unit and _is_counter(c))
    counts = next(counters, np.arange(count, dtype=float))
    for sampling in dict.fromkeys(filter(None, used)):
        times = sampling.start + sampling.interval * (counts - counts[0])
        ends = (np.flatnonzero(~np.isnan(c.values))[-1] for c, s in zip(columns, used, strict=False) if s == sampling)
        times[max(ends) + 1 :] = np.nan
        text = f"the time starts at {TIME.format(sampling.start)} and rises by {TIME.format(sampling.interval, 7)}"
        text += f", as {sampling.source} states"
        if sampling.doubt:
            text += f"; {sampling.doubt}, so {setting('interval', TIME.format(sampling.interval, 7))} to confirm it"
        decisions = (Decision("interval", text, bool(sampling.doubt)),)
        places[sampling] = len(columns)
        columns.append(Column("time", "time", "s", times, decisions=decisions))
    for place, each in enumerate(used):
        columns[place] = replace(columns[place], own_time=places[each]) if each else columns[place]
    return columns


def _is_counter(column: Column) -> bool:
    intervals = np.diff(column.values)
    return len(intervals) > 0 and bool((intervals >= 1).all() and np.median(intervals) == 1)


def _sampling(table: Table, place: int) -> Sampling | None:
    settings = table.header.settings
    for stated in filter(None, map(settings.get, ("interval", "rate"))):
        if (interval := stated.seconds(place)) and 0 < interval < DAY * 1e3:
            start = settings["start"].seconds(place) if "start" in settings else None
            doubt = "" if stated.has_unit else "it names no unit"
            doubt = doubt or ("its blocks are joined end to end" if table.is_segmented else "")
            return Sampling(start or 0.0, interval, f"line {stated.line}", doubt)
    return None


def _with_unread_days(columns: list[Column], table: Table) -> list[Column]:
    """A clock without dates cannot see that a whole day has passed."""
    days = [(c.name, text) for c, text in zip(columns, table.texts, strict=True) if _DAY_NAME.fullmatch(c.name)]
    columns = list(columns)
    for place, clock in enumerate(columns):
        for name, text in days if clock.is_clock and not clock.epoch else ():
            cells = np.array(text.split("\n"), dtype=object)
            is_unseen = (cells[1:] != cells[:-1]) & (cells[1:] != "") & (np.diff(clock.values // DAY) == 0)
            if is_unseen.any() and name != clock.name:
                words = f"line {table.lines[np.argmax(is_unseen) + 1]}: '{name}' changes, but is not read as a date"
                words += f", so the time may lack days; {setting('time', clock.name)} to confirm it, or set interval"
                columns[place] = replace(clock, decisions=(*clock.decisions, Decision("time", words, True)))
    return columns


def _with_fractions(columns: list[Column]) -> list[Column]:
    """A clock of whole seconds may have its milliseconds in the next column."""
    columns = list(columns)
    for place, (clock, part) in enumerate(pairwise(columns)):
        per_second = _FRACTIONS.get(part.name.lower()) or _FRACTIONS.get(part.name.lower().removesuffix("s"))
        if not (clock.is_clock and per_second) or part.is_empty or (clock.values % 1 > 0).any():
            continue
        is_elapsed = (np.diff(part.values) > 0).all() and np.ptp(clock.values) > 0
        if np.nanmin(part.values) >= 0 and np.nanmax(part.values) < per_second and not is_elapsed:
            decision = Decision("time", f"'{part.name}' holds the fractions of the seconds in '{clock.name}'")
            values = clock.values + part.values / per_second
            columns[place] = replace(clock, values=values, decisions=(*clock.decisions, decision))
            columns[place + 1] = replace(part, unit="")
    return columns


def _with_day_counts(columns: list[Column]) -> list[Column]:
    """WinCC counts millionths of a day and calls them milliseconds. The clock beside them shows that."""
    clock = next((column for column in columns if column.is_clock), None)
    columns = list(columns)
    for place, column in enumerate(columns):
        if column.unit != "ms" or column.is_empty or not 2e10 < np.nanmedian(column.values) < 8e10:
            continue
        as_days = replace(column, values=np.round(column.values * DAY / 1e6, 3), unit="s")
        if clock is None and column.unit_is_guessed:
            text = f"'{column.label}' is read in ms, but may count millionths of a day, as WinCC does"
            text += f"; {setting('time', column.label)} to confirm the ms, or set interval"
            columns[place] = replace(column, decisions=(*column.decisions, Decision("time", text, True)))
        elif clock is not None and not disagreement(as_days, clock):
            text = f"the times '{column.label}' and '{clock.label}' disagree, unless the first counts millionths of a"
            text += f" day; it is read so; {setting('time', column.label)} to confirm that"
            columns[place] = replace(as_days, decisions=(*column.decisions, Decision("time", text, True)))
    return columns


def _with_own_times(columns: list[Column]) -> list[Column]:
    """Where times of one sort and channels take turns, each channel goes with the time to its left."""

    def sort(place: int) -> str:
        name, beside = columns[place].name, columns[place + 1].name
        shared = re.split(r"[ _.]", beside)
        return "".join(word for word in re.split(r"[ _.\d]", name) if word not in shared).lower()

    places = [
        place
        for place, column in enumerate(columns[:-1])
        if speaks_of_time(column.name)
        and (column.is_clock or is_time_unit(column.unit) or not (column.unit or column.name == "T"))
    ]
    if len(places) < 2 or len(set(map(sort, places))) > 1 or (np.diff(places) < 2).any():
        return columns
    owners = [max((each for each in places if each <= place), default=place) for place in range(len(columns))]
    # A longer name that only speaks of a time, such as "p Time", is one here.
    return [
        replace(column, aliases=(*column.aliases, "time") * (place in places) or column.aliases)
        if owner == place
        else replace(column, own_time=owner)
        for place, (column, owner) in enumerate(zip(columns, owners, strict=True))
    ]


def _with_stated_unit(
    column: Column, sampling: Sampling | None, settings: dict[str, Setting], is_own: bool, table: Table
) -> Column:
    """A time without a unit takes it from the header; one with a unit is held against the stated interval."""
    is_unnamed = not any(table.header.names)
    is_time = is_own or column.is_named_time or column.name == "X_Value"
    if not (is_time or (is_unnamed and not column.unit)):
        return column
    if not column.unit and is_time:
        stated = settings["time unit"].at(1) if "time unit" in settings else ""
        # LabVIEW's X_Value is in seconds, and TwinCAT's time in milliseconds unless it is a Windows time stamp.
        known = "s" if column.name == "X_Value" else "ms" if "export" in settings else ""
        if (is_time_unit(stated) or known) and np.nanmin(column.values) < 1e16:
            column = replace(column, unit=stated if is_time_unit(stated) else known, aliases=(*column.aliases, "time"))
    intervals = np.diff(column.values[~np.isnan(column.values)])
    if sampling is None or not (intervals > 0).any() or column.name == "X_Value":
        return column
    usual = float(np.median(intervals[intervals > 0]))
    if not column.unit and (is_time or (intervals > 0).all()):
        for unit, tick in _TICKS.items():
            if abs(usual * tick / sampling.interval - 1) < 0.02 and not sampling.doubt and (is_time or unit == "s"):
                text = f"'{column.name}' is a time in units of {unit}, as the interval in {sampling.source} shows"
                decisions, aliases = (*column.decisions, Decision("time", text)), (*column.aliases, "time")
                return replace(column, values=column.values * tick, unit="s", decisions=decisions, aliases=aliases)
    elif in_seconds(column) is not None and not sampling.doubt:
        usual *= TIME.conversion(column.unit)[0]
        if not 0.67 < usual / sampling.interval < 1.5:
            text = f"the time '{column.name}' rises by {TIME.format(usual)}, and disagrees with the interval of"
            text += f" {TIME.format(sampling.interval)} in {sampling.source}; the column is used;"
            text += f" {setting('time', column.name)} to confirm that, or set interval"
            return replace(column, decisions=(*column.decisions, Decision("time", text, True)))
    return column
