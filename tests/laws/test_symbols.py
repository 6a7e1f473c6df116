import operator

import casadi as ca
import pytest

from hydnet.laws import symbols

OPERATORS = [getattr(operator, name) for name in ("add", "sub", "mul", "truediv", "pow", "lt", "le", "gt", "ge")]


def terms(algebra, x, y):
    binary = [each(*pair) for each in (*OPERATORS, algebra.fmin, algebra.fmax) for pair in ((x, y), (x, 2), (0.5, y))]
    unary = [getattr(algebra, name)(x) for name in ("sqrt", "exp", "log", "sin", "cos", "tan", "asin")]
    return [*binary, *unary, -x, algebra.if_else(x < y, x, 3 * y)]


@pytest.mark.parametrize("point", [(0.3, 0.7), (0.9, 0.5), (0.5, 0.5)])
def test_quick_arithmetic_gives_what_casadi_itself_gives(point):
    found = []
    for algebra, symbol in ((symbols, symbols.symbol), (ca, ca.SX.sym)):
        x, y = symbol("x"), symbol("y")
        found.append(ca.Function("f", [x, y], [ca.vertcat(*terms(algebra, x, y))])(*point).elements())
    assert found[0] == found[1]
