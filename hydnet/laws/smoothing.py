"""Rounded corners for the solver. Each is exact outside its band, so a shut valve is tight."""

from hydnet.laws.maths import Scalar, maximum, minimum, sqrt


def _clip(x: Scalar) -> Scalar:
    return minimum(maximum(x, 0.0), 1.0)


def step(x: Scalar) -> Scalar:
    """0 below 0 and 1 above 1."""
    t = _clip(x)
    return t * t * (3 - 2 * t)


def positive_part(x: Scalar, band: Scalar) -> Scalar:
    """max(x, 0), rounded between -band and band. Its slope is `positive_part_slope`."""
    t = _clip((x + band) / (2 * band))
    return band * t * t * t * (2 - t) + maximum(x - band, 0.0)


def positive_part_slope(x: Scalar, band: Scalar) -> Scalar:
    return step((x + band) / (2 * band))


def opening(x: Scalar, band: Scalar) -> Scalar:
    """max(x, 0), rounded between 0 and band only: nothing passes before the threshold."""
    t = _clip(x / band)
    return x * t * (2 - t)


def capped(x: Scalar, cap: Scalar, band: float) -> Scalar:
    """min(x, cap) for a positive cap, rounded within the share `band` of it."""
    width = 2 * band * cap
    within = minimum(x, cap + width / 2)
    t = maximum((within - cap) / width + 0.5, 0.0)
    return within - width * t * t * t * (1 - t / 2)


def saturation(x: Scalar) -> Scalar:
    """An odd curve through 0 that reaches 1 at x = 1 and stays there."""
    return 2 * step((x + 1) / 2) - 1


def sign(x: Scalar, band: Scalar) -> Scalar:
    """The sign of x, with a slope through zero and tails that never quite end."""
    return x / sqrt(x * x + band * band)


def absolute(x: Scalar, band: Scalar) -> Scalar:
    """|x|, too low by at most `band`."""
    return sqrt(x * x + band * band) - band
