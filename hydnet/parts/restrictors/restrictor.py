from pydantic import Field

from hydnet.laws.maths import Scalar
from hydnet.parts.base import Equations, Inlet, OilState, Outlet, Part
from hydnet.parts.base.ledger import Limit
from hydnet.parts.base.symbols import THROTTLE
from hydnet.units import FLOW, PRESSURE_DROP


def warn_of_saturation(eq: Equations, excess: Scalar, text: str, inlet: Scalar, outlet: Scalar) -> None:
    """For a regulator. The {} in the text shows its drop."""
    eq.ledger.limits.append(Limit(eq.name, excess, text, inlet - outlet, PRESSURE_DROP, supply=inlet))


class Restrictor(Part, abstract=True):
    """Anything whose flow follows from the pressures at its two ends. A subclass defines `flow_at`."""

    circuit_symbol = THROTTLE
    is_two_way = True

    inlet: Inlet | None = Field(None, alias="from", description="left out when it is a bearing's `restrictor`")
    outlet: Outlet | None = Field(None, alias="to", description="likewise")

    def flow_at(self, eq: Equations, inlet: Scalar, outlet: Scalar, oil: OilState) -> Scalar:
        """The flow at these two pressures. `eq` takes any state or warning that goes with it."""
        raise NotImplementedError(f"{type(self).__name__} must define flow_at(self, eq, inlet, outlet, oil)")

    def connect(self, eq: Equations, inlet: str, outlet: str) -> Scalar:
        """Put it between two nodes. Returns its flow."""
        flow = self.flow_at(eq, eq.pressure(inlet), eq.pressure(outlet), eq.oil(inlet))
        eq.flow(inlet, outlet, flow)
        return flow

    def equations(self, eq: Equations) -> None:
        assert self.inlet is not None and self.outlet is not None
        eq.signal("flow", self.connect(eq, self.inlet, self.outlet), FLOW)
