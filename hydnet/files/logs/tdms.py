"""LabVIEW's binary TDMS files, through npTDMS."""

import io
import logging
from typing import Any

import numpy as np

from hydnet.errors import InputError, suggest
from hydnet.files.logs.rows import MOST_CELLS, too_large
from hydnet.files.logs.time_base import Sampling, with_sampled_times
from hydnet.scenario.log import MOST_SAMPLES
from hydnet.scenario.log_columns import Column, split_header
from hydnet.scenario.log_format import Decision, setting


class _Complaints(logging.Filter):
    """npTDMS reads what it can of a damaged file, and only logs that."""

    def __init__(self) -> None:
        super().__init__()
        self.texts: list[str] = []

    def filter(self, record: logging.LogRecord) -> bool:
        if record.levelno >= logging.WARNING:
            self.texts.append(record.getMessage())
        return record.levelno < logging.WARNING


def read_tdms(content: bytes, name: str | None) -> tuple[list[Column], list[Decision]]:
    """The channels of one group."""
    try:
        from nptdms import TdmsFile
    except ImportError:
        raise InputError.at("", 'a TDMS file needs npTDMS; install it with: pip install "hydnet[tdms]"') from None
    complaints = _Complaints()
    loggers = [logging.getLogger(each) for each in list(logging.root.manager.loggerDict) if each.startswith("nptdms")]
    for logger in loggers:
        logger.addFilter(complaints)
    try:
        with TdmsFile.open(io.BytesIO(content)) as file:
            group = _chosen_group({each.name: each for each in file.groups() if any(map(len, each.channels()))}, name)
            channels = [channel for channel in group.channels() if len(channel)]
            count = max(map(len, channels))
            if count > MOST_SAMPLES or count * len(channels) > MOST_CELLS:
                raise too_large()
            columns = [_column(channel, count) for channel in channels]
            samplings = [_sampling(channel.properties, channels[0].properties) for channel in channels]
    except InputError:
        raise
    except Exception:  # npTDMS passes on whatever unpacking the bytes raises.
        raise InputError.at("", "it is not a TDMS file that hydnet can read; export it as text") from None
    finally:
        for logger in loggers:
            logger.removeFilter(complaints)
    decisions = [Decision("sheet", f"the group is '{group.name}'")]
    decisions += [Decision("", f"it may be damaged or cut short: {text}", True) for text in complaints.texts[:1]]
    has_time = any(column.is_clock or column.is_named_time for column in columns)
    return columns if has_time else with_sampled_times(columns, samplings), decisions


def _chosen_group(groups: dict[str, Any], name: str | None) -> Any:
    if name is not None and name not in groups:
        raise InputError.at("sheet", f"there is no group '{name}' with data; {suggest(name, groups)}")
    if not groups:
        raise InputError.at("", "none of its channels holds data; choose another file")
    if name is None and len(groups) > 1:
        fix = f"name one of {', '.join(groups)}: {setting('sheet', min(groups))}"
        raise InputError.at("sheet", f"several groups hold data; {fix}")
    return groups[min(groups) if name is None else name]


def _column(channel: Any, count: int) -> Column:
    data, values = channel[:], np.full(count, np.nan)
    if data.dtype.kind == "M":
        values[: len(data)] = (data - data[0]) / np.timedelta64(1, "s")
    elif data.dtype.kind in "biuf":
        values[: len(data)] = np.where(np.isfinite(data), data, np.nan)
    name, unit = split_header(channel.name)
    if stated := str(channel.properties.get("unit_string", "")).strip():
        name, unit = name if unit == stated else channel.name, stated
    return Column(channel.name, name, unit, values, "has no number", is_clock=data.dtype.kind == "M")


def _sampling(properties: dict[str, Any], of_first: dict[str, Any]) -> Sampling | None:
    interval, start = float(properties.get("wf_increment", 0)), float(properties.get("wf_start_offset", 0))
    if not 0 < interval < np.inf:
        return None
    if "wf_start_time" in properties and "wf_start_time" in of_first:
        start += float((properties["wf_start_time"] - of_first["wf_start_time"]) / np.timedelta64(1, "s"))
    unit = properties.get("wf_xunit_string") or "s"
    doubt = f"its unit is given as {unit}" if unit != "s" else "LabVIEW writes 1 where it knows none" * (interval == 1)
    return Sampling(start, interval, "the file", doubt)
