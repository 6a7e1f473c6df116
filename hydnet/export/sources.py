"""The C sources of a unit: the files of `c/`, which are the same for all, and two that are written for the model."""

from collections.abc import Iterable, Iterator
from importlib.resources import files
from math import isinf

import casadi as ca

from hydnet.analysis.state.switches import DEAD_BAND
from hydnet.analysis.transient.interlocks import MANY_SWITCHINGS
from hydnet.errors import InputError
from hydnet.export.equations import TOLERANCE, UnitEquations
from hydnet.export.ports import WARNINGS
from hydnet.scenario.profile import SHORTEST_RAMP

MAIN = "unit.c"
"""The one file to compile. It includes all others."""


def c_sources(equations: UnitEquations, identifier: str) -> dict[str, str]:
    fixed = {each.name: each.read_text("utf-8") for each in (files(__package__) / "c").iterdir() if each.is_file()}
    model = "\n".join(["/* The numbers of this model. */", *_model(equations, identifier), ""])
    return dict(sorted(fixed.items())) | {"model.h": model, "equations.h": _equations(equations, identifier)}


def _equations(equations: UnitEquations, identifier: str) -> str:
    generator = ca.CodeGenerator(f"{identifier}_equations", {"with_header": False})
    try:
        for function in equations.functions.values():
            generator.add(function)
        return generator.dump()
    except RuntimeError:
        reason = "a part of your own calls a function that cannot be written as C; use those of `maths` in it"
        raise InputError.at("", reason, equations.point.model.file) from None


def _model(equations: UnitEquations, identifier: str) -> Iterator[str]:
    limits, outputs = equations.limits, [each.name for each in equations.outputs]
    functions = equations.functions.values()
    constants: dict[str, float] = {
        "INPUTS": len(equations.inputs),
        "OUTPUTS": len(outputs),
        "STATES": len(equations.states),
        "SWITCHES": len(equations.switches),
        "SWITCHED": len(equations.switched),
        "LIMITS": len(limits),
        "WARNINGS_OUTPUT": outputs.index(WARNINGS) if WARNINGS in outputs else -1,
        "TOLERANCE": TOLERANCE,
        "DEAD_BAND": DEAD_BAND,
        "MANY_SWITCHINGS": MANY_SWITCHINGS,
        "WORK_POINTERS": max(max(each.sz_arg(), each.sz_res()) for each in functions),
        "WORK_INTEGERS": max(each.sz_iw() for each in functions),
        "WORK_REALS": max(each.sz_w() for each in functions),
    }
    yield f"#define UNIT_PREFIX {identifier}_"
    yield from (f"#define UNIT_{name} {_literal(value)}" for name, value in constants.items())
    inputs = ((each.name, each.kind.si, each.start, each.kind.usual_size, *each.bounds) for each in equations.inputs)
    yield from _table("Input", "inputs", inputs)
    yield from _table("State", "states", ((each.name, each.start, each.nominal) for each in equations.states))
    yield from _table("double", "switched_starts", equations.switched_starts.tolist())
    switches = (
        (each.name, each.changes[1].condition is not None, tuple(change.delay for change in each.changes))
        for each in equations.switches
    )
    yield from _table("Switch", "switches", switches)
    yield from _changes(equations)
    causes = [limit.text for limit in limits]
    rows = []
    for limit in limits:
        before, value, after = limit.text.partition("{}")
        unit = f" {limit.kind.unit}".rstrip() if value else ""
        is_slow = limit.build_up is not None
        rows.append((f"{limit.part}: {before}", unit + after, bool(value), is_slow, causes.index(limit.text)))
    yield from _table("Limit", "limits", rows)


def _changes(equations: UnitEquations) -> Iterator[str]:
    sensitive = equations.point.system.rate_sensitive
    rows = [
        (number, was_on, equations.switched.index(name), target, max(change.over, SHORTEST_RAMP * (name in sensitive)))
        for number, switch in enumerate(equations.switches)
        for was_on, change in enumerate(switch.changes)
        for name, target in change.targets.items()
    ]
    yield f"#define UNIT_CHANGES {len(rows)}"
    yield from _table("Change", "changes", rows)


def _table(kind: str, name: str, rows: Iterable[object]) -> Iterator[str]:
    """C has no empty arrays, so each ends in a spare row."""
    yield f"static const {kind} {name}[] = {{"
    yield from (f"    {_literal(row)}," for row in rows)
    yield "    0 };" if kind == "double" else "    {0} };"


def _literal(value: object) -> str:
    if isinstance(value, tuple):
        return "{" + ", ".join(map(_literal, value)) + "}"
    if isinstance(value, str):
        # Users' text stays text: all but the plainest characters become octal escapes.
        plain = b" abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789.,:;_-(){}"
        return '"' + "".join(chr(b) if b in plain else f"\\{b:03o}" for b in value.encode("utf-8", "replace")) + '"'
    if isinstance(value, int):
        return str(int(value))
    assert isinstance(value, float)
    return f"{'-' * (value < 0)}HUGE_VAL" if isinf(value) else repr(float(value))
