"""What a single cell holds: a value, a sign for none, or words."""

import re
from functools import lru_cache

from hydnet.files.logs.clock import is_clock
from hydnet.units.numbers import split_typed
from hydnet.units.spelling import is_unit

NO_VALUE = re.compile(r"|[-=_*+?]+|[+-]?(?:nan|inf)|n\.?/?a\.?|null|none|err(?:or)?|#[A-Z/]+0?[!?]?|##+", re.IGNORECASE)
REMARK = re.compile(r"comment|note|remark|bemerk|komment|pozn|event|mark|alarm|status|info|text|=", re.IGNORECASE)
"""In the name of a column that holds no readings."""

_ELECTRIC = re.compile(r"m?[VA]")
_NARROW = {ord(sign) + 0xFEE0: sign for sign in "0123456789+-.,:/"}


def narrow(text: str) -> str:
    """With plain digits for the wide ones of a Japanese or Chinese keyboard."""
    return text if text.isascii() else text.translate(_NARROW)


@lru_cache(maxsize=4096)
def holds_value(cell: str) -> bool:
    """A number, perhaps with its unit, or a clock time."""
    if len(cell) > 100:
        return False
    typed = split_typed(narrow(cell).lstrip("'"))
    if typed is not None and (not typed[1] or _ELECTRIC.fullmatch(typed[1])):
        return True
    return is_clock(narrow(cell)) or (typed is not None and typed[1][0] != "/" and is_unit(typed[1]))


def is_word(cell: str) -> bool:
    return not holds_value(cell) and not NO_VALUE.fullmatch(cell)


def is_comment(cell: str) -> bool:
    return cell.startswith(("#", "//")) and not NO_VALUE.fullmatch(cell)


def at(cells: list[str], place: int) -> str:
    return cells[place] if place < len(cells) else ""


def trimmed(cells: list[str]) -> list[str]:
    """Without the empty cells at the end."""
    end = len(cells)
    while end and not cells[end - 1]:
        end -= 1
    return cells[:end]
