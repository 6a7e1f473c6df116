"""Each sort of file, loaded as its own command would load it, and described in a few words."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from hydnet.cli.options import changes, model_from, scenario_from
from hydnet.errors import InputError, located
from hydnet.facade import internals
from hydnet.files.logs import load_log
from hydnet.files.sorts import sort_of
from hydnet.network.assembly import assemble
from hydnet.scenario.log import LogData
from hydnet.scenario.planning import plan_of
from hydnet.units import TIME


def checked(path: Path, settings: list[str] | None) -> tuple[str, list[str], list[str]]:
    """The file's sort, the rest of a sentence about it with any further lines, and warnings. Raises InputError."""
    sort = sort_of(path)
    if sort == "model":
        model = model_from(path, settings)
        return (
            sort,
            [f" of {len(model.parts)} parts and {len(assemble(model).states)} states"],
            internals(model).warnings,
        )
    if sort == "scenario":
        plan = plan_of(scenario_from(path, settings))
        return sort, [f" of {TIME.format(plan.duration)}"], internals(plan.scenario.model).warnings
    if sort == "log":
        if settings:
            raise InputError.at("--set", "a log has nothing to set; leave it out", str(path))
        return sort, list(_described(internals(load_log(path)))), []
    from hydnet.files.briefs import load_brief
    from hydnet.files.studies import load_study

    loaded = load_study(path) if sort == "study" else load_brief(path)
    with located(f"{path} with --set"):
        loaded.with_changes(changes(settings))
    return sort, [""], []


def _described(log: LogData) -> Iterator[str]:
    """How each column was read."""
    time_column = log.time_column()
    if time_column is None:
        yield f" of {len(log.lines)} rows, without a time"
    else:
        times = log.times()
        yield f" of {len(log.lines)} samples, from {TIME.format(times[0], 7)} to {TIME.format(times[-1], 7)}"
        yield from filter(None, [log.dropout(times)])
    for column in log.columns:
        if column.refusal:
            raise log.fault(column.refusal)
        if column is not time_column and not column.is_clock and not np.isnan(column.values).all():
            span = f"{np.nanmin(column.values):.7g} to {np.nanmax(column.values):.7g} {column.unit}".strip()
            yield "; ".join(filter(None, [f"{column.name}: {span}", log.gap(column)]))
