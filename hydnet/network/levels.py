"""The oil in each reservoir, and what is left for the pumps that draw on it."""

from hydnet.laws.maths import Scalar
from hydnet.parts.base.ledger import TANK, Flow, Ledger


def streams(ledger: Ledger) -> list[Flow]:
    """Every flow, with that which each pressure source takes from the tank."""
    held = ((part, node) for node, (part, _) in ledger.holds.items() if node not in ledger.reservoirs)
    return [*ledger.flows, *(Flow(part, TANK, node, ledger.hold_flows[node]) for part, node in held)]


def close_levels(ledger: Ledger) -> None:
    flows = streams(ledger)
    for node, reservoir in ledger.reservoirs.items():
        reservoir.level.rate = sum(f.rate for f in flows if f.outlet == node) - sum(
            f.rate for f in flows if f.inlet == node
        )
    ledger.definitions += [(priming, _priming(ledger, node)) for node, priming in ledger.primings.items()]


def _priming(ledger: Ledger, node: str) -> Scalar:
    """Follow a suction line back to its reservoir. Where it forks or starts at a pump, the pressure alone tells."""
    seen = set()
    while node not in ledger.reservoirs:
        seen.add(node)
        feeds = [flow for flow in ledger.flows if flow.outlet == node]
        origins = {flow.inlet for flow in feeds} - seen
        if len(origins) != 1 or node in ledger.holds or any(flow.part in ledger.pumps for flow in feeds):
            return 1.0
        [node] = origins
    return ledger.reservoirs[node].covered
