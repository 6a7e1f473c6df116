"""Measured data in memory: columns of numbers as they were logged, each with the unit that its header names."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import PurePath
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hydnet.errors import InputError, listed, suggest
from hydnet.facade import Facade, internals
from hydnet.laws.maths import Array
from hydnet.scenario.log_columns import Column, folded, split_header
from hydnet.scenario.log_format import Decision, LogFormat, setting
from hydnet.scenario.log_times import GIVE_INTERVAL, doubts_of_choice, first_dropout, in_seconds, repeats, time_columns
from hydnet.units import PRESSURE, TIME, Kind
from hydnet.units.spelling import PRESSURE_DATUM, is_unit

MOST_SAMPLES = 1_000_000

_UNIX_TIME = 1e8


@dataclass(frozen=True, eq=False)
class LogData:
    """What a `Log` holds. `lines` gives each sample's line in the file, and `decisions` how the file was read."""

    columns: Sequence[Column]
    lines: Sequence[int] | NDArray[np.intc]
    file: str = ""
    decisions: Sequence[Decision] = ()
    format: LogFormat = field(default_factory=lambda: LogFormat.model_validate({}))

    @property
    def names(self) -> list[str]:
        return [column.name for column in self.columns]

    def line(self, sample: Any) -> str:
        return f"{'line' if self.file else 'sample'} {self.lines[sample]}"

    def fault(self, message: str, sample: Any = None) -> InputError:
        return InputError.at("" if sample is None else self.line(sample), message, self.file or "log")

    def warnings(self, *decisions: Decision) -> list[str]:
        """The doubts about the whole file, and those among `decisions`."""
        doubts = (each.text for each in (*self.decisions, *decisions) if each.is_doubt)
        return [f"{PurePath(self.file).name or 'log'}: {text}" for text in dict.fromkeys(doubts)]

    def column(self, wanted: str) -> Column:
        """By its header, its name or its place. "p [bar]" finds "p" too, and gives it that unit if it needs one."""
        wanted = " ".join(wanted.split())
        name, unit = split_header(wanted)
        if column := self._named(wanted):
            return column
        if not (column := self._named(name)):
            fix = suggest(name, self.names)
            if not (wanted + "".join(self.names)).isascii() and self.file:
                fix += f"; if the names look garbled, {setting('encoding', 'shift-jis')} or another"
            raise self.fault(f"there is no column '{wanted}'; {fix}")
        if unit in column.by_unit:
            return replace(column, unit=unit, values=column.by_unit[unit], refusal="")
        marked = PRESSURE_DATUM.fullmatch(unit)
        if is_unit(column.unit) and not column.unit_is_guessed and column.unit not in (unit, marked and marked[1]):
            raise self.fault(f"the column '{column.name}' is in {column.unit}, not in {unit}; leave the unit out")
        return replace(column, unit=unit)

    def _named(self, name: str) -> Column | None:
        for spelt in (str, folded):
            key = spelt(name)
            found = [c for c in self.columns if spelt(c.header) == key]
            found = found or [c for c in self.columns if spelt(c.name) == key]
            found = found or [c for c in self.columns if any(key == spelt(alias) for alias in c.aliases)]
            if len(found) > 1:
                places = listed(f"'column {self.columns.index(column) + 1}'" for column in found)
                raise self.fault(f"{len(found)} columns are called '{name}'; give the whole header, or one of {places}")
            if found:
                return found[0]
        place = re.fullmatch(r"column ([1-9]\d{0,5})", name)
        return self.columns[int(place[1]) - 1] if place and int(place[1]) <= len(self.columns) else None

    def numbers(self, column: Column) -> Array:
        if column.refusal:
            raise self.fault(column.refusal)
        if column.is_empty:
            raise self.fault(f"the column '{column.name}' holds no number; here it {column.first_gap}", 0)
        return column.values

    def in_si(self, column: Column, kind: Kind) -> Array:
        values = self.numbers(column)
        unit = "" if column.unit in ("-", "1") else column.unit
        if not unit and kind.si:
            fix = f"call it '{column.name} [{kind.unit}]' where you name the column"
            raise self.fault(f"the column '{column.name}' has no unit; {fix}")
        try:
            factor, offset = kind.conversion(f"{unit} abs" if _is_absolute(column, kind) else unit)
        except ValueError as error:
            fix = "" if is_unit(unit) else f"; to give its unit, call it '{column.name} [{kind.unit}]'"
            raise self.fault(f"the column '{column.label}': {error}{fix}") from None
        return values * factor + offset

    def gap(self, column: Column) -> str:
        """Where the column first lacks a number, in words; empty if it never does."""
        gaps = np.flatnonzero(np.isnan(column.values))
        more = f" (the first of {len(gaps)} gaps)" if len(gaps) > 1 else ""
        return f"{self.line(gaps[0])}: '{column.name}' {column.first_gap}{more}" if len(gaps) else ""

    def dropout(self, times: Array) -> str:
        """Where an evenly sampled log first skips samples, in words; empty if it never does."""
        return f"{self.line(found[0])}: {found[1]}" if (found := first_dropout(times)) else ""

    def times(self, name: str | None = None, start: float | None = None) -> Array:
        """The seconds of the run at each row, whichever column is read."""
        return self.series(Column("", "", "", np.zeros(len(self.lines))), name, start).times

    @cached_property
    def time_columns(self) -> list[Column]:
        return time_columns(self.columns)

    def series(
        self, column: Column, time: str | None = None, start: float | None = None, bridge_gaps: bool = False
    ) -> "Series":
        """A column over time. Clock times count from the first sample of the log, and others from their zero."""
        rows = np.arange(len(self.lines)) if column.rows is None else column.rows
        values, decisions = column.values, list(column.decisions)
        clock = self._clock(column, time or self.format.time, decisions)
        times = self._seconds(clock)[rows]
        if column.rows is not None and self.format.interval:
            times = np.arange(len(rows), dtype=float) * self.format.interval
        # A channel with a time of its own may end before the others do.
        is_over = np.isnan(times) & (bridge_gaps or (column.own_time is not None and np.isnan(values)))
        if is_over.any() and not is_over.all():
            rows, times, values = rows[~is_over], times[~is_over], values[~is_over]
        if times[-1] < times[0] and not (np.diff(times) > 0).any():
            rows, times, values = rows[::-1], times[::-1], values[::-1]
            text = "the time falls from row to row, so the last row is read first"
            is_doubt = (len(times) < 4 or not clock.is_clock) and not (time or self.format.time)
            decisions.append(
                Decision("time", text + f"; {setting('time', clock.name)} to confirm it" * is_doubt, is_doubt)
            )
        column = replace(column, values=values, rows=None)
        part = replace(self, columns=[column], lines=np.asarray(self.lines)[rows])
        if gap := part.gap(replace(clock, values=times)):
            raise self.fault(f"{gap}; every row needs its time, so leave it out with lines (--lines), or set interval")
        for sample in np.flatnonzero(np.diff(times) < 0)[:1] + 1:
            fix = f"for the part before it, {setting('lines', f'-{part.lines[sample - 1]}')}, or set time or interval"
            back = TIME.format(times[sample - 1] - times[sample])
            raise part.fault(f"the time runs backwards by {back}; {fix}", sample)
        try:
            decisions += filter(None, [repeats(times, values, clock.is_clock, self.format.steps)])
        except ValueError as error:
            raise part.fault(*error.args) from None
        return Series(part, column, times - (start or 0.0), clock.name, decisions)

    def _clock(self, column: Column, name: str | None, decisions: list[Decision]) -> Column:
        """The column of the time, with the decisions that go with it."""
        own = None if column.own_time is None else self.columns[column.own_time]
        of_channels = {self.columns[c.own_time] for c in self.columns if c.own_time is not None}
        candidates = [own] * (own is not None) + [c for c in self.time_columns if own is None or c not in of_channels]
        if interval := self.format.interval:
            if name:
                raise self.fault("it is given both a time column and an interval; keep one")
            clock = Column("interval", "interval", "s", np.arange(len(self.lines), dtype=float) * interval)
            rivals = [c for c in self.time_columns if c.is_clock and column.rows is None]
            decisions += doubts_of_choice(clock, rivals, is_given=True)
            return clock
        if name:
            is_own = own is not None and folded(own.name) in (folded(name), folded(split_header(name)[0]))
            clock = (replace(self, columns=[own]) if own and is_own else self).column(name)
        elif candidates and candidates[0] is not None:
            clock = candidates[0]
        else:
            fix = f"{setting('time', 'NAME [s]')}, or {GIVE_INTERVAL}"
            raise self.fault(f"none of its columns ({listed(self.names, 30)}) is a time; {fix}")
        if clock.rows is not None:
            raise self.fault(f"'{clock.name}' is a tag, and cannot be the time; name a column of the file")
        rivals = [c for c in candidates if c is not None and c.values is not clock.values]
        decisions += [each for each in clock.decisions if not (name and each.key == "time")]
        decisions += doubts_of_choice(clock, rivals, is_given=bool(name))
        return clock

    def _seconds(self, clock: Column) -> Array:
        self.numbers(clock)
        if not clock.is_clock and not clock.unit:
            fix = f"{setting('time', f'{clock.name} [s]')}, or [ms], or [d] for the days of a spreadsheet's dates"
            raise self.fault(f"the column '{clock.name}' has no unit; {fix}")
        times = clock.values if clock.is_clock else self.in_si(clock, TIME)
        if not clock.is_clock and np.nanmin(times) <= _UNIX_TIME:
            return times
        firsts = [float(np.nanmin(times))]
        for other in {self.columns[c.own_time] for c in self.columns if c.own_time is not None}:
            seconds = in_seconds(other)
            if seconds is not None and other.is_clock == clock.is_clock and not other.is_empty:
                firsts.append(np.nanmin(seconds) + (other.epoch - clock.epoch))
        firsts = [first for first in firsts if clock.is_clock or first > _UNIX_TIME]
        return np.round(times - min(firsts), 9 if clock.is_clock else 6)


