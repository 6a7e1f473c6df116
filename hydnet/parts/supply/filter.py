from pydantic import Field

from hydnet.laws.maths import Scalar, maximum
from hydnet.laws.restrictors import valve_opening
from hydnet.parts.base import Equations, OilState
from hydnet.parts.base.symbols import CONDITIONER, Symbol
from hydnet.parts.restrictors.restrictor import Restrictor
from hydnet.units import PRESSURE_DROP, SHARE, Flow, PressureDrop, Share, Viscosity

_BYPASS_OVERRIDE = 0.2
"""The share of its cracking pressure that the bypass needs on top to pass the rated flow."""


class Filter(Restrictor):
    """A laminar element that can clog, with a bypass valve if it is given a pressure for one."""

    circuit_symbol = CONDITIONER + Symbol(dashed="M-10 0H10")

    pressure_drop: PressureDrop = Field(gt=0, description="of the clean element at the rated flow and viscosity")
    rated_flow: Flow = Field(gt=0, description="at that drop")
    rated_viscosity: Viscosity = Field(gt=0, description="dynamic; data sheets mostly use 30 mm^2/s, or 26 mPa*s")
    clogging: Share = Field(0.0, ge=0, le=1, description="the share of its pores that is blocked")
    bypass_pressure: PressureDrop | None = Field(None, gt=0, description="the drop at which the bypass opens")

    def flow_at(self, eq: Equations, inlet: Scalar, outlet: Scalar, oil: OilState) -> Scalar:
        drop = inlet - outlet
        filtered = (1 - self.clogging) * self.rated_viscosity / oil.viscosity * drop / self.pressure_drop
        eq.signal("pressure_drop", drop, PRESSURE_DROP)
        if self.bypass_pressure is None:
            return self.rated_flow * filtered
        bypassed = valve_opening(drop, self.bypass_pressure, _BYPASS_OVERRIDE * self.bypass_pressure)
        unfiltered = bypassed / maximum(filtered + bypassed, 1e-12)
        eq.warn(bypassed, "its bypass is open, and {} of the oil passes unfiltered", unfiltered, SHARE)
        return self.rated_flow * (filtered + bypassed)
