"""Measured data in memory: columns of numbers as they were logged, each with the unit that its header names."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from hydnet.errors import InputError, suggest
from hydnet.facade import Facade, internals
from hydnet.laws.maths import Array
from hydnet.units import TIME, Kind
from hydnet.units.spelling import is_unit

MOST_SAMPLES = 1_000_000

_BRACKETED = re.compile(r"(.*?)[ _,/]*(?:\[([^\[\]]*)\]|\(((?:[^()]|\([^()]*\))*)\))")
_SPELT_OUT = re.compile(r"(.+?)(?: in | ?/ ?|, )(.+)")
_SUFFIXED = re.compile(r"(.+)[_ ](s|ms|sec|min|bar|psi|kPa|MPa|N|kN|Nm|um|µm|mm|rpm|lpm|gpm|degC|°C|%)")
_TIME_NAMES = re.compile(
    r"t|(?:elapsed|test|run|rel\w*|date)?[ _/.]*time[ _]?(?:stamp)?|elapsed|(?:uhr|mess)?zeit|temps|tiempo|tempo"
    r"|[cč]as",
    re.IGNORECASE,
)
_UNIX_TIME = 1e8
_DROPOUT = 3.5
"""In an evenly sampled log, an interval this many times the usual one means that samples are missing."""


def split_header(header: str) -> tuple[str, str]:
    """The name and the unit in "p [bar]", "p(bar)", "p / bar", "p in bar" or "p_bar"."""
    header = " ".join(header.split())
    if (found := _BRACKETED.fullmatch(header)) and found[1]:
        return found[1], (found[2] or found[3] or "").strip().removeprefix("in ")
    if (found := _SPELT_OUT.fullmatch(header)) and is_unit(found[2]):
        return found[1], found[2]
    # "gap_min" is the least gap, whereas "time_min" is in minutes.
    if (found := _SUFFIXED.fullmatch(header)) and (found[2] != "min" or _TIME_NAMES.fullmatch(found[1])):
        return found[1], found[2]
    return header, ""


@dataclass(frozen=True, eq=False)
class Column:
    """`values` are in `unit`, with NaN for a gap. `first_gap` says what stood in the first such cell."""

    header: str
    name: str
    unit: str
    values: Array
    first_gap: str = "is empty"
    is_clock: bool = False
    refusal: str = field(default="", repr=False)
    """Why it cannot be used at all. That matters only if it is asked for."""

    @property
    def label(self) -> str:
        return self.header or self.name


@dataclass(frozen=True, eq=False)
class LogData:
    """What a `Log` holds. `lines` gives each sample's line in the file."""

    columns: Sequence[Column]
    lines: Sequence[int]
    file: str = ""

    @property
    def names(self) -> list[str]:
        return [column.name for column in self.columns]

    def line(self, sample: Any) -> str:
        return f"{'line' if self.file else 'sample'} {self.lines[sample]}"

    def fault(self, message: str, sample: Any = None) -> InputError:
        return InputError.at("" if sample is None else self.line(sample), message, self.file or "log")

    def column(self, wanted: str) -> Column:
        """By its header or its name. "p [bar]" finds "p" too, and gives it that unit if it has no known one."""
        wanted = " ".join(wanted.split())
        name, unit = split_header(wanted)
        if column := self._named(wanted):
            return column
        if not (column := self._named(name)):
            raise self.fault(f"there is no column '{wanted}'; {suggest(name, self.names)}")
        if column.unit and is_unit(column.unit) and column.unit != unit:
            raise self.fault(f"the column '{column.name}' is in {column.unit}, not in {unit}; leave the unit out")
        return replace(column, unit=unit)

    def _named(self, name: str) -> Column | None:
        for spelt in (str, str.casefold):
            found = [c for c in self.columns if spelt(c.header) == spelt(name)]
            found = found or [c for c in self.columns if spelt(c.name) == spelt(name)]
            if len(found) > 1:
                raise self.fault(f"{len(found)} columns are called '{name}'; rename them, or give the whole header")
            if found:
                return found[0]
        return None

    def numbers(self, column: Column) -> Array:
        if column.refusal:
            raise self.fault(column.refusal)
        if np.isnan(column.values).all():
            raise self.fault(f"the column '{column.name}' holds no number; here it {column.first_gap}", 0)
        return column.values

    def in_si(self, column: Column, kind: Kind) -> Array:
        values = self.numbers(column)
        unit = "" if column.unit in ("-", "1") else column.unit
        if not unit and kind.si:
            raise self.fault(f"the column '{column.name}' has no unit; call it '{column.name} [{kind.unit}]'")
        try:
            factor, offset = kind.conversion(unit)
        except ValueError as error:
            raise self.fault(f"the column '{column.label}': {error}") from None
        return values * factor + offset

    def gap(self, column: Column) -> str:
        """Where the column first lacks a number, in words; empty if it never does."""
        gaps = np.flatnonzero(np.isnan(column.values))
        more = f" (the first of {len(gaps)} gaps)" if len(gaps) > 1 else ""
        return f"{self.line(gaps[0])}: '{column.name}' {column.first_gap}{more}" if len(gaps) else ""

    def times(self, name: str | None = None, start: float | None = None) -> Array:
        """Seconds of the run, strictly rising. Clock times count from the first sample, and others from their zero."""
        column = self.time_column() if name is None else self.column(name)
        if column is None:
            raise self.fault(f"none of its columns ({', '.join(self.names)}) is a time; call that one 'time [s]'")
        times = self.numbers(column)
        if not column.is_clock and not column.unit:
            fix = f"call it '{column.name} [s]', or [ms], or [d] for the days of a spreadsheet's dates"
            raise self.fault(f"the column '{column.name}' has no unit; {fix}")
        times = times if column.is_clock else self.in_si(column, TIME)
        if gap := self.gap(column):
            raise self.fault(f"{gap}; every row needs its time, so fill it in or delete the row")
        for sample in np.flatnonzero(np.diff(times) <= 0)[:1] + 1:
            back = times[sample - 1] - times[sample]
            problem = f"runs backwards by {TIME.format(back)}; sort the rows, or split the log here"
            if not back:
                problem = "is the same as in the row before; log it with more digits, or delete the row"
            raise self.fault(f"the time {problem}", sample)
        if column.is_clock or times[0] > _UNIX_TIME:
            times = np.round(times - times[0], 9 if column.is_clock else 6)
        return times - (start or 0.0)

    def time_column(self) -> Column | None:
        named = [c for c in self.columns if _TIME_NAMES.fullmatch(c.name) and (_counts_time(c) or not c.unit)]
        timed = [c for c in self.columns if _counts_time(c)]
        clocks = [c for c in self.columns if c.is_clock]
        return next(iter([c for c in named if c in timed] + clocks + named + timed), None)

    def dropout(self, times: Array) -> str:
        """Where an evenly sampled log first skips samples, in words; empty if it never does."""
        intervals = np.diff(times)
        if len(intervals) < 10:
            return ""
        usual = float(np.median(intervals))
        skips = np.flatnonzero(intervals > _DROPOUT * usual)
        if not len(skips) or np.mean(np.abs(intervals - usual) < usual / 2) < 0.9:
            return ""
        jump = f"the time jumps by {TIME.format(intervals[skips[0]])}, where samples are {TIME.format(usual)} apart"
        return f"{self.line(skips[0] + 1)}: {jump}"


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


def _counts_time(column: Column) -> bool:
    try:
        TIME.conversion(column.unit)
    except ValueError:
        return False
    return not column.is_clock
