"""The coefficients of a pocket from its film's pressure field: Reynolds' equation, solved by finite elements.

The film is parallel, and the recess has one pressure all over. Importing this module imports scikit-fem.
"""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu
from skfem import Basis, BilinearForm, ElementTriP2, LinearForm, MeshTri

from hydnet.laws.film_mesh import Cell, triangulate

FINENESS = 8


@dataclass(frozen=True)
class Response:
    """A film's coefficients for one pattern of motion, with each recess's pressure following that pattern.

    The first three are those of `PadShape`, weighted by the pattern. Closing the gap by the share e times the
    pattern, under equal pressures, takes 3 e `flow_change` from the flow coefficient.
    """

    effective_area: float
    flow_coefficient: float
    squeeze_coefficient: float
    flow_change: float


@lru_cache(maxsize=1024)
def solve(cell: Cell, fineness: int = FINENESS) -> tuple[Response, Response]:
    """The response to a motion that closes the gap evenly, and to one that goes once round the cell's axis.

    The second is a ring's tilt, cos(angle) r / radius.
    """
    film = _Film(cell, fineness)
    even, level = film.respond(np.ones_like(film.stretch), turn=0.0)
    if np.isinf(cell.radius):
        return even, even
    # As a complex wave, the pattern repeats from cell to cell but for its phase, so one cell stands for all.
    wave = film.stretch * np.exp(1j * film.x / cell.radius)
    return even, film.respond(wave, cell.length / cell.radius, level)[0]


class _Film:
    """A cell's mesh and matrix. Arrays such as `x` hold a value for each quadrature point."""

    def __init__(self, cell: Cell, fineness: int) -> None:
        points, triangles, in_recess = triangulate(cell, fineness)
        self.basis = basis = Basis(MeshTri(points, triangles), ElementTriP2())
        self.x, y = np.asarray(basis.global_coordinates())
        self.stretch = 1 + y / cell.radius if cell.is_ring else np.ones_like(y)
        self.matrix = BilinearForm(lambda u, v, _: self._slopes(u, v)).assemble(basis)

        self.recess = np.zeros(basis.N)
        self.recess[basis.element_dofs[:, in_recess]] = 1.0
        edges = (
            basis.get_dofs(lambda at, axis=axis, edge=edge: at[axis] == edge).all()
            for axis in (0, 1)
            for edge in (points[axis].min(), points[axis].max())
        )
        behind, ahead, *sides = (dofs[np.argsort(basis.doflocs[1, dofs])] for dofs in edges)
        self.seam = (behind[1:-1], ahead[1:-1]) if cell.bridged else (behind[:0], ahead[:0])
        drained = np.concatenate(sides if cell.bridged else [*sides, behind, ahead])
        self.unknown = np.setdiff1d(np.flatnonzero(self.recess == 0), np.union1d(drained, self.seam[1]))

    def respond(self, pattern: Any, turn: float, level: Any = None) -> tuple[Response, Any]:
        """Also returns the field of unit recess pressure. `level` is that field with all recesses alike."""
        source = LinearForm(lambda v, _: pattern * self.stretch * v, dtype=pattern.dtype).assemble(self.basis)
        spread = self._spread(np.exp(1j * turn) if turn else 1.0)
        gather = spread.conj().T
        lands = splu(sparse.csc_array(gather @ self.matrix @ spread), permc_spec="MMD_AT_PLUS_A")
        fed = self.recess - spread @ lands.solve(gather @ (self.matrix @ self.recess))
        squeezed = spread @ lands.solve(gather @ source)

        # By reciprocity, this is what the gap's pattern does to the flow.
        slopes = self._slopes(*(self.basis.interpolate(each) for each in (fed if level is None else level, fed.conj())))
        response = Response(
            effective_area=float(np.vdot(source, fed).real),
            flow_coefficient=float(np.vdot(fed, self.matrix @ fed).real),
            squeeze_coefficient=12 * float(np.vdot(source, squeezed).real),
            flow_change=float(np.sum(pattern * slopes * self.basis.dx).real),
        )
        return response, fed

    def _slopes(self, u: Any, v: Any) -> Any:
        """grad u . grad v per unit of the unrolled area."""
        return u.grad[0] * v.grad[0] / self.stretch + u.grad[1] * v.grad[1] * self.stretch

    def _spread(self, phase: complex) -> sparse.csr_array:
        """From the unknowns to all nodes. Those on the seam ahead repeat those behind, but for the phase."""
        behind, ahead = self.seam
        rows, columns = np.r_[self.unknown, ahead], np.r_[self.unknown, behind]
        values = np.r_[np.ones(len(self.unknown)), np.full(len(ahead), phase)]
        return sparse.csr_array((values, (rows, columns)), shape=self.matrix.shape)[:, self.unknown]
