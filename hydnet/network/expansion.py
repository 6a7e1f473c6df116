"""Oil that warms in a node takes more room, which acts as a flow into that node."""

from collections import defaultdict
from collections.abc import Mapping

from hydnet.laws.corrections import NEGLIGIBLE, Correction
from hydnet.laws.maths import Scalar, choose, magnitude
from hydnet.parts.base import Equations
from hydnet.parts.base.ledger import Ledger
from hydnet.units import ATMOSPHERE, PRESSURE_DROP

_NO_FLOW = 1e-15


def thermal_expansion(ledger: Ledger, volumes: Mapping[str, Scalar]) -> dict[str, Scalar]:
    """Add these flows for the nodes given, if the laws have them, and return them by node."""
    flows = {
        node: ledger.oil.thermal_expansion * (volume + ledger.kept_oil[node]) * ledger.temperature_rates[node]
        for node, volume in volumes.items()
    }
    if Correction.THERMAL_EXPANSION not in ledger.laws:
        _warn_of_shut_in_oil(ledger, flows)
        return {}
    for node, flow in flows.items():
        eq = Equations(ledger, "oil", node)
        eq.carry(node, None, -flow)
        eq.supplies(eq.pressure(node) * flow, "thermal expansion")
    return flows


def _warn_of_shut_in_oil(ledger: Ledger, expansions: Mapping[str, Scalar]) -> None:
    passing: dict[str | None, Scalar] = defaultdict(float)
    for flow in ledger.flows:
        for node in (flow.inlet, flow.outlet):
            passing[node] += magnitude(flow.rate) / 2
    per_kelvin = ledger.oil.thermal_expansion * ledger.oil.bulk_modulus
    text = "its oil is nearly shut in, but the handbook's laws leave out thermal expansion, of up to {} for each kelvin"
    for node in (node for node in expansions if node not in ledger.stores and node not in ledger.film_nodes):
        eq, size = Equations(ledger, "oil", node), magnitude(expansions[node])
        excess = size / (size + passing[node] + _NO_FLOW) - 0.5
        rise = per_kelvin * magnitude(ledger.temperature_rates[node]) / (eq.pressure(node) + 2 * ATMOSPHERE)
        eq.warn(excess, text, per_kelvin, PRESSURE_DROP, choose(excess > 0, rise / NEGLIGIBLE, -1.0))
