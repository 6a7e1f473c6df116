"""How well the data fix the parameters, from the fit made linear about its optimum.

After Bates and Watts, Nonlinear Regression Analysis and Its Applications, chapter 2.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import stats

from hydnet.laws.maths import Array

CONFIDENCE = 0.95

_RANK_TOLERANCE = 1e-3
"""A mix of parameters whose effect is this small beside that of each is lost in the error of the derivatives."""
_FEW_SAMPLES = 6


@dataclass(frozen=True)
class Block:
    """One signal's errors and their derivatives by the parameters, both over the signal's typical size."""

    errors: Array
    slopes: Array
    zeroed: bool
    in_time: bool


@dataclass(frozen=True)
class Uncertainty:
    """`half_widths` are infinite for a parameter that the data do not fix at all."""

    deviations: Array
    half_widths: Array
    correlation: Array


def noise_levels(blocks: Sequence[Block], levels: Array, floor: float) -> tuple[Array, Array]:
    """Each signal's noise and its degrees of freedom, given the `levels` by which the fit was weighted.

    A signal pays for its share in the fit. Where one has too few samples to tell its noise, all share one level.
    """
    basis, _, _ = _scaled_svd(np.vstack([each.slopes / level for each, level in zip(blocks, levels, strict=True)]))
    counts = np.array([len(each.errors) for each in blocks])
    shares = np.add.reduceat(np.sum(basis**2, axis=1), np.cumsum(counts) - counts)
    freedom = counts - shares - [each.zeroed for each in blocks]
    squares = np.array([each.errors @ each.errors for each in blocks])
    if counts.min() < _FEW_SAMPLES or freedom.min() < 2:
        squares, freedom = np.full(len(blocks), squares.sum()), np.full(len(blocks), freedom.sum())
    return np.maximum(np.sqrt(squares / np.maximum(freedom, 1e-9)), floor), freedom


def persistence(block: Block) -> float:
    """How many samples make one independent error: the sum of the autocorrelations up to their first zero."""
    errors, count = block.errors, len(block.errors)
    if not block.in_time or count < 20 or not errors.any():
        return 1.0
    correlations = np.fft.irfft(np.abs(np.fft.rfft(errors, 2 * count)) ** 2)[:count] / (errors @ errors)
    if correlations[1] < 2 / np.sqrt(count):
        return 1.0
    lags = int(np.argmax(np.append(correlations, 0.0) <= 0))
    # Each parameter soaks up a slow part of the errors, which makes those that remain look less persistent.
    remaining = max(1 - block.slopes.shape[1] * (2 * lags - 1) / count, 0.5)
    return min(float(1 + 2 * correlations[1:lags].sum()) / remaining, count)


def uncertainty(blocks: Sequence[Block], levels: Array, freedom: Array, roughness: float = 0.0) -> Uncertainty:
    """Student's intervals. The degrees of freedom are those of the signals that a parameter rests on most."""
    weighted = [each.slopes / level for each, level in zip(blocks, levels, strict=True)]
    basis, to_parameters, null_space = _scaled_svd(np.vstack(weighted), roughness)
    influences = np.split(basis @ to_parameters.T, np.cumsum([len(each) for each in weighted])[:-1])
    spans = np.array([persistence(each) for each in blocks])
    parts = np.array([span * each.T @ each for span, each in zip(spans, influences, strict=True)])
    variances, shares = np.diag(parts.sum(axis=0)), np.diagonal(parts, axis1=1, axis2=2)

    undetermined = np.abs(null_space).max(axis=0, initial=0.0) > 0.05
    with np.errstate(all="ignore"):
        deviations = np.where(undetermined, np.inf, np.sqrt(variances))
        degrees = np.minimum(variances**2 / np.sum(shares.T**2 * spans / freedom, axis=1), _total_freedom(freedom))
        half_widths = deviations * stats.t.ppf(0.5 + CONFIDENCE / 2, np.where(undetermined, 1.0, degrees))
        correlation = _normalised(parts.sum(axis=0))
        correlation[undetermined, :] = correlation[:, undetermined] = 0.0
        among_them = np.ix_(undetermined, undetermined)
        correlation[among_them] = _normalised(null_space.T @ null_space)[among_them]
    return Uncertainty(deviations, np.nan_to_num(half_widths, nan=np.inf, posinf=np.inf), correlation)


def _total_freedom(freedom: Array) -> float:
    """Signals that share one level of noise share its degrees of freedom too."""
    return float(freedom[0] if np.ptp(freedom) == 0 else freedom.sum())


def _normalised(covariance: Array) -> Array:
    sizes = np.sqrt(np.diag(covariance))
    return np.clip(covariance / np.outer(sizes, sizes), -1.0, 1.0)


def _scaled_svd(slopes: Array, roughness: float = 0.0) -> tuple[Array, Array, Array]:
    """A basis of what the parameters can do, the map from it back to them, and the mixes of them that do nothing."""
    sizes = np.linalg.norm(slopes, axis=0)
    sizes[sizes == 0] = 1.0
    basis, singular_values, directions = np.linalg.svd(slopes / sizes, full_matrices=False)
    seen = singular_values > max(_RANK_TOLERANCE, roughness)
    return basis[:, seen], directions[seen].T / singular_values[seen] / sizes[:, None], directions[~seen]
