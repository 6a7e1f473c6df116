"""What a switch makes of one state."""

from hydnet.analysis.state.machine_state import MachineState
from hydnet.network.model import Model
from hydnet.parts.base.part import Port
from hydnet.scenario.conditions import Condition
from hydnet.scenario.plan import PlannedEvent

DEAD_BAND = 2e-6
"""A switch's condition holds from this margin on, and no longer below half of it. So round-off switches nothing."""


def holds(condition: Condition, point: MachineState, margin: float = 0.0) -> bool:
    return bool(condition.margin(point.evaluate(point.system.signals(condition.signals))) > margin)


def is_in_the_supply(change: PlannedEvent, model: Model) -> bool:
    """Whether it leaves alone the bodies and all that acts on them, as a switch does that charges an accumulator."""
    parts = (model.parts.get(name.partition(".")[0]) for name in change.targets)
    return not any(part and (part.is_body or any(port is Port.BODY for _, port, _ in part.ports())) for part in parts)
