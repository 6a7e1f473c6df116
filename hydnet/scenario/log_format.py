"""What a user can say about a log to overrule the reader's guesses, and the record of those guesses."""

import re
from dataclasses import dataclass
from typing import Literal

from pydantic import Field

from hydnet.tables.table import Table
from hydnet.tables.validation import KeyFault
from hydnet.units import Time

DELIMITERS = {"tab": "\t", "space": " ", "comma": ",", "semicolon": ";", "bar": "|"}

_RANGE = re.compile(r" *(\d{0,9}) *([-–]?) *(\d{0,9}) *", re.ASCII)
_LAST_LINE = 10**9


@dataclass(frozen=True)
class Decision:
    """How something was read, and the key that overrules it. A doubt goes into the warnings of every result."""

    key: str
    text: str
    is_doubt: bool = False


def setting(key: str, value: object) -> str:
    """How to overrule a guess, in a file and on the command line."""
    flag = ("no-" if value is False else "") + key.replace("_", "-")
    typed = f'"{value}"' if isinstance(value, str) else str(value).lower()
    return f"set {key} = {typed} (--{flag})"


class LogFormat(Table):
    """How a log is written. Whatever is left out is told from the file."""

    sheet: str | None = Field(None, description="the sheet of a workbook, or the group of a TDMS file")
    encoding: str | None = Field(None, description="such as utf-8, cp1250, shift-jis or gbk")
    delimiter: str | None = Field(None, description="the sign between cells, or tab or space")
    quotes: bool | None = Field(None, description="whether quotation marks enclose cells")
    decimal: str | None = Field(None, description="the decimal sign: point or comma")
    header_row: int | None = Field(None, ge=0, description="the line of the columns' names; 0 if there is none")
    lines: str | None = Field(None, description='the lines that hold the samples, as in "5-80, 82-"')
    date_order: Literal["dmy", "mdy", "ymd"] | None = Field(None, description="of day, month and year")
    time: str | None = Field(None, description="the column of the time")
    interval: Time | None = Field(None, gt=0, description="the time between rows, in place of a column")
    steps: bool | None = Field(None, description="whether a repeated time marks a step")
    tags: str | None = Field(None, description='the column that names the signal of each row, or "none"')

    def check(self) -> None:
        if self.delimiter is not None:
            sign = (DELIMITERS | {"\\t": "\t"}).get(self.delimiter.lower(), self.delimiter)
            if len(sign) != 1 or sign.isalnum() or sign in '"\r\n\0':
                raise KeyFault("delimiter", f"must be a single sign, or one of {', '.join(DELIMITERS)}")
            self.derive(delimiter=sign)
        if self.decimal is not None:
            self.derive(decimal={"point": ".", "comma": ","}.get(self.decimal.lower(), self.decimal))
            if self.decimal not in (".", ","):
                raise KeyFault("decimal", 'must be "point" or "comma"')
        self.line_ranges()

    def line_ranges(self) -> list[range]:
        ranges = []
        for part in (self.lines or "1-").split(","):
            found = _RANGE.fullmatch(part)
            first, dash, last = found.groups() if found else ("", "", "")
            ranges.append(range(int(first or 1), int(last or (_LAST_LINE if dash else first or 0)) + 1))
            if not ranges[-1] or (last and not dash):
                raise KeyFault("lines", 'must be ranges of line numbers, as in "5-80" or "5-80, 82-"')
        return ranges


FORMAT_KEYS = tuple(key for key in LogFormat.model_fields if key not in Table.model_fields)
