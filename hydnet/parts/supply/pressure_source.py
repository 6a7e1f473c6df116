from pydantic import Field

from hydnet.parts.base import Equations, Part, Tap
from hydnet.parts.base.symbols import Symbol
from hydnet.units import ATMOSPHERE, FLOW, Pressure


class PressureSource(Part):
    """An ideal supply: it gives or takes whatever flow keeps its node at the set pressure."""

    circuit_symbol = Symbol(filled="M-8 -6H8L0 10Z")
    is_source = True

    pressure: Pressure = Field(gt=-ATMOSPHERE, description="gauge pressure that it holds")
    node: Tap

    def equations(self, eq: Equations) -> None:
        flow = eq.hold(self.node, self.pressure)
        eq.supplies(flow * eq.pressure(self.node), "pumping")
        eq.signal("flow", flow, FLOW)
