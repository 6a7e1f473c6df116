from pydantic import Field

from hydnet.laws.restrictors import valve_opening
from hydnet.parts.base import Equations, Inlet, Outlet, Part
from hydnet.units import FLOW, Flow, PressureDrop


class CheckValve(Part):
    """Passes oil one way only, and is perfectly tight the other way."""

    cracking_pressure: PressureDrop = Field(ge=0, description="the drop at which it starts to open")
    override: PressureDrop = Field(gt=0, description="the further drop at the rated flow")
    rated_flow: Flow = Field(gt=0, description="at cracking pressure plus override")

    inlet: Inlet = Field(alias="from")
    outlet: Outlet = Field(alias="to")

    def equations(self, eq: Equations) -> None:
        drop = eq.pressure(self.inlet) - eq.pressure(self.outlet)
        flow = self.rated_flow * valve_opening(drop, self.cracking_pressure, self.override)
        eq.flow(self.inlet, self.outlet, flow)
        eq.signal("flow", flow, FLOW)
