"""Flow through restrictors and valves. `drop` is inlet minus outlet pressure."""

from collections.abc import Sequence
from math import pi

from hydnet.laws import smoothing
from hydnet.laws.maths import Scalar, log, magnitude, maximum, minimum, sin, sqrt

LAMINAR_LIMIT = 2300.0
SHORTEST_CAPILLARY = 20
"""In bores. The laminar law leaves out the entrance loss, which a shorter one feels."""
TUBE, SLOT = (16.0, 1.25, 0.00021), (24.0, 0.674, 0.000029)
"""Shah's (1978) constants of a duct: f Re of the developed flow, the loss in developing it, and that of his fit."""
PM_FULLY_OPEN_AT = 0.9
"""The share of its rated supply that the pocket has reached when a PM regulator is fully open."""
CRACKING_BAND, EDGE_BAND = 0.005, 1e-3
"""The shares of its opening within which a poppet's corner is rounded, and a spool's."""

_CREEPING_REYNOLDS = 10.0


def capillary_conductance(diameter: Scalar, length: Scalar, viscosity: Scalar) -> Scalar:
    """Hagen-Poiseuille flow per pressure drop; holds for Re < 2300 and a length above 20 diameters."""
    return pi * diameter**4 / (128 * viscosity * length)


def slot_conductance(width: Scalar, gap: Scalar, length: Scalar, viscosity: Scalar) -> Scalar:
    """Laminar flow per pressure drop between parallel walls that are much wider than their gap."""
    return width * gap**3 / (12 * viscosity * length)


def entrance_loss(graetz: Scalar, duct: tuple[float, float, float]) -> Scalar:
    """The velocity heads that a duct loses beyond Poiseuille's drop, with one at its exit (Shah 1978).

    `graetz` is Re d / l, for the hydraulic diameter d.
    """
    friction, developing, fitted = duct
    return 1 + (developing + 4 * fitted * graetz * (3.44 * graetz**0.5 - friction)) / (1 + fitted * graetz**2)


def developing_share(laminar_graetz: Scalar, duct: tuple[float, float, float]) -> Scalar:
    """A duct's flow over Poiseuille's, from the Re d / l that his would have."""
    ideal, friction = magnitude(laminar_graetz) + 1e-9, duct[0]

    def share(loss: Scalar) -> Scalar:
        return 2 / (1 + sqrt(1 + loss * ideal / friction))

    # The loss changes slowly with the flow, so two rounds come within 0.1 %.
    return share(entrance_loss(ideal * share(entrance_loss(ideal * share(1 + duct[1]), duct)), duct))


def annular_conductance(inner_diameter: Scalar, outer_diameter: Scalar, gap: Scalar, viscosity: Scalar) -> Scalar:
    """Laminar radial flow per pressure drop between two flat rings."""
    return pi * gap**3 / (6 * viscosity * log(outer_diameter / inner_diameter))


def conical_conductance(
    inner_diameter: Scalar, outer_diameter: Scalar, gap: Scalar, half_angle: Scalar, viscosity: Scalar
) -> Scalar:
    """As `annular_conductance`, along a cone. The gap is measured at right angles to its wall."""
    return sin(half_angle) * annular_conductance(inner_diameter, outer_diameter, gap, viscosity)


def annular_orifice_area(diameter: Scalar, gap: Scalar) -> Scalar:
    """The curtain between the rim of a hole and the plate that faces it."""
    return pi * diameter * gap


def slot_reynolds(flow: Scalar, width: Scalar, viscosity: Scalar, density: Scalar) -> Scalar:
    """On the hydraulic diameter, which is twice the gap."""
    return 2 * density * flow / (width * viscosity)


def tube_reynolds(flow: Scalar, diameter: Scalar, viscosity: Scalar, density: Scalar) -> Scalar:
    return 4 * density * flow / (pi * diameter * viscosity)


def orifice_flow(drop: Scalar, area: Scalar, coefficient: Scalar, density: Scalar, creeping_drop: Scalar) -> Scalar:
    """Bernoulli's square root in either direction. Below `creeping_drop` it turns linear, as real flow does."""
    return coefficient * area * sqrt(2 / density) * drop / sqrt(sqrt(drop**2 + creeping_drop**2))


