"""The oil balance of each node: what flows in must compress what is there."""

from collections import defaultdict

import casadi as ca

from hydnet.laws import oil as laws
from hydnet.laws.maths import Scalar
from hydnet.network.expansion import thermal_expansion
from hydnet.network.heat import close_heat
from hydnet.network.levels import close_levels
from hydnet.parts.base import Equations
from hydnet.parts.base.ledger import TANK, Ledger
from hydnet.parts.base.state import Role
from hydnet.units import ATMOSPHERE, PRESSURE, VOLUME

DEFAULT_VOLUME = 1e-6
"""Of a node that has none of its own."""

_CAVITATION = -0.5e5
_BURSTING = 1000e5
_RESTORING_TIME = 1e-3
"""Seconds in which a node gets back the oil that the solver has lost (Baumgarte's stabilisation)."""


def close_nodes(ledger: Ledger) -> None:
    """Give each node its pressure: a state, unless a part holds it. Give it a temperature too."""
    ends = {node for flow in ledger.flows for node in (flow.inlet, flow.outlet) if node is not None}
    nodes = sorted({*ends, *ledger.pressures, *ledger.volumes, *ledger.holds} - {TANK})
    volumes = {node: ledger.volumes.get(node, DEFAULT_VOLUME) for node in (TANK, *nodes)}
    expansions = thermal_expansion(ledger, {node: volumes[node] for node in nodes if node not in ledger.holds})
    inflows: dict[str, Scalar] = defaultdict(lambda: ca.SX(0.0))
    for flow in ledger.flows:
        inflows[flow.inlet] -= flow.rate
        if flow.outlet is not None:
            inflows[flow.outlet] += flow.rate

    for node in nodes:
        eq = Equations(ledger, "oil", node)
        close = _close_held if node in ledger.holds else _close_free
        pressure, pressure_rate = close(eq, node, inflows[node])
        ledger.definitions += [(eq.pressure(node), pressure), (eq.pressure_rate(node), pressure_rate)]
        eq.signal("pressure", pressure, PRESSURE)
        eq.warn(_CAVITATION - pressure, "cavitation: the pressure falls to {}", pressure, PRESSURE)
        eq.warn(pressure - _BURSTING, "the pressure rises to {}; is a relief valve missing?", pressure, PRESSURE)
    if ledger.reservoirs:
        close_levels(ledger)
    else:
        ledger.definitions += [(priming, 1.0) for priming in ledger.primings.values()]
    close_heat(ledger, volumes, expansions)


def _close_held(eq: Equations, node: str, inflow: Scalar) -> tuple[Scalar, Scalar]:
    _, pressure = eq.ledger.holds[node]
    oil, volume = eq.oil(node), eq.ledger.volumes.get(node, 0.0)
    eq.ledger.definitions.append((eq.ledger.hold_flows[node], volume * eq.compression_rate(node) - inflow))
    _account(eq, volume, pressure + ATMOSPHERE, laws.compression(pressure, oil.bulk_modulus, oil.air))
    followed = (
        state
        for state in eq.ledger.states
        if state.role is not Role.CONTROL and ca.depends_on(ca.SX(pressure), state.symbol)
    )
    through_states = sum(ca.gradient(pressure, state.symbol) * state.rate / state.scale for state in followed)
    return pressure, eq.parameter_rate(pressure) + through_states


def _close_free(eq: Equations, node: str, inflow: Scalar) -> tuple[Scalar, Scalar]:
    """The state is the oil in the node, not its pressure. So oil is conserved, and no step can pass vacuum.

    It is stated as the `charge`: the pressure that this much oil would have without air.
    """
    oil, volume = eq.oil(node), eq.ledger.volumes.get(node, DEFAULT_VOLUME)
    charge = eq.state("charge", PRESSURE, scale=1e5)
    compression = charge.value / oil.bulk_modulus
    absolute = laws.absolute_pressure(compression, oil.bulk_modulus, oil.air)
    pressure = absolute - ATMOSPHERE
    stiffness = 1 / laws.compressibility(pressure, oil.bulk_modulus, oil.air)

    if node in eq.ledger.stores:
        inflow = inflow + _lost_oil(eq, node, volume * compression, inflow) / _RESTORING_TIME
    added_capacitance = 0.0
    if node in eq.ledger.pressure_rates:
        added_capacitance = -ca.gradient(inflow, eq.pressure_rate(node))
        inflow = ca.substitute(inflow, eq.pressure_rate(node), 0.0)
    compression_rate = inflow / (volume + added_capacitance * stiffness)
    charge.rate = oil.bulk_modulus * compression_rate
    _account(eq, volume, absolute, compression)
    return pressure, stiffness * compression_rate


def _lost_oil(eq: Equations, node: str, compressed: Scalar, inflow: Scalar) -> Scalar:
    """What the solver's error has taken from a node with an accumulator. It is zero in the exact solution.

    There the oil is no linear function of the charge, so the solver does not conserve it, and a little error in a full
    accumulator is a large one in the stiff line once that is empty. An inventory of the flows is linear, and is kept.
    """
    volumes, flows = zip(*eq.ledger.stores[node], strict=True)
    inventory = eq.state("inventory", VOLUME, scale=1e-6, role=Role.INVENTORY)
    lost = inventory.value - compressed - sum(volumes)
    inventory.rate, inventory.balance = eq.ledger.integrating * (inflow + sum(flows)), -lost
    return eq.ledger.integrating * lost


def _account(eq: Equations, volume: Scalar, absolute: Scalar, compression: Scalar) -> None:
    oil = eq.oil(eq.name)
    energy = laws.compression_energy(absolute, oil.bulk_modulus, oil.air)
    eq.stores(volume * energy, "compression")
    if eq.name in eq.ledger.volume_rates:
        eq.supplies(eq.ledger.volume_rates[eq.name] * energy, "compression")
        eq.ledger.swept_oil[eq.name] = eq.ledger.volume_rates[eq.name] * compression
    eq.keeps(eq.name, volume * compression)
    eq.ledger.oil_in_nodes += volume * compression
