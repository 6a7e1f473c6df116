"""Which of the rows above the samples names the columns, and which gives their units."""

import re
from dataclasses import dataclass, field

from hydnet.errors import InputError
from hydnet.files.logs.rows import BETWEEN_CELLS, Grid, some_lines
from hydnet.files.logs.settings import Setting, meaning_of, settings_in
from hydnet.files.logs.shape import Shape
from hydnet.files.logs.spaces import spaced_header
from hydnet.files.logs.values import NO_VALUE, REMARK, at, holds_value, is_comment, is_word, trimmed
from hydnet.scenario.log_columns import TIME_NAME, split_header
from hydnet.scenario.log_format import Decision, setting
from hydnet.units.spelling import is_unit

BY_PLACE = f"{setting('header_row', 0)} and call the columns 'column 1', 'column 2' and so on"

_IN_BRACKETS = re.compile(r"\[(.*)\]|\((.*)\)")
_NO_UNIT = re.compile(r"TS|RN|NO\.|Time|Sequence|\(?None\)?|unitless", re.IGNORECASE)
_OTHER_UNITS = re.compile(r"-|1|m?[VA]|(?:Volt|Amp(?:ere)?)s?|[ymdhs:./ -]{5,24}", re.IGNORECASE)
_NEAR = 40
"""The most rows between the names and the first sample."""


@dataclass(frozen=True)
class Header:
    """`rows` holds all lines above the samples. `names` and `units` have one entry a column."""

    names: list[str]
    units: list[str]
    rows: dict[int, list[str]]
    settings: dict[str, Setting]
    decisions: list[Decision] = field(default_factory=list)
    is_keyed: bool = False
    """Each of its rows has a key above every time column, and that key's value above the channel."""


def read_header(grid: Grid, shape: Shape, above: list[int], given: int | None) -> Header:
    rows = {number: _cells(grid, shape, number) for number in above}
    settings = settings_in(rows.items())
    near = [number for number in above[-_NEAR:] if given is None or number >= given]
    unit_rows = [number for number in near[-5:] if number != given and _is_units_row(shape, rows[number])]
    line = _names_row(shape, rows, near, unit_rows) if given is None else given
    if not line:
        return _without_names(grid, shape, rows, settings, is_given=given == 0)
    names, below = trimmed(rows[line]), [number for number in above if number > line]
    unit_line = next((number for number in unit_rows if number > line), None)
    units = rows[unit_line] if unit_line else []
    is_keyed = meaning_of(names[0]) == "name" and shape.places[0] == 0 and all(n == names[0] for n in names[::2])
    if (stated := settings.get("unit")) and (not unit_line or unit_line == stated.line):
        unit_line, units = stated.line, ["" if cell == stated.cells[0] else cell for cell in stated.cells]
        # A single unit above several channels may be that of any one.
        units = units if len(units) > 2 or len(shape.places) <= 2 or is_keyed else []
    if is_keyed:
        names = ["time" if place % 2 == 0 else name for place, name in enumerate(names)]
    elif meaning_of(names[0]) == "name" and shape.places[0] == 0 and len(names) == shape.width + 1:
        names, units = names[1:], units[1:]  # The keys have a column that the samples lack.
    text = f"line {line} names the columns" + (f", and line {unit_line} gives their units" if units else "")
    decisions = [Decision("header_row", text)]
    if given is None:
        passed = [number for number in below if number != unit_line and not is_keyed]
        decisions += _doubts(grid, shape, rows, line, passed)
        if others := [number for number in passed if number in unit_rows and trimmed(rows[number]) != trimmed(units)]:
            text = f"line {others[0]} seems to give other units, which are passed over"
            decisions.append(Decision("header_row", f"{text}; {setting('header_row', line)} to confirm that", True))
    if grid.delimiter != BETWEEN_CELLS:
        decisions += _surplus(grid, shape, names, line, is_given=given is not None)
    units = [_unit(at(units, place)) for place in range(len(names))]
    return Header([" ".join(name.split()) for name in names], units, rows, settings, decisions, is_keyed)


def _cells(grid: Grid, shape: Shape, number: int) -> list[str]:
    line = re.sub(r"^ *(?:#+|//) *(?=[^ ])", "", grid.lines[number - 1])
    if grid.delimiter == " ":
        return spaced_header(grid, shape, line, grid.lines[number - 1])
    cells = grid.split(line)
    return [cell.lstrip("'") for cell in (cells[0].lstrip("# "), *cells[1:])]


def _is_units_row(shape: Shape, cells: list[str]) -> bool:
    if meaning_of(at(cells, 0)):
        return False
    filled = [cell for place in shape.places if (cell := at(cells, place))]
    known = [
        cell for cell in filled if _IN_BRACKETS.fullmatch(cell) or _OTHER_UNITS.fullmatch(cell) or is_unit(_unit(cell))
    ]
    marks = [cell for cell in filled if _NO_UNIT.fullmatch(cell) and cell not in known]
    # Single letters are names as often as units, and "Time" is a name unless units stand beside it.
    has_time = any(TIME_NAME.fullmatch(cell) for cell in filled) and "NO." not in map(str.upper, cells)
    is_names = (
        (has_time and not any(is_unit(cell) and len(cell) > 1 for cell in filled))
        or not (known or "TS" in marks)
        or set(known) == {"1"}
    )
    return (not is_names and 2 * (len(known) + len(marks)) >= len(filled)) or "TS" in marks


