from dataclasses import dataclass

from pydantic import Field

from hydnet.laws.maths import Scalar
from hydnet.laws.pumps import leak_conductance
from hydnet.parts.base import Equations, KeyFault
from hydnet.parts.base.symbols import MACHINE, Symbol
from hydnet.parts.restrictors.restrictor import Restrictor
from hydnet.units import Flow, PressureDrop, Share


@dataclass
class _Shaft:
    """What the sections on one node share. Its speed, as a share of the rated one, balances their torques."""

    eq: Equations
    driving: Scalar = 0.0
    drag: Scalar = 0.0

    @classmethod
    def at(cls, eq: Equations, node: str) -> "_Shaft":
        for _, action in eq.ledger.deferred:
            if isinstance(action, cls) and action.eq.name == node:
                return action
        shaft = cls(Equations(eq.ledger, eq.part, node))
        eq.defer(shaft)
        return shaft

    @property
    def speed(self) -> Scalar:
        return self.eq.forward_reference("divider_speed")

    def __call__(self) -> None:
        self.eq.define("divider_speed", self.driving / self.drag)


class FlowDivider(Restrictor):
    """One section of a gear flow divider. All that draw from one node turn on one shaft, and so share out its oil.

    Behind a pump of their own, they are a multi-outlet pump. The shaft has viscous drag and no inertia.
    """

    circuit_symbol = MACHINE + Symbol("M-14 0H-10M10 0H14", filled="M0 10L-4 4H4ZM0 -3L-4 -9H4Z")
    assumed_by_default = ("pressure_drop", "volumetric_efficiency")

    rated_flow: Flow = Field(gt=0, description="of this section; the sections share the oil in this proportion")
    pressure_drop: PressureDrop = Field(5e5, gt=0, description="that it takes to turn the gears at the rated flow")
    volumetric_efficiency: Share = Field(1.0, gt=0, le=1, description="at the rated flow and pressure")
    rated_pressure: PressureDrop | None = Field(
        None, gt=0, description="across the section; needed for an efficiency below 100 %"
    )

    def check(self) -> None:
        if self.volumetric_efficiency < 1 and self.rated_pressure is None:
            raise KeyFault("rated_pressure", "is missing; give the pressure at which volumetric_efficiency holds")

    def connect(self, eq: Equations, inlet: str, outlet: str) -> Scalar:
        shaft, drop = _Shaft.at(eq, inlet), eq.pressure(inlet) - eq.pressure(outlet)
        shaft.driving += self.rated_flow * drop
        shaft.drag += self.rated_flow * self.pressure_drop
        swept, leak = self.rated_flow * shaft.speed, 0.0
        if self.rated_pressure is not None:
            leak = leak_conductance(self.rated_flow, self.volumetric_efficiency, self.rated_pressure) * drop
        # The shaft hands power from one section to another, so a section's loss is not its own flow times its drop.
        eq.carry(inlet, outlet, swept + leak)
        eq.loses(swept * self.pressure_drop * shaft.speed + leak * drop, "throttling", heats=outlet)
        return swept + leak
