from pydantic import Field

from hydnet.laws.maths import Scalar
from hydnet.laws.restrictors import regulated_flow
from hydnet.parts.base import Equations, OilState
from hydnet.parts.base.symbols import FLOW_CONTROL
from hydnet.parts.restrictors.restrictor import Restrictor, warn_of_saturation
from hydnet.units import Flow, PressureDrop


class FlowRegulator(Restrictor):
    """Holds its flow constant while it has the pressure drop for it; below that, the flow falls with the drop."""

    circuit_symbol = FLOW_CONTROL

    flow: Flow = Field(ge=0, description="set flow")
    min_pressure_drop: PressureDrop = Field(10e5, gt=0, description="the least drop at which it regulates")

    def flow_at(self, eq: Equations, inlet: Scalar, outlet: Scalar, oil: OilState) -> Scalar:
        drop = inlet - outlet
        saturated = "the flow regulator is saturated: a drop of {} is below its min_pressure_drop"
        warn_of_saturation(eq, self.min_pressure_drop - drop, saturated, inlet, outlet)
        return regulated_flow(drop, self.flow, self.min_pressure_drop)
