"""One pocket unrolled into a plane, and the triangles that cover it."""

from dataclasses import dataclass
from math import inf, pi

import numpy as np
from numpy.typing import NDArray

from hydnet.laws.maths import Array


@dataclass(frozen=True)
class Cell:
    """A rectangular recess within a rectangle: x runs along it and y across it, both from the recess's middle.

    `end` is the breadth of both lands that cross x, and `sides` that of the land below and above. Along x, the cell
    goes round an axis at `radius`: as a flat ring if `is_ring`, else as a cylinder. If it is `bridged`, its ends
    join the next cells and do not drain. On a cone, the radius grows by `taper` per unit of y.
    """

    recess_length: float
    recess_width: float
    end: float
    sides: tuple[float, float]
    corner_radius: float = 0.0
    radius: float = inf
    is_ring: bool = False
    bridged: bool = False
    taper: float = 0.0

    @property
    def length(self) -> float:
        return self.recess_length + 2 * self.end


def journal_cell(diameter: float, length: float, land: float, pockets: int, pocket_angle: float, grooves: bool) -> Cell:
    radius = diameter / 2
    end = land if grooves else radius * (2 * pi / pockets - pocket_angle) / 2
    return Cell(radius * pocket_angle, length - 2 * land, end, (land, land), radius=radius, bridged=not grooves)


def triangulate(cell: Cell, fineness: int) -> tuple[Array, NDArray[np.intp], NDArray[np.bool_]]:
    """Points (2 by n), triangles (3 by m), and which triangles lie in the recess.

    Spokes run from the recess's edge to the cell's, and fan out at the corners. Their number does not depend on
    the sizes, so the coefficients follow the sizes smoothly, as sizing and sensitivities need.
    """
    below, above = (_quadrant(cell, side, fineness) for side in cell.sides)
    inner, outer = np.concatenate(
        [above[:, :-1], (above * (-1, 1))[:, :0:-1], -below[:, :-1], (below * (1, -1))[:, :0:-1]], axis=1
    )
    # The pressure's slope is infinite at a sharp corner of the recess, so the rings crowd there.
    in_recess = [inner * share for share in (0.0, 0.5)]
    on_land = [inner + (outer - inner) * share for share in np.linspace(0, 1, 2 * fineness + 1)[:-1] ** 2.5]
    rings = np.array([*in_recess, *on_land, outer]) + 0.0
    points, index = np.unique(rings.reshape(-1, 2), axis=0, return_inverse=True)

    here = index.reshape(rings.shape[:2])
    onward = np.roll(here, -1, axis=1)
    halves = [[here[:-1], here[1:], onward[1:]], [here[:-1], onward[1:], onward[:-1]]]
    triangles = np.concatenate(halves, axis=2)
    ring_of = np.broadcast_to(np.arange(len(rings) - 1)[:, None], triangles.shape[1:])
    has_area = (triangles != np.roll(triangles, 1, axis=0)).all(axis=0)
    return points.T.copy(), np.ascontiguousarray(triangles[:, has_area]), ring_of[has_area] < len(in_recess)


def _quadrant(cell: Cell, side: float, fineness: int) -> Array:
    """The inner and the outer ends of the spokes from the x axis round to the y axis."""
    radius = cell.corner_radius
    near = np.array([cell.recess_length, cell.recess_width]) / 2
    far = near + np.array([cell.end, side])
    centre = np.where(near - radius > 1e-6 * radius, near - radius, 0.0)
    finest = min(cell.end, *cell.sides, *near) / 4

    ys = centre[1] - spreading(centre[1], finest, fineness)[::-1]
    xs = centre[0] - spreading(centre[0], finest, fineness)
    ys[:1], xs[-1:] = 0.0, 0.0
    up_the_end = [[(x, y) for y in ys] for x in (near[0], far[0])]
    along_the_side = [[(x, y) for x in xs] for y in (near[1], far[1])]

    reach = far - centre
    spokes = fineness * (2 if radius else 1)
    to_the_corner = [(far[0], centre[1] + y) for y in spreading(reach[1], reach[0], spokes)[:-1]]
    from_the_corner = [(centre[0] + x, far[1]) for x in spreading(reach[0], reach[1], spokes)[-2::-1]]
    fan = np.array([(far[0], centre[1]), *to_the_corner, far, *from_the_corner, (centre[0], far[1])])
    arc = centre + radius * (fan - centre) / np.hypot(*(fan - centre).T)[:, None]
    return np.concatenate([np.reshape(piece, (2, -1, 2)) for piece in (up_the_end, [arc, fan], along_the_side)], axis=1)


def spreading(length: float, scale: float, count: int) -> Array:
    """Distances above 0 and up to `length`: evenly spaced within `scale`, and ever further apart beyond it."""
    return scale * np.sinh(np.linspace(0, np.arcsinh(length / scale), count + 1)[1:]) if length else np.empty(0)
