"""Symbolic expressions as fast functions of the states."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import casadi as ca
import numpy as np
from scipy import sparse

from hydnet.kernels.compiled_function import BUILDING, BoundCall, CompiledFunction
from hydnet.laws.maths import Array, Scalar

_DENSE_ROW = 16
_FEW_SYMBOLS = 100


@dataclass(frozen=True)
class Setting:
    """What the equations depend on besides states and time: see the fields of the same names in the Ledger."""

    parameters: Array
    parameter_rates: Array | float = 0.0
    running: bool = True
    settling: bool = False
    integrating: bool = False

    def fill(self, vector: Array) -> Array:
        """Write it in the order of the system's symbols. Parameters with a row for each instant fill as many rows."""
        count = self.parameters.shape[-1]
        vector[..., :count] = self.parameters
        vector[..., count:-3] = self.parameter_rates
        vector[..., -3:] = self.running, self.settling, self.integrating
        return vector


@dataclass(frozen=True)
class Symbols:
    """What a system's expressions are written in. `resolve` makes a column of them, free of placeholders."""

    states: Scalar
    time: Scalar
    setting: Scalar
    resolve: Callable[[Sequence[Scalar]], Scalar]


class Kernel:
    """A column of expressions, made into functions when first used.

    What depends on the setting alone is lifted out into `constants`, to be worked out only when that changes.
    """

    def __init__(self, expressions: Iterable[Scalar], symbols: Symbols) -> None:
        self.expressions, self._symbols = list(expressions), symbols
        self.size = len(self.expressions)
        self._lifting: tuple[Scalar, list[Scalar], Scalar] | None = None

    @cached_property
    def constants(self) -> CompiledFunction:
        return CompiledFunction(ca.Function("constants", [self._symbols.setting], [self._lifted[2]]))

    @cached_property
    def values(self) -> CompiledFunction:
        reduced, inputs, _ = self._lifted
        return CompiledFunction(ca.Function("values", inputs, [ca.densify(reduced)]))

    @cached_property
    def jacobian(self) -> CompiledFunction:
        """With respect to the states: the entries that `jacobian_places` lists."""
        reduced, inputs, _ = self._lifted
        return CompiledFunction(ca.Function("jacobian", inputs, [sparse_jacobian(reduced, inputs[0])]))

    @cached_property
    def jacobian_places(self) -> tuple[Any, Any]:
        """Rows and columns."""
        rows, columns = self.jacobian.function.sparsity_out(0).get_triplet()
        return np.array(rows, dtype=np.intp), np.array(columns, dtype=np.intp)

    @property
    def _lifted(self) -> tuple[Scalar, list[Scalar], Scalar]:
        """Its three functions must all get the same one."""
        with BUILDING:
            if self._lifting is None:
                symbols, whole = self._symbols, ca.cse(self._symbols.resolve(self.expressions))
                reduced, names, values = ca.extract_parametric(whole, symbols.setting, {"extract_trivial": True})
                self._lifting = reduced, [symbols.states, symbols.time, column(names)], ca.densify(column(values))
        return self._lifting


def column(expressions: Iterable[Scalar]) -> Scalar:
    return ca.vertcat(ca.SX(0, 1), *expressions)


def sparse_jacobian(expressions: Scalar, symbols: Scalar) -> Scalar:
    """Differentiate the few full rows apart from the rest.

    A supply line and a body touch every pocket. Their rows and columns together would take one sweep of the whole
    system per pocket; apart, a few sweeps backwards and a few forwards do. A small system is shorter in one piece.
    """
    if symbols.numel() <= _FEW_SYMBOLS:
        return ca.jacobian(expressions, symbols)
    counts = np.diff(ca.jacobian_sparsity(expressions, symbols).T.colind())
    full, rest = (np.flatnonzero(rows).tolist() for rows in (counts > _DENSE_ROW, counts <= _DENSE_ROW))
    if not full or not rest:
        return ca.jacobian(expressions, symbols)
    stacked = ca.vertcat(ca.jacobian(expressions[full], symbols), ca.jacobian(expressions[rest], symbols))
    return stacked[np.argsort(full + rest).tolist(), :]


@dataclass(frozen=True)
class Rows:
    """A kernel at many instants. Its methods take a row of states for each, or for those that are `chosen`."""

    kernel: Kernel
    times: Array
    constants: Array

    def values(self, states: Array, chosen: Any = slice(None)) -> Array:
        return self.kernel.values.over_rows(self._inputs(states, chosen), len(states))

    def jacobians(self, states: Array, chosen: Any = slice(None)) -> Array:
        """A row of the entries that `jacobian_places` lists."""
        return self.kernel.jacobian.over_rows(self._inputs(states, chosen), len(states))

    def _inputs(self, states: Array, chosen: Any) -> list[Array]:
        constants = self.constants if self.constants.ndim == 1 else self.constants[chosen]
        return [np.ascontiguousarray(states), self.times[chosen], constants]


class Evaluator:
    """A kernel with working arrays of its own. Kernels are shared between runs and threads; evaluators are not."""

    def __init__(self, kernel: Kernel, setting: Setting | None = None) -> None:
        self._kernel = kernel
        self._setting = np.zeros(kernel.constants.input_sizes[0])
        self._states, self._time = np.zeros(kernel.values.input_sizes[0]), np.zeros(1)
        self._constants = BoundCall(kernel.constants, [self._setting])
        self._values = BoundCall(kernel.values, [self._states, self._time, self._constants.output])
        if setting is not None:
            self.use(setting)

    def use(self, setting: Setting) -> None:
        setting.fill(self._setting)
        self._constants.run()

    def __call__(self, time: float, states: Array) -> Array:
        return self.view(time, states).copy()

    def view(self, time: float, states: Array) -> Array:
        """The values in the working array, which the next call overwrites."""
        self._time[0] = time
        self._states[:] = states
        self._values.run()
        return self._values.output

    def rows(self, times: Array, settings: Setting | None = None) -> "Rows":
        """At many times at once; at the setting in use, unless `settings` has a row for each."""
        if settings is None:
            return Rows(self._kernel, times[:, None], self._constants.output.copy())
        filled = settings.fill(np.empty((len(times), len(self._setting))))
        return Rows(self._kernel, times[:, None], self._kernel.constants.over_rows([filled], len(times)))

    def dense_jacobian(self, time: float, states: Array) -> Array:
        matrix = np.zeros(self._kernel.size * len(states))
        matrix[self._flat_places] = self._slopes(time, states)
        return matrix.reshape(self._kernel.size, len(states))

    def sparse_jacobian(self, time: float, states: Array) -> sparse.csc_array:
        entries = self._slopes(time, states), self._kernel.jacobian_places
        return sparse.csc_array(entries, shape=(self._kernel.size, len(states)))

    def _slopes(self, time: float, states: Array) -> Array:
        self._time[0] = time
        self._states[:] = states
        self._jacobian.run()
        return self._jacobian.output

    @cached_property
    def _jacobian(self) -> BoundCall:
        return BoundCall(self._kernel.jacobian, [self._states, self._time, self._constants.output])

    @cached_property
    def _flat_places(self) -> Any:
        rows, columns = self._kernel.jacobian_places
        return rows * len(self._states) + columns
