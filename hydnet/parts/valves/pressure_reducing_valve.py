from pydantic import Field

from hydnet.laws import smoothing
from hydnet.laws.maths import maximum
from hydnet.parts.base import Equations, Inlet, Lag, Outlet, Part
from hydnet.parts.base.symbols import ENVELOPE, SPRING, Symbol
from hydnet.parts.valves.poppet import poppet_opening
from hydnet.units import FLOW, NUMBER, Flow, Pressure, PressureDrop


class PressureReducingValve(Part):
    """A two-way pressure-reducing valve. It cannot relieve its outlet, but lets oil back to a lower inlet."""

    circuit_symbol = ENVELOPE + SPRING + Symbol("M0 -10V6", "M0 10L-2 4H2Z", dashed="M0 14H12V0H8")

    set_pressure: Pressure = Field(gt=0, description="at its outlet, at which it shuts")
    droop: PressureDrop = Field(gt=0, description="the fall of that pressure, linear, at the rated flow")
    rated_flow: Flow = Field(gt=0, description="at set pressure less droop")
    min_pressure_drop: PressureDrop = Field(2e5, gt=0, description="across it, fully open, at the rated flow")
    time_constant: Lag = Field(0.0, ge=0, description="lag of the spool")

    inlet: Inlet = Field(alias="from")
    outlet: Outlet = Field(alias="to")

    def equations(self, eq: Equations) -> None:
        outlet = eq.pressure(self.outlet)
        wanted = poppet_opening(eq, self.set_pressure - outlet, self.droop)
        regulated = eq.lag(
            "opening", wanted, self.time_constant, NUMBER, scale=1.0, rest=self.set_pressure / self.droop
        )
        fully_open = (eq.pressure(self.inlet) - outlet) / self.min_pressure_drop
        flow = self.rated_flow * smoothing.capped(fully_open, maximum(regulated, 1e-30), band=0.02)
        eq.flow(self.inlet, self.outlet, flow)
        eq.signal("flow", flow, FLOW)
