from pydantic import Field

from hydnet.laws.maths import Scalar
from hydnet.laws.restrictors import annular_orifice_area, orifice_creeping_drop, orifice_flow
from hydnet.parts.base import Equations, OilState
from hydnet.parts.base.symbols import SHARP_EDGE
from hydnet.parts.restrictors.restrictor import Restrictor
from hydnet.units import Gap, Length, Number


class AnnularOrifice(Restrictor):
    """A sharp-edged ring-shaped gap, as between a nozzle and a plate. It flows as an orifice does."""

    circuit_symbol = SHARP_EDGE

    diameter: Length = Field(gt=0, description="of the edge")
    gap: Gap = Field(gt=0, description="between edge and plate")
    discharge_coefficient: Number = Field(gt=0, le=1, description="about 0.6 to 0.7 for a sharp edge")

    def flow_at(self, eq: Equations, inlet: Scalar, outlet: Scalar, oil: OilState) -> Scalar:
        wide = "the gap is {} diameters; above 0.25 the bore throttles more, so its flow is overrated"
        eq.warn(self.gap / self.diameter - 0.25, wide, self.gap / self.diameter)
        creeping = orifice_creeping_drop(2 * self.gap, self.discharge_coefficient, oil.viscosity, oil.density)
        area = annular_orifice_area(self.diameter, self.gap)
        return orifice_flow(inlet - outlet, area, self.discharge_coefficient, oil.density, creeping)
