"""A CasADi function's list of operations, written out in LLVM's assembly language.

Every operation keeps its place and its rounding, so the machine code gives the interpreter's results to the last bit.
Only the sign of a zero can differ, where `fmin` or `fmax` chooses between two.
"""

from collections.abc import Callable, Iterator
from itertools import chain, pairwise
from typing import Any

import casadi as ca

ENTRY = "run"
"""`run(layout)`. The layout holds a count of rows, then an address and a stride in bytes for each array: the
function's inputs, its output, and the scratch. Each row is one call."""

_BLOCK = 300
"""Operations to a subroutine. In one piece, a large function's temporaries would overflow the stack."""
_BLOCKS_PER_MODULE = 50
"""LLVM needs 500 bytes for each operation of the module that it is working on."""


def _chosen(comparison: str, then: str = "1.0") -> str:
    return f"{{0}}c=fcmp {comparison}\n{{0}}=select i1 {{0}}c,double {then},double 0.0"


# {0} is the result, and {1} and {2} are the operands.
_OPERATIONS = {
    ca.OP_ADD: "{0}=fadd double {1},{2}",
    ca.OP_SUB: "{0}=fsub double {1},{2}",
    ca.OP_MUL: "{0}=fmul double {1},{2}",
    ca.OP_DIV: "{0}=fdiv double {1},{2}",
    ca.OP_NEG: "{0}=fsub double -0.0,{1}",
    ca.OP_INV: "{0}=fdiv double 1.0,{1}",
    ca.OP_SQ: "{0}=fmul double {1},{1}",
    ca.OP_TWICE: "{0}=fadd double {1},{1}",
    ca.OP_SQRT: "{0}=call double @llvm.sqrt.f64(double {1})",
    ca.OP_FABS: "{0}=call double @llvm.fabs.f64(double {1})",
    ca.OP_FMIN: "{0}=call double @llvm.minnum.f64(double {1},double {2})",
    ca.OP_FMAX: "{0}=call double @llvm.maxnum.f64(double {1},double {2})",
    ca.OP_LT: _chosen("olt double {1},{2}"),
    ca.OP_LE: _chosen("ole double {1},{2}"),
    ca.OP_EQ: _chosen("oeq double {1},{2}"),
    ca.OP_NE: _chosen("une double {1},{2}"),
    ca.OP_NOT: _chosen("oeq double {1},0.0"),
    ca.OP_IF_ELSE_ZERO: _chosen("une double {1},0.0", then="{2}"),
    ca.OP_AND: "{0}a=fcmp une double {1},0.0\n{0}b=fcmp une double {2},0.0\n{0}c=and i1 {0}a,{0}b\n"
    "{0}=uitofp i1 {0}c to double",
    ca.OP_OR: "{0}a=fcmp une double {1},0.0\n{0}b=fcmp une double {2},0.0\n{0}c=or i1 {0}a,{0}b\n"
    "{0}=uitofp i1 {0}c to double",
    ca.OP_SIGN: "{0}a=fcmp ogt double {1},0.0\n{0}b=select i1 {0}a,double 1.0,double {1}\n"
    "{0}c=fcmp olt double {1},0.0\n{0}=select i1 {0}c,double -1.0,double {0}b",
}
_DECLARATIONS = """declare double @llvm.sqrt.f64(double)
declare double @llvm.fabs.f64(double)
declare double @llvm.minnum.f64(double,double)
declare double @llvm.maxnum.f64(double,double)"""

_UNARY = ("exp", "log", "log1p", "expm1", "sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh", "erf")
_C_LIBRARY = {getattr(ca, f"OP_{name.upper()}"): (name, "double {1}") for name in (*_UNARY, "floor", "ceil")} | {
    getattr(ca, f"OP_{name.upper()}"): (name.removeprefix("const"), "double {1},double {2}")
    for name in ("pow", "constpow", "atan2", "hypot", "fmod")
}


def llvm_text(function: Any, address_of: Callable[[str], int | None]) -> tuple[Iterator[str], list[float]] | None:
    """The text of each module, and what the scratch must hold at first. None if an operation is not listed.

    The function must have one output. `address_of` finds a function of the C library.
    """
    operations = list(map(function.instruction_id, range(function.n_instructions())))
    templates = dict(_OPERATIONS)
    for operation in set(operations) - {ca.OP_CONST, ca.OP_INPUT, ca.OP_OUTPUT, *_OPERATIONS}:
        name, operands = _C_LIBRARY.get(operation, ("", ""))
        if not (address := name and address_of(name)):
            return None
        templates[operation] = f"{{0}}=call double inttoptr(i64 {address} to ptr)({operands})"

    writer = _Writer(function, operations, templates)
    starts, signatures = [], []
    for first in range(0, len(operations), _BLOCK):
        starts.append(len(writer.lines))
        signatures.append(writer.block(first))
    spans = pairwise([*starts[::_BLOCKS_PER_MODULE], None])
    modules = ("\n".join([_DECLARATIONS, *writer.lines[start:end]]) for start, end in spans)
    return chain(modules, [_loop_over_rows(signatures, len(writer.arrays))]), writer.scratch


