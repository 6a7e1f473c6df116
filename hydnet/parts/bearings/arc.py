"""A flat pocket that lies on a ring."""

from dataclasses import dataclass, replace

from hydnet.laws import contact, smoothing
from hydnet.laws.film import PadShape
from hydnet.laws.maths import Scalar, sin
from hydnet.parts.base.geometry import Vector, added, cross, positive_sense, scaled, turned, zero_angle
from hydnet.parts.bearings.flat import Face
from hydnet.parts.bearings.layout import Layout, Spot
from hydnet.parts.bearings.pocket import Pocket
from hydnet.parts.bearings.solved import SolvedFilm

LAND_SPOTS_ALL_ROUND = 8
"""At how many spots the lands of a whole ring are lumped, so that they feel a tilt."""


@dataclass(frozen=True)
class Arc:
    """It spans `half_angle` to each side of the angle `middle`. Its lands are lumped in so many equal `pieces`."""

    radii: tuple[Scalar, Scalar, Scalar, Scalar]
    middle: Scalar
    half_angle: Scalar
    pieces: int

    def lay_out(
        self, face: Face, position: Vector, pocket: Pocket, closed_form: PadShape, solved: SolvedFilm | None
    ) -> Layout:
        inner, recess_inner, recess_outer, outer = self.radii
        radius, half = (recess_inner + recess_outer) / 2, self.half_angle
        axis = positive_sense(face.normal)
        outward = self.direction(face, self.middle)

        # The pressure and the flow each count at a centroid: that of the arc, or the one that the field gives.
        arc_reach = sin(half) / half
        shape, load_reach, flow_shift = closed_form, arc_reach, 0.0
        if solved is not None:
            shape, load_reach, flow_shift = solved.laid_over(shape), solved.load_reach, solved.flow_reach - arc_reach
        centre = face.spot(added(position, scaled(radius * load_reach, outward)))
        lands = self._lands(face, added(position, scaled(radius * flow_shift, outward)), radius)

        on_axis = face.spot(position).gap
        towards, across = (-outer * face.slope(position, way) for way in (outward, cross(axis, outward)))

        def thinnest(blur: Scalar) -> Scalar:
            # On the side that a tilt opens, the inner edge is the nearer one.
            drop = contact.arc_reach(towards, across, half, blur)
            return on_axis - ((outer + inner) * drop + (outer - inner) * smoothing.absolute(drop, blur)) / (2 * outer)

        return replace(face.layout(pocket, shape, position, centre, lands, thinnest), radii=self.radii)

    @staticmethod
    def direction(face: Face, angle: Scalar) -> Vector:
        axis = positive_sense(face.normal)
        return turned(zero_angle(axis), axis, angle)

    def _lands(self, face: Face, hub: Vector, radius: Scalar) -> list[Spot]:
        half = self.half_angle / self.pieces
        angles = (self.middle + half * (2 * piece + 1 - self.pieces) for piece in range(self.pieces))
        return [face.spot(added(hub, scaled(radius * sin(half) / half, self.direction(face, at)))) for at in angles]
