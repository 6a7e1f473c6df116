"""A CasADi function that is interpreted at first, and compiled once it is called often enough for that to pay."""

import threading
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from hydnet.kernels.machine_code import MachineCode, compile_function, interpreted, is_llvm_loaded
from hydnet.kernels.tape import Tape
from hydnet.laws.maths import Array

CALLS_BEFORE_COMPILING = 2000
"""About as many as take the time that compiling does. Both grow with a function's length, so one figure serves all.

The first function waits for twice as many, since it must also pay for loading LLVM. A tape waits for four times,
since its interpreter is the quicker.
"""
BUILDING = threading.RLock()
"""Held while equations are written, or made into functions. Threads share those, and may evaluate them at once."""


class CompiledFunction:
    """Of a CasADi function, or of its tape.

    All ways give the same bits where CasADi has the system's C library, as on Linux. On Windows it has its own.
    """

    def __init__(self, function: Any) -> None:
        self.function, self._is_tape = function, isinstance(function, Tape)
        self.input_sizes = function.input_sizes if self._is_tape else list(map(function.nnz_in, range(function.n_in())))
        self.size = function.size if self._is_tape else function.nnz_out(0)
        self._calls = 0
        self._code: MachineCode | None = None
        self._is_settled = False

    def __reduce__(self) -> tuple[Any, ...]:
        """Machine code cannot be copied, so a copy starts afresh."""
        return CompiledFunction, (self.function,)

    def code_for(self, calls: int, inputs: Sequence[Array]) -> MachineCode | None:
        """Count calls that are about to be made, the first with these inputs. None while they are to be interpreted."""
        self._calls += calls
        patience = 4 if self._is_tape else 1 if is_llvm_loaded() else 2
        if not self._is_settled and self._calls > CALLS_BEFORE_COMPILING * patience:
            self._is_settled = True
            with BUILDING:
                code = compile_function(self.function)
            self._code = code if code is not None and self._agrees(code, inputs) else None
        return self._code

    def over_rows(self, inputs: Sequence[Array], count: int) -> Array:
        """One call for each of so many rows. An input of one dimension serves them all."""
        output = np.empty((count, self.size))
        first = [array[0].copy() if array.ndim == 2 else array for array in inputs]
        if code := self.code_for(len(output), first):
            code.bound(inputs, output)()
            return output
        if self._is_tape:
            self.interpreted(inputs, output)()
            return output
        values = np.empty(output.shape[1])
        run = self.interpreted(first, values)
        changing = [(row, rows) for row, rows in zip(first, inputs, strict=True) if rows.ndim == 2]
        for number in range(len(output)):
            for row, rows in changing:
                row[:] = rows[number]
            run()
            output[number] = values
        return output

    def interpreted(self, inputs: Sequence[Array], output: Array) -> Callable[[], None]:
        """A call that reads and writes these very arrays, which spares all conversion."""
        if self._is_tape:
            with BUILDING:
                return interpreted(self.function).bound(inputs, output)
        buffer, run = self.function.buffer()
        for index, array in enumerate(inputs):
            buffer.set_arg(index, memoryview(array))  # type: ignore[arg-type]
        buffer.set_res(0, memoryview(output))  # type: ignore[arg-type]
        run.keeps_alive = buffer, inputs, output
        return run

    def _agrees(self, code: MachineCode, inputs: Sequence[Array]) -> bool:
        """A guard for platforms whose C library rounds otherwise than the one in CasADi."""
        one, other = np.zeros((2, self.size))
        self.interpreted(inputs, one)()
        code.bound(inputs, other)()
        return np.array_equal(one, other, equal_nan=True)


class BoundCall:
    """`run()` works `output` out from what the input arrays hold at the time."""

    def __init__(self, compiled: CompiledFunction, inputs: Sequence[Array]) -> None:
        self._compiled, self._inputs = compiled, inputs
        self.output = np.zeros(compiled.size)
        self._interpreted: Callable[[], None] | None = None

    def __getstate__(self) -> dict[str, Any]:
        """A copy must bind its own arrays."""
        return {"_compiled": self._compiled, "_inputs": self._inputs, "output": self.output, "_interpreted": None}

    def run(self) -> None:
        if code := self._compiled.code_for(1, self._inputs):
            # From now on the machine code stands in for this method, and no Python runs at all.
            self.run = code.bound(self._inputs, self.output)  # type: ignore[method-assign]
            return self.run()
        if self._interpreted is None:
            self._interpreted = self._compiled.interpreted(self._inputs, self.output)
        return self._interpreted()
