"""Columns of text as columns of numbers."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from hydnet.files.logs.clock import is_clock, is_date, read_clock
from hydnet.files.logs.decimals import SETTLE, Evidence
from hydnet.files.logs.layout import Table
from hydnet.files.logs.values import NO_VALUE, REMARK, at, holds_value
from hydnet.laws.maths import Array
from hydnet.scenario.log_columns import Column, folded, split_header
from hydnet.scenario.log_format import Decision, LogFormat, setting
from hydnet.units.numbers import split_number, split_typed
from hydnet.units.spelling import is_unit, tidy

_SWITCH = {"true": "1", "false": "0", "on": "1", "off": "0", "wahr": "1", "falsch": "0"}
_OVERLOAD = 9.9e37
"""What instruments write for a reading that is out of range."""


def read_columns(table: Table, delimiter: str, given: LogFormat) -> tuple[list[Column], list[Decision]]:
    """With the decision on the decimal sign."""
    samples = [_some_cells(text) for text in table.texts]
    clocks = [2 * sum(map(is_clock, cells)) > len(cells) for cells in samples]
    days = [
        place
        for place, text in enumerate(table.texts)
        if clocks[place] and all(map(is_date, samples[place])) and all(map(is_date, set(text.split("\n")) - {""}))
    ]
    of_numbers = {
        place: text
        for place, (text, cells, clock) in enumerate(zip(table.texts, samples, clocks, strict=True))
        if not clock and 2 * sum(map(holds_value, cells)) > len(cells) and _is_half_full(text, len(table.lines))
    }
    dotted = any(re.match(r"\d\d?\. ?\d\d?\. ?\d\d", cells[0]) for cells, c in zip(samples, clocks, strict=True) if c)
    stated = table.header.settings.get("decimal")
    declared = stated.at(1) if stated and stated.at(1) in (".", ",") else None
    readings = [text for place, text in of_numbers.items() if not REMARK.search(table.header.names[place])]
    evidence = Evidence.of(readings, delimiter, dotted, given.decimal or declared)
    columns = []
    for place, text in enumerate(table.texts):
        cells = text.split("\n")
        column = _heading(place, table.header.names[place], table.header.units[place], len(cells))
        try:
            if not clocks[place]:
                column = _with_numbers(column, text, cells, evidence)
            else:
                # Times of day take the date that stands nearest to them.
                day = min(days, key=lambda each: abs(each + 0.5 - place), default=None)
                dates = None if day is None else table.texts[day].split("\n")
                column = _with_clock(column, cells, dates, given.date_order, table)
                if place in days and sum(clocks) > len(days):
                    column = replace(column, is_clock=False, unit="date", refusal="", decisions=())
        except ValueError as error:
            message, sample = error.args
            is_remark = not clocks[place] and 2 * sum(map(holds_value, samples[place])) <= len(samples[place])
            refusal = "" if is_remark else f"line {table.lines[sample]}: in '{column.name}', {message}"
            column = replace(column, refusal=refusal, is_clock=clocks[place], by_unit={})
        gap = cells[int(np.argmax(np.isnan(column.values)))]
        words = f"is '{gap[:40]}', not a {'time' if clocks[place] else 'number'}" if gap else "is empty"
        decisions = (*column.decisions, *_unapplied(column, place, table))
        if delimiter in ", " and place + 1 < len(samples) and place + 1 not in of_numbers:
            decisions += tuple(_spilt(column, cells, place + 1, table))
        columns.append(replace(column, first_gap=words, decisions=decisions))
    return columns, evidence.decision()


def _unapplied(column: Column, place: int, table: Table) -> Iterator[Decision]:
    """Nothing tells whether a factor or an offset in the header has been applied to the values."""
    for meaning, neutral in (("factor", r"1(?:[.,]0*)?"), ("offset", r"0(?:[.,]0*)?")):
        stated = table.header.settings.get(meaning)
        if stated and holds_value(cell := at(stated.cells, place)) and not re.fullmatch(neutral, cell):
            text = f"line {stated.line}: the {meaning} {cell} of '{column.name}' is not applied"
            yield Decision("scale", f"{text}; if the values lack it, set scale or offset where they are followed", True)


def _spilt(column: Column, cells: list[str], place: int, table: Table) -> Iterator[Decision]:
    """The comma in 25,000 or 40,5 parts the cells too, and a remark beside it can hide that."""
    is_remark, has_points = bool(REMARK.search(table.header.names[place])), "." in table.texts[place - 1]
    digits = re.compile(r"^0\d\d$" if not is_remark else r"^\d\d\d$" if has_points else r"^\d+$", re.MULTILINE)
    if not digits.search(table.texts[place]):
        return
    for sample, (cell, rest) in enumerate(zip(cells, table.texts[place].split("\n"), strict=True)):
        if digits.fullmatch(rest) and re.fullmatch(r"[+-]?\d+", cell):
            text = f"line {table.lines[sample]}: '{cell}' in '{column.name}' and '{rest}' beside it may be one number"
            yield Decision("lines", f"{text}, but are read as two; if so, leave it out with lines (--lines)", True)
            return


def _some_cells(text: str) -> list[str]:
    """From all over a column, without those that stand for no value."""
    if len(text) < 2000:
        cells = text.split("\n")
    else:
        starts = range(0, len(text), len(text) // 10)
        cells = [cell for start in starts for cell in text[start : start + 200].split("\n")[bool(start) : -1][:4]]
        cells = cells if any(cells) else re.findall(r".+", text)[:40]
    return [cell for cell in cells if not NO_VALUE.fullmatch(cell)]


def _is_half_full(text: str, count: int) -> bool:
    return "\n\n" not in text or 2 * text.split("\n").count("") <= count


def _heading(place: int, header: str, unit: str, count: int) -> Column:
    header = header or f"column {place + 1}"
    name, own_unit = split_header(header)
    column = Column(header, name, own_unit, np.full(count, np.nan))
    if not unit or tidy(unit) == tidy(own_unit) or (unit == "-" and own_unit):
        return column
    if is_unit(own_unit) and is_unit(unit) and not column.unit_is_guessed:
        fix = f"call it '{name} [{own_unit}]' or '{name} [{unit}]'"
        refusal = f"the column '{name}' is in {own_unit} by its name, but in {unit} by the row below; {fix}"
        return replace(column, header=name, refusal=refusal, by_unit=dict.fromkeys((own_unit, unit), column.values))
    if is_unit(own_unit) and not column.unit_is_guessed and not re.search(r"\d", unit):
        text = f"'{name}' is read in {own_unit}, as its name says, but the row below says '{unit}', which is not known"
        doubt = Decision("column", f"{text}; if that is another unit, write it in the header", True)
        return replace(column, decisions=(doubt,) * (not is_unit(unit) and folded(unit) != folded(own_unit)))
    return replace(column, name=header, unit=unit)


def _with_clock(column: Column, cells: list[str], dates: list[str] | None, order: str | None, table: Table) -> Column:
    clock = read_clock(cells, dates, f"{column.header} {column.unit}", order)
    decisions = tuple(replace(each, text=f"in '{column.name}', {each.text}") for each in clock.decisions)
    column = replace(column, values=clock.seconds, is_clock=True, epoch=clock.epoch, decisions=decisions)
    if not clock.lacks_unit:
        return column
    sample = int(np.argmax(~np.isnan(clock.seconds)))
    problem = f"'{cells[sample]}' is ambiguous: hours and minutes, or minutes and seconds?"
    fix = f"{setting('time', f'{column.name} [hh:mm]')}, with [hh:mm] or [mm:ss]"
    readings = {"hh:mm": read_clock(cells, dates, "hh:mm", order).seconds, "mm:ss": clock.seconds}
    refusal = f"line {table.lines[sample]}: in '{column.name}', {problem} {fix}"
    return replace(column, refusal=refusal, by_unit=readings)


def _with_numbers(column: Column, text: str, cells: list[str], evidence: Evidence) -> Column:
    """Raises ValueError with the message and the sample."""
    mark, decisions = evidence.mark_for(text, column.name)
    values, unit = _plain_numbers(text, cells, mark), column.unit
    if values is None:
        values, unit, is_in_all = _typed_numbers(cells, mark, unit)
        if unit != column.unit and not is_in_all:
            decisions.append(Decision("column", f"only some cells of '{column.name}' name its unit, {unit}", True))
    values[~(np.abs(values) < _OVERLOAD)] = np.nan
    by_unit = dict.fromkeys(column.by_unit, values)
    return replace(column, values=values, unit=unit, decisions=(*column.decisions, *decisions), by_unit=by_unit)


def _plain_numbers(text: str, cells: list[str], mark: str | None) -> Array | None:
    """The quick way, for a column of nothing but bare numbers and empty cells."""
    if mark is None or (mark == "," and "." in text) or "_" in text:
        return None
    cells = text.replace(",", ".").split("\n") if mark == "," else cells
    with suppress(ValueError):
        return np.array([cell or "nan" for cell in cells] if "" in cells else cells, dtype=float)
    return None


def _typed_numbers(cells: list[str], mark: str | None, unit: str) -> tuple[Array, str, bool]:
    """The values, their unit, which the cells may name, and whether all of them do."""
    known, is_in_all = dict.fromkeys(cells, np.nan), True
    bare = re.compile(rf"[+-]?\d+(?:\{mark}\d+)?" if mark else r"[+-]?\d+", re.ASCII)
    for written in known:
        cell = _SWITCH.get(written.lower(), written.lstrip("'"))
        if bare.fullmatch(cell):
            known[written], is_in_all = float(cell.replace(",", ".")), False
        elif holds_value(cell) and not is_clock(cell):
            typed, own_unit = split_typed(cell) or ("", "")
            if own_unit and own_unit != (unit := unit or own_unit):
                fix = "leave such rows out with lines (--lines)"
                raise ValueError(f"'{cell}' is not in {unit}, as the column is; {fix}", cells.index(written))
            try:
                known[written] = split_number(typed, decimal=mark or "", point_may_group=mark is None)[0]
            except ValueError as error:
                fix = f"; or {SETTLE}" if "ambiguous" in str(error) else ""
                raise ValueError(f"{error}{fix}", cells.index(written)) from None
            is_in_all = is_in_all and bool(own_unit)
    return np.array([known[cell] for cell in cells]), unit, is_in_all
