"""The two ways in which hydnet gives up: bad input, and no solution. And the warning that voids a pass."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from difflib import get_close_matches
from typing import Any


class HydnetError(Exception):
    """Base of every error that hydnet raises on purpose."""


@dataclass(frozen=True)
class Fault:
    """One thing wrong with the input. The message says how to fix it."""

    key: str
    message: str
    file: str = ""

    def __str__(self) -> str:
        return ": ".join(text for text in (self.file, self.key, self.message) if text)


class InputError(HydnetError):
    """The input cannot be used. It holds every fault found, not just the first."""

    def __init__(self, *faults: Fault) -> None:
        super().__init__(*faults)
        self.faults = tuple(dict.fromkeys(faults))

    @classmethod
    def at(cls, key: str, message: str, file: str = "") -> "InputError":
        return cls(Fault(key, message, file))

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))


class SolveError(HydnetError):
    """No solution was found. After a run in time, `partial` is the result up to `time`."""

    def __init__(self, message: str, part: str = "", time: float | None = None) -> None:
        super().__init__(message, part, time)
        self.message, self.part, self.time = message, part, time
        self.partial: Any = None

    def __str__(self) -> str:
        return self.message


class Unproven(str):
    """A warning that a run or a steady state did not try what it seems to, so that its pass proves too little."""


@contextmanager
def located(file: str = "", within: str = "") -> Iterator[None]:
    """Give the faults raised inside, unless they name a file already, this file and the table that they lie within."""
    try:
        yield
    except InputError as error:
        faults = (f if f.file else replace(f, file=file, key=dotted(within, f.key)) for f in error.faults)
        raise InputError(*faults) from None


@contextmanager
def explained_by(doubts: Callable[[], Iterable[str]]) -> Iterator[None]:
    """Where no solution is found, no result carries the warnings on the input, and one of them may be the cause."""
    try:
        yield
    except SolveError as error:
        error.message += "".join(f"; and note {text}" for text in doubts())
        error.args = (error.message, *error.args[1:])
        raise


@contextmanager
def collecting(faults: list[Fault]) -> Iterator[None]:
    """Add the faults raised inside to `faults` and go on, so that the user sees them all at once."""
    try:
        yield
    except InputError as error:
        faults.extend(error.faults)


@contextmanager
def all_faults() -> Iterator[list[Fault]]:
    """A list for `collecting`. Its faults are raised together at the end."""
    faults: list[Fault] = []
    with collecting(faults):
        yield faults
    if faults:
        raise InputError(*faults)


def listed(names: Iterable[str], most: int = 3) -> str:
    """Some names, and how many more there are."""
    unique = list(dict.fromkeys(names))
    return ", ".join(unique[:most]) + (f" and {len(unique) - most} more" if len(unique) > most else "")


def dotted(*names: object) -> str:
    return ".".join(str(name) for name in names if name != "")


def nearest(word: str, known: Iterable[str]) -> str | None:
    """The known name that `word` may be a misspelling of."""
    by_lower_case = {name.lower(): name for name in sorted(known)}
    close = get_close_matches(str(word).lower()[:200], by_lower_case, n=1)
    return by_lower_case[close[0]] if close else None


def suggest(word: str, known: Iterable[str]) -> str:
    """The fix for an unknown name: the nearest known one, or else the choice."""
    choice = sorted(known)
    if meant := nearest(word, choice):
        return f"did you mean '{meant}'?"
    if not choice:
        return "there is none to choose from"
    return "choose from " + ", ".join(choice[:30]) + (", ..." if len(choice) > 30 else "")
