"""Columns of text as columns of numbers. One cell may not show its decimal sign, but its neighbours do."""

import re
from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from hydnet.files.logs.clock import clock_seconds, is_clock, is_date
from hydnet.files.logs.layout import Table, holds_value
from hydnet.laws.maths import Array
from hydnet.scenario.log import Column
from hydnet.units.numbers import split_number, split_typed

_SURE_DECIMAL = {
    mark: re.compile(
        rf"^[+−-]?(?:0?\{mark}\d+|\d{{4,}}\{mark}\d+|\d+\{mark}(?:\d\d?|\d{{4,}})|\d+(?:[ '{other}]\d{{3}})+\{mark}\d+)"
        r"(?![\d.,:eE])",
        re.MULTILINE,
    )
    for mark, other in (".,", ",.")
}
_SWITCH = {"true": "1", "false": "0", "on": "1", "off": "0", "wahr": "1", "falsch": "0"}


def read_columns(table: Table, delimiter: str) -> list[Column]:
    marks = [_decimal_marks(cells) for cells in table.cells]
    # Where nothing tells, semicolons hint at a country with decimal commas, in which 1.450 may be 1450.
    common = set().union(*marks) or (set() if delimiter == ";" else {""})
    dates = next((cells for cells in table.cells if cells[0] and all(map(is_date, filter(None, cells)))), None)
    columns = []
    for (header, name, unit), cells, own in zip(table.headings, table.cells, marks, strict=True):
        refusal, clock = "", 2 * sum(map(is_clock, cells[:20])) > len(cells[:20])
        try:
            if clock:
                values = clock_seconds(cells, dates, f"{name} {unit}")
            else:
                values, unit = _numbers(cells, own or common, unit)
        except ValueError as error:
            message, sample = error.args
            values, refusal = np.full(len(cells), np.nan), f"line {table.lines[sample]}: in '{name}', {message}"
        gap = cells[int(np.argmax(np.isnan(values)))]
        words = f"is '{gap[:40]}', not a {'time' if clock else 'number'}" if gap else "is empty"
        columns.append(Column(header, name, unit, values, words, clock and cells is not dates, refusal))
    return columns


def _decimal_marks(cells: Sequence[str]) -> set[str]:
    text = "\n".join(cells)
    return {mark for mark, pattern in _SURE_DECIMAL.items() if mark in text and pattern.search(text)}


def _numbers(cells: Sequence[str], marks: set[str], unit: str) -> tuple[Array, str]:
    """The values, and their unit, which the cells may name. Raises ValueError with the message and the sample."""
    mark = next(iter(marks)) if len(marks) == 1 else None
    if mark is not None and not (mark == "," and any("." in cell for cell in cells)):
        with suppress(ValueError):
            values = np.array([cell.replace(",", ".") for cell in cells] if mark == "," else cells, dtype=float)
            return np.where(np.isfinite(values), values, np.nan), unit
    values = np.full(len(cells), np.nan)
    for sample, cell in enumerate(cells):
        cell = _SWITCH.get(cell.lower(), cell.lstrip("'"))
        if not holds_value(cell) or is_clock(cell):
            continue
        typed, own_unit = split_typed(cell) or ("", "")
        if own_unit and own_unit != (unit := unit or own_unit):
            raise ValueError(f"'{cell}' is not in {unit}, as the column is; use one unit", sample)
        try:
            values[sample] = split_number(typed, decimal=mark or "", point_may_group=mark is None)[0]
        except ValueError as error:
            raise ValueError(str(error), sample) from None
    return values, unit
