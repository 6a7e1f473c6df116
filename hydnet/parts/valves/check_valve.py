from pydantic import Field

from hydnet.laws import smoothing
from hydnet.laws.maths import maximum, minimum
from hydnet.laws.restrictors import valve_opening
from hydnet.parts.base import Equations, Inlet, Outlet, Part
from hydnet.parts.base.part import Sensor
from hydnet.parts.base.symbols import Symbol, circle
from hydnet.tables.validation import KeyFault
from hydnet.units import FLOW, Flow, Number, PressureDrop


class CheckValve(Part):
    """Passes oil one way only, and is perfectly tight the other way, unless the pressure at a `pilot` opens it."""

    circuit_symbol = Symbol("M0 -10V-6M-6.5 0.5L0 -6L6.5 0.5M0 4.5V10" + circle(4.2, y=0.2))

    cracking_pressure: PressureDrop = Field(ge=0, description="the drop at which it starts to open")
    override: PressureDrop = Field(gt=0, description="the further drop at the rated flow")
    rated_flow: Flow = Field(gt=0, description="at cracking pressure plus override")
    pilot_ratio: Number | None = Field(None, gt=0, description="the pilot's area over the seat's")

    inlet: Inlet = Field(alias="from")
    outlet: Outlet = Field(alias="to")
    pilot: Sensor | None = Field(None, description="the node whose pressure, above that at `from`, opens it")

    def check(self) -> None:
        if (self.pilot is None) != (self.pilot_ratio is None):
            raise KeyFault("pilot_ratio", "pilot and pilot_ratio go together; give both or neither")

    def equations(self, eq: Equations) -> None:
        drop = eq.pressure(self.inlet) - eq.pressure(self.outlet)
        flow = self.rated_flow * valve_opening(drop, self.cracking_pressure, self.override)
        if self.pilot is not None:
            piloting = self.pilot_ratio * maximum(eq.pressure(self.pilot) - eq.pressure(self.inlet), 0.0)
            lifted = smoothing.step((piloting + minimum(drop, 0.0) - self.cracking_pressure) / self.override)
            flow += lifted * (self.rated_flow * drop / self.override - flow)
        eq.flow(self.inlet, self.outlet, flow)
        eq.signal("flow", flow, FLOW)
