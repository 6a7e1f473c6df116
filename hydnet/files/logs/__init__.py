"""Logs and tables of measurements, as instruments and spreadsheets save them.

bytes -> `encodings` -> `rows` (or `workbook`) -> `shape`, `header`, `layout` -> `cells` -> `time_base` -> `tags`

Each step weighs the whole file and records a `Decision`. What it cannot decide it refuses, with the key that would.
"""

from dataclasses import replace
from os import PathLike
from pathlib import Path

from hydnet.errors import InputError, located
from hydnet.facade import wrapped
from hydnet.files.logs.cells import read_columns
from hydnet.files.logs.encodings import log_text, other_readings
from hydnet.files.logs.layout import find_table
from hydnet.files.logs.rows import MOST_BYTES, Grid, text_grid
from hydnet.files.logs.tags import with_tags
from hydnet.files.logs.tdms import read_tdms
from hydnet.files.logs.time_base import with_time_base
from hydnet.files.logs.workbook import SAVE_AS, workbook_grid
from hydnet.files.text import read_bytes
from hydnet.scenario.log import Log, LogData
from hydnet.scenario.log_columns import Column, split_header
from hydnet.scenario.log_format import FORMAT_KEYS, LogFormat

_ZIP, _OLD_EXCEL, _TDMS = b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"TDSm"


def load_log(
    path: str | PathLike[str],
    sheet: str | None = None,
    *,
    encoding: str | None = None,
    delimiter: str | None = None,
    quotes: bool | None = None,
    decimal: str | None = None,
    header_row: int | None = None,
    lines: str | None = None,
    date_order: str | None = None,
    time: str | None = None,
    interval: float | str | None = None,
    steps: bool | None = None,
    tags: str | None = None,
) -> Log:
    """Read a text table, an .xlsx workbook or a TDMS file. Each keyword overrules a guess. Raises InputError."""
    keys = {key: value for key, value in locals().items() if key in FORMAT_KEYS and value is not None}
    with located(str(path)):
        return wrapped(Log, _read(path, LogFormat(**keys)))


def _read(path: str | PathLike[str], given: LogFormat) -> LogData:
    content = read_bytes(Path(path), MOST_BYTES)
    if content.startswith(_TDMS):
        for key in given.given().keys() - {"sheet", "time", "interval", "steps"}:
            raise InputError.at(key, "a TDMS file needs no such key; leave it out")
        columns, decisions = read_tdms(content, given.sheet)
        return LogData(columns, range(1, len(columns[0].values) + 1), str(path), decisions, given)
    grid, page = _grid(content, given)
    del content
    table, delimiter, decisions = find_table(grid, given), grid.delimiter, grid.decisions
    del grid  # So that a long log is never in memory more than twice.
    columns, on_numbers = read_columns(table, delimiter, given)
    columns = with_time_base([_with_aliases(column, page) for column in columns], table)
    columns, on_tags = with_tags(columns, table, given.tags)
    return LogData(columns, table.lines, str(path), [*decisions, *table.decisions, *on_numbers, *on_tags], given)


def _grid(content: bytes, given: LogFormat) -> tuple[Grid, str]:
    """With the code page, if that is a guess."""
    if content.startswith(_OLD_EXCEL):
        raise InputError.at("", f"it is an .xls workbook, or one with a password; {SAVE_AS}")
    if content.startswith(_ZIP):
        return workbook_grid(content, given.sheet), ""
    if given.sheet is not None:
        raise InputError.at("sheet", "this is a text file, which has no sheets; leave it out")
    # A logger that loses its power leaves the rest of its file as zeros.
    text, page, decision = log_text(content if b"\0" in content[:100] else content.rstrip(b"\0"), given.encoding)
    grid = text_grid(text, given)
    grid.decisions.insert(0, decision)
    return grid, page


def _with_aliases(column: Column, page: str) -> Column:
    headers = other_readings(column.header, page)
    return replace(column, aliases=(*headers, *(split_header(header)[0] for header in headers)))
