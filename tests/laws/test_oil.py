"""The oil against ASTM D341, ASTM D2270 and ISO 3448, and its air against Boyle's law."""

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad

import hydnet
from hydnet.laws import oil
from hydnet.parts import Oil
from tests.circuits import ATMOSPHERE, BAR, ZERO_CELSIUS


def centistokes(table, celsius):
    state = table.at(ZERO_CELSIUS + celsius)
    return 1e6 * state.viscosity / state.density


def test_the_worked_figure_of_d341():
    table = Oil(viscosity_40="404 mm^2/s", viscosity_100="28 mm^2/s", density=880)
    assert [centistokes(table, t) for t in (40, 60, 100)] == approx([404, 132.13, 28], rel=5e-5)


@pytest.mark.parametrize(("at_40", "index", "at_100"), [(73.3, 92.43, 8.86), (22.83, 156.4, 5.05)])
def test_the_worked_figures_of_d2270(at_40, index, at_100):
    assert oil.viscosity_100_from_index(at_40 * 1e-6, index) == approx(at_100 * 1e-6, rel=2e-4)


@pytest.mark.parametrize(("grade", "mid_point"), [(2, 2.2), (3, 3.2), (5, 4.6), (7, 6.8), (10, 10), (1500, 1500)])
def test_a_grade_has_its_mid_point(grade, mid_point):
    assert centistokes(Oil(grade=f"ISO VG {grade}", density=870), 40) == approx(mid_point, rel=3e-4)


@pytest.mark.parametrize("index", [0, 50, 100, 200, 400])
def test_at_every_temperature_a_higher_grade_is_thicker_and_a_warmer_oil_thinner(index):
    tables = [Oil(grade=str(grade), viscosity_index=index, density=870) for grade in oil.ISO_GRADES]
    viscosities = np.array([[centistokes(table, t) for t in (-40, 0, 40, 100, 200)] for table in tables])
    assert np.isfinite(viscosities).all() and (viscosities > 0).all()
    assert (np.diff(viscosities, axis=1) < 0).all()
    assert (np.diff(viscosities[:, 2:4], axis=0) > 0).all()


def test_the_slope_of_thin_grades_joins_that_of_the_index_without_a_jump():
    at_100 = [oil.viscosity_100_from_index(at_40 * 1e-6, 100.0) for at_40 in np.linspace(5, 8, 61)]
    assert at_100[0] < 2e-6 < at_100[-1]
    assert np.diff(at_100) == approx(np.mean(np.diff(at_100)), rel=0.25)


def test_a_kinematic_viscosity_is_taken_at_the_density_of_its_temperature():
    table = Oil(viscosity="46 cSt", density=870, temperature="60 degC")
    assert table.viscosity == approx(46e-6 * 870 / (1 + 7e-4 * 20))


@pytest.mark.parametrize("bar", [-1.0, -0.5, 0.3, 100, 700])
@pytest.mark.parametrize("air", [1e-6, 1e-3, 0.2])
def test_content_and_energy_are_the_integrals_of_the_capacitance(bar, air):
    def capacitance(p):
        return 1 / 1.4e9 + air * ATMOSPHERE / (p + ATMOSPHERE) ** 2

    content, work = (quad(lambda p, n=n: p**n * capacitance(p), 0, bar * BAR, epsabs=0)[0] for n in (0, 1))
    assert oil.compressibility(bar * BAR, 1.4e9, air) == approx(capacitance(bar * BAR), abs=0)
    assert oil.compression(bar * BAR, 1.4e9, air) == approx(content, rel=1e-7)
    assert oil.absolute_pressure(content, 1.4e9, air) == approx(bar * BAR + ATMOSPHERE, rel=1e-6)
    assert oil.compression_energy(bar * BAR + ATMOSPHERE, 1.4e9, air) == approx(work, rel=1e-6)


def test_no_amount_of_oil_drawn_off_passes_vacuum():
    assert 0 < oil.absolute_pressure(-1e6, 1.4e9, oil.LEAST_AIR) < 1e-3


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"grade": "ISO VG 47"}, "unknown grade"),
        ({"grade": "46", "viscosity": "46 cSt"}, "give one of"),
        ({"viscosity_40": "46 cSt"}, "go together"),
        ({"viscosity_40": "7 cSt", "viscosity_100": "46 cSt"}, "thins as it warms"),
        ({"viscosity": "46 cSt", "viscosity_index": 150}, "no effect"),
        ({"grade": "46", "temperature": "40 K"}, "laws hold between"),
    ],
)
def test_a_contradictory_oil_is_refused(keys, message):
    with pytest.raises(hydnet.InputError, match=message):
        Oil(density=870, **keys)
