"""A rigid body has no shape in a model. To be drawn, it gets the simplest one that reaches all its bearings."""

from collections.abc import Iterable, Iterator

import numpy as np

from hydnet.laws.maths import Array
from hydnet.parts.base.geometry import ORIGIN, Vector
from hydnet.parts.base.shapes import Arrow, Block, CentreLine, Marker, Matter, Shape, Solid, Turned

_OVERHANG = 0.04
"""The share of its length by which a centre line stands out at each end."""
_POINTS_OF_A_LINE = 41


def envelope(borne: Iterable[Shape], bearing: Iterable[Shape], axis: Vector | None) -> Solid | None:
    """From the shapes of the parts that act on a body, and of those that stand on it. A rotor has an `axis`."""
    borne = list(borne)
    faces = [each.points for each in borne if isinstance(each, Solid) and each.matter is Matter.ASSUMED]
    faces += [each.points for each in bearing if isinstance(each, Solid) and each.matter is Matter.FIXED]
    if not faces:
        return None
    if axis is None:
        return Block.around(np.concatenate(faces), Matter.ASSUMED)
    radii = [_radii(face, axis) for face in faces]
    journals = [each[each > 1e-9].min() for each in radii if each.min() < 1e-9]
    radius = min(journals) if journals else max(each.max() for each in radii)
    places = np.array([each.point for each in borne if isinstance(each, Arrow | Marker)]).reshape(-1, 3)
    heights = np.concatenate([*faces, places[_radii(places, axis) < radius / 2]]) @ axis
    return Turned.tube(ORIGIN, axis, (heights.min(), heights.max()), 2 * radius, 0.0, Matter.ASSUMED)


def centre_lines(points: Array) -> Iterator[CentreLine]:
    """Through the middle of some points, along each axis in which they reach at least half as far as in any."""
    low, high = points.min(axis=0), points.max(axis=0)
    shares = np.linspace(-0.5 - _OVERHANG, 0.5 + _OVERHANG, _POINTS_OF_A_LINE)[:, None]
    for reach in np.diag(high - low):
        if reach.max() >= 0.5 * (high - low).max():
            yield CentreLine((low + high) / 2 + shares * reach)


def _radii(points: Array, axis: Vector) -> Array:
    return np.linalg.norm(np.cross(points, axis), axis=1)
