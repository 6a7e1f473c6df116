"""A CasADi function compiled in memory by LLVM. It runs ten times as fast as in CasADi's interpreter."""

import ctypes
import sys
from collections.abc import Callable, Iterable, Sequence
from functools import cache, partial
from typing import Any

import numpy as np

from hydnet.kernels.llvm_text import ENTRY, can_write, interpreter_text, llvm_text, templates_for
from hydnet.kernels.tape import Tape
from hydnet.laws.maths import Array

_MOST_OPERATIONS = 1_000_000
"""Compiling so many takes about 15 s and 250 MB."""

# It keeps the interpreter lock, since to release that takes longer than many a function does.
_Entry = ctypes.PYFUNCTYPE(None, ctypes.c_void_p)


class MachineCode:
    def __init__(self, tape: Tape, engine: Any, is_interpreter: bool = False) -> None:
        self._engine, self._scratch = engine, tape.scratch
        self._steps: list[Any] = [tape.steps.ravel()] if is_interpreter else []
        self._widths = [*tape.input_sizes, tape.size]
        self._entry = _Entry(engine.get_function_address(ENTRY))

    def bound(self, inputs: Sequence[Array], output: Array) -> Callable[[], None]:
        """A call that reads and writes these very arrays. An input of one dimension serves all rows of the output."""
        arrays, rows = [*inputs, output], len(output) if output.ndim == 2 else 1
        for array, width in zip(arrays, self._widths, strict=True):
            # Machine code checks nothing, and would read or write past the end.
            is_packed = array.dtype == np.float64 and (width <= 1 or array.strides[-1] == array.itemsize)
            if not (rows and is_packed and array.shape in ((width,), (rows, width))):
                raise ValueError(f"an array of shape {array.shape} does not fit {rows} rows of {width} packed floats")
        arrays += [self._scratch.copy(), *self._steps]
        places = ((array.ctypes.data, array.strides[0] if array.ndim == 2 else 0) for array in arrays)
        layout = (ctypes.c_int64 * (2 * len(arrays) + 1))(rows, *(number for place in places for number in place))
        call = partial(self._entry, ctypes.c_void_p(ctypes.addressof(layout)))
        call.__dict__["keeps_alive"] = self, arrays, layout
        return call


def compile_function(function: Any) -> MachineCode | None:
    """Of a CasADi function or a tape. None without LLVM, or if it is too long or cannot be translated."""
    length = len(function.steps) if isinstance(function, Tape) else function.n_instructions()
    if length > _MOST_OPERATIONS or _llvm() is None:
        return None
    tape = function if isinstance(function, Tape) else Tape.of(function)
    # LLVM's optimiser would take six times as long, and gain a tenth on code that is one straight line.
    return MachineCode(tape, _engine(llvm_text(tape, _templates()), effort=0)) if can_run(tape) else None


def can_run(tape: Tape) -> bool:
    return _llvm() is not None and can_write(tape, _templates())


def interpreted(tape: Tape) -> MachineCode:
    """At once, however long it is. It must be one that `can_run`."""
    return MachineCode(tape, _interpreter(len(tape.input_sizes)), is_interpreter=True)


@cache
def _interpreter(inputs: int) -> Any:
    return _engine(interpreter_text(inputs, _templates()), effort=2)


def _engine(texts: Iterable[str], effort: int) -> Any:
    llvm = _llvm()
    machine = llvm.Target.from_default_triple().create_target_machine(features=_features(llvm), opt=effort, jit=True)
    engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), machine)
    for text in texts:
        with llvm.parse_assembly(text) as module:
            engine.add_module(module)
            engine.finalize_object()
            engine.remove_module(module)
    return engine


def _templates() -> dict[int, str]:
    return templates_for(_c_function)


def is_llvm_loaded() -> bool:
    return "llvmlite.binding" in sys.modules


@cache
def _llvm() -> Any:
    try:
        from llvmlite import binding

        binding.check_jit_execution()
    except (ImportError, OSError):
        return None
    binding.initialize_native_target()
    binding.initialize_native_asmprinter()
    return binding if sys.maxsize > 2**32 else None


def _features(llvm: Any) -> str:
    try:
        return llvm.get_host_cpu_features().flatten()
    except RuntimeError:
        return ""


@cache
def _c_function(name: str) -> int | None:
    library = ctypes.CDLL("ucrtbase" if sys.platform == "win32" else None)
    return ctypes.cast(getattr(library, name), ctypes.c_void_p).value if hasattr(library, name) else None
