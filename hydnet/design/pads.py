"""One pad on its restrictor: closed forms and optima. A `relative_gap` is the gap over the nominal one."""

from collections.abc import Callable
from math import e, log, pi, sqrt

from hydnet.laws import film
from hydnet.laws.maths import Scalar


def equal_land_rectangle(length: Scalar, width: Scalar, land: Scalar) -> film.PadShape:
    return film.rectangular_pad(length, width, length - 2 * land, width - 2 * land)


def mid_line_area(length: Scalar, width: Scalar, land: Scalar) -> Scalar:
    """Kukač's effective area of a rectangle. It is less than the frustum's by a third of the land squared."""
    return (length - land) * (width - land)


def ring_recess_angle(inner: Scalar, outer: Scalar, recess_width: Scalar, pockets: int) -> Scalar:
    """What each recess of a ring track spans, between bridges as broad as both lands together. Sizes are radii."""
    return 2 * pi / pockets - (outer - inner - recess_width) / ((inner + outer) / 2)


def capillary_pressure(supply: Scalar, nominal: Scalar, relative_gap: Scalar) -> Scalar:
    """Pocket pressure behind a laminar restrictor that gives `nominal` at the nominal gap."""
    return supply / (1 + (supply / nominal - 1) * relative_gap**3)


def capillary_relative_gap(supply: Scalar, nominal: Scalar, pressure: Scalar) -> Scalar:
    """The inverse of `capillary_pressure`."""
    return ((supply / pressure - 1) / (supply / nominal - 1)) ** (1 / 3)


def capillary_supply(nominal: Scalar, pressure: Scalar, relative_gap: Scalar) -> Scalar:
    """The supply with which the pocket reaches `pressure` at `relative_gap`. It is negative if there is none."""
    return pressure * (1 - relative_gap**3) / (1 - relative_gap**3 * pressure / nominal)


def constant_flow_pressure(nominal: Scalar, relative_gap: Scalar) -> Scalar:
    return nominal / relative_gap**3


def pm_pressure(conductance: Scalar, supply: Scalar, q0: Scalar, kr: Scalar) -> Scalar:
    """Pocket pressure behind a PM regulator on its rated supply, for a film of this conductance."""
    return q0 / (conductance - q0 * (kr - 1) / supply)


def stiffness(load: Scalar, gap: Scalar, factor: Scalar = 1) -> Scalar:
    """-dF/dh of one pad. `factor` is its restrictor's `stiffness_factor`, which is 1 for a constant flow."""
    return 3 * factor * load / gap


def pair_pressures(
    main_area: Scalar, keeper_area: Scalar, dead_load: Scalar, mean_pressure: Scalar
) -> tuple[Scalar, Scalar]:
    """Main and keeper pressure that balance a dead load. Capillaries are stiffest at a mean of half the supply."""
    main = (2 * mean_pressure * keeper_area + dead_load) / (main_area + keeper_area)
    return main, 2 * mean_pressure - main


def best_gap(gap: Scalar, pump_power: Scalar, friction_power: Scalar) -> Scalar:
    """The gap of least total loss, from the losses at any one gap. Friction is three times the pump power there."""
    return gap * (friction_power / (3 * pump_power)) ** (1 / 4)


def best_recess_ratio(shape_at: Callable[[float], film.PadShape]) -> float:
    """The recess ratio that takes the least hydraulic power for a given load and gap: the least k_Q / A_e^2."""
    from scipy.optimize import minimize_scalar

    def power(ratio: float) -> float:
        shape = shape_at(ratio)
        return log(shape.flow_coefficient / shape.effective_area**2)

    return minimize_scalar(power, bounds=(0.05, 0.95), method="bounded", options={"xatol": 1e-5}).x


def best_radius_ratio(radius: float, pressure: float, gap: float, viscosity: float, speed: float) -> float | None:
    """Pad over recess radius for the least loss of a sliding round pad at a given pocket pressure.

    None if it slides so slowly that the loss only falls as the recess shrinks.
    """
    from scipy.optimize import brentq

    drag, leak = film.land_drag(pi * radius**2, gap, viscosity), film.film_conductance(2 * pi, gap, viscosity)
    balance = abs(speed) / pressure * sqrt(2 * drag / leak)
    return brentq(lambda ratio: balance * log(ratio) - ratio, 1, e) if balance > e else None
