"""Touchdown: how the lands lose their film between the contact gap and the seat, and what carries the body then."""

from math import pi

from hydnet.laws import smoothing
from hydnet.laws.maths import Scalar, choose, cos, maximum, sin, sqrt
from hydnet.units import ATMOSPHERE

SEAT_SHARE = 1 / 3
"""The seat lies at this share of the contact gap."""

FILM_LOST_AT, ROUGH_FILM_LOST_AT = 0.4, 0.8
"""The share of the contact gap at which the lands have lost their film: just before the seat, or the peaks, carry."""

_PEAK_PRESSURE = 66e6
"""Greenwood and Tripp's pressure at no gap, for steel with a ground finish."""
_SEAT_HARDNESS = 500e6
"""The pressure on the lands that would flatten the roughness entirely."""
_SEAT_DAMPING_SPEED = 1e-3
_SEATED_SUCTION = 0.02


def film_share(thinnest: Scalar, contact_gap: Scalar, lost_at: float) -> Scalar:
    """1 above the contact gap, and 0 below the share `lost_at` of it."""
    return smoothing.step((thinnest / contact_gap - lost_at) / (1 - lost_at))


def carrying_area(effective_area: Scalar, recess_area: Scalar, film_share: Scalar) -> Scalar:
    """Seated, the pocket pressure acts on the recess alone."""
    return recess_area + (effective_area - recess_area) * film_share


def seat_pressure(thinnest: Scalar, contact_gap: Scalar) -> Scalar:
    """Mean pressure of the seat on the lands: a stiff progressive spring."""
    return _SEAT_HARDNESS * maximum(1 - thinnest / (SEAT_SHARE * contact_gap), 0.0) ** 2


def peak_pressure(thinnest: Scalar, contact_gap: Scalar) -> Scalar:
    """What the roughness peaks add to it (Greenwood and Tripp 1970), if the contact gap is four times their rms."""
    return _PEAK_PRESSURE * maximum(1 - thinnest / contact_gap, 0.0) ** 6.804


def impact_damping(opening_speed: Scalar, damping_speed: float = _SEAT_DAMPING_SPEED) -> Scalar:
    """The factor on a contact's pressure that takes the bounce out of it (Hunt and Crossley)."""
    return smoothing.positive_part(1 - opening_speed / damping_speed, 0.5)


def with_valleys(outflow: Scalar, flow_coefficient: Scalar, contact_gap: Scalar) -> Scalar:
    """k_Q h^3 of rough lands, whose valleys go on passing what a film at the contact gap does."""
    least = flow_coefficient * contact_gap**3
    return outflow + smoothing.opening(least - outflow, band=least / 4)


def greatest_suction(land_pressure: Scalar, film_share: Scalar) -> Scalar:
    """The pull per land area at which the film, at the mean pressure given, would reach vacuum."""
    return land_pressure * film_share + ATMOSPHERE * (_SEATED_SUCTION + (1 - _SEATED_SUCTION) * film_share)


def squeeze_force(damping: Scalar, opening_speed: Scalar, greatest_pull: Scalar) -> Scalar:
    """The lands' push on the body. They can push without limit, but pull only until their film tears."""
    return -smoothing.capped(damping * opening_speed, greatest_pull, band=0.25)


def arc_reach(towards: Scalar, across: Scalar, half_angle: Scalar, blur: Scalar) -> Scalar:
    """The largest value of towards cos(angle) + across sin(angle) on an arc, to within `blur`.

    It finds the thinnest point of a curved land. The blur rounds the kink where the whole arc is equally near.
    """
    aside = sqrt(across**2 + blur**2)
    peak = sqrt(towards**2 + aside**2)
    on_arc = towards >= peak * cos(half_angle)
    at_rest = choose(half_angle >= pi / 2, 1.0, sin(half_angle))
    return choose(on_arc, peak, towards * cos(half_angle) + aside * sin(half_angle)) - blur * at_rest
