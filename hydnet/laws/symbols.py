"""CasADi's scalar expressions, with arithmetic that is eight times as quick to write.

CasADi's own operators try each of their matrix types in turn. These go straight to the one that they would end at, and
make the very same expression.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

import casadi as ca


class Symbolic(ca.SX):
    """What comes of it is one too, if it is a scalar."""

    def __neg__(self) -> "Symbolic":
        return _unary(ca.OP_NEG, self)


def symbol(name: str) -> Symbolic:
    return quick(ca.SX.sym(name))


def quick(scalar: Any) -> Any:
    scalar.__class__ = Symbolic
    return scalar


def _unary(operation: int, x: Any) -> Any:
    result = ca.SX.unary(operation, x)
    return quick(result) if type(x) is Symbolic or result.is_scalar() else result


def _binary(operation: int, x: Any, y: Any) -> Any:
    result = ca.SX.binary(operation, x, y)
    return quick(result) if (type(x) in _SCALARS and type(y) in _SCALARS) or result.is_scalar() else result


def _operators(operation: int) -> tuple[Callable[[Any, Any], Any], Callable[[Any, Any], Any]]:
    return (lambda x, y: _binary(operation, x, y)), (lambda y, x: _binary(operation, x, y))


_SCALARS = {Symbolic, float, int}
for _name, _operation in {
    "add": ca.OP_ADD,
    "sub": ca.OP_SUB,
    "mul": ca.OP_MUL,
    "truediv": ca.OP_DIV,
    "pow": ca.OP_POW,
}.items():
    for _prefix, _method in zip(("", "r"), _operators(_operation), strict=True):
        setattr(Symbolic, f"__{_prefix}{_name}__", _method)
Symbolic.__lt__, Symbolic.__gt__ = _operators(ca.OP_LT)
Symbolic.__le__, Symbolic.__ge__ = _operators(ca.OP_LE)

sqrt, exp, log, sin, cos, tan, asin = (
    partial(_unary, each) for each in (ca.OP_SQRT, ca.OP_EXP, ca.OP_LOG, ca.OP_SIN, ca.OP_COS, ca.OP_TAN, ca.OP_ASIN)
)
fmin, fmax = partial(_binary, ca.OP_FMIN), partial(_binary, ca.OP_FMAX)


def if_else(condition: Any, then: Any, otherwise: Any) -> Any:
    opposite = _unary(ca.OP_NOT, condition)
    return _binary(ca.OP_IF_ELSE_ZERO, condition, then) + _binary(ca.OP_IF_ELSE_ZERO, opposite, otherwise)
