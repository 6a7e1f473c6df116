from itertools import pairwise

from pydantic import Field

from hydnet.laws.maths import Scalar, magnitude
from hydnet.laws.restrictors import tabulated_flow
from hydnet.parts.base import Equations, KeyFault, OilState, Structural, Table
from hydnet.parts.restrictors.restrictor import Restrictor
from hydnet.units import PRESSURE_DROP, Flow, PressureDrop, Viscosity

MOST_POINTS = 100


class FlowPoint(Table):
    """One point of a measured curve."""

    drop: Structural[PressureDrop] = Field(ge=0, description="inlet minus outlet pressure")
    flow: Structural[Flow] = Field(ge=0, description="at that drop")


class MeasuredRestrictor(Restrictor):
    """A smooth curve through measured points and the origin, which never overshoots them. It is alike both ways.

    The flow may fall as the drop rises, as a regulator's does; such a curve holds for the supply it was measured on.
    """

    points: tuple[FlowPoint, ...] = Field(description="as { drop = ..., flow = ... }, in order of rising drop")
    rated_viscosity: Viscosity | None = Field(
        None, gt=0, description="if given, the flows hold at this dynamic viscosity and go inversely with it"
    )

    def check(self) -> None:
        if len(self.points) > MOST_POINTS:
            raise KeyFault("points", f"there are {len(self.points)}; thin them out to {MOST_POINTS} at most")
        for number, (before, point) in enumerate(pairwise(self.points), 2):
            if point.drop <= before.drop:
                fix = f"must be above the {PRESSURE_DROP.format(before.drop)} before it; list the drops in rising order"
                raise KeyFault(f"points.{number}.drop", fix)
        if not any(point.flow for point in self.points):
            raise KeyFault("points", 'none has a flow; give at least one, as { drop = "10 bar", flow = "1 l/min" }')
        if self.points[0].flow and not self.points[0].drop:
            raise KeyFault("points.1.flow", "no restrictor passes oil without a pressure drop; make it 0")

    def flow_at(self, eq: Equations, inlet: Scalar, outlet: Scalar, oil: OilState) -> Scalar:
        drop = inlet - outlet
        beyond = "a drop of {} lies beyond its last measured point, so its flow is extrapolated"
        eq.warn(magnitude(drop) / self.points[-1].drop - 1.001, beyond, drop, PRESSURE_DROP)
        thinning = 1.0 if self.rated_viscosity is None else self.rated_viscosity / oil.viscosity
        return thinning * tabulated_flow(drop, [(point.drop, point.flow) for point in self.points if point.drop])
