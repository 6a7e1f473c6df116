from pydantic import Field

from hydnet.parts.base import TANK, Equations, Inlet, Outlet, Part
from hydnet.parts.base.symbols import MACHINE, Symbol
from hydnet.units import FLOW, Flow


class FlowSource(Part):
    """An ideal flow, whatever the pressures. With a negative one it is a consumer, such as a clamp that fills."""

    circuit_symbol = MACHINE + Symbol("M0 -7V3", filled="M0 8L-3 2H3Z")
    is_source = True

    flow: Flow = Field(description="from `from` to `to`")

    inlet: Inlet = Field(TANK, alias="from")
    outlet: Outlet = Field(alias="to")

    def equations(self, eq: Equations) -> None:
        eq.carry(self.inlet, self.outlet, self.flow)
        eq.supplies(self.flow * (eq.pressure(self.outlet) - eq.pressure(self.inlet)), "pumping")
        eq.signal("flow", self.flow, FLOW)
