"""The table among title rows, comments and footers. Each line that is passed over or mended is recorded."""

import re
from array import array
from collections import defaultdict
from dataclasses import dataclass
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from hydnet.errors import InputError
from hydnet.files.logs.header import BY_PLACE, Header, read_header
from hydnet.files.logs.rows import BETWEEN_CELLS, MOST_CELLS, MOST_TITLE_ROWS, Grid, some_lines, too_large
from hydnet.files.logs.settings import meaning_of
from hydnet.files.logs.shape import Shape, first_sample, no_table, shape_of
from hydnet.files.logs.spaces import Spacing
from hydnet.files.logs.values import NO_VALUE, at, holds_value, is_comment, is_word, narrow, trimmed
from hydnet.scenario.log import MOST_SAMPLES
from hydnet.scenario.log_columns import speaks_of_time
from hydnet.scenario.log_format import Decision, LogFormat, setting

_CHUNK = 20_000
"""The cells that are held as separate strings at one time."""
_STARTS_AS_VALUE = re.compile(r"[-+]?[.,]?\d[\d.,:/ eET+-]*")
_LEAVE_OUT = "choose the samples with lines (--lines)"
_FINDINGS = {
    "comment": ("a comment is passed over", False),
    "header": ("the header is repeated, and passed over", False),
    "footer": ("a footer is passed over", False),
    "hash": ("a row that starts with # is read as a sample, since that cell is a remark", False),
    "blank": ("a blank cell is told by its position", False),
    "commented": (f"a sample that is marked as a comment is passed over; {_LEAVE_OUT} to confirm that", True),
    "words": (f"a row without a number is passed over; {_LEAVE_OUT} to confirm that", True),
    "totals": (f"a footer with numbers is passed over; {_LEAVE_OUT} to confirm that", True),
    "short": (f"a row has too few cells, which are taken as the first ones; if it is damaged, {_LEAVE_OUT}", True),
    "unplaced": (f"a row has too few cells, and nothing shows which is blank, so all are gaps; {_LEAVE_OUT}", True),
}


@dataclass(frozen=True)
class Table:
    """Each of `texts` holds the cells of one column, one to a line."""

    header: Header
    texts: list[str]
    lines: NDArray[np.intc]
    decisions: list[Decision]
    is_segmented: bool


def find_table(grid: Grid, given: LogFormat) -> Table:
    blank, ranges, header_row = f" \t{grid.delimiter}", given.line_ranges(), given.header_row
    filled = array("i", (number for number, line in enumerate(grid.lines, 1) if line.strip(blank)))
    if header_row and header_row not in filled:
        raise InputError.at("header_row", f"line {header_row} is blank or beyond the end; lines count from 1")
    chosen = filled
    if given.lines or header_row:
        chosen = array("i", (n for n in filled if n > (header_row or 0) and any(n in each for each in ranges)))
        if not chosen:
            raise InputError.at("lines" if given.lines else "header_row", "this leaves no rows of samples; change it")
    shape = shape_of(grid, chosen)
    start = first_sample(grid, shape, chosen, has_header=header_row is not None or chosen[0] > filled[0])
    above = _lines_above(grid, shape, filled[: filled.index(start)], given)
    header = read_header(grid, shape, above, header_row)
    return _Body(grid, shape, header).read(chosen[chosen.index(start) :])


def _lines_above(grid: Grid, shape: Shape, numbers: "array[int]", given: LogFormat) -> list[int]:
    """The header's lines, without the samples that `lines` leaves out."""
    if not given.lines:
        return list(numbers[-MOST_TITLE_ROWS:] if not given.header_row else numbers)
    others = (n for n in reversed(numbers) if n == given.header_row or not shape.is_sample(grid.cells(n)))
    return sorted({*islice(others, MOST_TITLE_ROWS), *filter(None, [given.header_row])})


