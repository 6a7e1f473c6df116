"""What an instrument states above its table: the interval, the start, the units and the like."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass

from hydnet.files.logs.values import at, holds_value, trimmed
from hydnet.scenario.log_columns import is_time_unit, split_header
from hydnet.units import FREQUENCY, TIME
from hydnet.units.numbers import split_number
from hydnet.units.spelling import is_unit

_KEYS = {
    "interval": r"delta ?[xt]|dt|[xt] ?inc|(?:x )?increment|sampling|abtast(?:zeit|intervall)|messintervall|測定間隔"
    r"|(?:sampl(?:e|ing)|time|log(?:ging)?|scan) ?(?:interval|period|step)|sampl(?:e|ing) ?time|intervall?",
    "rate": r"(?:sampl(?:e|ing)|scan) ?(?:rate|freq(?:uency)?)|abtast(?:rate|frequenz)|messrate",
    "start": r"[xt]0|x ?org|start",
    "unit": r"(?:y |vert(?:ical)? )?units?(?: label)?|einheit(?:en)?",
    "time unit": r"(?:x|hor(?:z|izontal)|time) units?(?: label)?",
    "name": r"name|signal|channel name",
    "decimal": r"decimal separator",
    "factor": r"scale ?factor",
    "offset": r"offset",
    "export": r"starttime of export",
}
_KEY = re.compile("|".join(f"({pattern})" for pattern in _KEYS.values()), re.IGNORECASE)
_OTHER_KEYS = re.compile(r"channels|samples|date|time|\w+_version|record length", re.IGNORECASE)
_IN_SECONDS = re.compile(r"delta x|[xt] ?inc|(?:x )?increment|sample interval", re.IGNORECASE)
"""The keys of LabVIEW and of oscilloscopes, which never name their unit."""


@dataclass(frozen=True)
class Setting:
    """`cells` holds one value for the whole file, or one at the place of each channel."""

    meaning: str
    key: str
    unit: str
    cells: list[str]
    line: int

    def at(self, place: int) -> str:
        return at(self.cells, max(place, 1)) or at(self.cells, 1)

    def seconds(self, place: int) -> float | None:
        """Of an interval, a rate or a start; None if it is no such number."""
        with suppress(ValueError, ZeroDivisionError):
            number, unit = split_number(self.at(place), point_may_group=self.meaning == "rate", decimal=self._decimal)
            unit = unit or self.unit or next(filter(is_unit, self.cells[2:3]), "")
            unit = re.sub(r"(?:Sa?|samples?)/s", "Hz", unit, flags=re.IGNORECASE)
            if is_time_unit(unit) or (not unit and self.meaning != "rate"):
                return number * TIME.conversion(unit or "s")[0]
            return 1 / (number * FREQUENCY.conversion(unit or "Hz")[0]) if self.meaning != "start" else None
        return None

    @property
    def _decimal(self) -> str:
        return "," if _IN_SECONDS.fullmatch(self.key) and "," in self.at(1) else ""

    @property
    def has_unit(self) -> bool:
        named = self.unit or re.search(r"[A-Za-z]$", self.at(1)) or any(map(is_unit, self.cells[2:3]))
        return bool(named or _IN_SECONDS.fullmatch(self.key))


def meaning_of(key: str) -> str:
    """Empty if it is no key that the reader knows."""
    found = _KEY.fullmatch(_name_and_unit(key)[0])
    return list(_KEYS)[found.lastindex - 1] if found and found.lastindex else ""


def is_key(cell: str) -> bool:
    return bool(meaning_of(cell) or _OTHER_KEYS.fullmatch(cell))


def settings_in(rows: Iterable[tuple[int, list[str]]]) -> dict[str, Setting]:
    """By meaning; of two, the one nearer to the table."""
    found, above = {}, list[str]()
    for number, cells in rows:
        for key, values in _pairs(trimmed(cells), above):
            if meaning := meaning_of(key):
                found[meaning] = Setting(meaning, *_name_and_unit(key), values, number)
        above = cells
    return found


def _pairs(cells: list[str], above: list[str]) -> Iterator[tuple[str, list[str]]]:
    """A value stands to the right of its key, after a colon or an equals sign, or below its key."""
    if len(cells) > 1:
        yield cells[0], cells
    for cell in (" ".join(cells), *cells):
        key, *value = re.split(r" *[:=] *", cell[:200], maxsplit=1)
        if value and value[0]:
            yield key, [key, value[0]]
    for key, cell in zip(above[1:], cells[1:], strict=False):
        if key and holds_value(cell) and not holds_value(cells[0]):
            yield key, [key, cell]


def _name_and_unit(key: str) -> tuple[str, str]:
    name, unit = split_header(key.strip("#/%:= "))
    return name.replace("_", " "), unit
