"""The finite-element field against exact solutions, against other solutions, and on finer meshes."""

from dataclasses import astuple, replace
from math import log, pi

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import minimize_scalar

from hydnet.laws import film
from hydnet.laws.film_field import FINENESS, solve
from hydnet.laws.film_mesh import Cell, triangulate
from tests.parts.bearings.rigs import three


def test_a_square_within_a_square_of_twice_the_side():
    """The capacitance of the square coaxial line, by conformal mapping (Bowman)."""
    assert solve(Cell(1.0, 1.0, 0.5, (0.5, 0.5)))[0].flow_coefficient == approx(10.2341, rel=3e-4)


def test_a_small_circle_within_a_square():
    """The square acts as a circle of its conformal radius, 1.0787 times its half side."""
    found = solve(Cell(1.0, 1.0, 2.0, (2.0, 2.0), corner_radius=0.5))[0]
    assert found.flow_coefficient == approx(2 * pi / log(1.0787 * 5), rel=3e-4)


def test_squeeze_under_a_whole_plate():
    """Pocket and lands together, with the feed shut, give Stefan's series for a square plate with a tiny recess."""
    found = solve(Cell(0.01, 0.01, 0.495, (0.495, 0.495)))[0]
    odd = np.arange(1, 200, 2)
    series = 1 - 192 / pi**5 * np.sum(np.tanh(odd * pi / 2) / odd**5)
    assert found.squeeze_coefficient + 12 * found.effective_area**2 / found.flow_coefficient == approx(series, rel=1e-3)


def test_a_ring_with_thin_bridges_is_an_annulus():
    cell = Cell(pi / 2 - 0.008, 0.4, 0.004, (0.3, 0.2), radius=1.0, is_ring=True, bridged=True)
    assert 4 * np.array(three(solve(cell)[0])) == approx(three(film.annular_pad(0.5, 0.8, 1.2, 1.4)), rel=1e-3)


def test_a_journal_with_thin_bridges_has_the_squeeze_of_two_finite_bearings():
    """Each end land solves p'' - p / R^2 = -12 cos(angle), whose mean is known in closed form."""
    land = 0.6
    cell = Cell(pi / 2 - 0.012, 1.0, 0.006, (land, land), radius=1.0, bridged=True)
    assert solve(cell)[1].squeeze_coefficient == approx(2 * 12 * (land - 2 * np.tanh(land / 2)) * pi / 2, rel=1e-3)


@pytest.mark.parametrize(
    ("pockets", "width_ratio", "load", "flow"), [(8, 0.15, 0.778, 21.1), (12, 0.1, 0.779, 22.4), (12, 0.2, 0.752, 9.32)]
)
def test_the_ring_tracks_of_hudecs_table_2(pockets, width_ratio, load, flow):
    """Vedení hydrostatická - příklady. The figures are a separate finite-volume solution, to three digits."""
    width = 2 * width_ratio
    radius, land = 1 - width / 2, 0.2 * width
    length = 2 * pi * radius / pockets
    found = solve(Cell(length - 2 * land, 0.6 * width, land, (land, land), radius=radius, is_ring=True, bridged=True))[
        0
    ]
    assert found.effective_area / (length * width) == approx(load, abs=6e-4)
    assert found.flow_coefficient == approx(flow, rel=2.5e-3)


@pytest.mark.parametrize(("length", "best"), [(1, 0.51), (3, 0.36)])
def test_the_recess_of_least_power_in_hudecs_table_1(length, best):
    """The figures are a separate finite-volume solution; the closed form has 0.37 and 0.30."""

    def power(ratio):
        land = (1 - ratio) / 2
        found = solve(Cell(length - 2 * land, ratio, land, (land, land)), 4)[0]
        return found.flow_coefficient / found.effective_area**2

    assert minimize_scalar(power, bounds=(0.2, 0.7), options={"xatol": 2e-3}).x == approx(best, abs=0.006)


CELLS = {
    "sharp": Cell(2.0, 1.0, 0.8, (0.4, 0.4)),
    "slot": Cell(6.0, 1.0, 0.3, (0.3, 0.3), corner_radius=0.5),
    "sector": Cell(1.0, 0.4, 0.1, (0.3, 0.2), corner_radius=0.05, radius=1.0, is_ring=True),
    "journal": Cell(1.0, 1.0, pi / 4 - 0.5, (0.5, 0.5), radius=1.0, bridged=True),
}


@pytest.mark.parametrize("cell", CELLS.values(), ids=CELLS)
def test_it_converges_as_the_mesh_is_refined(cell):
    coarse, usual, fine = (np.array(astuple(solve(cell, n)[1])[:4]) for n in (FINENESS // 2, FINENESS, 2 * FINENESS))
    assert usual == approx(fine, rel=3e-4)
    assert np.abs(usual / fine - 1).max() < np.abs(coarse / fine - 1).max() / 3


def test_the_triangles_cover_the_cell_once():
    random = np.random.default_rng(1)
    for length, width, end, below, above in 10 ** random.uniform(-1, 1, (30, 5)):
        corner = random.choice([0, 0.3, 1]) * min(length, width) / 2
        points, triangles, in_recess = triangulate(Cell(length, width, end, (below, above), corner), FINENESS)
        (ax, ay), (bx, by) = (points[:, triangles[n]] - points[:, triangles[0]] for n in (1, 2))
        areas = (ax * by - ay * bx) / 2
        assert areas.min() > 0
        assert areas.sum() == approx((length + 2 * end) * (width + below + above))
        assert areas[in_recess].sum() == approx(length * width - (4 - pi) * corner**2, rel=2e-3)


def test_it_follows_the_sizes_smoothly():
    """A tiny step must give the slope of a larger one, since sensitivities are taken that way."""
    cell = CELLS["sector"]
    start = solve(cell)[0].flow_coefficient
    slopes = [(solve(replace(cell, end=cell.end + step))[0].flow_coefficient - start) / step for step in (1e-8, 1e-5)]
    assert slopes[0] == approx(slopes[1], rel=1e-3)
