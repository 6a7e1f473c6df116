"""Dry friction that holds: a stiff spring and a damper, in series with a slider (a Jenkins element).

Its `grip` is the share of the friction that the spring carries. While it sticks, grip follows the distance, so nothing
creeps.
"""

from hydnet.laws.maths import Scalar, exp, maximum, minimum

STICKING_SPEED = 1e-4
"""In m/s or rad/s. At this speed, the damper alone takes all the friction."""
GRIPPING_TIME = 0.01
"""The damper over the spring, in seconds. So a body gives by 1 um or 1 urad before it slides."""


def friction_share(demand: Scalar) -> Scalar:
    """Of the greatest friction, with its sign. `demand` is what the spring and the damper would take."""
    return minimum(maximum(demand, -1.0), 1.0)


def stribeck_friction(sliding: Scalar, breakaway: Scalar, speed: Scalar, stribeck_speed: Scalar) -> Scalar:
    """The greatest friction falls from that at rest to that in motion."""
    return sliding + (breakaway - sliding) * exp(-((speed / stribeck_speed) ** 2))
