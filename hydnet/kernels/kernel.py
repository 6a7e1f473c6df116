"""Symbolic expressions as fast functions of the states."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import casadi as ca
import numpy as np
from scipy import sparse

from hydnet import cache
from hydnet.kernels.compiled_function import BUILDING, BoundCall, CompiledFunction
from hydnet.kernels.machine_code import can_run
from hydnet.kernels.tape import Tape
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
    forced: bool = True
    leaking: bool = False
    branches: Array | float = 0.0
    """The choice and the anchor of each of the ledger's corners."""

    def fill(self, vector: Array) -> Array:
        """Write it in the order of the system's symbols. Parameters with a row for each instant fill as many rows."""
        count = self.parameters.shape[-1]
        vector[..., :count] = self.parameters
        vector[..., count : 2 * count] = self.parameter_rates
        vector[..., 2 * count : -5] = self.branches
        vector[..., -5:] = self.running, self.settling, self.integrating, self.forced, self.leaking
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
    With a `cache_key` for its system, in which `key` names it, its functions are kept on disk.
    """

    def __init__(
        self, expressions: Iterable[Scalar], symbols: Symbols, key: Hashable = None, cache_key: str | None = None
    ) -> None:
        self.expressions, self._symbols = list(expressions), symbols
        self.size, self.key, self._cache_key = len(self.expressions), key, cache_key
        self._lifting: tuple[Scalar, list[Scalar], Scalar] | None = None

    def once(self, time: float, states: Array, setting: Setting) -> Array:
        """Lifting takes ten times as long as making a plain function, which does for a few calls.

        The two may differ in the last bit, so which one is taken must not depend on which is at hand.
        """
        filled = setting.fill(np.empty(self._plain.input_sizes[2]))
        return self._plain.over_rows([np.array(states, dtype=float), np.array([time], dtype=float), filled], 1)[0]

    @cached_property
    def constants(self) -> CompiledFunction:
        return self._both[0]

    @cached_property
    def values(self) -> CompiledFunction:
        return self._both[1]

    @cached_property
    def jacobian(self) -> CompiledFunction:
        """With respect to the states: the entries that `jacobian_places` lists."""
        return self._slopes[0]

    @cached_property
    def jacobian_places(self) -> tuple[Any, Any]:
        """Rows and columns."""
        return self._slopes[1]

    @cached_property
    def _plain(self) -> CompiledFunction:
        def make() -> tuple[list[Any], None]:
            with BUILDING:
                symbols, whole = self._symbols, ca.densify(self._symbols.resolve(self.expressions))
                return [ca.Function("plain", [symbols.states, symbols.time, symbols.setting], [whole])], None

        return self._kept("plain", make)[0][0]

    @cached_property
    def _both(self) -> list[CompiledFunction]:
        def make() -> tuple[list[Any], None]:
            reduced, inputs, constants = self._lifted
            values = ca.Function("values", inputs, [ca.densify(reduced)])
            return [ca.Function("constants", [self._symbols.setting], [constants]), values], None

        return self._kept("values", make)[0]

    @cached_property
    def _slopes(self) -> tuple[CompiledFunction, Any]:
        def make() -> tuple[list[Any], Any]:
            reduced, inputs, _ = self._lifted
            function = ca.Function("jacobian", inputs, [sparse_jacobian(reduced, inputs[0])])
            return [function], tuple(np.array(each, dtype=np.intp) for each in function.sparsity_out(0).get_triplet())

        [function], places = self._kept("jacobian", make)
        return function, places

    def _kept(self, name: str, make: Callable[[], tuple[list[Any], Any]]) -> tuple[list[CompiledFunction], Any]:
        """Some functions with what belongs to them, from the cache if they are there."""
        key = self._cache_key, self.key, name
        if self._cache_key and (found := cache.recall(key)) and all(map(can_run, found[0])):
            return list(map(CompiledFunction, found[0])), found[1]
        functions, more = make()
        if self._cache_key and all(map(can_run, tapes := list(map(Tape.of, functions)))):
            cache.keep(key, (functions := tapes, more))
        return list(map(CompiledFunction, functions)), more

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

    def from_time(self, start: float) -> Callable[[float, Array], Array]:
        """As `view`, with the time counted from `start`. It is the solver's innermost call, so it is kept bare."""
        time: Any = self._time.data
        own_states, call, output = self._states, self._values, self._values.output

        def view(elapsed: float, states: Array) -> Array:
            time[0], own_states[:] = start + elapsed, states
            call.run()
            return output

        return view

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
