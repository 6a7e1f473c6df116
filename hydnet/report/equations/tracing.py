"""Notes which law gave which expression, so that it can be printed by its name and not spelt out each time."""

import inspect
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, fields, is_dataclass
from types import FrameType
from typing import Any

import casadi as ca

from hydnet.laws.maths import Scalar


@dataclass(frozen=True)
class LawCall:
    """`field` tells the results apart, where a law has several."""

    law: Callable[..., Any]
    arguments: dict[str, Any]
    field: str
    result: Scalar
    sign: int = 1

    @property
    def name(self) -> str:
        return self.law.__name__.lstrip("_") + (f".{self.field}" if self.field else "")


def results_of(returned: Any) -> dict[str, Any]:
    if is_dataclass(returned):
        return {field.name: getattr(returned, field.name) for field in fields(returned)}
    return {str(n): item for n, item in enumerate(returned, 1)} if isinstance(returned, tuple) else {"": returned}


def is_scalar_expression(value: Any) -> bool:
    return isinstance(value, ca.SX) and value.is_scalar(True)


@contextmanager
def tracing(skipping: Callable[..., Any] | None = None) -> Iterator[dict[int, LawCall]]:
    """Yields the outermost law calls made inside, by the hash of the expression that each returned."""
    calls: dict[int, LawCall] = {}
    entered: list[tuple[FrameType, Any, dict[str, Any]]] = []

    def watch(frame: FrameType, event: str, returned: Any) -> None:
        if event == "call" and not entered and (law := _law_of(frame)) and law is not skipping:
            entered.append((frame, law, dict(frame.f_locals)))
        elif event == "return" and entered and entered[0][0] is frame:
            _, law, arguments = entered.pop()
            given = {value.element_hash() for value in arguments.values() if is_scalar_expression(value)}
            for field, result in results_of(returned).items():
                if is_scalar_expression(result) and not result.is_leaf() and result.element_hash() not in given:
                    calls[result.element_hash()] = LawCall(law, arguments, field, result)
                    if result.op() == ca.OP_NEG:  # CasADi folds a leading minus into whatever uses the result.
                        calls.setdefault(result.dep(0).element_hash(), LawCall(law, arguments, field, result, -1))

    earlier = sys.getprofile()
    sys.setprofile(watch)
    try:
        yield calls
    finally:
        sys.setprofile(earlier)


def _law_of(frame: FrameType) -> Any:
    module, name = frame.f_globals.get("__name__", ""), frame.f_code.co_name
    if not module.startswith("hydnet.laws.") or module == "hydnet.laws.maths" or name.startswith("_"):
        return None
    law = frame.f_globals.get(name)
    return law if inspect.isfunction(law) and law.__code__ is frame.f_code else None
