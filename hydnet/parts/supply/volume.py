from pydantic import Field

from hydnet import units
from hydnet.parts.base import Equations, Fixed, Part, Tap
from hydnet.parts.base.symbols import Symbol, circle


class Volume(Part):
    """Oil in a rigid manifold or pipe, which makes its node softer."""

    circuit_symbol = Symbol(circle(6, y=4))

    volume: Fixed[units.Volume] = Field(gt=0, description="of the oil")
    node: Tap

    def equations(self, eq: Equations) -> None:
        eq.volume(self.node, self.volume)
        eq.signal("flow", self.volume * eq.compression_rate(self.node), units.FLOW)
