"""The handbook's closed forms, derived by SymPy from the laws that the simulator runs."""

import pytest
import sympy as sp

from hydnet.design import feeds, journals, pads, sliding
from hydnet.laws import film, restrictors

h, h0, p, p0, supply, mu, area, k_q, size, kr, x = sp.symbols("h h0 p p0 p_s mu A k_Q size K_r x", positive=True)


def vanishes(expression):
    """The laws hold floats, such as pi, whose last digits must not count."""
    return sp.simplify(sp.nsimplify(sp.simplify(expression), tolerance=1e-12, rational=True)) == 0


def leak(gap=h):
    return film.film_conductance(k_q, gap, mu) * p


def orifice_flow():
    drop = sp.Symbol("drop", positive=True)
    return restrictors.orifice_flow(drop, size, 1, 2, 0).subs(drop, supply - p)


def stiffness_behind(flow):
    """-dF/dh by implicit differentiation of flow in = flow out, with the pad sized to balance at p and h."""
    surplus = flow - leak()
    return (area * sp.diff(surplus, h) / sp.diff(surplus, p)).subs(k_q, sp.solve(surplus, k_q)[0])


RESTRICTORS = {
    "capillary": (restrictors.capillary_conductance(size, 1, mu) * (supply - p), feeds.CapillaryFeed()),
    "orifice": (orifice_flow(), feeds.OrificeFeed()),
    "flow_regulator": (size, feeds.ConstantFeed()),
    "pm_regulator": (restrictors.pm_regulated_flow(p, supply, size, kr, supply, 1), feeds.ProgressiveFeed(kr)),
}


@pytest.mark.parametrize("name", RESTRICTORS)
def test_the_stiffness_of_a_pad(name):
    flow, feed = RESTRICTORS[name]
    assert vanishes(stiffness_behind(flow) / pads.stiffness(p * area, h, feed.stiffness_factor(p / supply)) - 1)


@pytest.mark.parametrize("name", ["capillary", "orifice"])
def test_the_usual_pressure_ratio_is_the_stiffest(name):
    flow, feed = RESTRICTORS[name]
    stiffness = sp.simplify(stiffness_behind(flow).subs(supply, 1))
    [best] = [root for root in sp.solve(sp.diff(stiffness, p), p) if root < 1]
    assert float(best) == pytest.approx(feed.usual_ratio)


def test_the_pressure_behind_a_capillary():
    flow = size * (supply - p)
    sized = flow.subs(size, sp.solve((flow - leak(h0)).subs(p, p0), size)[0])
    [pressure] = sp.solve(sized - leak(x * h0), p)
    assert vanishes(pressure - pads.capillary_pressure(supply, p0, x))


def test_the_supply_that_limits_a_displacement():
    assert vanishes(pads.capillary_pressure(pads.capillary_supply(p0, p, x), p0, x) - p)


def test_the_pressure_behind_a_constant_flow():
    [pressure] = sp.solve(leak(h0).subs(p, p0) - leak(x * h0), p)
    assert vanishes(pressure - pads.constant_flow_pressure(p0, x))


def test_the_pressure_behind_a_pm_regulator():
    [pressure] = sp.solve(RESTRICTORS["pm_regulator"][0] - leak(), p)
    assert vanishes(pressure - pads.pm_pressure(leak() / p, supply, size, kr))


def test_unequal_pads_are_stiffest_with_their_mean_pressure_at_half_the_supply():
    keeper_area, weight = sp.symbols("A_2 W", positive=True)
    one = sp.simplify(stiffness_behind(size * (supply - p)))
    keeper_pressure = (p * area - weight) / keeper_area
    [best] = sp.solve(sp.diff(one + one.subs({area: keeper_area}).subs(p, keeper_pressure), p), p)
    ours = pads.pair_pressures(area, keeper_area, weight, supply / 2)
    assert vanishes(ours[0] - best)
    assert vanishes(ours[1] - keeper_pressure.subs(p, best))


