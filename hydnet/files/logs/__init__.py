"""Logs and tables of measurements, as loggers and spreadsheets save them."""

from os import PathLike
from pathlib import Path

from hydnet.errors import located
from hydnet.facade import wrapped
from hydnet.files.logs.cells import read_columns
from hydnet.files.logs.layout import find_table
from hydnet.files.logs.rows import read_rows
from hydnet.scenario.log import Log, LogData


def load_log(path: str | PathLike[str], sheet: str | None = None) -> Log:
    """Read a text table or an .xlsx workbook. `sheet` is needed only if several hold data. Raises InputError."""
    with located(str(path)):
        rows, delimiter = read_rows(Path(path), sheet)
        table = find_table(rows)
        return wrapped(Log, LogData(read_columns(table, delimiter), table.lines, str(path)))
