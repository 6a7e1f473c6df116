"""CasADi expressions as SymPy ones."""

import math
import operator
from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from typing import Any

import casadi as ca
import sympy as sp

from hydnet.laws.maths import Scalar
from hydnet.report.equations.tracing import LawCall, is_scalar_expression

_LONGEST = 160
"""Operations, beyond which a formula would fill a page and tell nothing."""

_when = sp.Function("when")


def _truth(relation: Any) -> Callable[[Any, Any], Any]:
    return lambda a, b: _when(sp.Symbol(sp.sstr(relation(a, b, evaluate=False))))


_OPERATIONS: dict[int, Callable[..., Any]] = {
    ca.OP_ADD: operator.add,
    ca.OP_SUB: operator.sub,
    ca.OP_MUL: operator.mul,
    ca.OP_DIV: operator.truediv,
    ca.OP_NEG: operator.neg,
    ca.OP_POW: operator.pow,
    ca.OP_CONSTPOW: operator.pow,
    ca.OP_SQ: lambda x: x**2,
    ca.OP_TWICE: lambda x: 2 * x,
    ca.OP_INV: lambda x: 1 / x,
    ca.OP_SQRT: sp.sqrt,
    ca.OP_EXP: sp.exp,
    ca.OP_LOG: sp.log,
    ca.OP_SIN: sp.sin,
    ca.OP_COS: sp.cos,
    ca.OP_TAN: sp.tan,
    ca.OP_ASIN: sp.asin,
    ca.OP_FABS: sp.Function("abs"),
    ca.OP_FMIN: sp.Function("min"),
    ca.OP_FMAX: lambda a, b: sp.Function("abs")(a) if a == -b else sp.Function("max")(a, b),
    ca.OP_LT: _truth(sp.Lt),
    ca.OP_LE: _truth(sp.Le),
    ca.OP_NOT: lambda x: 1 - x,
    ca.OP_IF_ELSE_ZERO: operator.mul,
}


def number(value: float) -> Any:
    """Exact where it is plainly a fraction, or a fraction of pi."""
    for unit, size in ((1, 1.0), (sp.pi, math.pi), (1 / sp.pi, 1 / math.pi)):
        fraction = Fraction(value / size).limit_denominator(16)
        if abs(fraction) < 1e4 and math.isclose(fraction * size, value, rel_tol=1e-13):
            return sp.Rational(fraction.numerator, fraction.denominator) * unit
    return sp.Integer(value) if value == int(value) and abs(value) < 1e6 else sp.Float(value)


class Translator:
    """Writes the equations of one part or law.

    It stops at what `names` has a SymPy expression for, by hash. A law's result gets a line of its own, named after
    the law, unless `inline`.
    """

    def __init__(self, names: Mapping[int, Any], calls: Mapping[int, LawCall], inline: bool = False) -> None:
        self._names, self._calls, self._inline = names, calls, inline
        self._defined: dict[Any, Any] = {}

    def equations(self, left: Any, expression: Scalar) -> list[tuple[Any, Any | None]]:
        """The lines that it needs and that are not yet written, then its own; or None, if that is too long to read."""
        before, self._budget = dict(self._defined), _LONGEST
        self._seen: dict[int, Any] = {}
        try:
            right = self._translated(expression, is_top=True)
        except OverflowError:
            self._defined = before
            return [(left, None)]
        return [*((name, call) for call, name in self._defined.items() if call not in before), (left, right)]

    def laws_in(self, expressions: list[Scalar]) -> Iterator[LawCall]:
        """The laws that some expressions use, however long they are."""
        pending = [(expression, True) for expression in reversed(expressions)]
        seen: set[int] = set()
        while pending:
            node, is_top = pending.pop()
            key = node.element_hash() if is_scalar_expression(node) else None
            if key is None or key in seen or (key in self._names and not is_top):
                continue
            seen.add(key)
            if call := self._calls.get(key):
                yield call
            inner = call.arguments.values() if call else (node.dep(n) for n in range(node.n_dep()))
            pending += [(each, False) for each in inner]

    def _translated(self, node: Any, is_top: bool = False) -> Any:
        if not is_scalar_expression(node):
            return number(float(node)) if isinstance(node, int | float | ca.SX) else sp.Symbol("…")
        if node.is_constant():
            return number(float(node))
        key = node.element_hash()
        if key in self._names and (node.is_symbolic() or not is_top):
            return self._names[key]
        if node.is_symbolic():
            return sp.Symbol(node.name())
        if key in self._seen:
            return self._seen[key]
        self._budget -= 1
        if self._budget < 0:
            raise OverflowError
        if call := self._calls.get(key):
            applied = sp.Function(call.name)(*map(self._translated, call.arguments.values()))
            self._seen[key] = call.sign * (applied if is_top or self._inline else self._named(call, applied))
            return self._seen[key]
        operation = _OPERATIONS.get(node.op()) or sp.Function(f"operation_{node.op()}")
        return operation(*(self._translated(node.dep(n)) for n in range(node.n_dep())))

    def _named(self, call: LawCall, applied: Any) -> Any:
        if applied not in self._defined:
            earlier = sum(other.func == applied.func for other in self._defined)
            self._defined[applied] = sp.Symbol(f"{call.name}_{earlier + 1}")
        return self._defined[applied]