@dataclass(frozen=True, eq=False)
class Series:
    """A column at `times`, which never fall. `log` holds its rows alone, and `clock` names its time."""

    log: LogData
    column: Column
    times: Array
    clock: str
    decisions: list[Decision]


def _is_absolute(column: Column, kind: Kind = PRESSURE) -> bool:
    """Whether the name alone says that a pressure counts from vacuum."""
    return kind is PRESSURE and column.says_absolute and bool(PRESSURE_DATUM.fullmatch(f"{column.unit} abs"))


def datum_doubts(column: Column, kind: Kind = PRESSURE) -> list[Decision]:
    if _is_absolute(column, kind):
        fix = f"call it '{column.name} [{column.unit} abs]' to confirm that, or '{column.name} [{column.unit} gauge]'"
        text = f"'{column.label}' is read as an absolute pressure, so the atmosphere's 1.013 bar is taken off; {fix}"
        return [Decision("column", text, True)]
    return []


class Log(Facade[LogData]):
    """A table of measurements. Load one with `load_log`, or build one from a dictionary or a DataFrame:

    Log({"time [s]": [0, 1, 2], "force [kN]": [0, 2.5, 2.4]})
    """

    def __init__(self, columns: Mapping[str, Iterable[float]]) -> None:
        made = []
        for header, values in columns.items():
            try:
                numbers = np.array(list(values), dtype=float)
            except (TypeError, ValueError):
                raise InputError.at(str(header), "must be a list of numbers") from None
            numbers[~np.isfinite(numbers)] = np.nan
            made.append(Column(str(header), *split_header(str(header)), numbers))
        shapes = {column.values.shape for column in made}
        if len(shapes) != 1 or made[0].values.ndim != 1 or not 0 < len(made[0].values) <= MOST_SAMPLES:
            raise InputError.at("", f"a log needs columns of one length, between 1 and {MOST_SAMPLES} numbers")
        self.__wrapped__ = LogData(made, range(1, len(made[0].values) + 1))

    @property
    def columns(self) -> list[str]:
        """Their names, without units."""
        return internals(self).names

    @property
    def file(self) -> str:
        return internals(self).file

    def __len__(self) -> int:
        return len(internals(self).lines)

    def __repr__(self) -> str:
        return f"<Log {self.file!r} of {len(self)} samples: {', '.join(self.columns)}>"
