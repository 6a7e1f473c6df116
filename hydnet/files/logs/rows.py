"""Text as rows of cells. Each line is split by itself, so that a stray quotation mark cannot swallow the next."""

import csv
import re
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, field, replace

from hydnet.errors import InputError
from hydnet.files.logs.values import at, holds_value
from hydnet.scenario.log import MOST_SAMPLES
from hydnet.scenario.log_format import DELIMITERS, Decision, LogFormat, setting

MOST_BYTES = 100_000_000
MOST_CELLS = 10_000_000
MOST_TITLE_ROWS = 1000
BETWEEN_CELLS = "\x1f"
"""The delimiter of a workbook's rows, which no cell can hold."""
SPACED_CELL = re.compile(r'"([^"]+)"(?![^ \t])|([\[(][^ \t]*|[^ \t]+(?: [\[(][^\])]{0,40}[\])])?)')

_LONGEST_CELL = 10
"""In lines."""


@dataclass(frozen=True)
class Grid:
    """Lines count from 1. They are split on demand, since a list of all cells would take ten times the memory."""

    lines: list[str]
    delimiter: str
    quotes: bool = False
    width: int = 0
    """The usual number of cells in a row."""
    decisions: list[Decision] = field(default_factory=list)

    def cells(self, number: int) -> list[str]:
        return self.split(self.lines[number - 1])

    def split(self, line: str) -> list[str]:
        if self.delimiter == " ":
            if not self.quotes:
                return line.split()
            return [quoted or bare for quoted, bare in SPACED_CELL.findall(line)]
        cells = line.split(self.delimiter)
        if self.quotes and '"' in line:
            quoted = _unquoted(line, self.delimiter)
            # Two ditto marks in one row look like quotation marks round the cells between them.
            has_dittos = cells.count('"') > 1 and (len(cells) == self.width or cells.count('"') == line.count('"'))
            if not has_dittos or len(quoted) == self.width:
                cells = quoted
        return list(map(str.strip, cells))


def text_grid(text: str, given: LogFormat) -> Grid:
    if text.count("\n") > MOST_SAMPLES + MOST_TITLE_ROWS and len(re.findall(r"[^\n]\n", text)) > MOST_SAMPLES:
        raise too_large()
    lines, quotes = text.split("\n"), given.quotes is not False
    if quotes and _is_one_cell_a_line(lines):
        lines = [line[1:-1].replace('""', '"') if line.startswith('"') else line for line in lines]
    filled = [line for line in lines[:: max(len(lines) // 5000, 1) | 1] if re.search(r"\d", line)]
    sample = filled[len(filled) // 2 :][:: max(len(filled) // 50, 1)]
    declared = re.match(r'"?sep=(.)', lines[0], re.IGNORECASE)
    delimiter = given.delimiter or (declared[1] if declared else _delimiter(sample, quotes))
    if delimiter != " " and text.count(delimiter) > MOST_CELLS:
        raise too_large()
    words = {sign: name for name, sign in DELIMITERS.items()}.get(delimiter, f"'{delimiter}'")
    grid = Grid(lines, delimiter, quotes, decisions=[Decision("delimiter", f"the delimiter is the {words}")])
    widths = Counter(len(grid.split(line)) for line in sample)
    grid = replace(grid, width=max(widths, key=lambda width: (widths[width], width), default=0))
    if quotes and delimiter != " " and '"' in text:
        _join_cells_of_several_lines(grid)
    return grid


def too_large() -> InputError:
    return InputError.at("", f"a log may have {MOST_SAMPLES} rows and {MOST_CELLS} cells; thin it out, or split it")


def _is_one_cell_a_line(lines: list[str]) -> bool:
    """A spreadsheet that was given the wrong delimiter saves each row as one quoted cell."""
    is_whole = re.compile(r'"(?:[^"]|"")*+"|[^",]*').fullmatch
    has_header = any(re.match(r'".*[^\W\d].*[,;\t].*[^\W\d]', line[:200]) for line in lines[:20])
    return has_header and lines[len(lines) // 2].startswith('"') and all(map(is_whole, lines))


def _delimiter(sample: list[str], quotes: bool) -> str:
    """The sign that leaves the most values whole. A comma may be a decimal sign too, so it comes last."""

    def worth(delimiter: str) -> int:
        cells = [cell for line in sample for cell in Grid([], delimiter, quotes).split(line)[:50]]
        return sum(1 if holds_value(cell) else -1 for cell in cells if re.search(r"\d", cell))

    bare = [re.sub(r'"[^"]*"', "", line) if quotes else line for line in sample]
    common = [sign for sign in "\t;|," if 2 * sum(sign in line for line in bare) > len(bare)]
    common = common or [sign for sign in "\t;|," if any(sign in line for line in bare) and worth(sign) > worth(" ")]
    if common == [","] and 2 * sum(", " in line for line in bare) <= len(bare):
        common.append(" ")
    return max(common, key=worth, default=" ")


def _unquoted(line: str, delimiter: str) -> list[str]:
    with suppress(csv.Error):
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True, strict=True))
    # Only a mark that is closed at the end of a cell quotes it; any other is part of a remark.
    sign = re.escape(delimiter)
    cells = re.findall(rf' *"((?:[^"]|"")*+)" *{sign}|([^{sign}]*){sign}', line + delimiter)
    return [quoted.replace('""', '"') or bare for quoted, bare in cells]


def _join_cells_of_several_lines(grid: Grid) -> None:
    """A quoted remark may go on in the next lines, unless those are rows of the table themselves."""
    lines, sign, strays, joined = grid.lines, re.escape(grid.delimiter), [], []
    opening = re.compile(rf'(?:^|{sign}) *"(?:[^"]|"")*+$')
    closing = re.compile(rf'(?:[^"]|"")*+" *(?:{sign}|$)')
    for index, line in enumerate(lines):
        if not line.count('"') % 2 or not opening.search(line):
            continue
        own = grid.split(line)
        places = [place for place, cell in enumerate(own) if holds_value(cell)]
        for end in range(index + 1, min(index + _LONGEST_CELL, len(lines))):
            cells = grid.split(lines[end])
            if len(cells) > 1 and any(holds_value(at(cells, place)) for place in places):
                break
            if '"' in lines[end].replace('""', ""):
                whole = " ".join(lines[index : end + 1])
                if closing.match(lines[end]) and whole.count('"') % 2:
                    continue  # It opens another cell.
                if closing.match(lines[end]):
                    swallowed = (grid.split(each.partition('"')[0]) for each in lines[index + 1 : end + 1])
                    joined.append((index + 1, any(sum(map(holds_value, cells)) > 1 for cells in swallowed)))
                    lines[index : end + 1] = [whole] + [""] * (end - index)
                break
        if lines[index] is line:
            strays.append(index + 1)
    if strays:
        grid.decisions.append(Decision("quotes", f"{some_lines(strays)}: a lone quotation mark is part of its cell"))
    for is_doubt in {is_doubt for _, is_doubt in joined}:
        text = f"{some_lines([n for n, each in joined if each == is_doubt])}: a quoted cell goes on in the next lines"
        fix = f", which hold numbers; if those are samples, {setting('quotes', False)}"
        grid.decisions.append(Decision("quotes", text + fix * is_doubt, is_doubt))


def some_lines(numbers: list[int]) -> str:
    return f"line {numbers[0]}" + (f" and {len(numbers) - 1} more" if len(numbers) > 1 else "")
