"""A parameter that follows a column of a log."""

from contextlib import suppress
from dataclasses import dataclass
from math import ceil
from typing import Literal

import numpy as np
from numpy.typing import NDArray
from pydantic import ConfigDict, Field

from hydnet.errors import InputError, located
from hydnet.facade import internals
from hydnet.laws.maths import Array
from hydnet.network.model import Model
from hydnet.scenario.log import MOST_SAMPLES, Column, Log
from hydnet.tables.table import Table
from hydnet.units import NUMBER, TIME, Kind, Time
from hydnet.units.numbers import split_number

FROM_THE_START = "cannot change in a running machine; set it from the start, under [set]"


class Follow(Table):
    """A parameter that follows a column of a log, in straight lines from sample to sample."""

    model_config = ConfigDict(arbitrary_types_allowed=True)

    read_beforehand = ("sheet",)

    parameter: str = Field(description="its dotted name")
    log: Log = Field(description="a CSV file or a workbook")
    column: str | None = Field(None, description='by default the one named as the parameter; "F [kN]" gives a unit')
    time: str | None = Field(None, description="the column of the time, if its header does not tell")
    start: Time | None = Field(None, description="the log's time at which the run starts")
    scale: str | float = Field(1.0, description="a factor, or the quantity that 1 in the column stands for")
    offset: str | float | None = Field(None, description="a quantity added after that")
    hold: bool = Field(False, description="keep each value until the next sample, as for a duty cycle")
    after_end: Literal["hold", "repeat"] | None = Field(None, description="needed if the run outlasts the log")
    bridge_gaps: bool = Field(False, description="pass over empty cells and missing samples instead of refusing them")

    def end(self) -> float:
        """The time of the run at which the log ends."""
        return float(internals(self.log).times(self.time, self.start)[-1])


@dataclass(frozen=True, eq=False)
class Followed:
    """A column as it drives a run. `reached` holds the SI values, at `times`, of each parameter that it moves."""

    times: Array
    reached: dict[str, Array]
    first: float
    """The followed parameter's value at 0 s."""


def followed(follow: Follow, model: Model, duration: float) -> Followed:
    """Raises InputError if the log does not suit the parameter, or does not cover the run."""
    name, log = follow.parameter, internals(follow.log)
    with located(within="parameter"):
        try:
            parameter = internals(model).parameter(name)
        except InputError as error:
            raise InputError.at("", f"'{name}': {error.faults[0].message}") from None
        if not parameter.live:
            raise InputError.at("", f"'{name}' {FROM_THE_START}")
    column = log.column(follow.column or name)
    times, values = log.times(follow.time, follow.start), _scaled(follow, column, parameter.kind)
    if not follow.bridge_gaps and (gap := log.gap(column) or log.dropout(times)):
        raise log.fault(f"{gap}; fix the log, or set bridge_gaps = true")
    samples = _covering(follow, times, np.flatnonzero(~np.isnan(values)), duration)

    low, high = (_changed(model, follow, values, samples[pick(values[samples])]) for pick in (np.argmin, np.argmax))
    times, values = _points(follow, times[samples], values[samples], duration)
    shares = (values - low[name]) / ((high[name] - low[name]) or 1.0)
    reached = {each: low[each] + shares * (high[each] - low[each]) for each in internals(model).reach(name)}
    return Followed(times, reached, float(np.interp(0.0, times, values)))


def _scaled(follow: Follow, column: Column, kind: Kind) -> Array:
    factor, worth = None, 1.0
    with suppress(ValueError):
        factor = NUMBER.parse(follow.scale)
    if factor is not None:
        values = factor * internals(follow.log).in_si(column, kind)
    else:
        worth = _quantity(follow.scale, kind, "scale", as_difference=True)
        values = worth * internals(follow.log).numbers(column) / (100 if column.unit == "%" else 1)
    if follow.offset is None:
        return values
    return values + _quantity(follow.offset, kind, "offset", as_difference=factor is not None)


def _quantity(typed: str | float, kind: Kind, key: str, as_difference: bool) -> float:
    try:
        value = kind.parse(typed)
    except ValueError as error:
        raise InputError.at(key, str(error)) from None
    unit = split_number(typed)[1] if isinstance(typed, str) else ""
    return value - kind.conversion(unit)[1] if as_difference and unit else value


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


def _changed(model: Model, follow: Follow, values: Array, sample: int) -> Model:
    """The model at one sample's value, which the model's own rules then judge."""
    name = follow.parameter
    try:
        changed = model.with_changes({name: float(values[sample])})
        if not internals(changed).parameter(name).live:
            raise InputError.at(name, "cannot be zero at one time and not at another")
    except InputError as error:
        fault, value = error.faults[0], internals(model).parameter(name).kind.format(values[sample])
        fix = "fix the log, or set a scale or an offset"
        raise internals(follow.log).fault(f"at {value}, {fault.key}: {fault.message}; {fix}", sample) from None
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
        times, values = grid.ravel(), np.tile(values, cycles)
    if follow.hold:
        is_last = np.diff(times, append=np.inf) > 0
        times, values = np.repeat(times[is_last], 2)[1:], np.repeat(values[is_last], 2)[:-1]
    is_new = (np.diff(times, prepend=-np.inf) > 0) | (np.diff(values, prepend=np.inf) != 0)
    return times[is_new], values[is_new]
