"""Looking at the machine along one direction."""

from dataclasses import dataclass, replace
from math import floor, log10, tau
from typing import Self

import numpy as np
from scipy.spatial import ConvexHull

from hydnet.laws.maths import Array
from hydnet.parts.base.geometry import AXES, ORIGIN, Vector, cross, dot, positive_sense, zero_angle
from hydnet.parts.base.shapes import Solid, Turned, angles, round_about
from hydnet.report.canvas import FONT, Canvas, Pen
from hydnet.report.colours import INK, MUTED
from hydnet.report.text import quantity_text
from hydnet.units import LENGTH, Kind

PARALLEL = 0.9999


@dataclass(frozen=True)
class View:
    """`right` and `up` are directions in the machine, and `scale` is in pixels per m."""

    right: Vector
    up: Vector
    scale: float = 1.0

    @property
    def towards(self) -> Vector:
        """The onlooker."""
        return cross(self.right, self.up)

    def faces(self, direction: Vector) -> bool:
        return abs(dot(self.towards, direction)) > PARALLEL

    def __call__(self, points: Array | Vector) -> Array:
        """In pixels."""
        return self.scale * np.asarray(points) @ np.array([self.right, np.negative(self.up)]).T

    def fitted(self, points: Array, width: float, height: float) -> Self:
        reach = np.maximum(np.ptp(replace(self, scale=1.0)(points), axis=0), 1e-9)
        return replace(self, scale=float(min((width, height) / reach)))

    def sides(self, solid: Solid) -> dict[int, float]:
        """Where a section through its axis may cut it: by the side, 1 or -1, the angle from its middle to the cut."""
        if not isinstance(solid, Turned) or abs(dot(self.towards, solid.axis)) > 1 - PARALLEL:
            return {}
        sense = positive_sense(solid.axis)
        aside = cross(self.towards, sense)
        cut = np.arctan2(dot(aside, cross(sense, zero_angle(sense))), dot(aside, zero_angle(sense)))
        miss = abs((sum(solid.span) / 2 - cut + tau / 2) % tau - tau / 2)
        return {1: 0.0, -1: 0.0} if solid.is_whole else {1: round(miss, 9), -1: round(tau / 2 - miss, 9)}

    def outlines(self, solid: Solid, sides: list[int]) -> list[Array]:
        """A solid of revolution is cut on those sides of its axis."""
        if isinstance(solid, Turned) and sides:
            aside = cross(self.towards, positive_sense(solid.axis))
            halves = [self(solid.profile * (side, 1) @ [aside, solid.axis] + solid.centre) for side in sides]
            return [np.r_[halves[0], halves[1][::-1]]] if len(sides) == 2 and not solid.profile[0, 0] else halves
        if isinstance(solid, Turned) and self.faces(solid.axis):
            radii = (radius for radius in (solid.profile[:, 0].max(), solid.profile[:, 0].min()) if radius)
            arcs = [self(round_about(solid.centre, solid.axis, angles(*solid.span), r, np.zeros(1))) for r in radii]
            return arcs if solid.is_whole else [np.r_[arcs[0], arcs[-1][::-1]]]
        points = self(solid.points)
        return [points[ConvexHull(points, qhull_options="QJ").vertices]]

    def draw_axes(self, canvas: Canvas, at: Array, gravity: Vector = ORIGIN) -> None:
        """Arrows along those of x, y and z that lie in the view, and one for gravity."""
        arrows = [(name, axis, at) for name, axis in AXES.items()] + [("g", gravity, at + np.array([48, -20]))]
        drawn: list[Array] = []
        for name, direction, start in arrows:
            way = self(direction) / self.scale / (np.linalg.norm(direction) or 1.0)
            # In an oblique view, two axes can lie along one line.
            if np.hypot(*way) > 0.3 and (name == "g" or all(np.hypot(*(way - other)) > 0.5 for other in drawn)):
                drawn.append(way)
                canvas.line([start, start + 16 * way], Pen(MUTED))
                canvas.arrowhead(start + 20 * way, way, MUTED, 6)
                canvas.text(start + 27 * way, name, colour=MUTED, size=FONT - 1)


def draw_scale(
    canvas: Canvas, at: Array, scale: float, kind: Kind = LENGTH, colour: str = INK, words: str = ""
) -> None:
    """A bar of a round length, for `scale` pixels per unit of SI."""
    longest = (70 if kind is LENGTH else 30) / scale
    decade = 10.0 ** floor(log10(longest))
    length = max(step * decade for step in (1, 2, 5) if step * decade <= longest * (1 + 1e-9))
    canvas.line(at + np.array([(0, -3), (0, 0), (length * scale, 0), (length * scale, -3)]), Pen(colour))
    canvas.text(
        at + np.array([length * scale + 5, -1]), f"{quantity_text(length, kind)} {words}", "start", colour, FONT - 1
    )
