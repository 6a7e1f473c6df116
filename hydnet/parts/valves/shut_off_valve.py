from pydantic import Field

from hydnet.laws.maths import Scalar, maximum
from hydnet.laws.restrictors import rated_flow_share
from hydnet.parts.base import Equations, Lag, OilState
from hydnet.parts.base.symbols import Symbol
from hydnet.parts.restrictors.restrictor import Restrictor
from hydnet.units import SHARE, Flow, PressureDrop, Share


class ShutOffValve(Restrictor):
    """A seat or ball valve that events open and shut. Its flow goes with the root of the drop; shut, it is tight."""

    circuit_symbol = Symbol("M-6 -10H6L-6 10H6Z")

    opening: Share = Field(1.0, ge=0, le=1, description="the share of its area that it is told to open")
    pressure_drop: PressureDrop = Field(gt=0, description="fully open, at the rated flow")
    rated_flow: Flow = Field(gt=0, description="at that drop")
    time_constant: Lag = Field(0.0, ge=0, description="lag with which it follows `opening`")

    def flow_at(self, eq: Equations, inlet: Scalar, outlet: Scalar, oil: OilState) -> Scalar:
        opening = eq.lag("position", self.opening, self.time_constant, SHARE, scale=1.0, rest=self.opening)
        eq.signal("position", opening, SHARE)
        return self.rated_flow * maximum(opening, 0.0) * rated_flow_share(inlet - outlet, self.pressure_drop)
