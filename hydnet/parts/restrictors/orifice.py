from math import pi

from pydantic import Field

from hydnet.laws.maths import Scalar
from hydnet.laws.restrictors import orifice_creeping_drop, orifice_flow
from hydnet.parts.base import Equations, OilState
from hydnet.parts.base.symbols import SHARP_EDGE
from hydnet.parts.restrictors.restrictor import Restrictor
from hydnet.units import Length, Number


class Orifice(Restrictor):
    """A sharp-edged hole: its flow goes with the root of the pressure drop, whatever the viscosity."""

    circuit_symbol = SHARP_EDGE

    diameter: Length = Field(gt=0, description="bore")
    discharge_coefficient: Number = Field(gt=0, le=1, description="about 0.6 to 0.7 for a sharp edge")

    def flow_at(self, eq: Equations, inlet: Scalar, outlet: Scalar, oil: OilState) -> Scalar:
        creeping = orifice_creeping_drop(self.diameter, self.discharge_coefficient, oil.viscosity, oil.density)
        area = pi * self.diameter**2 / 4
        return orifice_flow(inlet - outlet, area, self.discharge_coefficient, oil.density, creeping)
