from pydantic import Field

from hydnet import units
from hydnet.laws.maths import Scalar
from hydnet.parts.base import Equations, OilState
from hydnet.parts.restrictors.restrictor import Restrictor


class Resistance(Restrictor):
    """A flow in proportion to the pressure drop, for when the resistance is known and the geometry is not."""

    resistance: units.Resistance = Field(gt=0, description="pressure drop per flow")
    rated_viscosity: units.Viscosity | None = Field(
        None, gt=0, description="if given, the resistance holds at this dynamic viscosity and goes with it"
    )

    def flow_at(self, eq: Equations, inlet: Scalar, outlet: Scalar, oil: OilState) -> Scalar:
        thinning = 1.0 if self.rated_viscosity is None else self.rated_viscosity / oil.viscosity
        return thinning * (inlet - outlet) / self.resistance
