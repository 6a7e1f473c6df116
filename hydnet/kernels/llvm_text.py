"""A tape written out in LLVM's assembly language, and an interpreter of tapes in the same.

Every operation keeps its place and its rounding, so the machine code gives the interpreter's results to the last bit.
Only the sign of a zero can differ, where `fmin` or `fmax` chooses between two.
"""

from collections.abc import Callable, Iterator
from itertools import chain, pairwise

import casadi as ca
import numpy as np

from hydnet.kernels.tape import Tape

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


def templates_for(address_of: Callable[[str], int | None]) -> dict[int, str]:
    """Of each operation that can be written. `address_of` finds a function of the C library."""
    calls = ((operation, address_of(name), operands) for operation, (name, operands) in _C_LIBRARY.items())
    return _OPERATIONS | {
        operation: f"{{0}}=call double inttoptr(i64 {address} to ptr)({operands})"
        for operation, address, operands in calls
        if address
    }


def can_write(tape: Tape, templates: dict[int, str]) -> bool:
    return set(np.unique(tape.steps[:-1, 0]).tolist()) <= {ca.OP_CONST, ca.OP_INPUT, ca.OP_OUTPUT, *templates}


def llvm_text(tape: Tape, templates: dict[int, str]) -> Iterator[str]:
    """The text of each module."""
    writer, steps = _Writer(len(tape.input_sizes), templates), tape.steps[:-1].tolist()
    starts, signatures = [], []
    for first in range(0, len(steps), _BLOCK):
        starts.append(len(writer.lines))
        signatures.append(writer.block(first, steps[first : first + _BLOCK]))
    spans = pairwise([*starts[::_BLOCKS_PER_MODULE], None])
    modules = ("\n".join([_DECLARATIONS, *writer.lines[start:end]]) for start, end in spans)
    return chain(modules, [_loop_over_rows(signatures, len(writer.arrays))])


def interpreter_text(inputs: int, templates: dict[int, str]) -> list[str]:
    """The modules of a function that runs any tape with so many inputs. Its steps are one more array, the last."""
    arrays = [f"%a{number}" for number in range(inputs + 3)]
    output, scratch, steps = arrays[-3:]
    signature = f"void @interpret({','.join(f'ptr {array}' for array in arrays)})"
    lines = [_DECLARATIONS, f"define {signature} nounwind {{", "start:\nbr label %next", "next:"]
    lines.append(
        f"%at=phi ptr [{steps},%start],[%after,%store],[%after,%output]\n%after=getelementptr i32,ptr %at,i32 4"
    )
    for place, name in enumerate(("%op", "%r", "%i", "%j")):
        lines.append(f"{name}p=getelementptr i32,ptr %at,i32 {place}\n{name}=load i32,ptr {name}p")
    lines += [f"%reads=icmp eq i32 %op,{ca.OP_INPUT}\nbr i1 %reads,label %input,label %operands", "input:"]
    for number, array in enumerate(arrays[:inputs]):
        before = f"%from{number - 1}" if number else array
        lines.append(
            f"%is{number}=icmp eq i32 %i,{number}\n%from{number}=select i1 %is{number},ptr {array},ptr {before}"
        )
    lines += [
        f"%inp=getelementptr double,ptr %from{inputs - 1},i32 %j\n%in=load double,ptr %inp\nbr label %store",
        "operands:",
    ]
    lines += [
        f"{v}p=getelementptr double,ptr {scratch},i32 {n}\n{v}=load double,ptr {v}p"
        for v, n in (("%x", "%i"), ("%y", "%j"))
    ]
    labels = {ca.OP_CONST: "store", ca.OP_OUTPUT: "output"} | {operation: f"op{operation}" for operation in templates}
    lines.append(f"switch i32 %op,label %done [{' '.join(f'i32 {n},label %{label}' for n, label in labels.items())}]")
    lines += [f"op{n}:\n{template.format(f'%v{n}', '%x', '%y')}\nbr label %store" for n, template in templates.items()]
    lines.append(f"store:\n%v=phi double [%in,%input],[%x,%operands],{','.join(f'[%v{n},%op{n}]' for n in templates)}")
    lines += [_store("%v", "%to", f"{scratch},i32 %r"), "br label %next"]
    lines += ["output:", _store("%x", "%out", f"{output},i32 %r"), "br label %next", "done:\nret void\n}"]
    return ["\n".join(lines), _loop_over_rows([signature], len(arrays))]


class _Writer:
    """CasADi keeps each value in a numbered slot. Within a block it is a register; between blocks, it is scratch."""

    def __init__(self, inputs: int, templates: dict[int, str]) -> None:
        self._templates = templates
        self.arrays = [f"%a{number}" for number in range(inputs + 2)]
        self.lines: list[str] = []
        self._in_memory: dict[int, str] = {}
        self._made_in_line: dict[int, int] = {}

    def block(self, first: int, steps: list[list[int]]) -> str:
        """Returns its signature."""
        lines, registers = self.lines, dict[int, str]()
        signature = f"void @b{first}({','.join(f'ptr {array}' for array in self.arrays)})"
        lines.append(f"define {signature} nounwind {{")
        for number, (operation, written, one, other) in enumerate(steps, first):
            if operation == ca.OP_CONST:
                self._point(written, f"{self.arrays[-1]},i32 {one}", registers)
            elif operation == ca.OP_INPUT:
                self._point(written, f"{self.arrays[one]},i32 {other}", registers)
            else:
                x = registers.get(one) or self._load(one, registers)
                y = registers.get(other) or self._load(other, registers)
                if operation == ca.OP_OUTPUT:
                    lines.append(_store(x, f"%p{number}", f"{self.arrays[-2]},i32 {written}"))
                else:
                    self._made_in_line[written], registers[written] = len(lines), f"%v{len(lines)}"
                    lines.append(self._templates[operation].format(registers[written], x, y))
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
