"""The few samples of a curve that show all of it."""

import numpy as np
from numpy.typing import NDArray

from hydnet.laws.maths import Array

_FEW_POINTS, _UNSEEN = 30, 2e-4


def bends(x: Array, y: Array) -> NDArray[np.intp]:
    """The samples that a line needs, to pass all others within `_UNSEEN` of its range."""
    if len(x) < _FEW_POINTS or not (np.isfinite(y).all() and (np.diff(x) >= 0).all()):
        return np.arange(len(x))
    is_kept = np.zeros(len(x), dtype=bool)
    is_kept[np.linspace(0, len(x) - 1, _FEW_POINTS).astype(int)] = True
    while True:
        kept = np.flatnonzero(is_kept)
        errors = np.where(is_kept, 0.0, np.abs(np.interp(x, x[kept], y[kept]) - y))
        is_off = np.maximum.reduceat(errors, kept)[:-1] > _UNSEEN * np.ptp(y) + 1e-12 * np.abs(y).max()
        if not is_off.any():
            return kept
        is_kept[((kept[:-1] + kept[1:]) // 2)[is_off]] = True
