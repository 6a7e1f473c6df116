from pydantic import Field

from hydnet.laws.maths import Scalar, magnitude
from hydnet.laws.restrictors import LAMINAR_LIMIT, slot_conductance, slot_reynolds
from hydnet.parts.base import Equations, OilState
from hydnet.parts.restrictors.restrictor import Restrictor
from hydnet.units import Gap, Length


class Slot(Restrictor):
    """A thin gap between parallel walls, or round a centred pin, whose circumference is then the width. Laminar."""

    width: Length = Field(gt=0, description="across the flow")
    gap: Gap = Field(gt=0, description="between the walls")
    length: Length = Field(gt=0, description="along the flow")

    def flow_at(self, eq: Equations, inlet: Scalar, outlet: Scalar, oil: OilState) -> Scalar:
        flow = slot_conductance(self.width, self.gap, self.length, oil.viscosity) * (inlet - outlet)
        warn_if_turbulent(eq, flow, self.width, oil)
        aspect = self.width / self.gap
        eq.warn(19.999 - aspect, "the slot is only {} gaps wide; below 20 its flow is overrated", aspect)
        return flow


def warn_if_turbulent(eq: Equations, flow: Scalar, width: Scalar, oil: OilState) -> None:
    """For any thin gap, by its width where that is least."""
    reynolds = slot_reynolds(magnitude(flow), width, oil.viscosity, oil.density)
    eq.warn(reynolds - LAMINAR_LIMIT, "the gap is turbulent (Re {} > 2300), so its flow is overrated", reynolds)
