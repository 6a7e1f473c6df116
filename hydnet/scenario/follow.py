"""A parameter that follows a column of a log."""

from contextlib import suppress
from dataclasses import dataclass
from math import ceil
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray
from pydantic import ConfigDict, Field

from hydnet.errors import Fault, InputError, located
from hydnet.facade import internals
from hydnet.laws.maths import Array
from hydnet.network.model import Model
from hydnet.scenario.log import MOST_SAMPLES, Log, LogData, Series, datum_doubts
from hydnet.scenario.log_format import FORMAT_KEYS, Decision
from hydnet.tables.table import Table
from hydnet.tables.validation import Invalid
from hydnet.units import NUMBER, PRESSURE, TIME, Kind, Time
from hydnet.units.kind import read_quantity
from hydnet.units.spelling import PRESSURE_DATUM

FROM_THE_START = "cannot change in a running machine; set it from the start, under [set]"


class Follow(Table):
    """A parameter that follows a column of a log, in straight lines from sample to sample."""

    model_config = ConfigDict(arbitrary_types_allowed=True)

    read_beforehand = tuple(key for key in FORMAT_KEYS if key != "time")

    parameter: str = Field(description="its dotted name")
    log: Log = Field(description="a text table, a workbook or a TDMS file")
    column: str | None = Field(None, description='by default the one named as the parameter; "F [kN]" gives a unit')
    time: str | None = Field(None, description="the column of the time, if its header does not tell")
    start: Time | None = Field(None, description="the log's time at which the run starts")
    scale: str | float = Field(1.0, description="a factor, or the quantity that 1 in the column stands for")
    offset: str | float | None = Field(None, description="a quantity added after that")
    hold: bool = Field(False, description="keep each value until the next sample, as for a duty cycle")
    after_end: Literal["hold", "repeat"] | None = Field(None, description="needed if the run outlasts the log")
    bridge_gaps: bool = Field(False, description="pass over empty cells and missing samples instead of refusing them")

    @classmethod
    def prepare(cls, keys: dict[str, Any]) -> dict[str, Any]:
        if late := sorted(keys.keys() & set(cls.read_beforehand)):
            fix = f"write {late[0]} in the scenario's [[follow]] table, or give it to load_log"
            keys = {key: value for key, value in keys.items() if key not in late}
            return keys | {"log": Invalid(Fault("", f"it has been read already; {fix}"))}
        return keys

    def end(self) -> float:
        """The time of the run at which the log ends."""
        try:
            return float(_series(self).times[-1])
        except InputError:
            # A fault of the column is raised later, with all others, if the time alone can be read.
            with suppress(InputError):
                return float(internals(self.log).times(self.time, self.start)[-1])
            raise


@dataclass(frozen=True, eq=False)
class Followed:
    """A column as it drives a run. `reached` holds the SI values, at `times`, of each parameter that it moves."""

    times: Array
    reached: dict[str, Array]
    first: float
    """The followed parameter's value at 0 s."""
    warnings: list[str]


def followed(follow: Follow, model: Model, duration: float) -> Followed:
    """Raises InputError if the log does not suit the parameter, or does not cover the run."""
    name = follow.parameter
    with located(within="parameter"):
        try:
            parameter = internals(model).parameter(name)
        except InputError as error:
            raise InputError.at("", f"'{name}': {error.faults[0].message}") from None
        if not parameter.live:
            raise InputError.at("", f"'{name}' {FROM_THE_START}")
    series = _series(follow)
    log, column, times = series.log, series.column, series.times
    values, doubts = _scaled(follow, series, parameter.kind)
    if not follow.bridge_gaps and (gap := log.gap(column) or log.dropout(times)):
        raise log.fault(f"{gap}; set bridge_gaps = true to pass over gaps")
    samples = _covering(follow, times, np.flatnonzero(~np.isnan(values)), duration)

    if times[0] < 0 and follow.start is None:
        fix = f'set start = "0 s" to confirm that, or "{times[0]:.12g} s" to begin with them'
        doubts.append(Decision("start", f"the samples before 0 s are left out; {fix}", True))

    extremes = (samples[pick(values[samples])] for pick in (np.argmin, np.argmax))
    low, high = (_changed(model, name, log, values, sample) for sample in extremes)
    times, values = _points(follow, times[samples], values[samples], duration)
    shares = (values - low[name]) / ((high[name] - low[name]) or 1.0)
    reached = {each: low[each] + shares * (high[each] - low[each]) for each in internals(model).reach(name)}
    return Followed(times, reached, float(np.interp(0.0, times, values)), log.warnings(*series.decisions, *doubts))


