from math import pi

from pydantic import Field

from hydnet.laws.film import circular_pad
from hydnet.laws.maths import Scalar, maximum
from hydnet.laws.restrictors import annular_conductance, membrane_lift
from hydnet.parts.base import Equations, Fixed, KeyFault
from hydnet.parts.base.symbols import ADJUSTABLE, THROTTLE, Symbol
from hydnet.parts.restrictors.restrictor import Restrictor
from hydnet.parts.restrictors.slot import warn_if_turbulent, warn_of_inertia
from hydnet.units import GAP, LENGTH, Force, Gap, Length, Stiffness, Time


class MembraneRegulator(Restrictor):
    """A sprung membrane over a ring-shaped sill. The pocket pressure lifts it, so more load draws more oil.

    The supply comes up the bore and crosses the sill into the chamber, which leads to the pocket. The membrane's
    back is vented. It has no mass, and takes up the oil that it sweeps.
    """

    circuit_symbol = THROTTLE + ADJUSTABLE + Symbol(dashed="M0 14H-12V10")
    assumed_by_default = ("time_constant",)

    inner_diameter: Fixed[Length] = Field(gt=0, description="of the sill")
    outer_diameter: Fixed[Length] = Field(gt=0, description="of the sill")
    membrane_diameter: Fixed[Length] = Field(gt=0, description="of a piston that would feel the same force")
    gap: Gap = Field(gt=0, description="over the sill, without pressure")
    stiffness: Stiffness = Field(gt=0, description="of membrane and spring together")
    preload: Force = Field(0.0, ge=0, description="with which the spring holds the membrane on its stop")
    time_constant: Time = Field(1e-3, gt=0, description="the membrane's damping over its stiffness")

    def check(self) -> None:
        for inner, outer in (("inner_diameter", "outer_diameter"), ("outer_diameter", "membrane_diameter")):
            if getattr(self, inner) >= getattr(self, outer):
                raise KeyFault(inner, f"must be less than the {outer} of {LENGTH.format(getattr(self, outer))}")

    def connect(self, eq: Equations, inlet: str, outlet: str) -> Scalar:
        under_supply = circular_pad(self.outer_diameter / 2, self.inner_diameter / 2).effective_area
        under_pocket = pi * self.membrane_diameter**2 / 4 - under_supply
        force = under_supply * eq.pressure(inlet) + under_pocket * eq.pressure(outlet)
        lift = eq.state("lift", GAP, scale=1e-6)
        lift.rate = (membrane_lift(force, self.preload, self.stiffness) - lift.value) / self.time_constant
        eq.carry(inlet, None, under_supply * lift.rate)
        eq.carry(outlet, None, under_pocket * lift.rate)
        eq.absorbs(force * lift.rate, "membrane")

        oil, gap = eq.oil(inlet), self.gap + maximum(lift.value, -self.gap)
        conductance = annular_conductance(self.inner_diameter, self.outer_diameter, gap, oil.viscosity)
        flow = conductance * (eq.pressure(inlet) - eq.pressure(outlet))
        eq.flow(inlet, outlet, flow)
        eq.signal("opening", gap, GAP)
        warn_if_turbulent(eq, flow, pi * self.inner_diameter, oil)
        warn_of_inertia(
            eq, flow, pi * self.inner_diameter * (gap + 1e-12), eq.pressure(inlet) - eq.pressure(outlet), oil
        )
        return flow - under_pocket * lift.rate
