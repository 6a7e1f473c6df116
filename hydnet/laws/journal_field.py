"""Reynolds' equation on the whole film of a journal that is off its centre, by biquadratic finite elements.

The gap varies only round the shaft, so each matrix is a Kronecker product of one round it and one along it. The
clearance is 1 and the viscosity 1/12. Of a cylinder, half the length is solved and stands for both.
"""

from dataclasses import dataclass
from math import pi

import numpy as np
from numpy.polynomial.legendre import leggauss
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.linalg import splu

from hydnet.laws.film_mesh import Cell, spreading
from hydnet.laws.maths import Array

_POINTS, _WEIGHTS = leggauss(4)
_SHAPES = np.array([_POINTS * (_POINTS - 1) / 2, 1 - _POINTS**2, _POINTS * (_POINTS + 1) / 2])
_SLOPES = np.array([_POINTS - 0.5, -2 * _POINTS, _POINTS + 0.5])


@dataclass(frozen=True)
class PocketCoefficients:
    """One row a pocket. Vectors are in its own directions: towards its middle, and across.

    `outflow` and `bridge` are flow coefficients, to the drain and to the next pocket. `area` is the force per pocket
    pressure, `whole_area` the same but not projected, and `squeeze` the matrix of the lands' squeeze coefficient.
    `drag` is the lands' mean of 1 / gap.
    """

    eccentricity: Array
    outflow: Array
    bridge: Array
    area: Array
    whole_area: Array
    squeeze: Array
    drag: Array


class _Line:
    """Quadratic elements between some edges. Arrays are by element, and then by node or quadrature point."""

    def __init__(self, edges: Array, recess_reaches: float) -> None:
        half, middles = np.diff(edges)[:, None] / 2, (edges[:-1] + edges[1:])[:, None] / 2
        self.places, self.weights, self._half = middles + half * _POINTS, half * _WEIGHTS, half
        self.nodes = 2 * np.arange(len(half))[:, None] + np.arange(3)
        self.size = 2 * len(half) + 1
        self.is_recess = np.abs(middles[:, 0]) < recess_reaches
        self.in_recess = np.isin(np.arange(self.size), self.nodes[self.is_recess])

    def mass(self, factor: Array) -> Array:
        return np.einsum("...eq,iq,jq->...eij", factor * self.weights, _SHAPES, _SHAPES)

    def stiffness(self, factor: Array) -> Array:
        return np.einsum("...eq,iq,jq->...eij", factor * self.weights / self._half**2, _SLOPES, _SLOPES)

    def load(self, factor: Array) -> Array:
        return np.einsum("...eq,iq->...ei", factor * self.weights, _SHAPES)


