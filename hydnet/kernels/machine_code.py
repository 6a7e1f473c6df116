"""A CasADi function compiled in memory by LLVM. It runs ten times as fast as in CasADi's interpreter."""

import ctypes
import sys
from collections.abc import Callable, Sequence
from functools import cache, partial
from typing import Any

import numpy as np

from hydnet.kernels.llvm_text import ENTRY, llvm_text
from hydnet.laws.maths import Array

_MOST_OPERATIONS = 1_000_000
"""Compiling so many takes about 15 s and 250 MB."""

# It keeps the interpreter lock, since to release that takes longer than many a function does.
_Entry = ctypes.PYFUNCTYPE(None, ctypes.c_void_p)


class MachineCode:
    def __init__(self, function: Any, engine: Any, scratch: Array) -> None:
        self._engine, self._scratch = engine, scratch
        self._widths = [*map(function.nnz_in, range(function.n_in())), function.nnz_out(0)]
        self._entry = _Entry(engine.get_function_address(ENTRY))

    def bound(self, inputs: Sequence[Array], output: Array) -> Callable[[], None]:
        """A call that reads and writes these very arrays. An input of one dimension serves all rows of the output."""
        arrays, rows = [*inputs, output], len(output) if output.ndim == 2 else 1
        for array, width in zip(arrays, self._widths, strict=True):
            # Machine code checks nothing, and would read or write past the end.
            is_packed = array.dtype == np.float64 and (width <= 1 or array.strides[-1] == array.itemsize)
            if not (rows and is_packed and array.shape in ((width,), (rows, width))):
                raise ValueError(f"an array of shape {array.shape} does not fit {rows} rows of {width} packed floats")
        arrays.append(self._scratch.copy())
        places = ((array.ctypes.data, array.strides[0] if array.ndim == 2 else 0) for array in arrays)
        layout = (ctypes.c_int64 * (2 * len(arrays) + 1))(rows, *(number for place in places for number in place))
        call = partial(self._entry, ctypes.c_void_p(ctypes.addressof(layout)))
        call.__dict__["keeps_alive"] = self, arrays, layout
        return call


def compile_function(function: Any) -> MachineCode | None:
    """None where LLVM is not to be had, or the function is too long or cannot be translated."""
    if function.n_instructions() > _MOST_OPERATIONS or (llvm := _llvm()) is None:
        return None
    if (translation := llvm_text(function, _c_function)) is None:
        return None
    texts, scratch = translation
    # LLVM's optimiser would take six times as long, and gain a tenth on code that is one straight line.
    machine = llvm.Target.from_default_triple().create_target_machine(features=_features(llvm), opt=0, jit=True)
    engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), machine)
    for text in texts:
        with llvm.parse_assembly(text) as module:
            engine.add_module(module)
            engine.finalize_object()
            engine.remove_module(module)
    return MachineCode(function, engine, np.array(scratch))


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


def _c_function(name: str) -> int | None:
    library = ctypes.CDLL("ucrtbase" if sys.platform == "win32" else None)
    return ctypes.cast(getattr(library, name), ctypes.c_void_p).value if hasattr(library, name) else None
