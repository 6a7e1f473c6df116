"""From a blueprint to a closed ledger. Nothing here can reach a model."""

from collections.abc import Mapping

import casadi as ca

from hydnet.errors import all_faults, collecting, located
from hydnet.kernels.kernel import column
from hydnet.laws.maths import Scalar
from hydnet.laws.symbols import symbol
from hydnet.network.blueprint import Blueprint, PartForms
from hydnet.network.loops import close_loops, open_loops
from hydnet.network.nodes import close_nodes
from hydnet.parts.base import Equations
from hydnet.parts.base.ledger import TANK, Ledger
from hydnet.units import TEMPERATURE, VISCOSITY


def write_ledger(blueprint: Blueprint, notes_corners: bool = True) -> Ledger:
    symbols = {name: symbol(name) for name in blueprint.parameters}
    weights = {each: symbol(each.name) for each in blueprint.switches}
    parameters = column([*symbols.values(), *weights.values()])
    rates = ca.SX.sym("rate", parameters.numel())
    laws = frozenset(blueprint.laws)
    ledger = Ledger(None, blueprint.gravity, parameters, rates, laws, blueprint.follows_heat, weights)
    ledger.notes_corners = notes_corners
    forms = {part.name: part.forms[0][1] for part in blueprint.parts}
    controllers = {name: forms[name].filled(symbols) for name, _ in blueprint.loops}
    symbols = open_loops(ledger, controllers, dict(blueprint.loops), symbols)
    ledger.oil = blueprint.oil.filled(symbols)

    # Bodies come first, for others to act on; names fix the rest, so that the order in the file cannot matter.
    bodies = {name for name, form in forms.items() if getattr(form.table, "is_body", False)}
    with all_faults() as faults:
        for part in sorted(blueprint.parts, key=lambda each: (each.name not in bodies, each.name)):
            with collecting(faults), located(within=part.name):
                _write_part(ledger, part, symbols)
            if faults and part.name in bodies:
                break
        for name, action in ledger.deferred if not faults else ():
            with collecting(faults), located(within=name):
                action()

    eq = Equations(ledger, "oil")
    eq.signal("temperature", eq.oil(TANK).temperature, TEMPERATURE)
    eq.signal("viscosity", eq.oil(TANK).viscosity, VISCOSITY)
    close_nodes(ledger)
    close_loops(ledger, controllers)
    return ledger


def _write_part(ledger: Ledger, part: PartForms, symbols: Mapping[str, Scalar]) -> None:
    """A part that stands at each pocket has the sum of their flows as its own."""
    for own_name, form in part.forms:
        form.filled(symbols).equations(Equations(ledger, part.name, own_name))
    flows = [ledger.signals.get(f"{own_name}.flow") for own_name, _ in part.forms if own_name != part.name]
    if flows and flows[0] is not None:
        Equations(ledger, part.name).signal("flow", sum(each.value for each in flows if each), flows[0].kind)
