"""What neither set of laws includes in a pocket, and so only warns of."""

from hydnet.laws import film
from hydnet.laws.maths import Scalar, magnitude, maximum, minimum
from hydnet.parts.base import Equations, OilState
from hydnet.parts.base.corrections import lasting, warn_of_error
from hydnet.parts.bearings.layout import Layout

_NO_PRESSURE = 0.1e5
_ENTRANCE_HEADS = 1.54
"""The kinetic energy of a parabolic profile between plates, in heads of its mean speed."""


def warn_of_land_inertia(eq: Equations, layout: Layout, drop: Scalar, viscosity: Scalar, oil: OilState) -> None:
    mean_gap = (maximum(layout.outflow, 0.0) / layout.flow_coefficient + 1e-30) ** (1 / 3)
    speed_per_drop = film.film_conductance(layout.flow_coefficient, mean_gap, viscosity) / (layout.perimeter * mean_gap)
    share = _ENTRANCE_HEADS * oil.density * speed_per_drop**2 * magnitude(drop) / 2
    warn_of_error(
        eq,
        share / (1 + share),
        "the inertia of the oil that enters its lands is left out, and would take {} of its pressure",
    )


def warn_of_wiping(eq: Equations, layout: Layout, drop: Scalar, oil: OilState, is_afloat: Scalar) -> None:
    """A turning face brings its own oil round again, so this is for slides alone."""
    body = layout.centre.path.body
    if body.axis is None or body.rotary:
        return
    breadth = layout.land_area / layout.perimeter if layout.leading_land is None else layout.leading_land
    speed = magnitude(body.speed) * is_afloat * (drop > _NO_PRESSURE)
    ratio = minimum(speed / (film.wiping_speed(maximum(drop, 0.0), layout.gap, breadth, oil.viscosity) + 1e-9), 999.0)
    text = (
        "it slides at up to {} times the speed at which it outruns its oil; on a wiped rail, 4 times that speed cost "
        "about 40 % of the gap, so keep the rail wet, or take narrower lands"
    )
    eq.warn(ratio - 1, text, ratio, build_up=lasting(ratio - 1, breadth / (speed + 1e-9)))
