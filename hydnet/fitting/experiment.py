"""Which column of a log is which signal, and what the model says about the same samples."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from os.path import realpath
from typing import ClassVar

import casadi as ca
import numpy as np

from hydnet.analysis.steady.operating_point import steady
from hydnet.analysis.transient.result import Result
from hydnet.analysis.transient.simulation import simulate
from hydnet.errors import Fault, InputError, SolveError, all_faults, collecting, nearest, suggest
from hydnet.facade import internals
from hydnet.laws.maths import Array
from hydnet.network.assembly import assemble
from hydnet.network.model import Model
from hydnet.scenario.log import Log, LogData, datum_doubts
from hydnet.scenario.log_columns import Column
from hydnet.scenario.scenario import Scenario
from hydnet.units import TIME, Kind

MOST_POINTS = 2000

_MOST_WARNINGS = 8


@dataclass(frozen=True)
class Reading:
    """The SI values of one column, with NaN for a gap. A `zeroed` sensor reads true but for a constant."""

    column: str
    kind: Kind
    values: Array
    zeroed: bool = False


class Experiment:
    """`measured` holds the signals. `places` gives each sample's time, or its line in a table of steady points."""

    places: Array
    is_timed: ClassVar[bool] = False

    def __init__(self, model: Model, log: LogData, columns: Mapping[str, str], zero: Sequence[str]) -> None:
        self.model, self.log, self.system = model, log, assemble(model)
        self.warnings: list[str] = []
        self.measured: dict[str, Reading] = {}
        self.inputs: dict[str, Reading] = {}
        chosen = any(map(self._is_measured, columns))
        named = {name: name for name in log.names if self._is_input(name) or (self._is_measured(name) and not chosen)}
        with all_faults() as faults:
            for name, column in (named | dict(columns)).items():
                with collecting(faults):
                    self._read(name, column, name in zero)
            faults += [
                Fault("zero", f"'{name}' is not measured; {suggest(name, self.measured)}")
                for name in zero
                if name not in self.measured and not faults
            ]
        if not self.measured:
            name = next((name for name in self._signals() if name.endswith(".pressure")), "oil.temperature")
            fix = f"say which is which, as in --column '{name}=COLUMN'"
            raise log.fault(f"none of its columns ({', '.join(log.names)}) is named as a signal; {fix}")
        used = {reading.column for reading in (*self.measured.values(), *self.inputs.values())}
        self.unused = [name for name in log.names if name not in used and not self._is_measured(name)]

    def predict(self, changes: Mapping[str, float], warnings: list[str] | None = None) -> dict[str, Array]:
        """Each measured signal at each sample, with these parameters changed. `warnings` takes the model's own."""
        raise NotImplementedError

    def _signals(self) -> Sequence[str]:
        raise NotImplementedError

    def _is_input(self, name: str) -> bool:
        return False

    def _is_measured(self, name: str) -> bool:
        return name in self._signals() and not self._is_input(name)

    def _rows_of(self, name: str, column: Column) -> tuple[LogData, Column]:
        """The rows of the log that this signal's column has values for, and the column in those."""
        if column.rows is not None and len(column.rows) < len(self.log.lines):
            raise self.log.fault(f"'{column.name}' is a tag, and steady points need a column each; set tags = \"none\"")
        return self.log, column

    def _warn(self, warnings: Iterable[str]) -> None:
        self.warnings += [text for text in warnings if text and text not in self.warnings]

    def _read(self, name: str, wanted: str, zeroed: bool) -> None:
        """A minus before the column's name reverses its sign."""
        if not (self._is_input(name) or name in self._signals()):
            raise InputError.at("column", f"there is no signal '{name}'; {suggest(name, self._signals())}")
        log, column = self._rows_of(name, self.log.column(wanted.strip().removeprefix("-")))
        kind = internals(self.model).parameter(name).kind if self._is_input(name) else self.system.signal_kind(name)
        values = log.in_si(column, kind) * (-1 if wanted.strip().startswith("-") else 1)
        gap = log.gap(column)
        if gap and self._is_input(name):
            raise self.log.fault(f"{gap}; every point needs its setting, so fill it in or delete the row")
        self._warn(log.warnings(*column.decisions, *datum_doubts(column, kind)))
        self.warnings += [f"{gap}; such samples are left out"] if gap else []
        (self.inputs if self._is_input(name) else self.measured)[name] = Reading(column.name, kind, values, zeroed)


