"""Where a table lies among title rows, comments and footers, and what its columns are called."""

import re
from dataclasses import dataclass
from statistics import mode

from hydnet.errors import InputError
from hydnet.files.logs.clock import is_clock
from hydnet.scenario.log import split_header
from hydnet.units.numbers import split_typed
from hydnet.units.spelling import is_unit

MOST_TITLE_ROWS = 1000

Row = tuple[int, list[str]]
"""The number of a line, and its cells."""

_NO_VALUE = re.compile(r"|-+|\?+|[+-]?(?:nan|inf)|n\.?/?a\.?|null|none|err(?:or)?|#[A-Z/0!?#]+", re.IGNORECASE)
_IN_BRACKETS = re.compile(r"\[(.*)\]|\((.*)\)")
_OTHER_UNITS = re.compile(r"-|1|m?[VA]|[hms:.]{5,12}", re.IGNORECASE)


@dataclass(frozen=True)
class Table:
    """Each of `headings` is a column's header, name and unit. `cells` holds one tuple a column."""

    headings: list[tuple[str, str, str]]
    cells: list[tuple[str, ...]]
    lines: list[int]


def holds_value(cell: str) -> bool:
    """A number, perhaps with its unit, or a clock time."""
    typed = split_typed(cell)
    return is_clock(cell) or (typed is not None and (not typed[1] or (typed[1][0] != "/" and is_unit(typed[1]))))


def find_table(rows: list[Row]) -> Table:
    """The header is the row of words nearest above the first row of values; a row of units may lie between."""
    places = _places_of_values(rows)
    counts = [_count(cells, places) for _, cells in rows[:MOST_TITLE_ROWS]]
    wordy = [index for index, (values, words) in enumerate(counts) if words > values and 2 * words >= len(places)]
    full = (index for index, (values, words) in enumerate(counts) if 2 * values > len(places) and not words)
    first = next((index for index in full if wordy and index > wordy[0]), None)
    if first is None:
        fix = "its columns need a header row, such as 'time [s],p [bar]', with rows of numbers below"
        raise InputError.at("", f"no table found; {fix}")
    # Of a header and a remark below it, the header fills more cells.
    *above, last = [index for index in wordy if index < first]
    names, units = rows[last][1], []
    if above and _is_units_row(names) and counts[above[-1]][1] >= counts[last][1]:
        names, units = rows[above[-1]][1], names
    elif counts[last + 1][0] == 0 and _is_units_row(rows[last + 1][1]):
        units = rows[last + 1][1]

    body = [row for row in rows[last + 1 :] if row[1] not in (names, units) and not _is_comment(row[1])]
    while body and not any(map(holds_value, body[-1][1])):
        body.pop()
    usual = max(len(names), mode(len(cells) for _, cells in body[:MOST_TITLE_ROWS])) if body else 0
    for number, cells in body:
        if len(cells) > len(names) and holds_value(cells[len(names)]):
            fix = "name every column; where commas part the cells, numbers need a decimal point"
            raise InputError.at(f"line {number}", f"it has {len(cells)} cells, but the header has {len(names)}; {fix}")
        cells += [""] * (usual - len(cells))
    if not body:
        raise InputError.at("", "no table found; its rows of numbers are all comments")
    headings = [_heading(place, name, units[place] if place < len(units) else "") for place, name in enumerate(names)]
    columns = list(zip(*(cells for _, cells in body), strict=False))[: len(names)]
    return Table(headings, columns, [number for number, _ in body])


def _places_of_values(rows: list[Row]) -> list[int]:
    """The columns that mostly hold values, as against remarks."""
    sample = [[holds_value(cell) for cell in cells] for _, cells in rows[len(rows) // 3 :][:: max(len(rows) // 50, 1)]]
    sample = [row for row in sample if any(row)]
    places = range(max(map(len, sample), default=0))
    return [place for place in places if 2 * sum(row[place] for row in sample if place < len(row)) >= len(sample)]


def _count(cells: list[str], places: list[int]) -> tuple[int, int]:
    """How many of these cells are values, and how many are words."""
    filled = [cells[place] for place in places if place < len(cells) and not _NO_VALUE.fullmatch(cells[place])]
    values = sum(map(holds_value, filled))
    return values, len(filled) - values


def _is_comment(cells: list[str]) -> bool:
    return cells[0].startswith(("#", "//")) and not _NO_VALUE.fullmatch(cells[0])


def _is_units_row(cells: list[str]) -> bool:
    filled = [cell.lstrip("# ") for cell in cells if cell]
    units = sum(bool(_IN_BRACKETS.fullmatch(cell) or _OTHER_UNITS.fullmatch(cell)) or is_unit(cell) for cell in filled)
    return 2 * units >= len(filled)


def _heading(place: int, header: str, unit: str) -> tuple[str, str, str]:
    header, unit = (" ".join(text.lstrip("#'").split()) for text in (header, unit))
    header = header or f"column {place + 1}"
    if bracketed := _IN_BRACKETS.fullmatch(unit):
        unit = bracketed[1] or bracketed[2] or ""
    name, own_unit = split_header(header)
    if not unit or unit == own_unit or (unit == "-" and own_unit):
        return header, name, own_unit
    return header, header, unit