def test_the_gap_of_least_loss():
    speed = sp.Symbol("v", positive=True)
    pumping, friction = supply * leak(), film.land_drag(area, h, mu) * speed**2
    best = pads.best_gap(h0, pumping.subs(h, h0), friction.subs(h, h0))
    [least] = sp.solve(sp.diff(pumping + friction, h), h)
    assert float(sp.nsimplify(best / least, rational=True)) == pytest.approx(1, rel=1e-12)


def test_the_recess_of_least_pumping_in_a_round_pad():
    shape = film.circular_pad(sp.Integer(1), x)
    best = sp.nsolve(sp.diff(shape.flow_coefficient / shape.effective_area**2, x), x, 0.5)
    assert pads.best_recess_ratio(lambda ratio: film.circular_pad(1.0, ratio)) == pytest.approx(float(best), abs=1e-4)


def test_the_recess_of_least_pumping_in_a_square_pad():
    shape = pads.equal_land_rectangle(1, 1, (1 - x) / 2)
    [best] = sp.solve(sp.diff(shape.flow_coefficient / shape.effective_area**2, x), x)
    ours = pads.best_recess_ratio(lambda ratio: pads.equal_land_rectangle(1.0, 1.0, (1 - ratio) / 2))
    assert ours == pytest.approx(float(best), abs=1e-4)
    assert ours == pytest.approx(0.36603, abs=1e-4)  # Hudec's table 1, recomputed


def test_the_recess_of_least_loss_in_a_sliding_round_pad():
    radius, pressure, gap, viscosity, speed = 0.05, 1e6, 3e-5, 0.04, 0.5
    shape = film.circular_pad(radius, radius / x)
    loss = film.film_conductance(shape.flow_coefficient, gap, viscosity) * pressure**2
    loss += film.land_drag(shape.land_area, gap, viscosity) * speed**2
    best = sp.nsolve(sp.diff(loss, x), x, (1.05, 2.0), solver="anderson")
    assert pads.best_radius_ratio(radius, pressure, gap, viscosity, speed) == pytest.approx(float(best))
    assert pads.best_radius_ratio(radius, pressure, gap, viscosity, speed / 100) is None


@pytest.mark.parametrize("grooves", [False, True])
@pytest.mark.parametrize("count", [3, 4, 6])
def test_the_stiffness_of_a_centred_journal(count, grooves):
    """From each pocket's balance of flows, to first order in the eccentricity."""
    journal, pitch = journals.Journal(0.1, 0.12, 0.01, count, 0.5, grooves), 2 * sp.pi / count
    half, e, changes = journal.half_angle, sp.Symbol("e"), sp.symbols(f"dp:{count}")
    pressures, balances = [1 + e * change for change in changes], []
    for pocket, pressure in enumerate(pressures):
        towards, across = e * sp.cos(pocket * pitch), -e * sp.sin(pocket * pitch)
        out = journal.end_coefficient * film.arc_gap_cubed(1, towards, across, half) / (2 * half) * pressure
        for way in (-1, 1):
            beyond = 0 if grooves else pressures[(pocket + way) % count]
            out += journal.side_coefficient * (1 - e * sp.cos(pocket * pitch + way * half)) ** 3 * (pressure - beyond)
        fed = journal.shape().flow_coefficient * (3 - pressure) / 2  # A capillary from three times the pressure
        balances.append(sp.diff(fed - out, e).subs(e, 0).evalf())
    [solved] = sp.linsolve(balances, changes)
    force = sum(change * sp.cos(pocket * pitch) for pocket, change in enumerate(solved))
    factor = journal.stiffness_factor(feeds.CapillaryFeed().stiffness_factor(1 / 3))
    assert journals.radial_stiffness(count, 1.0, 1.0, factor) == pytest.approx(float(force))


def test_the_neutral_point_of_a_sliding_way():
    """A linear pressure that changes faces at x must give the moment ratio for which x solves the cubic."""
    ratio, y = sp.symbols("beta y", positive=True)

    def integral(weight):
        return sp.integrate(ratio * (x - y) * weight, (y, 0, x)) + sp.integrate((x - y) * weight, (y, x, 1))

    cubic = sliding.neutral_cubic(ratio, integral(sp.Rational(1, 2) - y) / integral(1))
    assert vanishes(sum(coefficient * x**power for coefficient, power in zip(cubic, (3, 2, 1, 0), strict=True)))
