from pydantic import Field

from hydnet.laws.maths import Scalar
from hydnet.laws.restrictors import passive_flow, pm_open_conductance, pm_regulated_flow
from hydnet.parts.base import Equations, Lag, OilState
from hydnet.parts.base.symbols import FLOW_CONTROL, Symbol
from hydnet.parts.restrictors.restrictor import Restrictor, warn_of_saturation
from hydnet.units import PRESSURE, Flow, Number, Pressure, Viscosity


class PmRegulator(Restrictor):
    """A progressive-flow regulator: its flow rises with the pocket pressure, which makes the film very stiff.

    No data are published on its lag or on its response to a sinking supply; both are assumptions.
    """

    circuit_symbol = FLOW_CONTROL + Symbol(dashed="M0 14H12V0H8")

    q0: Flow = Field(gt=0, description="flow at no pocket pressure")
    kr: Number = Field(ge=1, description="flow at full pocket pressure over q0")
    rated_pressure: Pressure = Field(gt=0, description="the supply for which q0 and kr hold")
    rated_viscosity: Viscosity = Field(gt=0, description="the dynamic viscosity for which q0 holds")
    supply_sensitivity: Number = Field(1.0, ge=0, description="1 if q0 falls with the supply, 0 if it holds")
    time_constant: Lag = Field(0.0, ge=0, description="lag with which it follows the pocket pressure")

    def assumptions(self) -> list[str]:
        return list(dict.fromkeys([*self.assumed, "supply_sensitivity", "time_constant"]))

    def flow_at(self, eq: Equations, inlet: Scalar, outlet: Scalar, oil: OilState) -> Scalar:
        q0 = self.q0 * self.rated_viscosity / oil.viscosity
        felt = eq.lag("felt_pressure", outlet, self.time_constant, PRESSURE, scale=1e5)
        regulated = pm_regulated_flow(felt, inlet, q0, self.kr, self.rated_pressure, self.supply_sensitivity)
        fully_open = pm_open_conductance(q0, self.kr, self.rated_pressure) * (inlet - outlet)
        saturated = "the PM regulator is saturated: fully open, with a drop of {}"
        warn_of_saturation(eq, (regulated - fully_open) / q0 - 1e-3, saturated, inlet, outlet)
        return passive_flow(regulated, fully_open, q0)
