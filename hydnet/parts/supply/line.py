from itertools import pairwise
from math import pi

from pydantic import Field

from hydnet.laws import lines
from hydnet.laws.corrections import Correction
from hydnet.laws.maths import Scalar, magnitude, maximum, minimum, sqrt
from hydnet.laws.restrictors import capillary_conductance
from hydnet.parts.base import Equations, Fixed, Inlet, Outlet, Part
from hydnet.parts.base.corrections import corrected, warn_if_left_out
from hydnet.parts.base.equations import OilState
from hydnet.parts.base.symbols import Symbol
from hydnet.units import FLOW, Gap, Length, Modulus, Number

_STEEPEST_FRONT, _OF_THE_PRESSURE = 1.5e5, 0.02
"""What may fall within one segment: this much, and this share of the pressure. A peak is off by up to half that."""
_QUICK = 0.3
"""The share of that fall by which it changes while a wave crosses the segment. If less, it only speeds the oil up."""


class Line(Part):
    """A pipe or hose: friction, the inertia of its oil, and the compliance of oil and wall, half at each end."""

    circuit_symbol = Symbol("M0 -10V10M-2.5 -8H2.5V8H-2.5Z")
    is_two_way = True

    diameter: Fixed[Length] = Field(gt=0, description="bore")
    length: Fixed[Length] = Field(gt=0, description="from end to end")
    loss_coefficient: Number = Field(0.0, ge=0, description="the sum for its bends and fittings")
    wall_modulus: Fixed[Modulus] | None = Field(
        None, ge=1e6, description="pressure rise per relative gain in volume; rigid without it"
    )
    segments: int = Field(1, ge=1, le=100, description="more of them resolve its standing waves")
    roughness: Fixed[Gap] = Field(0.0, ge=0, description="of the wall; it counts in turbulent flow")

    inlet: Inlet = Field(alias="from")
    outlet: Outlet = Field(alias="to")

    def equations(self, eq: Equations) -> None:
        scopes = [eq.within(number + 1) for number in range(self.segments)]
        nodes = [self.inlet, *(scope.name for scope in scopes[:-1]), self.outlet]
        flows = [self._segment(scope, *ends) for scope, ends in zip(scopes, pairwise(nodes), strict=True)]
        eq.signal("flow", sum(flows) / self.segments, FLOW)

    def _segment(self, eq: Equations, inlet: str, outlet: str) -> Scalar:
        length, oil = self.length / self.segments, eq.oil(inlet)
        flow = eq.state("flow", FLOW, scale=1e-3 / 60)
        drop = (
            flow.value
            / capillary_conductance(self.diameter, length, oil.viscosity)
            * self._over_laminar(eq, flow.value, oil)
        )
        drop += lines.fitting_drop(flow.value, self.diameter, self.loss_coefficient / self.segments, oil.density)
        push = eq.pressure(inlet) - eq.pressure(outlet) - drop
        flow.rate = push / lines.inertance(self.diameter, length, oil.density)

        eq.loses(drop * flow.value, "pipe friction", heats=eq.carry(inlet, outlet, flow.value))
        eq.absorbs(push * flow.value, "moving oil")
        level = maximum(maximum(eq.pressure(inlet), eq.pressure(outlet)), 0.0)
        crossing_time = length * sqrt(oil.density / oil.bulk_modulus)
        quick = magnitude(eq.pressure_rate(inlet) - eq.pressure_rate(outlet)) * crossing_time / _QUICK
        front = minimum(magnitude(push), quick) / (_STEEPEST_FRONT + _OF_THE_PRESSURE * level)
        steep = "a front is steeper than its segments resolve, so peaks may rise up to half too far; ramp the change"
        Equations(eq.ledger, eq.part).warn(front - 1, steep)
        for node in (inlet, outlet):
            self._hold_oil(eq, node, pi * self.diameter**2 / 4 * length / 2)
        return flow.value

    def _over_laminar(self, eq: Equations, flow: Scalar, oil: OilState) -> Scalar:
        reynolds = lines.pipe_reynolds(flow, self.diameter, oil.viscosity, oil.density)
        smooth = lines.over_laminar(reynolds, lines.blasius_friction(reynolds))
        full = lines.over_laminar(reynolds, lines.haaland_friction(reynolds, self.roughness / self.diameter))
        warn_if_left_out(eq, Correction.PIPE_FRICTION, smooth / full - 1, "its pressure drop")
        return corrected(eq, Correction.PIPE_FRICTION, smooth, full)

    def _hold_oil(self, eq: Equations, node: str, volume: Scalar) -> None:
        eq.volume(node, volume)
        if self.wall_modulus is not None:
            compliance = volume / self.wall_modulus
            eq.carry(node, None, compliance * eq.pressure_rate(node))
            eq.keeps(node, compliance * eq.pressure(node))
            eq.stores(compliance * eq.pressure(node) ** 2 / 2, "wall")