class JournalField:
    """`fineness` is the number of elements from a corner of the recess to the next edge or middle."""

    def __init__(self, cell: Cell, pockets: int, fineness: int) -> None:
        reach, land = (cell.recess_length / 2, cell.recess_width / 2), cell.sides[0]
        finest = min(cell.end, land, *reach) / 8

        def edges(recess: float, beyond: float) -> Array:
            inner, outer = (spreading(length, finest, fineness) for length in (recess, beyond))
            return np.r_[0.0, recess - inner[-2::-1], recess, recess + outer]

        ahead = edges(reach[0], cell.end)
        self._round = line = _Line(np.r_[-ahead[:0:-1], ahead], reach[0])
        beside, self._halves = edges(reach[1], land), 1 if cell.taper else 2
        along = _Line(np.r_[-beside[:0:-1], beside] if cell.taper else beside, reach[1])
        stretch = 1 + cell.taper * along.places / cell.radius
        self._middles = 2 * pi * np.arange(pockets) / pockets
        self._angles = line.places / cell.radius
        self._land_areas = line.weights * (land + reach[1] * ~line.is_recess[:, None])

        pitch = line.size - 1
        self._nodes = (pitch * np.arange(pockets)[:, None, None] + line.nodes) % (pitch * pockets)
        self._mass = _gathered(along.mass(1 / stretch), along.nodes)
        self._stiffness = _gathered(along.stiffness(stretch), along.nodes)
        in_recess = np.outer(line.in_recess[:-1], along.in_recess).reshape(-1, 1)
        self._recesses = sparse.csr_array(sparse.kron(sparse.eye_array(pockets), in_recess.astype(float)))
        drained = np.zeros((pitch, along.size), dtype=bool)
        drained[0], drained[:, [0, -1] if cell.taper else -1] = not cell.bridged, True
        self._unknown = np.flatnonzero(np.tile(~(drained.ravel() | in_recess.ravel()), pockets))

        angles = self._middles[:, None, None] + self._angles
        closings = (
            np.bincount(self._nodes.ravel(), line.load(way(angles)).ravel()) for way in (np.cos, np.sin, np.ones_like)
        )
        lengths = np.bincount(along.nodes.ravel(), along.load(stretch).ravel())
        self._closings = np.column_stack([np.kron(each, lengths) for each in closings])

    def solve(self, eccentricity: float, direction: float) -> PocketCoefficients:
        """The shaft is shifted towards the angle `direction` from the middle of the first pocket."""
        middles, line, unknown = self._middles, self._round, self._unknown
        gap = 1 - eccentricity * np.cos(middles[:, None, None] + self._angles - direction)
        pairs = ((line.stiffness(gap**3), self._mass), (line.mass(gap**3), self._stiffness))
        matrix = sparse.csr_array(sum(sparse.kron(_gathered(a, self._nodes), b, "coo") for a, b in pairs))

        # Six fields: equal pocket pressures and two waves of them; the gap closing along x, along y and all round.
        pressures = np.column_stack([np.ones_like(middles), np.cos(middles), np.sin(middles)])
        fields = np.pad(self._recesses @ pressures, ((0, 0), (0, 3)))
        sources = np.pad(self._closings, ((0, 0), (3, 0)))
        lands = splu(sparse.csc_array(matrix[unknown][:, unknown]), "MMD_AT_PLUS_A", diag_pivot_thresh=0.0)
        fields[unknown] = lands.solve((sources - matrix @ fields)[unknown])
        flows = self._halves * self._recesses.T @ (matrix @ fields - sources)

        own = np.array([[np.cos(middles), np.sin(middles)], [-np.sin(middles), np.cos(middles)]]).transpose(2, 0, 1)
        squeezed = fields[:, 3:5].reshape(-1, self._mass.shape[0], 2)[self._nodes]
        losses = sum(
            np.einsum("peij,peiza,zy,pejyb->pab", a, squeezed, b.toarray(), squeezed, optimize="greedy")
            for a, b in pairs
        )
        return PocketCoefficients(
            eccentricity=own @ (eccentricity * np.array([np.cos(direction), np.sin(direction)])),
            outflow=flows[:, 0],
            bridge=_bridges(flows[:, 1:3] - flows[:, :1] * pressures[:, 1:], pressures[:, 1:]),
            # By reciprocity, the force of a pocket's pressure is the flow that a motion drives into that pocket.
            area=np.einsum("pab,pb->pa", own, -flows[:, 3:5]),
            whole_area=-flows[:, 5],
            squeeze=12 * self._halves * own @ losses @ own.transpose(0, 2, 1),
            drag=(self._land_areas / gap).sum(axis=(1, 2)) / self._land_areas.sum(),
        )


def _gathered(elements: Array, nodes: NDArray[np.intp]) -> sparse.csr_array:
    rows, columns = np.broadcast_arrays(nodes[..., :, None], nodes[..., None, :])
    return sparse.csr_array((elements.ravel(), (rows.ravel(), columns.ravel())))


def _bridges(crossing: Array, waves: Array) -> Array:
    """What joins each pocket to the next, so that neighbours alone pass the flows that two waves of pressure drive."""
    drops = np.stack([waves - np.roll(waves, way, axis=0) for way in (-1, 1)], axis=2)
    ahead, behind = np.linalg.solve(drops, crossing[..., None])[..., 0].T
    return (ahead + np.roll(behind, -1)) / 2
