"""Tables whose cells are parted by spaces, where a blank cell or a name of two words would shift all that follow."""

import re
from functools import cached_property
from itertools import pairwise

from hydnet.files.logs.clock import is_clock, is_date
from hydnet.files.logs.rows import SPACED_CELL, Grid
from hydnet.files.logs.shape import Shape
from hydnet.files.logs.values import at, is_word
from hydnet.scenario.log_columns import speaks_of_time, split_header


def spaced_header(grid: Grid, shape: Shape, line: str, whole_line: str) -> list[str]:
    """The first way of splitting a row of the header that gives one name for each cell of the samples."""
    words, spacing = _with_date(grid.split(line), shape), Spacing(grid, shape)
    if len(words) == spacing.width:
        return words
    by_units = [name.strip() for name in re.findall(r".+?(?:[\])]|$)", line.strip())]
    ways = [re.split(r"\s{2,}|\t", line.strip()), by_units if all(split_header(n)[1] for n in by_units) else []]
    if len(words) > spacing.width:
        ways.append(spacing.above_columns(whole_line))
    else:
        ways.append(spacing.by_position(whole_line) or [])
    ways = [_with_date(names, shape) for names in ways]
    return next((names for names in ways if len(names) == spacing.width), words)


def _with_date(names: list[str], shape: Shape) -> list[str]:
    """One name may stand above both a date and the time of day."""

    def is_timed(name: str) -> bool:
        return split_header(name)[0] != "T" and speaks_of_time(name)

    cells = shape.rows[0]
    for place, name in enumerate(names[: len(cells) - 1]):
        is_pair = is_date(cells[place]) and is_clock(cells[place + 1])
        if is_pair and speaks_of_time(name) and not is_timed(at(names, place + 1)):
            return [*names[:place], "date", *names[place:]]
    return names


class Spacing:
    """Where the cells of the full rows stand."""

    def __init__(self, grid: Grid, shape: Shape) -> None:
        most = max(map(len, shape.rows))
        # The words of a remark at the end are one cell.
        after = range(shape.places[-1] + 1, most)
        self.width = next((place + 1 for place in after if any(is_word(at(row, place)) for row in shape.rows)), most)
        full = (number for number, cells in zip(shape.numbers, shape.rows, strict=True) if len(cells) >= self.width)
        self._lines = [grid.lines[number - 1] for number in full]

    @cached_property
    def _spans(self) -> list[list[tuple[int, int]]]:
        return [[found.span() for found in SPACED_CELL.finditer(line)][: self.width] for line in self._lines]

    @cached_property
    def _gaps(self) -> set[int]:
        return {right[0] - left[1] for spans in self._spans for left, right in pairwise(spans)}

    @cached_property
    def _columns(self) -> list[tuple[int, int]]:
        """Empty unless they are aligned."""
        columns = [(min(s for s, _ in each), max(e for _, e in each)) for each in zip(*self._spans, strict=False)]
        return columns if all(left[1] < right[0] for left, right in pairwise(columns)) else []

    def placed(self, line: str) -> list[str] | None:
        """The cells of a short row, with its blank ones; None if nothing shows which those are."""
        if len(self._gaps) == 1:
            gap = " " * min(self._gaps)
            if len(cells := line.split(gap)) == self.width and not any(" " in cell.strip() for cell in cells):
                return [cell.strip() for cell in cells]
            # Evenly parted cells only look aligned, so the blank itself must show.
            if gap + " " not in line.lstrip():
                return None
        return self.by_position(line)

    def above_columns(self, line: str) -> list[str]:
        """Of the names in a row, those that have cells below them: a column may be blank throughout."""
        if not self._gaps or max(self._gaps) < 2:
            return []
        names = list(SPACED_CELL.finditer(line))
        over = [[n for n in names if start < n.end() and n.start() < end] for start, end in self._columns]
        return [each[0][1] or each[0][2] for each in over] if all(len(each) == 1 for each in over) else []

    def by_position(self, line: str) -> list[str] | None:
        cells = [""] * self.width
        for found in SPACED_CELL.finditer(line):
            under = [p for p, (start, end) in enumerate(self._columns) if start < found.end() and found.start() < end]
            if len(under) != 1 or cells[under[0]]:
                return None
            cells[under[0]] = found[1] or found[2]
        return cells
