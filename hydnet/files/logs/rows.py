"""A text file or a workbook as rows of text."""

import csv
import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path
from typing import Any

from hydnet.errors import InputError, suggest
from hydnet.files.logs.layout import MOST_TITLE_ROWS, Row, holds_value
from hydnet.files.text import decoded, read_bytes
from hydnet.scenario.log import MOST_SAMPLES

MOST_BYTES = 100_000_000
MOST_CELLS = 10_000_000

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_SAVE_AS = "save it as .xlsx or as CSV"
_SPACED_CELL = re.compile(r'"([^"]*)"|(\S+(?: [\[(][^\])]*[\])])?)')


def read_rows(path: Path, sheet: str | None) -> tuple[list[Row], str]:
    """The rows that are not blank, and the sign that parts their cells."""
    content = read_bytes(path, MOST_BYTES)
    if content.startswith(_OLD_EXCEL):
        raise InputError.at("", f"it is an .xls workbook, or one with a password; {_SAVE_AS}")
    if content.startswith(_ZIP):
        return _workbook_rows(content, sheet), ""
    if sheet is not None:
        raise InputError.at("sheet", "this is a text file, which has no sheets; leave it out")
    text = decoded(content)
    if text.count("\n") > MOST_SAMPLES + MOST_TITLE_ROWS and len(re.findall(r"[^\n]\n", text)) > MOST_SAMPLES:
        raise _too_large()
    lines = text.split("\n")
    delimiter = _delimiter(lines)
    if delimiter != " " and text.count(delimiter) > MOST_CELLS:
        raise _too_large()
    return _filled(_split(lines, delimiter)), delimiter


def _delimiter(lines: list[str]) -> str:
    """A comma may be a decimal sign too, so it parts the cells only if nothing else does."""
    if declared := re.match(r'"?sep=(.)', lines[0], re.IGNORECASE):
        return declared[1]
    filled = [line for line in lines if any(map(str.isdigit, line))]
    sample = filled[len(filled) // 3 :][:: max(len(filled) // 50, 1)]
    bare = [re.sub(r'"[^"]*"', "", line) for line in sample]
    for delimiter in "\t;|":
        if 2 * sum(delimiter in line for line in bare) > len(bare):
            return delimiter

    def values(delimiter: str) -> int:
        return sum(all(map(holds_value, cells)) for _, cells in _filled(_split(sample, delimiter)) if len(cells) > 1)

    has_commas = 2 * sum("," in line for line in bare) > len(bare)
    return "," if has_commas and (any(", " in line for line in bare) or values(",") >= values(" ")) else " "


def _split(lines: list[str], delimiter: str) -> Iterator[Row]:
    if delimiter == " ":
        for number, line in enumerate(lines, 1):
            yield number, [quoted or bare for quoted, bare in _SPACED_CELL.findall(line.lstrip("# "))]
        return
    reader = csv.reader((line + "\n" for line in lines), delimiter=delimiter, skipinitialspace=True)
    number = 1
    try:
        for cells in reader:
            if reader.line_num - number > 10:
                raise csv.Error
            yield number, cells
            number = reader.line_num + 1
    except csv.Error:
        raise InputError.at(f"line {number}", "a cell here has no end; close its quotation mark") from None


def _filled(rows: Iterable[Row]) -> list[Row]:
    kept, count = [], 0
    for number, cells in rows:
        cells = list(map(str.strip, cells))
        count += len(cells)
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            kept.append((number, cells))
        if count > MOST_CELLS or len(kept) > MOST_SAMPLES + MOST_TITLE_ROWS:
            raise _too_large()
    return kept


def _too_large() -> InputError:
    return InputError.at("", f"a log may have {MOST_SAMPLES} rows and {MOST_CELLS} cells; thin it out, or split it")


def _workbook_rows(content: bytes, sheet: str | None) -> list[Row]:
    import openpyxl

    try:
        if sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(content)).infolist()) > 5 * MOST_BYTES:
            raise _too_large()
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # About styles and extensions, which do not touch the numbers.
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            return _filled(_sheet_rows(_chosen_sheet({each.title: each for each in book.worksheets}, sheet)))
    except InputError:
        raise
    except Exception:  # openpyxl passes on whatever its zip and XML readers raise.
        raise InputError.at("", f"it is not a workbook that hydnet can read; {_SAVE_AS}") from None


def _chosen_sheet(sheets: dict[str, Any], name: str | None) -> Any:
    if name is not None:
        if name not in sheets:
            raise InputError.at("sheet", f"there is no sheet '{name}'; {suggest(name, sheets)}")
        return sheets[name]
    with_data = [title for title, sheet in sheets.items() if _has_data(sheet)] or list(sheets)[:1]
    if len(with_data) > 1:
        raise InputError.at("sheet", f"several sheets hold data; name one of {', '.join(with_data)}")
    return sheets[with_data[0]]


def _has_data(sheet: Any) -> bool:
    return any(sum(map(holds_value, cells)) > 1 for _, cells in islice(_sheet_rows(sheet), MOST_TITLE_ROWS))


def _sheet_rows(sheet: Any) -> Iterator[Row]:
    sheet.reset_dimensions()  # Some programs state them wrongly, which would cut the table short.
    for number, cells in enumerate(sheet.iter_rows(), 1):
        yield number, [_cell_text(cell) for cell in cells]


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
    return "" if value is None else str(value)
