"""States that nothing restores: a coasting speed, a trapped volume, the oil in a closed circuit.

Each is a pole at zero, which leaves no answer at 0 Hz. Most play no part in a given response, since the input cannot
move them or the output cannot see them (Hautus's test at s = 0), and so can be taken out without any error.
"""

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import null_space, qr

from hydnet.laws.maths import Array

_ROUND_OFF = 1e-12
"""Of rows scaled to one. Scaling each by itself is what tells an hour's warm-up from zero beside poles of 1e8 1/s."""

Reduced = tuple[Array, Array, Array, NDArray[np.intp]]


def has_neutral_state(a: Array) -> bool:
    return bool(len(a)) and bool(_null_vectors(a / _row_sizes(a)).size)


def without_idle_states(a: Array, b: Array, c: Array) -> Reduced:
    """The same response from fewer states, and the places of those that are kept."""
    kept = np.arange(len(a))
    while has_neutral_state(a):
        sizes = _row_sizes(a)
        pushes = (b / sizes).T
        if (conserved := _null_vectors(np.vstack([(a / sizes).T, pushes / _row_sizes(pushes)]))).size:
            a, b, c, rest = _eliminated(a, b, c, conserved / sizes)
        elif (unseen := _null_vectors(np.vstack([a / sizes, c / _row_sizes(c)]))).size:
            a, c, b, rest = _eliminated(a.T, c.T, b.T, unseen)
            a, b, c = a.T, b.T, c.T
        else:
            break
        kept = kept[rest]
    return a, b, c, kept


def _eliminated(a: Array, b: Array, c: Array, sums: Array) -> Reduced:
    """Each column of `sums` weighs the states to a sum that stays zero, so one state follows from the others."""
    order = qr(sums.T, mode="r", pivoting=True)[1]
    gone, rest = order[: sums.shape[1]], np.sort(order[sums.shape[1] :])
    follows = -np.linalg.solve(sums[gone].T, sums[rest].T)
    return a[np.ix_(rest, rest)] + a[np.ix_(rest, gone)] @ follows, b[rest], c[:, rest] + c[:, gone] @ follows, rest


def _null_vectors(matrix: Array) -> Array:
    vectors = null_space(matrix, rcond=_ROUND_OFF)
    return np.where(np.abs(vectors) > _ROUND_OFF, vectors, 0.0)


def _row_sizes(matrix: Array) -> Array:
    sizes = np.abs(matrix).max(axis=1, keepdims=True, initial=0.0)
    return np.where(sizes > 0, sizes, 1.0)
