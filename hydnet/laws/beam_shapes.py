"""A free beam reduced to a few shapes that keep its static compliance.

Its lowest modes alone would leave it too stiff wherever a force acts. So they are joined by its static line under a
unit load at each such place (attachment modes with inertia relief), and all are made orthogonal again.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import linalg

from hydnet.laws.beam import DEGREE, MONOMIALS, Beam, Elements
from hydnet.laws.maths import Array
from hydnet.units import LENGTH

_DISTINCT = 1e-4
"""A static line adds a shape if this share of it is new. What is dropped holds 1e-8 of its compliance."""
_SPARE_ELEMENTS = 4


@dataclass(frozen=True, order=True)
class Station:
    """A place where the compliance is kept: for a force `across` the axis, a force `along` it, or a `moment`."""

    place: float
    across: bool = True
    along: bool = True
    moment: bool = False

    def __str__(self) -> str:
        return LENGTH.format(self.place)


@dataclass(frozen=True)
class Shapes:
    """Orthogonal to each other and to the rigid motions, and each with the mass of the whole beam.

    `frequencies` are in rad/s, and only the lowest are the beam's own. `shifts` and `tilts` have one column a shape,
    and one row a node.
    """

    frequencies: Array
    shifts: Array
    tilts: Array


@dataclass(frozen=True)
class ReducedBeam:
    """`polar_inertia` couples the tilts of the bending shapes. Its first row and column are the rigid tilt's."""

    edges: Array
    bending: Shapes
    stretching: Shapes
    polar_inertia: Array


def reduce_beam(beam: Beam, stations: Sequence[Station], modes: int) -> ReducedBeam:
    elements = Elements(beam, (each.place for each in stations), longest=beam.length / (modes + _SPARE_ELEMENTS))
    bending = _bending(elements, stations, modes)
    tilts = np.column_stack([np.ones_like(elements.nodes), bending.tilts])
    return ReducedBeam(
        elements.edges, bending, _stretching(elements, stations), tilts.T @ elements.polar_inertia() @ tilts
    )


def piecewise(fields: Array) -> Array:
    """The coefficients of t, t^2, ... in each element: one row a power and element, in this order of nesting."""
    nodes = np.arange(0, len(fields) - 1, DEGREE)[:, None] + np.arange(DEGREE + 1)
    return np.einsum("pn,enf->pef", MONOMIALS[1:], fields[nodes]).reshape(-1, fields.shape[1])


def _bending(elements: Elements, stations: Sequence[Station], modes: int) -> Shapes:
    ones = np.ones_like(elements.nodes)
    rigid = np.column_stack([np.append(ones, 0 * ones), np.append(elements.nodes - elements.nodes.mean(), ones)])
    forces = elements.values_at([each.place for each in stations if each.across])
    moments = elements.values_at([each.place for each in stations if each.moment])
    loads = np.vstack([np.hstack([forces, 0 * forces]), np.hstack([0 * moments, moments])])
    mass = linalg.block_diag(elements.mass(), elements.diametral_inertia())
    frequencies, shapes = _reduced(elements.bending_stiffness(), mass, rigid, loads, modes)
    return Shapes(frequencies, *np.vsplit(shapes, 2))


def _stretching(elements: Elements, stations: Sequence[Station]) -> Shapes:
    rigid = np.ones((len(elements.nodes), 1))
    loads = elements.values_at([each.place for each in stations if each.along])
    frequencies, shapes = _reduced(elements.stretching_stiffness(), elements.mass(), rigid, loads, modes=1)
    return Shapes(frequencies, shapes, 0 * shapes)


def _reduced(stiffness: Array, mass: Array, rigid: Array, loads: Array, modes: int) -> tuple[Array, Array]:
    """Frequencies and shapes. The first rigid motion is a unit shift, and `loads` has one row a load."""
    elastic = linalg.null_space((mass @ rigid).T)
    # In these coordinates the stiffness is the identity, so a load is its own static line.
    root = linalg.cholesky(elastic.T @ stiffness @ elastic, lower=True)
    basis = linalg.solve_triangular(root, elastic.T, lower=True).T
    inertia = basis.T @ mass @ basis
    _, lowest = linalg.eigh(inertia, subset_by_index=(len(inertia) - modes, len(inertia) - 1))
    lines = np.hstack([lowest, (loads @ basis).T])
    kept = linalg.orth(lines / np.linalg.norm(lines, axis=0), rcond=_DISTINCT)
    masses, mixtures = linalg.eigh(kept.T @ inertia @ kept)
    masses, shapes = masses[::-1], basis @ kept @ mixtures[:, ::-1]
    signs = np.where(shapes[0] < 0, -1.0, 1.0)
    return masses**-0.5, shapes * signs * np.sqrt(rigid[:, 0] @ mass @ rigid[:, 0] / masses)
