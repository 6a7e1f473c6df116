from typing import Annotated

from pydantic import Field

from hydnet.laws.corrections import Correction
from hydnet.laws.maths import Scalar, magnitude
from hydnet.laws.restrictors import (
    LAMINAR_LIMIT,
    SHORTEST_CAPILLARY,
    TUBE,
    capillary_conductance,
    developing_share,
    tube_reynolds,
)
from hydnet.parts.base import Equations, OilState
from hydnet.parts.base.corrections import corrected, warn_if_left_out
from hydnet.parts.restrictors.restrictor import Restrictor
from hydnet.units import Length
from hydnet.units.doubts import Usual

_ORIFICE_BELOW = 10
"""In bores. In a shorter tube, the jet from a sharp inlet has no room to fill the bore again."""


class Capillary(Restrictor):
    """A long thin tube: laminar, so that its flow follows the viscosity as the film's does, but for its entrance."""

    diameter: Annotated[Length, Usual(1e-5, 0.1)] = Field(gt=0, description="bore")
    length: Length = Field(gt=0, description="length of the bore")

    def flow_at(self, eq: Equations, inlet: Scalar, outlet: Scalar, oil: OilState) -> Scalar:
        flow = capillary_conductance(self.diameter, self.length, oil.viscosity) * (inlet - outlet)
        slenderness = self.length / self.diameter
        share = developing_share(tube_reynolds(flow, self.diameter, oil.viscosity, oil.density) / slenderness, TUBE)
        flow *= corrected(eq, Correction.ENTRANCE_LOSS, 1.0, share)
        warn_if_left_out(eq, Correction.ENTRANCE_LOSS, 1 / share - 1, "its flow")
        shortest = _ORIFICE_BELOW if Correction.ENTRANCE_LOSS in eq.ledger.laws else SHORTEST_CAPILLARY
        reynolds = tube_reynolds(magnitude(flow), self.diameter, oil.viscosity, oil.density)
        eq.warn(
            reynolds - LAMINAR_LIMIT, "the capillary is turbulent (Re {} > 2300), so its flow is overrated", reynolds
        )
        short = f"the capillary is only {{}} bores long; below {shortest} its flow is overrated"
        eq.warn(shortest - 1e-3 - slenderness, short, slenderness)
        return flow
