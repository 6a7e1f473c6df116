"""Pydantic's findings, reworded as faults that name the key and the mend."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from pydantic import ValidationError

from hydnet.errors import Fault, InputError, dotted, suggest

_BOUNDS = {"gt": "above", "ge": "at least", "lt": "below", "le": "at most"}
_EXPECTED = {
    "int": "a whole number",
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


@dataclass(frozen=True)
class UnknownKey:
    """Stands in for the value of a misspelt key, to carry the suggestion through pydantic."""

    mend: str


@contextmanager
def as_input_errors() -> Iterator[None]:
    try:
        yield
    except ValidationError as error:
        raise InputError(*map(_fault, error.errors())) from None


def _fault(finding: Any) -> Fault:
    path = [step + 1 if isinstance(step, int) else step for step in finding["loc"]]
    cause = finding.get("ctx", {}).get("error")
    if isinstance(cause, KeyFault):
        path.append(cause.key)
    return Fault(dotted(*path), str(cause) if cause else _message(finding))


def _message(finding: Any) -> str:
    category, given, context = finding["type"], finding["input"], finding.get("ctx", {})
    if isinstance(given, UnknownKey):
        return f"unknown key; {given.mend}"
    if category == "missing":
        return "is missing; add it"
    typed = repr(given)[:60]
    if category == "literal_error":
        choice = context["expected"].replace(" or ", ", ").replace("'", "").split(", ")
        return f"{typed} is not known here; {suggest(str(given), choice)}"
    for bound, words in _BOUNDS.items():
        if bound in context:
            return f"must be {words} {context[bound]:g}, not {typed}"
    if expected := _EXPECTED.get(category.partition("_")[0]):
        return f"must be {expected}, not {typed}"
    return finding["msg"]
