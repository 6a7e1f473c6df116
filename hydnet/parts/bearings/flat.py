"""What flat bearings share: a plane on the body, and how fast it slides."""

from dataclasses import dataclass

from hydnet.errors import InputError
from hydnet.laws.film import PadShape
from hydnet.laws.maths import Scalar
from hydnet.parts.base.geometry import Vector, cross, dot, flattened_along
from hydnet.parts.base.motion import Motion
from hydnet.parts.bearings.layout import Land, Layout, Spot
from hydnet.parts.bearings.pocket import Pocket


@dataclass(frozen=True)
class Face:
    """A flat face of a body, which a bearing pushes along `normal`."""

    body: Motion
    normal: Vector
    gap: Scalar

    def __post_init__(self) -> None:
        if self.body.axis and not self.body.rotary and abs(dot(self.body.axis, self.normal)) > 1e-9:
            raise InputError.at("normal", "the body would travel off this face; set it at right angles to `moves`")

    def spot(self, point: Vector) -> Spot:
        return Spot(self.gap, self.body.shift(point, self.normal))

    def slope(self, point: Vector, direction: Vector) -> Scalar:
        """How fast the gap opens along a direction in the face."""
        return self.body.turn(point, cross(direction, self.normal)).distance

    def sweep(self, centre: Vector, area: Scalar, polar_moment: Scalar) -> Scalar:
        """The integral of (sliding speed / body speed)^2 over an area with this polar moment about its centre."""
        if self.body.axis is None:
            return 0.0
        if not self.body.rotary:
            return area
        arm = flattened_along(self.body.axis, centre)
        return area * dot(arm, arm) + polar_moment * dot(self.body.axis, self.normal) ** 2

    def layout(
        self, pocket: Pocket, shape: PadShape, middle: Vector, centre: Spot, lands: list[Spot], thinnest: Scalar
    ) -> Layout:
        """A pocket of this shape, whose polar moments are about `middle`, with its lands lumped at some spots."""
        share = 1 / len(lands)
        sweep = self.sweep(middle, shape.land_area, shape.land_polar_moment)
        flow_coefficient = shape.flow_coefficient if pocket.flow_coefficient is None else pocket.flow_coefficient
        return Layout(
            centre=centre,
            thinnest=thinnest,
            effective_area=shape.effective_area if pocket.effective_area is None else pocket.effective_area,
            seated_area=shape.recess_area,
            flow_coefficient=flow_coefficient,
            outflow=flow_coefficient * sum(spot.gap**3 for spot in lands) * share,
            recess_area=shape.recess_area,
            recess_sweep=self.sweep(middle, shape.recess_area, shape.recess_polar_moment),
            lands=[
                Land(spot, share * shape.land_area, share * shape.squeeze_coefficient, share * sweep) for spot in lands
            ],
            spin=dot(self.body.axis, self.normal) if self.body.axis and self.body.rotary else 0.0,
        )
