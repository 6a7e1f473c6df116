from pydantic import Field

from hydnet.laws import smoothing
from hydnet.parts.base import TANK, Equations, Inlet, Lag, Outlet, Part
from hydnet.parts.base.symbols import ENVELOPE, SPRING, Symbol
from hydnet.parts.valves.poppet import poppet_opening
from hydnet.units import FLOW, NUMBER, Flow, Pressure, PressureDrop


class ReliefValve(Part):
    """Shut up to its set pressure; beyond it, its flow rises linearly."""

    circuit_symbol = ENVELOPE + SPRING + Symbol("M4 -10V6", "M4 10L2 4H6Z", dashed="M0 -14H12V0H8")

    set_pressure: Pressure = Field(gt=0, description="at which it starts to open, above its outlet")
    override: PressureDrop = Field(gt=0, description="the further rise at the rated flow")
    rated_flow: Flow = Field(gt=0, description="at set pressure plus override")
    time_constant: Lag = Field(0.0, ge=0, description="lag of the poppet")

    inlet: Inlet = Field(alias="from")
    outlet: Outlet = Field(TANK, alias="to")

    def equations(self, eq: Equations) -> None:
        drop = eq.pressure(self.inlet) - eq.pressure(self.outlet)
        wanted = poppet_opening(eq, drop - self.set_pressure, self.override)
        opening = eq.lag("opening", wanted, self.time_constant, NUMBER, scale=1.0)
        # A poppet that is slow to close must still pass nothing without a pressure drop.
        flow = self.rated_flow * opening * smoothing.saturation(drop / (0.1 * self.set_pressure))
        eq.flow(self.inlet, self.outlet, flow)
        eq.signal("flow", flow, FLOW)
