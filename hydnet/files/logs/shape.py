"""What the rows of samples look like, judged from all over the file, and where they begin."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby, islice, pairwise
from statistics import mode

from hydnet.errors import InputError
from hydnet.files.logs.clock import is_clock
from hydnet.files.logs.rows import MOST_TITLE_ROWS, Grid
from hydnet.files.logs.settings import is_key
from hydnet.files.logs.values import REMARK, at, holds_value, is_comment, is_word, trimmed
from hydnet.scenario.log_columns import TIME_NAME, speaks_of_time, split_header
from hydnet.scenario.log_format import setting

_SAMPLE_ROWS = 60


@dataclass(frozen=True)
class Shape:
    """`places` are the columns that mostly hold values, as against remarks. The first is as a rule the time."""

    places: list[int]
    numbers: list[int]
    """Of some lines that hold samples."""
    rows: list[list[str]]
    width: int
    """The usual number of cells, empty ones included."""

    def values(self, cells: list[str]) -> int:
        return sum(holds_value(at(cells, place)) for place in self.places)

    def words(self, cells: list[str]) -> int:
        return sum(is_word(at(cells, place)) for place in self.places)

    def may_be_sample(self, cells: list[str]) -> bool:
        return not is_word(at(cells, self.places[0])) and self.values(cells) > 0

    def is_sample(self, cells: list[str]) -> bool:
        """Beyond doubt: neither a title with a date, nor a setting with its name in a column that is else empty."""
        first = self.places[0]
        return (
            holds_value(at(cells, first))
            and is_clock(cells[first]) == is_clock(self.rows[-1][first])
            and 2 * self.values(cells) > len(self.places)
            and not (first and cells[0] and 2 * sum(not row[0] for row in self.rows) > len(self.rows))
        )


def no_table() -> InputError:
    fix = "its columns need a header row, such as 'time [s],p [bar]', with rows of numbers below"
    return InputError.at("", f"no table found; {fix}. If it has them, {setting('delimiter', ';')} or another sign")


def shape_of(grid: Grid, numbers: Sequence[int]) -> Shape:
    """The samples are the longest run of rows whose values start in the same column."""
    if len(numbers) > 3 * _SAMPLE_ROWS:
        numbers = numbers[min(len(numbers) // 3, MOST_TITLE_ROWS) :]
        numbers = numbers[:: len(numbers) // _SAMPLE_ROWS | 1]
    rows = {number: grid.cells(number) for number in numbers}
    held = {number: [place for place, cell in enumerate(cells) if holds_value(cell)] for number, cells in rows.items()}
    held = {n: places for n, places in held.items() if not (grid.delimiter == " " and is_comment(at(rows[n], 0)))}
    unkeyed = {n: places for n, places in held.items() if not is_key(at(rows[n], 0))}
    held = unkeyed if any(unkeyed.values()) else held
    remarks = _leading_remarks(grid, [rows[number] for number in held if held[number]])
    held = {number: [place for place in places if place >= remarks] for number, places in held.items()}
    runs = [(first, list(run)) for first, run in groupby(held, key=lambda number: held[number][:1]) if first]
    if not runs:
        raise no_table()
    # Settings have their names before their values, so a run that starts further left counts for more.
    first, run = max(runs, key=lambda each: (sum(len(held[n]) for n in each[1]) / (1 + bool(each[0][0])), each[1]))
    chosen = [number for number in held if number >= run[0] and held[number][:1] == first]
    counts = [0] * max(len(rows[number]) for number in chosen)
    for number in chosen:
        for place in held[number]:
            counts[place] += 1
    places = [place for place, count in enumerate(counts) if 2 * count >= len(chosen)]
    samples = [rows[number] for number in chosen]
    while len(places) > 2 and 4 * sum(is_word(at(cells, places[-1])) for cells in samples) > len(samples):
        places.pop()  # Remarks, of which some look like values.
    return Shape(places, chosen, samples, mode(sorted(map(len, samples), reverse=True)))


def _leading_remarks(grid: Grid, rows: list[list[str]]) -> int:
    """How many columns at the left hold remarks, of which some may look like values."""
    above = (grid.split(line) for line in grid.lines[:_SAMPLE_ROWS])
    names = next((cells for cells in above if any(TIME_NAME.fullmatch(split_header(c)[0]) for c in cells[1:])), [])
    for place in range(max(map(len, rows), default=1) - 1):
        is_value = [holds_value(at(cells, place)) for cells in rows]
        changes = sum(one != other for one, other in pairwise(is_value))
        is_mixed = changes > 2 and sum(is_value) < 0.6 * len(rows) and any(is_word(at(cells, place)) for cells in rows)
        is_named = REMARK.search(at(names, place)) and not speaks_of_time(names[place])
        if any(is_value) and not (is_mixed or is_named):
            return place
    return max(map(len, rows), default=1) - 1


def first_sample(grid: Grid, shape: Shape, numbers: Sequence[int], has_header: bool) -> int:
    """The line of the first sample: the first sure one below a row of words, or any that join it from above."""
    start, is_below_words, unheaded = None, has_header, None
    for number in islice(numbers, MOST_TITLE_ROWS):
        cells = grid.cells(number)
        if number == shape.numbers[-1] or shape.is_sample(cells):
            unheaded = unheaded or number
            if is_below_words or number >= shape.numbers[0]:
                start = number if is_below_words else unheaded
                break
        is_below_words = is_below_words or (2 * shape.words(cells) >= len(shape.places) and not shape.is_sample(cells))
    start = start or unheaded or shape.numbers[0]
    for number in reversed(numbers[: bisect_left(numbers, start)]):
        cells = trimmed(grid.cells(number))
        if shape.may_be_sample(cells) and not (grid.delimiter == " " and is_comment(cells[0])):
            start = number
        elif (shape.words(cells) and not is_comment(cells[0])) or 2 * shape.words(cells) > len(shape.places):
            break
    return start
