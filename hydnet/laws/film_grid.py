"""The pressure in a film of any gap, by Reynolds' equation in finite volumes on a grid of rows and columns."""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve

from hydnet.laws.maths import Array


def grid_pressure(u: Array, v: Array, stretch: Array, gaps: Array, held: Array, drag: float, is_closed: bool) -> Array:
    """At each node, with a row to each u and a column to each v. `held` has the known pressures, and NaN elsewhere.

    `stretch` is the length of a unit of u at each v. `drag` is 6 viscosity du/dt of the moving face. A film that
    `is_closed` goes all round, so that its last row is its first.
    """
    nodes = np.arange(gaps.size).reshape(gaps.shape)
    if is_closed:
        nodes[-1] = nodes[0]
    stretch = np.maximum(stretch, 1e-9 * stretch.max())
    u_gaps, v_gaps = (gaps[1:] + gaps[:-1]) / 2, (gaps[:, 1:] + gaps[:, :-1]) / 2
    along_u = u_gaps**3 * _shares(v) / np.outer(np.diff(u), stretch)
    along_v = v_gaps**3 * np.outer(_shares(u), (stretch[1:] + stretch[:-1]) / 2 / np.diff(v))

    starts, ends = np.r_[nodes[:-1].ravel(), nodes[:, :-1].ravel()], np.r_[nodes[1:].ravel(), nodes[:, 1:].ravel()]
    ways, count = np.r_[along_u.ravel(), along_v.ravel()], np.arange(len(starts))
    links = sparse.csr_array(
        (np.repeat([1.0, -1.0], len(starts)), (np.r_[count, count], np.r_[starts, ends])),
        shape=(len(starts), gaps.size),
    )
    matrix = sparse.csr_array(links.T @ sparse.diags_array(ways) @ links)
    dragged = np.r_[(drag * u_gaps * stretch * _shares(v)).ravel(), np.zeros(along_v.size)]

    pressures, unknown = np.nan_to_num(held).ravel(), np.unique(nodes[np.isnan(held)])
    sources = -(links.T @ dragged) - matrix @ pressures
    pressures[unknown] = spsolve(matrix[unknown][:, unknown], sources[unknown])
    return pressures[nodes]


def _shares(places: Array) -> Array:
    """The stretch of a line that belongs to each of its nodes."""
    return np.diff(np.r_[places[0], (places[1:] + places[:-1]) / 2, places[-1]])
