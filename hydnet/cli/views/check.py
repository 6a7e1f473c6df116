"""Each sort of file, loaded as its own command would load it, and described in a few words."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from hydnet.cli.options import changes, model_from, scenario_from
from hydnet.errors import Fault, InputError, collecting, located
from hydnet.facade import internals
from hydnet.files.logs import load_log
from hydnet.files.sorts import sort_of
from hydnet.network.assembly import assemble
from hydnet.scenario.log import LogData, Series, datum_doubts
from hydnet.scenario.log_columns import Column
from hydnet.scenario.log_format import Decision
from hydnet.scenario.planning import plan_of
from hydnet.tables.doubts import quantity_doubts
from hydnet.units import TIME


@dataclass(frozen=True)
class Checked:
    """`summary` ends a sentence about the file, and `details` are further keys of its JSON."""

    sort: str | None
    summary: str = ""
    warnings: list[str] = field(default_factory=list)
    lines: list[str] = field(default_factory=list)
    details: dict[str, Any] = field(default_factory=dict)
    faults: list[Fault] = field(default_factory=list)


def checked(path: Path, settings: list[str] | None, log_keys: dict[str, Any]) -> Checked:
    """Raises InputError, unless there is something to show beside the faults."""
    sort = "log" if log_keys and path.suffix.lower() != ".toml" else sort_of(path)
    if sort == "log":
        if settings:
            raise InputError.at("--set", "a log has nothing to set; leave it out", str(path))
        return _checked_log(internals(load_log(path, **log_keys)))
    for key in log_keys:
        fix = f"for a scenario's log, write --set follow.1.{key}=VALUE"
        raise InputError.at(f"--{key.replace('_', '-')}", f"this flag is for a log; {fix}", str(path))
    if sort == "model":
        model = model_from(path, settings)
        summary = f" of {len(model.parts)} parts and {len(assemble(model).states)} states"
        return Checked(sort, summary, internals(model).warnings)
    if sort == "scenario":
        plan = plan_of(scenario_from(path, settings))
        return Checked(
            sort, f" of {TIME.format(plan.duration)}", plan.warnings + internals(plan.scenario.model).warnings
        )
    from hydnet.files.briefs import load_brief
    from hydnet.files.studies import load_study

    loaded = load_study(path) if sort == "study" else load_brief(path)
    with located(f"{path} with --set"):
        return Checked(sort, warnings=quantity_doubts(loaded.with_changes(changes(settings))))


def _checked_log(log: LogData) -> Checked:
    """How the file and each column were read."""
    faults: list[Fault] = []
    series: dict[Column, Series] = {}
    is_timed = bool(log.time_columns or log.format.time or log.format.interval)
    own_times = [log.columns[column.own_time] for column in log.columns if column.own_time is not None]
    times = {*own_times, *log.time_columns[:1], *(column for column in log.columns if column.is_clock)}
    channels = [c for c in log.columns if c not in times and not c.refusal and not c.is_empty and c.unit != "date"]
    # Where a column names tags, those that are not split by it have no single time.
    if any(column.is_split for column in log.columns):
        channels = [column for column in channels if column.rows is not None]
    for column in channels if is_timed else ():
        with collecting(faults):
            series[column] = log.series(column)
    faults += [log.fault(c.refusal).faults[0] for c in log.columns if c.refusal and not c.is_split and c not in times]
    if is_timed and not channels:
        with collecting(faults):
            log.times()
    decisions = [*log.decisions, *(Decision("time", f"the time is '{each.clock}'") for each in series.values())]
    for column in channels:
        decisions += [*series.get(column, column).decisions, *datum_doubts(column)]
    decisions = list(dict.fromkeys(decisions))
    columns = [_column(log, column, series.get(column), column in times) for column in log.columns]
    details = {
        "rows": len(log.lines),
        "decisions": [{"key": each.key, "text": each.text, "doubtful": each.is_doubt} for each in decisions],
        "columns": columns,
    }
    summary = f" of {len(log.lines)} rows" + ", without a time" * (not is_timed)
    if series:
        start, end = min(each.times[0] for each in series.values()), max(each.times[-1] for each in series.values())
        summary = f" of {len(log.lines)} samples, from {TIME.format(start, 7)} to {TIME.format(end, 7)}"
        details |= {"start": float(start), "end": float(end)}
    dropouts = dict.fromkeys(filter(None, (each.log.dropout(each.times) for each in series.values())))
    lines = [*(each.text for each in decisions if not each.is_doubt), *dropouts, *_lines(columns)]
    return Checked("log", summary, log.warnings(*decisions), lines, {"log": details}, list(dict.fromkeys(faults)))


def _column(log: LogData, column: Column, series: Series | None, is_time: bool) -> dict[str, Any]:
    """Its least and greatest value are in its own unit, as they stand in the file."""
    found: dict[str, Any] = {"name": column.name, "unit": column.unit}
    if column.is_split:
        return found | {"read_as": "the values of the tags"}
    if column.refusal or column.is_empty:
        return found | {"read_as": None, "reason": column.refusal or f"{log.line(0)} {column.first_gap}"}
    if column.is_clock or column.unit == "date":
        return found | {"read_as": "clock times" if column.is_clock else "dates"}
    gap = series.log.gap(series.column) if series else "" if is_time else log.gap(column)
    span = {"min": float(np.nanmin(column.values)), "max": float(np.nanmax(column.values))}
    return found | {"read_as": "numbers", **span, "gap": gap or None}


def _lines(columns: list[dict[str, Any]]) -> Iterator[str]:
    for column in columns:
        if column["read_as"] == "numbers":
            span = f"{column['min']:.7g} to {column['max']:.7g} {column['unit'] or '(no unit)'}"
            yield "; ".join(filter(None, [f"{column['name']}: {span}", column["gap"]]))
        else:
            yield f"{column['name']}: {column['read_as'] or 'not read; ' + column['reason']}"
