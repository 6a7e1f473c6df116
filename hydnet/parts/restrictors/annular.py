"""Restrictors whose oil spreads from a bore through a thin ring-shaped gap."""

from math import pi

from pydantic import Field

from hydnet.laws.maths import Scalar
from hydnet.laws.restrictors import annular_conductance, conical_conductance
from hydnet.parts.base import Equations, KeyFault, OilState
from hydnet.parts.restrictors.restrictor import Restrictor
from hydnet.parts.restrictors.slot import warn_if_turbulent, warn_of_inertia
from hydnet.units import ANGLE, LENGTH, Angle, Gap, Length


class AnnularRestrictor(Restrictor):
    """Laminar radial flow between a flat ring and the plate that faces it."""

    inner_diameter: Length = Field(gt=0, description="of the ring")
    outer_diameter: Length = Field(gt=0, description="of the ring")
    gap: Gap = Field(gt=0, description="at right angles to the walls")

    def check(self) -> None:
        if self.inner_diameter >= self.outer_diameter:
            raise KeyFault(
                "inner_diameter", f"must be less than the outer_diameter of {LENGTH.format(self.outer_diameter)}"
            )

    def conductance(self, viscosity: Scalar) -> Scalar:
        return annular_conductance(self.inner_diameter, self.outer_diameter, self.gap, viscosity)

    def flow_at(self, eq: Equations, inlet: Scalar, outlet: Scalar, oil: OilState) -> Scalar:
        flow = self.conductance(oil.viscosity) * (inlet - outlet)
        warn_if_turbulent(eq, flow, pi * self.inner_diameter, oil)
        warn_of_inertia(eq, flow, pi * self.inner_diameter * self.gap, inlet - outlet, oil)
        return flow


class ConicalRestrictor(AnnularRestrictor):
    """Laminar flow between a cone and its seat. Drawing the cone back by x opens the gap by x sin(half_angle)."""

    half_angle: Angle = Field(gt=0, description="between the cone's axis and its wall")

    def check(self) -> None:
        super().check()
        if self.half_angle > pi / 2 * (1 + 1e-9):
            raise KeyFault("half_angle", f"must be at most 90 deg, a flat ring, not {ANGLE.format(self.half_angle)}")

    def conductance(self, viscosity: Scalar) -> Scalar:
        return conical_conductance(self.inner_diameter, self.outer_diameter, self.gap, self.half_angle, viscosity)
