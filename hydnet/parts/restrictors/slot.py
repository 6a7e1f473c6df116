from pydantic import Field

from hydnet.laws.corrections import Correction
from hydnet.laws.maths import Scalar, magnitude, sqrt
from hydnet.laws.restrictors import LAMINAR_LIMIT, SLOT, developing_share, slot_conductance, slot_reynolds
from hydnet.parts.base import Equations, OilState
from hydnet.parts.base.corrections import corrected, warn_if_left_out, warn_of_error
from hydnet.parts.restrictors.restrictor import Restrictor
from hydnet.units import Gap, Length


class Slot(Restrictor):
    """A thin gap between parallel walls, or round a centred pin, whose circumference is then the width. Laminar."""

    width: Length = Field(gt=0, description="across the flow")
    gap: Gap = Field(gt=0, description="between the walls")
    length: Length = Field(gt=0, description="along the flow")

    def flow_at(self, eq: Equations, inlet: Scalar, outlet: Scalar, oil: OilState) -> Scalar:
        flow = slot_conductance(self.width, self.gap, self.length, oil.viscosity) * (inlet - outlet)
        graetz = slot_reynolds(flow, self.width, oil.viscosity, oil.density) * 2 * self.gap / self.length
        share = developing_share(graetz, SLOT)
        flow *= corrected(eq, Correction.ENTRANCE_LOSS, 1.0, share)
        warn_if_left_out(eq, Correction.ENTRANCE_LOSS, 1 / share - 1, "its flow")
        warn_if_turbulent(eq, flow, self.width, oil)
        aspect = self.width / self.gap
        eq.warn(19.999 - aspect, "the slot is only {} gaps wide; below 20 its flow is overrated", aspect)
        return flow


def warn_if_turbulent(eq: Equations, flow: Scalar, width: Scalar, oil: OilState) -> None:
    """For any thin gap, by its width where that is least."""
    reynolds = slot_reynolds(magnitude(flow), width, oil.viscosity, oil.density)
    eq.warn(reynolds - LAMINAR_LIMIT, "the gap is turbulent (Re {} > 2300), so its flow is overrated", reynolds)


def warn_of_inertia(eq: Equations, flow: Scalar, area: Scalar, drop: Scalar, oil: OilState) -> None:
    """For a thin gap whose law is that of friction alone, by its cross-section at the entrance."""
    head = (1 + SLOT[1]) * oil.density * (flow / area) ** 2 / 2
    text = "the entrance loss of its gap is left out, so its flow is overrated by up to {}"
    warn_of_error(eq, (1 + sqrt(1 + 4 * head / (magnitude(drop) + 1.0))) / 2 - 1, text)
