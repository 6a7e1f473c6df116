"""The decimal sign. One cell, such as 1.250, may not show it, but its column or the other columns do."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from hydnet.files.logs.values import holds_value
from hydnet.scenario.log_format import Decision, setting
from hydnet.units.numbers import split_number

SETTLE = f'{setting("decimal", "point")} or "comma"'

_NAMES = {".": "point", ",": "comma"}
_OTHER = {".": ",", ",": "."}


def _cells(number: str) -> re.Pattern[str]:
    """Of whole cells, perhaps with a unit, in a column's text."""
    return re.compile(rf"^'?[+−–-]? ?(?:{number})(?: ?[^\W\d_eE][^\s.,]*| ?[%°]\w?)?$", re.MULTILINE)


_GROUPED = {
    mark: _cells(rf"\d{{1,3}}(?:\{other}\d{{3}})+(?:\{mark}\d+|\{other}\d{{3}})") for mark, other in _OTHER.items()
}
# A workbook's own numbers come with 14 or 16 places and an exponent, and say nothing about its text.
_SURE = {
    mark: _cells(
        rf"0\d*\{mark}\d+|\{mark}\d+|\d{{4,}}\{mark}\d+|\d+\{mark}(?:\d\d?|\d{{4,}})|\d+\{mark}\d{{1,13}}[eE][+-]?\d+"
        rf"|\d+(?:[ '’\u00a0\u202f]\d{{3}})+\{mark}\d+"
    )
    for mark in _OTHER
}
# A search that starts with the mark is ten times as quick, so these two rule a column out first.
_MAY_BE_SURE = {
    mark: re.compile(
        rf"\{mark}(?:(?!\d\d\d\b)|(?<=[^\n]{{4}}\{mark})"
        rf"|(?<![1-9]\{mark})(?<![1-9]\d\{mark})(?<![1-9]\d\d\{mark}))"
    )
    for mark in _OTHER
}
_MAY_BE_GROUPED = {mark: re.compile(rf"\{other}\d\d\d[.,]") for mark, other in _OTHER.items()}
_AMBIGUOUS = {mark: _cells(rf"[1-9]\d{{0,2}}\{mark}\d{{3}}") for mark in _OTHER}
_WHOLE, _UNGROUPED = _cells(r"\d+"), _cells(r"[1-9]\d{3,}")


@dataclass(frozen=True)
class Evidence:
    """What the file as a whole shows. `given` is the user's word, or the file's own."""

    marks: set[str]
    groups: bool
    delimiter: str
    has_dotted_dates: bool
    given: str | None

    @classmethod
    def of(cls, texts: Sequence[str], delimiter: str, has_dotted_dates: bool, given: str | None) -> "Evidence":
        """`texts` are the columns of numbers; remarks have no say."""
        marks = set[str]().union(*map(_shown, texts))
        groups = any(_is_grouped(text, mark) for text in texts for mark in marks)
        return cls(marks, groups, delimiter, has_dotted_dates, given)

    def decision(self) -> list[Decision]:
        marks = [self.given] if self.given else sorted(self.marks)
        if len(marks) > 1:
            return [Decision("decimal", "both the point and the comma are decimal signs in it")]
        return [Decision("decimal", f"the decimal sign is the {_NAMES[mark]}") for mark in marks]

    def mark_for(self, text: str, name: str) -> tuple[str | None, list[Decision]]:
        """The decimal sign of a column, or None if a cell such as 1.250 must be refused."""
        own = _shown(text)
        unclear = {mark: found[0] for mark in _OTHER if mark in text and (found := _AMBIGUOUS[mark].search(text))}
        if self.given or not unclear:
            return self.given or ("," if "," in own and "." not in own else "."), []
        sign, cell = next(iter(unclear.items()))
        marks = own or self.marks
        is_among_whole = text.count(sign) <= text.count("\n") and bool(_WHOLE.search(text))
        # Hardly a format writes both 950 and 25.125, and never 25.5, unless the mark parts the thousands.
        may_group = is_among_whole and not own and not _UNGROUPED.search(text)
        if len(marks) == 1:
            mark = min(marks)
            if (other := _OTHER[mark]) in unclear:
                return mark, [_decision(name, unclear[other], mark, not self.groups)]
            return mark, [_decision(name, cell, mark, True)] * (may_group and not self.groups)
        if marks or len(unclear) > 1:
            return None, []
        if self.delimiter == ",":
            return (sign, [_decision(name, cell, sign, True)] * may_group) if sign == "." else (None, [])
        # Semicolons and dates such as 31.12.2024 come from countries that write a decimal comma.
        hints = (self.delimiter == ";") + self.has_dotted_dates
        if sign == "," and hints:
            return sign, [_decision(name, cell, sign, hints < 2)]
        if _UNGROUPED.search(text) or (sign == "." and not hints and not is_among_whole):
            return sign, [_decision(name, cell, sign, True)]
        return None, []


def _shown(text: str) -> set[str]:
    """The decimal signs that some cell of a column proves."""
    marks = [mark for mark in _OTHER if mark in text]
    sure = {mark for mark in marks if _MAY_BE_SURE[mark].search(text) and _is_sure(text, mark)}
    return sure | {mark for mark in _OTHER if _is_grouped(text, mark)}


def _is_sure(text: str, mark: str) -> bool:
    return any(holds_value(found[0]) for found in _SURE[mark].finditer(text))


def _is_grouped(text: str, mark: str) -> bool:
    return bool(_OTHER[mark] in text and _MAY_BE_GROUPED[mark].search(text) and _GROUPED[mark].search(text))


def _decision(name: str, cell: str, mark: str, is_doubt: bool) -> Decision:
    typed = cell.lstrip("'")
    text = f"in '{name}', '{cell}' is read as {split_number(typed, decimal=mark)[0]:g}"
    fix = f', but it is ambiguous; {setting("decimal", _NAMES[mark])} to confirm that, or "{_NAMES[_OTHER[mark]]}"'
    return Decision("decimal", text + fix * is_doubt, is_doubt)
