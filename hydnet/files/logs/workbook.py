"""A sheet of a workbook as rows of text."""

import datetime
import io
import re
import threading
import warnings
import zipfile
from collections.abc import Iterator
from itertools import islice
from typing import Any

from hydnet.errors import InputError, suggest
from hydnet.files.logs.rows import BETWEEN_CELLS, MOST_BYTES, MOST_CELLS, MOST_TITLE_ROWS, Grid, too_large
from hydnet.files.logs.values import holds_value, trimmed
from hydnet.scenario.log_format import Decision, setting

SAVE_AS = "save it as .xlsx or as CSV"

_MOST_ROWS = 2**20
"""Excel's own limit."""
_one_at_a_time = threading.Lock()
"""Two threads that each put the warning filters back would leave them changed."""


def workbook_grid(content: bytes, name: str | None) -> Grid:
    import openpyxl

    try:
        if sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(content)).infolist()) > 5 * MOST_BYTES:
            raise too_large()
        with _one_at_a_time, warnings.catch_warnings():
            warnings.simplefilter("ignore")  # About styles and extensions, which do not touch the numbers.
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            sheet = _chosen_sheet({each.title: each for each in book.worksheets}, name)
            lines, count = [], 0
            for cells in _sheet_rows(sheet):
                lines.append(BETWEEN_CELLS.join(trimmed(cells)))
                if (count := count + len(cells)) > MOST_CELLS or len(lines) > _MOST_ROWS:
                    raise too_large()
    except InputError:
        raise
    except Exception:  # openpyxl passes on whatever its zip and XML readers raise.
        raise InputError.at("", f"it is not a workbook that hydnet can read; {SAVE_AS}") from None
    return Grid(lines, BETWEEN_CELLS, decisions=[Decision("sheet", f"the sheet is '{sheet.title}'")])


def _chosen_sheet(sheets: dict[str, Any], name: str | None) -> Any:
    if name is not None:
        if name not in sheets:
            raise InputError.at("sheet", f"there is no sheet '{name}'; {suggest(name, sheets)}")
        return sheets[name]
    with_data = [title for title, sheet in sheets.items() if _has_data(sheet)] or list(sheets)[:1]
    if len(with_data) > 1:
        fix = f"name one of {', '.join(with_data)}: {setting('sheet', with_data[0])}"
        raise InputError.at("sheet", f"several sheets hold data; {fix}")
    return sheets[with_data[0]]


def _has_data(sheet: Any) -> bool:
    return any(sum(map(holds_value, cells)) > 1 for cells in islice(_sheet_rows(sheet), MOST_TITLE_ROWS))


def _sheet_rows(sheet: Any) -> Iterator[list[str]]:
    sheet.reset_dimensions()  # Some programs state them wrongly, which would cut the table short.
    for cells in sheet.iter_rows():
        yield [_cell_text(cell) for cell in cells]


def _cell_text(cell: Any) -> str:
    """Numbers get an exponent, so that their point cannot be taken for a thousands mark."""
    value = cell.value
    if isinstance(value, bool):
        return str(int(value))
    if isinstance(value, int | float) and "%" in re.sub(r'"[^"]*"|\\.', "", cell.number_format or ""):
        return f"{100 * value:.14e} %"
    if isinstance(value, float):
        return f"{value:.16e}"
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(value.total_seconds(), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:09.6f}"
    return "" if value is None else " ".join(str(value).split())
