"""Symbolic expressions as fast functions of the states."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import casadi as ca
import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from hydnet.laws.maths import Scalar

Array = NDArray[np.float64]

_DENSE_ROW = 16


@dataclass(frozen=True)
class Setting:
    """What the equations depend on besides states and time: see the fields of the same names in the Ledger."""

    parameters: Array
    parameter_rates: Array | float = 0.0
    running: bool = True
    settling: bool = False


@dataclass(frozen=True)
class Symbols:
    """What a system's expressions are written in. `resolve` makes a column of them, free of placeholders."""

    states: Scalar
    time: Scalar
    setting: Scalar
    resolve: Callable[[Sequence[Scalar]], Scalar]


class Kernel:
    """A column of expressions, compiled when first used.

    What depends on the setting alone is lifted out into `constants`, to be worked out only when that changes.
    """

    def __init__(self, expressions: Iterable[Scalar], symbols: Symbols) -> None:
        self.expressions, self._symbols = list(expressions), symbols
        self.size = len(self.expressions)

    @cached_property
    def constants(self) -> Any:
        return ca.Function("constants", [self._symbols.setting], [self._lifted[2]])

    @cached_property
    def values(self) -> Any:
        lean, inputs, _ = self._lifted
        return ca.Function("values", inputs, [ca.densify(lean)])

    @cached_property
    def jacobian(self) -> Any:
        """With respect to the states."""
        lean, inputs, _ = self._lifted
        return ca.Function("jacobian", inputs, [sparse_jacobian(lean, inputs[0])])

    @cached_property
    def _lifted(self) -> tuple[Scalar, list[Scalar], Scalar]:
        symbols, whole = self._symbols, ca.cse(self._symbols.resolve(self.expressions))
        lean, names, values = ca.extract_parametric(whole, symbols.setting, {"extract_trivial": True})
        return lean, [symbols.states, symbols.time, column(names)], ca.densify(column(values))


def column(expressions: Iterable[Scalar]) -> Scalar:
    return ca.vertcat(ca.SX(0, 1), *expressions)


def sparse_jacobian(expressions: Scalar, symbols: Scalar) -> Scalar:
    """Differentiate the few full rows apart from the rest.

    A supply line and a body touch every pocket. Their rows and columns together would take one sweep of the whole
    system per pocket; apart, a few sweeps backwards and a few forwards do.
    """
    counts = np.diff(ca.jacobian_sparsity(expressions, symbols).T.colind())
    full, rest = (np.flatnonzero(rows).tolist() for rows in (counts > _DENSE_ROW, counts <= _DENSE_ROW))
    if not full or not rest:
        return ca.jacobian(expressions, symbols)
    stacked = ca.vertcat(ca.jacobian(expressions[full], symbols), ca.jacobian(expressions[rest], symbols))
    return stacked[np.argsort(full + rest).tolist(), :]


class _Call:
    """A CasADi function that reads and writes fixed arrays, which spares all conversion."""

    def __init__(self, function: Any, inputs: list[Array]) -> None:
        self.output = np.zeros(function.nnz_out(0))
        self._buffer, self.run = function.buffer()
        for index, array in enumerate(inputs):
            self._buffer.set_arg(index, memoryview(array))  # type: ignore[arg-type]
        self._buffer.set_res(0, memoryview(self.output))  # type: ignore[arg-type]


class Evaluator:
    """A kernel with working arrays of its own. Kernels are shared between runs and threads; evaluators are not."""

    def __init__(self, kernel: Kernel, setting: Setting | None = None) -> None:
        self._kernel = kernel
        self._setting = np.zeros(kernel.constants.nnz_in(0))
        self._states, self._time = np.zeros(kernel.values.nnz_in(0)), np.zeros(1)
        self._constants = _Call(kernel.constants, [self._setting])
        self._values = _Call(kernel.values, [self._states, self._time, self._constants.output])
        if setting is not None:
            self.use(setting)

    def use(self, setting: Setting) -> None:
        count = len(setting.parameters)
        self._setting[:count] = setting.parameters
        self._setting[count:-2] = setting.parameter_rates
        self._setting[-2:] = setting.running, setting.settling
        self._constants.run()

    def __call__(self, time: float, states: Array) -> Array:
        self._time[0] = time
        self._states[:] = states
        self._values.run()
        return self._values.output.copy()

    def dense_jacobian(self, time: float, states: Array) -> Array:
        rows, columns = self._triplet
        matrix = np.zeros((self._kernel.size, len(states)))
        matrix[rows, columns] = self._slopes(time, states)
        return matrix

    def sparse_jacobian(self, time: float, states: Array) -> sparse.csc_array:
        return sparse.csc_array((self._slopes(time, states), self._triplet), shape=(self._kernel.size, len(states)))

    def _slopes(self, time: float, states: Array) -> Array:
        self._time[0] = time
        self._states[:] = states
        self._jacobian.run()
        return self._jacobian.output

    @cached_property
    def _jacobian(self) -> _Call:
        return _Call(self._kernel.jacobian, [self._states, self._time, self._constants.output])

    @cached_property
    def _triplet(self) -> tuple[Any, Any]:
        rows, columns = self._kernel.jacobian.sparsity_out(0).get_triplet()
        return np.array(rows, dtype=np.intp), np.array(columns, dtype=np.intp)
