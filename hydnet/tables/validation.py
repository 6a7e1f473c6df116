"""Pydantic's findings, reworded as faults that name the key and the fix."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import Any, NoReturn

from pydantic import ValidationError

from hydnet.errors import Fault, InputError, dotted, suggest
from hydnet.units import Kind
from hydnet.units.numbers import split_number

_BOUNDS = {"gt": "above", "ge": "at least", "lt": "below", "le": "at most"}
_EXPECTED = {
    "int": "a whole number",
    "float": "a number",
    "bool": "true or false",
    "string": "text in quotes",
    "tuple": "a list in [ ]",
    "list": "a list in [ ]",
    "dict": "a table",
    "model": "a table",
}


class KeyFault(ValueError):
    """Raised by a table's own check, to blame one of its keys."""

    def __init__(self, key: str, message: str) -> None:
        super().__init__(message)
        self.key = key


class TableFaults(ValueError):
    """All faults of one table, on their way through pydantic. In `table`, the faulty keys are Invalid."""

    def __init__(self, faults: list[Fault], table: Any) -> None:
        super().__init__("; ".join(map(str, faults)))
        self.faults, self.table = faults, table


class InvalidUsed(Exception):
    """Nothing can be concluded from a value that is at fault."""


class Invalid:
    """Stands in for a faulty value, so that the keys beside it can still be checked. Any use of it ends that."""

    def __init__(self, *faults: Fault, table: Any = None) -> None:
        self.faults, self.table = faults, table

    def _used(self, *_: Any) -> NoReturn:
        raise InvalidUsed

    __bool__ = __eq__ = __hash__ = __str__ = __format__ = _used


@contextmanager
def as_input_errors() -> Iterator[None]:
    try:
        yield
    except ValidationError as error:
        raise InputError(*faults_of(error)) from None


def faults_of(error: Exception, given: Any = None, kind: Kind | None = None) -> list[Fault]:
    """`given` is the value that was refused, and `kind` that of its quantities, if they are known."""
    if isinstance(error, InputError | TableFaults):
        return list(error.faults)
    if not isinstance(error, ValidationError):
        return [Fault(error.key if isinstance(error, KeyFault) else "", str(error))]
    faults = []
    for finding in error.errors():
        path, typed = _place(finding, given)
        cause = finding.get("ctx", {}).get("error")
        found = faults_of(cause) if isinstance(cause, Exception) else [Fault("", _message(finding, typed, kind))]
        faults += inside(dotted(*path), found)
    return faults


def faulty_table(error: Exception) -> Any:
    """The table that was refused, as far as it could be built; else None."""
    first = error.errors()[0] if isinstance(error, ValidationError) else None
    cause = first.get("ctx", {}).get("error") if first and not first["loc"] else None
    return cause.table if isinstance(cause, TableFaults) else None


def inside(key: str, faults: Any) -> list[Fault]:
    return [fault if fault.file else replace(fault, key=dotted(key, fault.key)) for fault in faults]


def _place(finding: Any, given: Any) -> tuple[list[Any], Any]:
    """The path to the refused value, counted from 1 and without the names that pydantic gives a union's members."""
    if given is None:
        return [step + 1 if isinstance(step, int) else step for step in finding["loc"]], finding["input"]
    path = []
    for step in finding["loc"]:
        if isinstance(given, list | tuple) and isinstance(step, int):
            path.append(step + 1)
            given = given[step] if step < len(given) else None
        elif isinstance(given, Mapping) and (step in given or finding["type"] == "missing"):
            path.append(step)
            given = given.get(step)
    return path, given


def _message(finding: Any, given: Any, kind: Kind | None) -> str:
    category, context = finding["type"], finding.get("ctx", {})
    typed = "a table" if isinstance(given, Mapping) else "a list" if isinstance(given, list) else repr(given)[:60]
    if category == "missing":
        return "is missing; add it"
    if category in ("literal_error", "enum"):
        choice = context["expected"].replace(" or ", ", ").replace("'", "").split(", ")
        return f"{typed} is not known here; {suggest(str(given), choice)}"
    if category in ("too_long", "too_short") and "actual_length" in context:
        bound = f"at most {context['max_length']}" if category == "too_long" else f"at least {context['min_length']}"
        return f"must have {bound} entries"
    for bound, words in _BOUNDS.items():
        if bound in context:
            return f"must be {words} {_in_unit_of(given, context[bound], kind, typed)}"
    if category == "tuple_type" and isinstance(given, Mapping):
        return "must be a list; in a file, head each of its tables with [[double brackets]]"
    if category == "is_instance_of":
        return f"must be a {context['class']}, not {typed}"
    expected = _EXPECTED.get(category.partition("_")[0])
    return f"must be {expected}, not {typed}" if expected else finding["msg"]


def _in_unit_of(given: Any, bound: float, kind: Kind | None, typed: str) -> str:
    if kind is not None and isinstance(given, str):
        with suppress(ValueError):
            unit = split_number(given)[1] or kind.unit
            return f"{kind.shown(bound, unit):.6g} {unit}".strip() + f", not {typed}"
    if kind is not None and isinstance(given, int | float):
        return f"{kind.format(bound)}, not {kind.format(given)}"
    return f"{bound:g}, not {typed}"
