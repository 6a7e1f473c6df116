"""CharacteristicCurves curves against the handbook's closed forms, and against steady states under the same load."""

from functools import cache
from math import log, pi

import numpy as np
import pytest

import hydnet
from hydnet.analysis.bearing.curves import characteristic_curves
from hydnet.analysis.steady.equilibrium import steady_state
from tests.support import case

AREA = pi * (0.1**2 - 0.07**2) / (2 * log(0.1 / 0.07))


@cache
def round_pad():
    point = steady_state(case("round_pad"))
    return point, {curve.restrictor: curve for curve in characteristic_curves(point, "pad").curves}


def test_each_restrictor_has_the_stiffness_of_its_closed_form():
    """K = 3 F/h over 1 - (p/Q) dQ/dp of the restrictor."""
    point, curves = round_pad()
    ratio = point["pad.pressure"] / 30e5
    slopes = {"capillary": -ratio / (1 - ratio), "orifice": -ratio / (2 - 2 * ratio), "flow_regulator": 0.0}
    slopes["pm_regulator"] = 2 * ratio / (1 + 2 * ratio)
    assert list(curves) == list(slopes)
    for name, slope in slopes.items():
        expected = 3 * point["pad.force"] / point["pad.gap"] / (1 - slope)
        assert curves[name].design_stiffness == pytest.approx(expected, rel=1e-3), name


def test_the_capillarys_curve_is_the_closed_form_down_to_contact():
    point, curves = round_pad()
    curve = curves["capillary"]
    resistances = (30e5 / point["pad.pressure"] - 1) * (curve.gap / point["pad.gap"]) ** 3
    assert curve.load == pytest.approx(AREA * 30e5 / (1 + resistances), rel=1e-5)
    assert curve.gap[-1] == pytest.approx(3e-6)
    assert curve.touchdown_load == curve.load[-1]


def test_all_pass_through_the_design_point_in_steps_that_show_their_knees():
    point, curves = round_pad()
    for curve in curves.values():
        assert np.interp(point["pad.force"], curve.load, curve.gap) == pytest.approx(point["pad.gap"], rel=2e-3)
        assert np.interp(point["pad.force"], curve.load, curve.flow) == pytest.approx(point["pad.flow"], rel=2e-3)
        assert np.diff(curve.load).max() < 0.031 * curve.load.max()


def test_a_journal_floats_just_below_its_touchdown_load_and_not_above():
    model = case("journal", {"bearing.2.restrictor.length": "200 mm"})
    found = characteristic_curves(steady_state(model), "bearing", (0.5**0.5, 0.5**0.5, 0.0))
    load = found.curves[0].touchdown_load

    def pushed(share):
        return steady_state(
            model.with_changes({f"cut.f{a}": share * load * found.direction["xy".index(a)] for a in "xy"})
        )

    assert 3e-6 < pushed(0.995)["bearing.min_gap"] < 4e-6
    with pytest.raises(hydnet.SolveError, match="overloaded"):
        pushed(1.005)


def test_a_pad_without_a_restrictor_has_its_own_curve_alone():
    found = characteristic_curves(steady_state(case("metered_pad")), "pad")
    [curve] = found.curves
    assert curve.load * curve.gap**3 == pytest.approx(curve.load[0] * curve.gap[0] ** 3, rel=1e-5, abs=0)
    assert "no restrictor" in found.warnings[0]


def test_a_regulator_that_has_no_drop_to_work_with_is_warned_of():
    point = steady_state(case("round_pad", {"supply.pressure": "9.2 bar"}))
    of_the_machine, warning = characteristic_curves(point, "pad").warnings
    assert "cannot lift" in of_the_machine
    assert warning.startswith("pm_regulator")
    assert "saturated" in warning