class TimedRun(Experiment):
    """A scenario, and a log of the same run. `result` is the last run that was asked for its warnings."""

    result: Result
    is_timed = True

    def __init__(
        self,
        scenario: Scenario,
        log: LogData,
        columns: Mapping[str, str],
        zero: Sequence[str],
        time: str | None,
        start: float | None,
    ) -> None:
        self.scenario, self._time, self._start = scenario, time, start
        self._times: dict[str, Array] = {}
        super().__init__(scenario.model, log, columns, zero)
        times = self._on_common_times()
        within = (times >= 0) & (times <= scenario.duration * (1 + 1e-9))
        span = f"the run lasts {TIME.format(scenario.duration)}, and the log goes from {TIME.format(times[0])}"
        span += f" to {TIME.format(times[-1])}"
        self.places = times[within]
        for name, reading in self.measured.items():
            self.measured[name] = replace(reading, values=reading.values[within])
            if np.isnan(reading.values[within]).all():
                raise log.fault(f"{span}; give the log's time at which the run starts, with --start")
        if not within.all():
            self.warnings.append(f"{np.sum(~within)} of {len(times)} samples are left out: {span}")
        followed = {each.parameter for each in scenario.follow}
        for name in self.unused:
            if "." in name and name not in followed and (meant := nearest(name, self._signals())):
                self.warnings.append(f"the column '{name}' is not compared; did you mean '{meant}'?")

    def predict(self, changes: Mapping[str, float], warnings: list[str] | None = None) -> dict[str, Array]:
        result = simulate(self.scenario.with_changes(changes))
        readings = internals(result).solution.read(list(self.measured))
        # Of two samples at one time, the first is from before the step.
        times = np.where(np.diff(self.places, append=np.inf) > 0, self.places, np.nextafter(self.places, 0))
        table = np.array([readings.at(readings.trajectory.place_of(time)) for time in times.tolist()])
        if warnings is not None:
            warnings += [text for text in result.warnings if text not in warnings]
            self.result = result
        return dict(zip(self.measured, table.T, strict=True))

    def _rows_of(self, name: str, column: Column) -> tuple[LogData, Column]:
        series = self.log.series(column, self._time, self._start)
        self._times[name] = series.times
        self._warn([*series.log.warnings(*series.decisions), series.log.dropout(series.times)])
        return series.log, series.column

    def _on_common_times(self) -> Array:
        """The times of all signals, where each has its own. A signal has gaps at those of the others."""
        # The imaginary part counts the rows before that have the same time, which keeps both sides of a step.
        keys = {name: t + 1j * (np.arange(len(t)) - np.searchsorted(t, t)) for name, t in self._times.items()}
        common = np.unique(np.concatenate(list(keys.values())))
        for name, reading in self.measured.items():
            values = np.full(len(common), np.nan)
            values[np.searchsorted(common, keys[name])] = reading.values
            self.measured[name] = replace(reading, values=values)
        return common.real

    def _signals(self) -> Sequence[str]:
        return self.system.signals_in_time

    def _is_measured(self, name: str) -> bool:
        return name in self._signals() and all(name != each.parameter for each in self.scenario.follow)


class SteadyPoints(Experiment):
    """A model, and a table in which each row sets some parameters and gives what was then measured."""

    def __init__(self, model: Model, log: LogData, columns: Mapping[str, str], zero: Sequence[str]) -> None:
        if len(log.lines) > MOST_POINTS:
            fix = "for a log over time, give a scenario instead of the model"
            raise log.fault(f"it has {len(log.lines)} rows, and a table of steady points may have {MOST_POINTS}; {fix}")
        super().__init__(model, log, columns, zero)
        self.places = np.array(log.lines, dtype=float)
        for name in self.unused:
            meant = nearest(name, [*self._signals(), *internals(model).parameters])
            self.warnings.append(f"the column '{name}' is not used" + (f"; did you mean '{meant}'?" if meant else ""))

    def predict(self, changes: Mapping[str, float], warnings: list[str] | None = None) -> dict[str, Array]:
        model, rows, point_warnings = self.model.with_changes(changes), [], []
        for sample in range(len(self.log.lines)):
            settings = {name: float(reading.values[sample]) for name, reading in self.inputs.items()}
            try:
                point = steady(model.with_changes(settings))
            except InputError as error:
                raise self.log.fault(f"{error.faults[0].key}: {error.faults[0].message}", sample) from None
            except SolveError as error:
                raise SolveError(f"{self.log.file or 'log'}: {self.log.line(sample)}: {error}", error.part) from None
            rows.append([point[name] for name in self.measured])
            if warnings is not None:
                point_warnings += [f"{self.log.line(sample)}: {text}" for text in point.warnings]
        if warnings is not None:
            more = len(point_warnings) - _MOST_WARNINGS
            warnings += point_warnings[:_MOST_WARNINGS] + [f"and {more} more about later points"] * (more > 0)
        return dict(zip(self.measured, np.array(rows).T, strict=True))

    def _signals(self) -> Sequence[str]:
        return list(self.system.ledger.signals)

    def _is_input(self, name: str) -> bool:
        """A name of both sorts, as a pad's gap is, is an input only if the signal cannot move by itself."""
        with suppress(InputError):
            internals(self.model).parameter(name)
            signal = self.system.ledger.signals.get(name)
            return signal is None or not ca.depends_on(self.system.resolve([signal.value]), self.system.state_symbols)
        return False


def experiment(
    subject: Scenario | Model,
    log: Log,
    columns: Mapping[str, str] | None,
    zero: Sequence[str],
    time: str | None,
    start: float | str | None,
) -> Experiment:
    zero = [zero] if isinstance(zero, str) else zero
    if isinstance(subject, Model):
        if time is not None or start is not None:
            raise InputError.at("start" if time is None else "time", "steady points have no time; give a scenario")
        return SteadyPoints(subject, internals(log), columns or {}, zero)
    try:
        seconds = None if start is None else TIME.parse(start)
    except ValueError as error:
        raise InputError.at("start", str(error)) from None
    for each in subject.follow:
        if log is each.log or (log.file and realpath(log.file) == realpath(each.log.file)):
            time = time or (None if internals(log).format.interval else each.time)
            seconds = each.start if seconds is None else seconds
    return TimedRun(subject, internals(log), columns or {}, zero, time, seconds)
