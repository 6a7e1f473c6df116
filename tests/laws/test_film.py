"""Each closed form against a pressure field, and its areas against a count of grid points."""

from math import pi, radians

import numpy as np
import pytest
import sympy
from pytest import approx
from scipy.integrate import quad

from hydnet.laws import contact, film
from hydnet.laws.film_field import solve
from hydnet.laws.film_mesh import Cell
from tests.parts.bearings import reynolds
from tests.parts.bearings.rigs import coefficients_of, three


def test_the_circle_is_exact():
    field = coefficients_of(reynolds.one_recess([1e-6, 1e-6, 0.04, 0.1], lambda r: r))
    assert three(film.circular_pad(0.1, 0.04)) == approx(field, rel=2e-4)


def test_the_annulus_is_exact():
    radii = [0.02, 0.05, 0.08, 0.1]
    assert three(film.annular_pad(*radii)) == approx(coefficients_of(reynolds.one_recess(radii, lambda r: r)), rel=2e-4)


@pytest.mark.parametrize(("recess", "rim"), [(radians(38), pi / 2), (0.1, 1.0)])
def test_the_sphere_is_exact(recess, rim):
    seat = reynolds.one_recess([1e-6, 1e-6, recess, rim], np.sin)
    field = coefficients_of(seat, closing=lambda angle, y: np.cos(y))
    assert three(film.spherical_pad(1.0, recess, rim)) == approx(field, rel=2e-4)


def test_a_shallow_sphere_is_a_circle():
    sphere, circle = film.spherical_pad(10.0, 0.005, 0.01), film.circular_pad(0.1, 0.05)
    assert vars(sphere) == approx(vars(circle), rel=1e-3)


def test_siminiatis_ball_joint():
    """Proračun aksijalno-klipnih strojeva, chapter 2, example 2, recomputed."""
    sphere, flat = film.spherical_pad(1.0, np.arcsin(0.6145), pi / 2), film.circular_pad(1.0, 0.6145)
    assert sphere.flow_coefficient / flat.flow_coefficient == approx(0.4557, rel=2e-4)
    assert flat.effective_area / sphere.effective_area == approx(0.8656, rel=2e-4)


def test_the_main_pad_of_the_ces_200():
    """Its resistance constant 12 mu / k_Q, recomputed from the thesis's data."""
    length = pi * 1.3 / 6 - 0.02
    shape = film.rounded_rectangular_pad(length, 0.12, length - 0.06, 0.06, 0.01)
    assert 12 * 4.6e-5 * 865 / shape.flow_coefficient == approx(0.0104, rel=1e-4)


def rectangle(land, corner=0.0):
    sizes = (2.0, 1.0, 2 - 2 * land, 1 - 2 * land)
    shape = film.rounded_rectangular_pad(*sizes, corner) if corner else film.rectangular_pad(*sizes)
    return shape, Cell(*sizes[2:], land, (land, land), corner)


def sector(land, corner=0.0):
    recess_angle = 1 - land
    shape = film.sector_pad(1.5, 1.5 + land, 2.5 - land, 2.5, 1.0, recess_angle, corner or None)
    return shape, Cell(2 * recess_angle, 1 - 2 * land, land, (land, land), corner, radius=2.0, is_ring=True)


def ring(land):
    cell = Cell(pi / 2 - 2 * land, 1 - 2 * land, land, (land, land), radius=2.0, is_ring=True, bridged=True)
    return film.ring_pocket(1.5, 2.5, 1 - 2 * land, 8), cell


def errors(shape, cell):
    return np.divide(three(shape), three(solve(cell)[0])) - 1


@pytest.mark.parametrize("outline", [rectangle, sector, ring])
def test_thin_lands_have_the_fields_coefficients(outline):
    assert errors(*outline(0.001)) == approx(0, abs=0.004)


@pytest.mark.parametrize("outline", [rectangle, sector])
def test_thin_lands_with_round_corners_have_the_fields_load_and_flow(outline):
    assert errors(*outline(0.02, corner=0.02))[:2] == approx(0, abs=0.004)


def test_a_sharp_corner_passes_less_than_its_mid_lines():
    """By conformal mapping, the corner square of a right-angled bend counts 1 - (2 / pi) ln 2, not 1."""
    shape, cell = rectangle(0.1)
    assert solve(cell)[0].flow_coefficient == approx(shape.flow_coefficient - 4 * 2 / pi * np.log(2), rel=2e-4)


def test_unequal_lands_with_round_corners_stay_near_the_field():
    shape = film.rounded_rectangular_pad(4.0, 1.0, 3.2, 0.8, 0.1)
    assert errors(shape, Cell(3.2, 0.8, 0.4, (0.1, 0.1), 0.1))[:2] == approx(0, abs=0.025)


def test_areas_and_polar_moments_of_a_rounded_rectangle():
    x, y = np.meshgrid(np.linspace(-1, 1, 2001)[:-1] + 5e-4, np.linspace(-0.5, 0.5, 1001)[:-1] + 5e-4)
    in_recess = np.hypot(np.maximum(abs(x) - 0.45, 0), np.maximum(abs(y) - 0.05, 0)) < 0.25
    counted = [1e-6 * np.sum(weight * zone) for weight in (1, x**2 + y**2) for zone in (in_recess, ~in_recess)]
    shape = film.rounded_rectangular_pad(2.0, 1.0, 1.4, 0.6, 0.25)
    found = [shape.recess_area, shape.land_area, shape.recess_polar_moment, shape.land_polar_moment]
    assert found == approx(counted, rel=2e-4)


def test_the_laws_take_symbols():
    shapes = (film.spherical_pad(sympy.Symbol("R"), 0.5, 1.0), film.sector_pad(1, 2, 3, 4, 1, 0.8, sympy.Symbol("R")))
    numbers = (film.spherical_pad(0.2, 0.5, 1.0), film.sector_pad(1, 2, 3, 4, 1, 0.8, 0.2))
    for symbolic, numeric in zip(shapes, numbers, strict=True):
        assert float(symbolic.effective_area.subs("R", 0.2)) == approx(numeric.effective_area)


def test_arcs_against_brute_force():
    random = np.random.default_rng(0)
    for towards, across, half in random.uniform([-0.7, -0.7, 0.05], [0.7, 0.7, pi], (40, 3)).tolist():

        def closed(angle, towards=towards, across=across):
            return towards * np.cos(angle) + across * np.sin(angle)

        integral = quad(lambda angle: (1 - closed(angle)) ** 3, -half, half)[0]
        assert film.arc_gap_cubed(1.0, towards, across, half) == approx(integral)
        nearest = closed(np.linspace(-half, half, 5001)).max()
        assert contact.arc_reach(towards, across, half, 1e-12) == approx(nearest, abs=1e-6)