def _unit(cell: str) -> str:
    cell = " ".join(cell.removesuffix("(None)").split()).replace("\uff9f", "°")
    if bracketed := _IN_BRACKETS.fullmatch(cell):
        return bracketed[1] or bracketed[2] or ""
    return "" if _NO_UNIT.fullmatch(cell) or (holds_value(cell) and not is_unit(cell) and cell != "1") else cell


def _names_row(shape: Shape, rows: dict[int, list[str]], near: list[int], unit_rows: list[int]) -> int:
    """Names stand above their units, speak of a time or have units, and differ. Of two such rows, the lower wins."""

    def rank(index: int) -> tuple[bool, bool, bool, bool, int, int]:
        number = near[index]
        cells = [cell for place in shape.places if (cell := at(rows[number], place))]
        is_keyed = meaning_of(at(rows[number], 0)) == "name" and len(trimmed(rows[number])) >= len(shape.places)
        names = [split_header(cell) for cell in cells]
        is_telling = rows[number][0] == "X_Value" or any(
            TIME_NAME.fullmatch(name) or is_unit(unit) for name, unit in names
        )
        has_units = any(each in unit_rows for each in near[index + 1 : index + 2])
        is_units = number in unit_rows and any(len(trimmed(rows[n])) >= len(cells) for n in near[index - 1 : index])
        return not is_units, has_units, is_telling, is_keyed, len(set(cells)), number

    def may_be_names(cells: list[str]) -> bool:
        filled = [cell for place in shape.places if not NO_VALUE.fullmatch(cell := at(cells, place))]
        is_named = all(is_word(cell) or re.fullmatch(r"\d{1,4} ?\w{0,3}", cell) for cell in filled)
        is_setting = meaning_of(at(cells, 0)) in ("unit", "time unit", "decimal") or (
            bool(meaning_of(at(cells, 0))) and holds_value(at(cells, 1))
        )
        is_named = is_named or shape.words(cells) > shape.values(cells)
        return is_named and shape.words(cells) > 0 and 2 * len(filled) >= len(shape.places) and not is_setting

    candidates = [index for index, number in enumerate(near) if may_be_names(rows[number])]
    return near[max(candidates, key=rank)] if candidates else 0


def _without_names(
    grid: Grid, shape: Shape, rows: dict[int, list[str]], settings: dict[str, Setting], is_given: bool
) -> Header:
    """Some oscilloscopes write their settings beside the first samples, and no names at all."""
    if shape.places[0] > 1:
        beside = range(1, min(len(grid.lines), _NEAR) + 1)
        settings = settings_in((number, grid.cells(number)[: shape.places[0]]) for number in beside) | settings
    if not is_given and not settings.keys() & {"interval", "rate"}:
        raise InputError.at("", f"no header row is found above its numbers; give its line, or {BY_PLACE}")
    width = max(len(trimmed(cells)) for cells in shape.rows)
    return Header([""] * width, [""] * width, rows, settings, [Decision("header_row", "no line names the columns")])


def _doubts(grid: Grid, shape: Shape, rows: dict[int, list[str]], line: int, passed: list[int]) -> list[Decision]:
    """Numbers that are passed over may be samples, or factors for them."""
    fix = f"{setting('header_row', line)} to confirm that"
    doubts = []
    earlier = [n for n in rows if n < line and shape.is_sample(rows[n]) and shape.values(rows[n]) == len(shape.places)]
    if earlier:
        text = f"{some_lines(earlier)}: the numbers above the header are passed over; {fix}"
        doubts.append(Decision("header_row", text, True))
    passed = [number for number in passed if not is_comment(at(grid.cells(number), 0)) or shape.values(rows[number])]
    passed = [n for n in passed if not (meaning_of(at(rows[n], 0)) and len(set(trimmed(rows[n]))) <= 2)]
    if numbered := [n for n in passed if any(re.search(r"\d", at(rows[n], place)) for place in shape.places)]:
        text = f"{some_lines(numbered)}: the numbers below the header are not read as samples; {fix}"
        doubts.append(Decision("header_row", text, True))
    return doubts


def _surplus(grid: Grid, shape: Shape, names: list[str], line: int, is_given: bool) -> list[Decision]:
    """A header with more names than any row has cells may be shifted against them."""
    width = max(map(len, shape.rows))
    if all(not name or REMARK.search(name) or meaning_of(name) for name in names[width:]):
        return []
    problem = f"the header has {len(names)} names, but the rows have {width} cells"
    if not is_given and grid.delimiter == " ":
        fix = f"if they take the first names, {setting('header_row', line)}; or else {BY_PLACE}"
        raise InputError.at(f"line {line}", f"{problem}; {fix}")
    if not is_given and not all(at(names, place) for place in shape.places):
        raise InputError.at(f"line {line}", f"{problem}; {setting('delimiter', 'space')}, or {BY_PLACE}")
    fix = f"{setting('header_row', line)} to confirm that, or 0 to call them 'column 1' and so on"
    return [Decision("header_row", f"line {line}: {problem}, which take the first names; {fix}", not is_given)]
