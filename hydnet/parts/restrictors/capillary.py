from pydantic import Field

from hydnet.laws.maths import Scalar, magnitude
from hydnet.laws.restrictors import LAMINAR_LIMIT, SHORTEST_CAPILLARY, capillary_conductance, tube_reynolds
from hydnet.parts.base import Equations, OilState
from hydnet.parts.restrictors.restrictor import Restrictor
from hydnet.units import Length


class Capillary(Restrictor):
    """A long thin tube: laminar, so its flow follows the viscosity as the film's does."""

    diameter: Length = Field(gt=0, description="bore")
    length: Length = Field(gt=0, description="length of the bore")

    def flow_at(self, eq: Equations, inlet: Scalar, outlet: Scalar, oil: OilState) -> Scalar:
        flow = capillary_conductance(self.diameter, self.length, oil.viscosity) * (inlet - outlet)
        reynolds = tube_reynolds(magnitude(flow), self.diameter, oil.viscosity, oil.density)
        eq.warn(
            reynolds - LAMINAR_LIMIT, "the capillary is turbulent (Re {} > 2300), so its flow is overrated", reynolds
        )
        slenderness = self.length / self.diameter
        short = f"the capillary is only {{}} bores long; below {SHORTEST_CAPILLARY} its flow is overrated"
        eq.warn(SHORTEST_CAPILLARY - 1e-3 - slenderness, short, slenderness)
        return flow
