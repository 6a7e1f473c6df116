"""A CasADi function's list of operations as plain arrays, which load a hundred times as fast as the function does."""

from dataclasses import dataclass
from typing import Any, Self

import casadi as ca
import numpy as np
from numpy.typing import NDArray

from hydnet.laws.maths import Array

END = -1


@dataclass(frozen=True)
class Tape:
    """Each of the `steps` is an operation, the slot that it writes, and the two that it reads. The last is END.

    An input reads an array's number and a place in it, and an output writes a place. `scratch` is what the slots
    hold at first; a constant reads one of the last.
    """

    steps: NDArray[np.int32]
    scratch: Array
    input_sizes: list[int]
    size: int

    @classmethod
    def of(cls, function: Any) -> Self:
        """The function must have one output."""
        scratch, steps = [0.0] * (function.sz_w() + 1), []
        operation_of, reads_of, writes_of = (
            function.instruction_id,
            function.instruction_input,
            function.instruction_output,
        )
        for number in range(function.n_instructions()):
            operation, reads = operation_of(number), reads_of(number) or [len(scratch)]
            if operation == ca.OP_CONST:
                scratch.append(function.instruction_constant(number))
            steps.append((operation, writes_of(number)[-1], reads[0], reads[-1]))
        sizes = list(map(function.nnz_in, range(function.n_in())))
        return cls(np.array([*steps, (END, 0, 0, 0)], dtype=np.int32), np.array(scratch), sizes, function.nnz_out(0))