def orifice_creeping_drop(diameter: Scalar, coefficient: Scalar, viscosity: Scalar, density: Scalar) -> Scalar:
    """The drop at which a sharp orifice of this hydraulic diameter reaches Re = 10."""
    return (_CREEPING_REYNOLDS * viscosity / (coefficient * diameter)) ** 2 / (2 * density)


def regulated_flow(drop: Scalar, flow: Scalar, least_drop: Scalar) -> Scalar:
    """A constant flow; below `least_drop` the valve is fully open and acts as a fixed resistance."""
    return flow * smoothing.capped(drop / least_drop, 1.0, band=0.005)


def pm_regulated_flow(
    pocket: Scalar, supply: Scalar, q0: Scalar, kr: Scalar, rated_pressure: Scalar, supply_sensitivity: Scalar
) -> Scalar:
    """What a progressive-flow regulator passes at its rated viscosity, while it has the pressure drop to do so."""
    felt_supply = rated_pressure + supply_sensitivity * (supply - rated_pressure)
    return q0 * (felt_supply + (kr - 1) * pocket) / rated_pressure


def pm_open_conductance(q0: Scalar, kr: Scalar, rated_pressure: Scalar) -> Scalar:
    """The fully open regulator, sized to meet the regulated line at `PM_FULLY_OPEN_AT` on the rated supply."""
    return q0 * (1 + (kr - 1) * PM_FULLY_OPEN_AT) / ((1 - PM_FULLY_OPEN_AT) * rated_pressure)


def passive_flow(regulated: Scalar, fully_open: Scalar, nominal: Scalar) -> Scalar:
    """A regulator passes no more than when fully open, and nothing without a pressure drop."""
    return smoothing.capped(fully_open, maximum(regulated, 1e-6 * nominal), band=0.02)


def membrane_lift(force: Scalar, preload: Scalar, stiffness: Scalar) -> Scalar:
    """How far a sprung membrane leaves its stop."""
    return smoothing.opening((force - preload) / stiffness, band=1e-8)


def tabulated_flow(drop: Scalar, points: Sequence[tuple[float, float]]) -> Scalar:
    """The odd, piecewise monotone cubic through the origin and some pairs of positive drop and flow.

    Beyond the last pair it runs on straight, or level if it was falling. So the flow has the sign of the drop.
    """
    from scipy.interpolate import PchipInterpolator

    drops, flows = zip(*[(-x, -y) for x, y in reversed(points)], (0.0, 0.0), *points, strict=True)
    curve = PchipInterpolator(drops, flows)
    pieces = list(zip(drops[:-1], drops[1:], curve.c.T.tolist(), strict=True))[len(points) :]
    last_slope = max(float(curve(drops[-1], nu=1)), 0.0)

    def forwards(x: Scalar) -> Scalar:
        flow = last_slope * maximum(x - drops[-1], 0.0)
        for start, end, (cubic, square, linear, _) in pieces:
            run = minimum(maximum(x, start), end) - start
            flow += run * (linear + run * (square + run * cubic))
        return flow

    return forwards(drop) - forwards(-drop)


def valve_opening(drop: Scalar, cracking_pressure: Scalar, override: Scalar) -> Scalar:
    """Flow of a spring-loaded valve as a share of its rated flow: none until it cracks, then linear."""
    return smoothing.opening((drop - cracking_pressure) / override, band=CRACKING_BAND)


def rated_flow_share(drop: Scalar, rated_drop: Scalar) -> Scalar:
    """A valve's flow over its rated one: the root of the drop, in either direction, but linear below 1 % of it."""
    share = drop / rated_drop
    return share / sqrt(sqrt(share**2 + 0.01**2))


def spool_edge(spool: Scalar, overlap: Scalar) -> Scalar:
    """How far an edge is open."""
    return smoothing.opening((spool - overlap) / (1 - overlap), band=EDGE_BAND)
