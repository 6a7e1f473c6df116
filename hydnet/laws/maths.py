"""The few functions beyond arithmetic that laws may use, each in the algebra of its arguments."""

import math
from functools import cache
from importlib import import_module
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Scalar: TypeAlias = Any
"""A float, a CasADi expression or a SymPy expression."""
Array = NDArray[np.float64]
Complex = NDArray[np.complex128]


def _algebra(*values: Scalar) -> Any:
    for value in values:
        if (algebra := _algebra_of(type(value))) is not math:  # type: ignore[arg-type]
            return algebra
    return math


@cache
def _algebra_of(kind: type) -> Any:
    libraries = {each.__module__.partition(".")[0] for each in kind.__mro__}
    if "casadi" in libraries:
        return import_module("hydnet.laws.symbols" if any(each.__name__ == "SX" for each in kind.__mro__) else "casadi")
    return import_module("sympy") if "sympy" in libraries else math


def sqrt(x: Scalar) -> Scalar:
    return _algebra(x).sqrt(x)


def exp(x: Scalar) -> Scalar:
    return _algebra(x).exp(x)


def log(x: Scalar) -> Scalar:
    return _algebra(x).log(x)


def sin(x: Scalar) -> Scalar:
    return _algebra(x).sin(x)


def cos(x: Scalar) -> Scalar:
    return _algebra(x).cos(x)


def tan(x: Scalar) -> Scalar:
    return _algebra(x).tan(x)


def asin(x: Scalar) -> Scalar:
    return _algebra(x).asin(x)


def choose(condition: Scalar, then: Scalar, otherwise: Scalar) -> Scalar:
    """`then` where the condition holds. Both branches are computed, so both must be finite."""
    algebra = _algebra(condition, then, otherwise)
    if algebra is math or isinstance(condition, bool):
        return then if condition else otherwise
    if algebra.__name__ == "sympy":
        return algebra.Piecewise((then, condition), (otherwise, True))
    return algebra.if_else(condition, then, otherwise)


def minimum(a: Scalar, b: Scalar) -> Scalar:
    algebra = _algebra(a, b)
    if algebra is math:
        return min(a, b)
    return algebra.Min(a, b) if algebra.__name__ == "sympy" else algebra.fmin(a, b)


def maximum(a: Scalar, b: Scalar) -> Scalar:
    algebra = _algebra(a, b)
    if algebra is math:
        return max(a, b)
    return algebra.Max(a, b) if algebra.__name__ == "sympy" else algebra.fmax(a, b)


def magnitude(x: Scalar) -> Scalar:
    return maximum(x, -x)
