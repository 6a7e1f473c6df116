"""Machine code must give what CasADi's own interpreter gives, to the last bit."""

from copy import deepcopy
from itertools import product

import casadi as ca
import numpy as np
import pytest

import hydnet
from hydnet.facade import internals
from hydnet.kernels import compiled_function, llvm_text, machine_code
from hydnet.kernels.compiled_function import BoundCall, CompiledFunction
from hydnet.kernels.machine_code import compile_function
from hydnet.kernels.tape import Tape
from hydnet.network import assembly
from tests.support import CASES, ROOT

pytest.importorskip("llvmlite")

X = ca.SX.sym("x", 2)
AWKWARD = [0.0, 1.0, -1.0, 0.3, -2.5, 7.0, 1e-310, 1e300, np.inf, -np.inf, np.nan]
UNARY = {ca.OP_NEG, ca.OP_INV, ca.OP_SQ, ca.OP_TWICE, ca.OP_SQRT, ca.OP_FABS, ca.OP_NOT, ca.OP_SIGN}
UNARY |= {operation for operation, (_, operands) in llvm_text._C_LIBRARY.items() if "{2}" not in operands}


def function_of(expressions, symbols=X):
    return ca.Function("f", [symbols], [ca.vertcat(*expressions)])


def both_ways(function, rows):
    found = np.empty((len(rows), function.nnz_out(0)))
    compile_function(function).bound([rows], found)()
    from_tape = np.empty_like(found)
    machine_code.interpreted(Tape.of(function)).bound([rows], from_tape)()
    np.testing.assert_array_equal(from_tape, found)
    return found, np.array([function(row).full().ravel() for row in rows])


@pytest.mark.parametrize("operation", [*llvm_text._OPERATIONS, *llvm_text._C_LIBRARY])
def test_each_operation_on_awkward_numbers(operation):
    expression = ca.SX.unary(operation, X[0]) if operation in UNARY else ca.SX.binary(operation, X[0], X[1])
    np.testing.assert_array_equal(*both_ways(function_of([expression]), np.array(list(product(AWKWARD, repeat=2)))))


@pytest.mark.parametrize("seed", range(5))
def test_a_long_tangle_of_operations_that_spans_many_blocks_and_modules(seed, monkeypatch):
    monkeypatch.setattr(llvm_text, "_BLOCKS_PER_MODULE", seed + 1)
    random, symbols = np.random.default_rng(seed), ca.SX.sym("x", 6)
    steps = [lambda a, b: a + b, lambda a, b: ca.sin(a * b), lambda a, b: 0.7 * a - b / 3, ca.fmin, ca.atan2]
    terms = ca.vertsplit(symbols)
    for _ in range(2000):
        terms.append(random.choice(steps)(terms[-1], terms[random.integers(len(terms))]))
    function = function_of([*terms[::40], 2.5, terms[0], terms[-1], terms[-1]], symbols)
    assert function.n_instructions() > 5 * llvm_text._BLOCK
    np.testing.assert_array_equal(*both_ways(function, random.normal(size=(20, 6))))


@pytest.mark.parametrize(
    ("row", "output"),
    [(np.zeros(1), np.zeros(1)), (np.zeros(4)[::2], np.zeros(1)), (np.zeros((2, 2)), np.zeros((3, 1)))],
    ids=["short", "strided", "too few rows"],
)
def test_arrays_that_do_not_fit_are_refused(row, output):
    with pytest.raises(ValueError, match="does not fit"):
        compile_function(function_of([X[0] * X[1]])).bound([row], output)


def busy(function):
    """Its value at (0.3, 2) after many calls, and whether it was compiled by then."""
    inputs, each = [np.array([0.3, 2.0])], CompiledFunction(function)
    call = BoundCall(each, inputs)
    for _ in range(2 * compiled_function.CALLS_BEFORE_COMPILING + 2):
        call.output[:] = 0.0
        call.run()
    return call.output.item(), each.code_for(0, inputs) is not None


def test_a_busy_function_is_compiled():
    assert busy(function_of([X[0] * X[1]])) == (0.6, True)


def test_an_unknown_operation_stays_with_the_interpreter():
    assert busy(function_of([ca.asinh(X[0])])) == (pytest.approx(np.arcsinh(0.3)), False)


def test_without_llvm_it_stays_with_the_interpreter(monkeypatch):
    monkeypatch.setattr(machine_code, "_llvm", lambda: None)
    assert busy(function_of([X[0] * X[1]])) == (0.6, False)


def test_an_overlong_function_stays_with_the_interpreter(monkeypatch):
    monkeypatch.setattr(machine_code, "_MOST_OPERATIONS", 3)
    assert busy(function_of([X[0] * X[1]])) == (0.6, False)


def test_code_that_disagrees_is_not_used(monkeypatch):
    monkeypatch.setitem(llvm_text._OPERATIONS, ca.OP_MUL, llvm_text._OPERATIONS[ca.OP_ADD])
    assert busy(function_of([X[0] * X[1]])) == (0.6, False)


@pytest.mark.parametrize(
    "file",
    [ROOT / "scenarios" / "emergency_stop.toml", CASES / "supply_loss.toml", CASES / "warm_up.toml"],
    ids=lambda file: file.stem,
)
def test_a_whole_run_is_the_same_compiled_and_interpreted(file, monkeypatch):
    summaries = []
    for calls in (0, np.inf):
        monkeypatch.setattr(compiled_function, "CALLS_BEFORE_COMPILING", calls)
        monkeypatch.setattr(assembly, "_systems", type(assembly._systems)())
        result = hydnet.simulate(hydnet.load_scenario(file))
        summaries.append(result.summary())
        assert (internals(result).solution.system.rates.jacobian._code is not None) == (calls == 0)
    assert summaries[0] == summaries[1]


def test_a_result_can_be_copied_once_its_system_is_compiled(monkeypatch):
    monkeypatch.setattr(compiled_function, "CALLS_BEFORE_COMPILING", 0)
    result = hydnet.simulate(hydnet.load_scenario(CASES / "supply_loss.toml"))
    assert internals(result).solution.system.rates.values._code is not None
    assert deepcopy(result).summary() == result.summary()


def test_a_copied_call_works_on_its_own_arrays(monkeypatch):
    monkeypatch.setattr(compiled_function, "CALLS_BEFORE_COMPILING", 0)
    inputs = np.array([2.0, 3.0])
    call = BoundCall(CompiledFunction(function_of([X[0] * X[1]])), [inputs])
    call.run()
    other_inputs, other = deepcopy((inputs, call))
    other_inputs[0] = 5.0
    other.run()
    assert (call.output.item(), other.output.item()) == (6.0, 15.0)
