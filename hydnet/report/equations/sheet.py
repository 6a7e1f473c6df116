"""Each part's own equations, and the laws that they call."""

import inspect
import re
from collections.abc import Iterator
from dataclasses import dataclass, fields
from typing import Any

import casadi as ca
import sympy as sp

from hydnet.errors import located
from hydnet.laws.maths import Scalar
from hydnet.network.drafting import blueprint_of
from hydnet.network.model import Model
from hydnet.network.writing import write_ledger
from hydnet.parts.base.ledger import Ledger
from hydnet.report.equations.tracing import LawCall, is_scalar_expression, results_of, tracing
from hydnet.report.equations.translation import Translator, number

_OTHER_POCKET = re.compile(r"\.(?!1\.)\d+\.")


@dataclass(frozen=True)
class Section:
    """A part or a law. Each equation is a pair of SymPy expressions, whose right side is None if too long to read."""

    name: str
    sort: str
    about: str
    equations: list[tuple[Any, Any | None]]
    laws: list[str]


@dataclass(frozen=True)
class Sheet:
    parts: list[Section]
    laws: list[Section]


def equation_sheet(model: Model) -> Sheet:
    with tracing() as calls, located(model.file):
        ledger = write_ledger(blueprint_of(model), notes_corners=False)
    used, parts = dict[Any, LawCall](), []
    for name, table in {"oil": model.oil, **model.parts}.items():
        translator = Translator(_names(ledger, within=name), calls)
        stated = dict(_oil_equations(ledger) if name == "oil" else _part_equations(ledger, name))
        hidden = [flow.rate for flow in ledger.flows if flow.part == name]
        hidden += [power.value for power in ledger.powers if power.part == name]
        laws = {call.law: call for call in translator.laws_in([*stated.values(), *hidden])}
        used |= laws
        equations = [line for left, right in stated.items() for line in translator.equations(sp.Symbol(left), right)]
        sort = getattr(table, "type_name", "oil")
        parts.append(Section(name, sort, _summary(type(table)), equations, sorted(law.__name__ for law in laws)))
    return Sheet(parts, sorted(_law_sections(list(used.values())), key=lambda section: section.name))


def _summary(described: Any) -> str:
    return " ".join((inspect.getdoc(described) or "").split())


def _names(ledger: Ledger, within: str) -> dict[int, Any]:
    """Symbols for what has a name, as seen from one part. Later ones win."""

    def symbol(name: str, form: str = "{}(t)") -> Any:
        return sp.Symbol(form.format(name.removeprefix(within + ".")))

    signals = ((signal.value, name) for name, signal in reversed(ledger.signals.items()))
    named = [(value, symbol(name)) for value, name in signals if is_scalar_expression(value) and not value.is_leaf()]
    for oil in ledger.oils.values():
        named += [(getattr(oil, field.name), symbol(f"oil.{field.name}")) for field in fields(oil)]
    named += [(value, symbol(value.name(), "{}")) for value in ca.vertsplit(ledger.parameters)]
    named += [(value, symbol(name)) for name, value in ledger.forward_references.items()]
    named += [(state.symbol, symbol(state.name) / number(state.scale)) for state in ledger.states]
    named += [(state.value, symbol(state.name)) for state in ledger.states]
    named += [(value, symbol(f"{node}.pressure")) for node, value in ledger.pressures.items()]
    named += [(value, symbol(f"{node}.pressure", "d({})/dt")) for node, value in ledger.pressure_rates.items()]
    named += [(value, symbol(node, "net_outflow({})")) for node, value in ledger.hold_flows.items()]
    return {value.element_hash(): name for value, name in named if is_scalar_expression(value)}


def _oil_equations(ledger: Ledger) -> Iterator[tuple[str, Scalar]]:
    """The oil's properties, and the pressure of one node for all."""
    oil = next(iter(ledger.oils.values()))
    yield from (("density(t)", oil.density), ("viscosity(t)", oil.viscosity), ("air(t)", oil.air))
    for node in (state.name.removesuffix(".charge") for state in ledger.states if state.name.endswith(".charge")):
        yield f"{node}.pressure(t)", ledger.signals[f"{node}.pressure"].value
        return


def _part_equations(ledger: Ledger, part: str) -> Iterator[tuple[str, Scalar]]:
    """Its signals, flows and states. Pocket 1 stands for the others."""
    stated = {name: signal.value for name, signal in ledger.signals.items() if not name.endswith(".pressure")}
    stated |= {f"{state.name}'": state.rate for state in ledger.states if not state.name.endswith(".charge")}
    states = {state.name for state in ledger.states}
    for name, value in stated.items():
        if name.startswith(part + ".") and name not in states and not _OTHER_POCKET.search(name):
            name = name.removeprefix(part + ".")
            if is_scalar_expression(value) and not value.is_zero():
                yield (f"d({name[:-1]})/dt" if name.endswith("'") else f"{name}(t)"), value
    signalled = {value.element_hash() for value in stated.values() if is_scalar_expression(value)}
    for flow in ledger.flows:
        is_new = is_scalar_expression(flow.rate) and flow.rate.element_hash() not in signalled
        if flow.part == part and is_new and not _OTHER_POCKET.search(f"{flow.inlet}."):
            yield f"flow({flow.inlet} to {flow.outlet})" if flow.outlet else f"flow(taken from {flow.inlet})", flow.rate


def _law_sections(pending: list[LawCall]) -> Iterator[Section]:
    """Call each law afresh, on symbols named as its arguments, and then the laws that it calls in turn."""
    done = set()
    while pending:
        law, given = (call := pending.pop()).law, call.arguments
        if law in done:
            continue
        done.add(law)
        arguments = {
            name: ca.SX.sym(name) if isinstance(value, float | ca.SX) else value for name, value in given.items()
        }
        with tracing(skipping=law) as calls:
            results = results_of(law(**arguments))
        translator = Translator({}, calls, inline=True)
        inner = list(translator.laws_in(list(results.values())))
        pending += inner
        symbols = list(map(sp.Symbol, arguments))
        equations = [
            line
            for field, result in results.items()
            for line in translator.equations(sp.Function(LawCall(law, given, field, result).name)(*symbols), result)
        ]
        yield Section(law.__name__, "law", _summary(law), equations, sorted({call.law.__name__ for call in inner}))