def _series(follow: Follow) -> Series:
    log = internals(follow.log)
    return log.series(log.column(follow.column or follow.parameter), follow.time, follow.start, follow.bridge_gaps)


def _scaled(follow: Follow, series: Series, kind: Kind) -> tuple[Array, list[Decision]]:
    factor, column, doubts = None, series.column, []
    with suppress(ValueError):
        factor = NUMBER.parse(follow.scale)
    if factor is not None:
        values, doubts = factor * series.log.in_si(column, kind), datum_doubts(column, kind)
    else:
        worth = _quantity(follow.scale, kind, "scale", as_difference=True)
        values = worth * series.log.numbers(column) / (100 if column.unit == "%" else 1)
        marked = PRESSURE_DATUM.fullmatch(column.unit)
        if kind is PRESSURE and follow.offset is None and (marked[2][0] in "aA" if marked else column.says_absolute):
            fix = 'set offset = "0 bar abs" if it counts from vacuum, or else "0 bar"'
            doubts = [Decision("offset", f"'{column.label}' seems absolute, but is scaled as gauge; {fix}", True)]
    if follow.offset is not None:
        values = values + _quantity(follow.offset, kind, "offset", as_difference=factor is not None)
    return values, doubts


def _quantity(typed: str | float, kind: Kind, key: str, as_difference: bool) -> float:
    try:
        return read_quantity(kind, typed, as_difference)
    except ValueError as error:
        raise InputError.at(key, str(error)) from None


def _covering(follow: Follow, times: Array, samples: NDArray[np.intp], duration: float) -> NDArray[np.intp]:
    """Those of the samples that the run needs."""
    first, last = times[samples[0]], times[samples[-1]]
    slack = 1.5 * float(np.median(np.diff(times))) if len(times) > 10 else 1e-9 * duration
    if first > slack and follow.start is None:
        late = f"the log begins only at {TIME.format(first)}"
        raise InputError.at(
            "start", f'{late}; set start = "{first:.12g} s", or "0 s" to hold its first value till then'
        )
    if last <= 0:
        raise InputError.at("start", "the log is over by the start of the run; choose an earlier start")
    if last < duration - slack and follow.after_end is None:
        early = f"the log ends at {TIME.format(last)}, but the run lasts {TIME.format(duration)}"
        raise InputError.at("after_end", f'{early}; shorten the run, or set after_end = "hold" or "repeat"')
    if follow.after_end == "repeat" and last < duration:
        return samples
    start, end = np.searchsorted(times[samples], 0.0, side="right"), np.searchsorted(times[samples], duration)
    return samples[max(int(start) - 1, 0) : end + 1]


def _changed(model: Model, name: str, log: LogData, values: Array, sample: int) -> Model:
    """The model at one sample's value, which the model's own rules then judge."""
    try:
        changed = model.with_changes({name: float(values[sample])})
        if not internals(changed).parameter(name).live:
            raise InputError.at(name, "cannot be zero at one time and not at another")
    except InputError as error:
        fault, value = error.faults[0], internals(model).parameter(name).kind.format(values[sample])
        fix = "fix the log, or set a scale or an offset"
        raise log.fault(f"at {value}, {fault.key}: {fault.message}; {fix}", sample) from None
    return changed


def _points(follow: Follow, times: Array, values: Array, duration: float) -> tuple[Array, Array]:
    """The last row of a cycle only marks its end: the first row of the next takes over at that time."""
    if follow.after_end == "repeat" and times[0] < times[-1] < duration:
        period = times[-1] - times[0]
        cycles = ceil((duration - times[0]) / period)
        if cycles * len(times) > MOST_SAMPLES:
            raise InputError.at("after_end", f"repeated, the log has over {MOST_SAMPLES} samples; shorten the run")
        starts = times[0] + period * np.arange(cycles + 1)
        grid = starts[:-1, None] + (times - times[0])
        grid[:, -1] = starts[1:]
        times, values = np.maximum.accumulate(grid.ravel()), np.tile(values, cycles)
    if follow.hold:
        is_last = np.diff(times, append=np.inf) > 0
        times, values = np.repeat(times[is_last], 2)[1:], np.repeat(values[is_last], 2)[:-1]
    # A step has two points: the value that it leaves, and the one that it reaches.
    is_outer = (np.diff(times, prepend=-np.inf) > 0) | (np.diff(times, append=np.inf) > 0)
    times, values = times[is_outer], values[is_outer]
    is_new = (np.diff(times, prepend=-np.inf) > 0) | (np.diff(values, prepend=np.inf) != 0)
    return times[is_new], values[is_new]
