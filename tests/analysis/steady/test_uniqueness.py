"""Oil that is shut in. The expected pressures are those at which the last valve shuts."""

import pytest

import hydnet
from tests.circuits import BAR, LITRE, LPM, at, between, circuit, pump, resistance
from tests.support import case


def not_unique(point):
    return [warning for warning in point.warnings if "not unique" in warning]


@pytest.mark.parametrize("lag", ["0 s", "2 ms", "1 s"])
def test_a_dead_end_has_the_setting_of_its_reducing_valve(lag):
    point = hydnet.steady(case("verdicts/reducer", {"reducer.time_constant": lag}))
    assert point["branch.pressure"] == pytest.approx(30 * BAR, rel=1e-4)
    assert "branch is shut in" in not_unique(point)[0]


def test_an_accumulator_behind_a_check_valve_has_the_line_less_the_cracking_pressure():
    relief = {"set_pressure": 50 * BAR, "override": 5 * BAR, "rated_flow": 10 * LPM, "time_constant": 0.5}
    model = circuit(
        pump=pump(),
        relief=between("relief_valve", "line", "tank", **relief),
        check=between("check_valve", "line", "store", cracking_pressure=BAR, override=BAR, rated_flow=10 * LPM),
        bottle=at("accumulator", "store", volume=LITRE, precharge=20 * BAR),
    )
    point = hydnet.steady(model)
    assert point["store.pressure"] == pytest.approx(54 * BAR, rel=1e-4)
    assert not_unique(point)


def test_a_dead_end_behind_a_restrictor_is_unique():
    bottle = at("accumulator", "store", volume=LITRE, precharge=20 * BAR)
    point = hydnet.steady(circuit(pump=pump(), load=resistance(), port=resistance("line", "store"), bottle=bottle))
    assert point["store.pressure"] == pytest.approx(50 * BAR)
    assert point.warnings == []