class _Body:
    def __init__(self, grid: Grid, shape: Shape, header: Header) -> None:
        self.grid, self.shape, self.header, self.width = grid, shape, header, len(header.names)
        self.found: defaultdict[str, list[int]] = defaultdict(list)
        self.spacing = Spacing(grid, shape) if grid.delimiter == " " else None
        self.above = {tuple(trimmed(grid.cells(number))) for number in header.rows}
        self.keys: set[str] = set()
        if shape.places[0] == 0 or speaks_of_time(header.names[0]):
            self.keys = {cells[0] for cells in self.above if cells and is_word(cells[0])}

    def read(self, numbers: "array[int]") -> Table:
        self._cut_footer(numbers)
        if len(numbers) > MOST_SAMPLES + MOST_TITLE_ROWS or len(numbers) * self.width > 2 * MOST_CELLS:
            raise too_large()
        pieces: list[list[str]] = [[] for _ in range(self.width)]
        kept, step = array("i"), max(_CHUNK // self.width, 100)
        for start in range(0, len(numbers), step):
            rows = []
            for number in numbers[start : start + step]:
                if (cells := self._sample(number)) is not None:
                    rows.append(cells if len(cells) >= self.width else cells + [""] * (self.width - len(cells)))
                    kept.append(number)
            for piece, column in zip(pieces, zip(*rows, strict=False), strict=False):
                piece.append("\n".join(column))
        if not kept:
            raise no_table()
        decisions = [Decision("lines", f"the samples are in lines {kept[0]} to {kept[-1]}")]
        for finding, lines in self.found.items():
            text, is_doubt = _FINDINGS[finding]
            decisions.append(Decision("lines", f"{some_lines(sorted(lines))}: {text}", is_doubt))
        texts = [narrow("\n".join(pieces.pop(0))) for _ in range(self.width)]
        return Table(self.header, texts, np.array(kept), self.header.decisions + decisions, "header" in self.found)

    def _cut_footer(self, numbers: "array[int]") -> None:
        """Rows at the end that have words where samples have their first value, or have no value at all."""
        while numbers:
            cells = self.grid.cells(numbers[-1])
            has_values = self.shape.values(cells) > 0
            if has_values and not is_word(at(cells, self.shape.places[0])):
                break
            if re.fullmatch(r"\$\w+\$", at(cells, 0)):
                has_values = False
            self.found["totals" if has_values else "footer"].append(numbers.pop())
        if numbers and re.fullmatch(r"\$\w+\$", at(cells, 0)) and len(trimmed(cells)) < self.width:
            self.found["footer"].append(numbers.pop())  # A logger's own count of its rows.

    def _sample(self, number: int) -> list[str] | None:
        """The cells of a line, or None if it is no sample."""
        cells, shape = self.grid.cells(number), self.shape
        if (
            len(cells) == shape.width
            and _STARTS_AS_VALUE.fullmatch(cells[shape.places[0]])
            and cells[0] not in self.keys
            and cells[0][:1] not in ("#", "/")
            and not any(cells[self.width :])
            and (self.spacing is None or len(cells) >= self.spacing.width)
        ):
            return cells
        if finding := self._why_no_sample(number, cells):
            self.found[finding].append(number)
            return None
        if is_comment(cells[0]):
            self.found["hash"].append(number)
        if any(cells[self.width :]) or len(cells) > max(shape.width, self.width):
            self._refuse_shifted(number, cells)
        elif self.spacing and len(cells) < self.spacing.width:
            return self._placed(number, cells, self.spacing)
        elif len(cells) <= shape.places[-1] and self.grid.delimiter != BETWEEN_CELLS and not self.header.is_keyed:
            self.found["short"].append(number)
        return cells

    def _why_no_sample(self, number: int, cells: list[str]) -> str:
        shape, filled = self.shape, trimmed(cells)
        if not filled or tuple(filled) in self.above:
            return "header" if filled else "comment"
        if is_comment(cells[0]):
            if shape.places[0] and shape.may_be_sample(cells) and not self.spacing:
                return ""
            bare = self.grid.split(self.grid.lines[number - 1].lstrip('#/" '))
            if bare and bare[0] == self.header.names[0] and trimmed(bare) != self.header.names:
                self._refuse_other_header(number, bare)
            return "commented" if shape.is_sample(bare) else "comment"
        if not self.spacing or cells[0] in self.keys:
            self._refuse_other_header(number, cells)
        if cells[0] in self.keys:
            return "header"
        if self.spacing and is_word(cells[0]) and not shape.places[0] and len(cells) != shape.width:
            return "words"
        is_lost = all(NO_VALUE.fullmatch(cell) for cell in filled) and len(cells) == shape.width
        return "" if is_lost or any(map(holds_value, filled)) else "words"

    def _refuse_other_header(self, number: int, cells: list[str]) -> None:
        is_restated = cells[0] in self.keys and meaning_of(cells[0]) in ("unit", "interval", "rate", "name")
        if is_restated or self.shape.words(cells) == len(self.shape.places) > 1:
            fix = f"for the first, {setting('lines', f'-{number - 1}')}; for the second, set header_row = {number}"
            raise InputError.at(f"line {number}", f"another table starts here, under another header; {fix}")

    def _refuse_shifted(self, number: int, cells: list[str]) -> None:
        """Cells beyond the header are harmless only as the rest of a remark that stands after all values."""
        after = self.shape.places[-1] + 1
        is_remark = any(map(is_word, cells[after : after + 1 + bool(self.spacing)])) and self.shape.words(cells) == 0
        has_remark_between = any(is_word(cell) for cell in cells[:after]) and any(map(holds_value, cells[after:]))
        if after <= self.width and not has_remark_between:
            if is_remark or not any(map(holds_value, cells[after:])):
                return
            if not any(cells[self.width :]) and all(not is_word(at(row, after)) for row in self.shape.rows):
                return
        fix = f"where commas part the cells, numbers need a decimal point; {_LEAVE_OUT}, set delimiter, or {BY_PLACE}"
        count = max(len(trimmed(cells)), self.width + 1)
        raise InputError.at(f"line {number}", f"it has {count} cells, but the header has {self.width}; {fix}")

    def _placed(self, number: int, cells: list[str], spacing: Spacing) -> list[str]:
        last = self.shape.places[-1]
        placed = spacing.placed(self.grid.lines[number - 1])
        only_remarks = spacing.width == last + 2 and any(is_word(at(row, last + 1)) for row in self.shape.rows)
        if placed is None and only_remarks and len(cells) > last and not self.shape.words(cells):
            return cells
        if placed and placed[: last + 1] != cells[: last + 1]:
            self.found["blank"].append(number)
        elif not placed:
            self.found["unplaced"].append(number)
        return placed or [cells[0], *["?"] * (self.width - 1)]