class _Writer:
    """CasADi keeps each value in a numbered slot. Within a block it is a register; between blocks, it is scratch."""

    def __init__(self, function: Any, operations: list[int], templates: dict[int, str]) -> None:
        self._function, self._operations, self._templates = function, operations, templates
        self.arrays = [f"%a{number}" for number in range(function.n_in() + 2)]
        self.lines: list[str] = []
        self.scratch = [0.0] * function.sz_w()
        self._in_memory: dict[int, str] = {}
        self._made_in_line: dict[int, int] = {}

    def block(self, first: int) -> str:
        """Returns its signature."""
        function, lines = self._function, self.lines
        registers: dict[int, str] = {}
        signature = f"void @b{first}({','.join(f'ptr {array}' for array in self.arrays)})"
        lines.append(f"define {signature} nounwind {{")
        for number, operation in enumerate(self._operations[first : first + _BLOCK], first):
            reads, writes = function.instruction_input(number), function.instruction_output(number)
            if operation == ca.OP_CONST:
                self._point(writes[0], f"{self.arrays[-1]},i32 {len(self.scratch)}", registers)
                self.scratch.append(function.instruction_constant(number))
            elif operation == ca.OP_INPUT:
                self._point(writes[0], f"{self.arrays[reads[0]]},i32 {reads[1]}", registers)
            else:
                x = registers.get(reads[0]) or self._load(reads[0], registers)
                y = registers.get(reads[-1]) or self._load(reads[-1], registers)
                if operation == ca.OP_OUTPUT:
                    lines.append(_store(x, f"%p{number}", f"{self.arrays[-2]},i32 {writes[1]}"))
                else:
                    self._made_in_line[writes[0]], registers[writes[0]] = len(lines), f"%v{len(lines)}"
                    lines.append(self._templates[operation].format(registers[writes[0]], x, y))
        lines.append("ret void\n}")
        return signature

    def _point(self, slot: int, place: str, registers: dict[int, str]) -> None:
        registers.pop(slot, None)
        self._made_in_line.pop(slot, None)
        self._in_memory[slot] = place

    def _load(self, slot: int, registers: dict[int, str]) -> str:
        """A value from an earlier block is stored there only now that it turns out to be needed."""
        if (line := self._made_in_line.pop(slot, None)) is not None:
            self._in_memory[slot] = f"{self.arrays[-1]},i32 {slot}"
            self.lines[line] += "\n" + _store(f"%v{line}", f"%v{line}p", self._in_memory[slot])
        name = registers[slot] = f"%v{len(self.lines)}"
        self.lines.append(f"{name}p=getelementptr double,ptr {self._in_memory[slot]}\n{name}=load double,ptr {name}p")
        return name


def _store(value: str, pointer: str, place: str) -> str:
    return f"{pointer}=getelementptr double,ptr {place}\nstore double {value},ptr {pointer}"


def _loop_over_rows(signatures: list[str], arrays: int) -> str:
    lines = [f"declare {signature}" for signature in signatures]
    lines += [f"define void @{ENTRY}(ptr %layout) nounwind {{", "start:"]
    for place in range(2 * arrays + 1):
        lines.append(f"%e{place}p=getelementptr i64,ptr %layout,i32 {place}\n%e{place}=load i64,ptr %e{place}p")
    lines += ["br label %loop", "loop:", "%row=phi i64 [0,%start],[%next,%loop]"]
    for array in range(arrays):
        name = f"%a{array}"
        lines += [f"{name}o=mul i64 %row,%e{2 * array + 2}", f"{name}i=add i64 {name}o,%e{2 * array + 1}"]
        lines.append(f"{name}=inttoptr i64 {name}i to ptr")
    lines += [f"call {signature}" for signature in signatures]
    lines += ["%next=add i64 %row,1", "%more=icmp slt i64 %next,%e0", "br i1 %more,label %loop,label %done"]
    return "\n".join([*lines, "done:", "ret void", "}"])
