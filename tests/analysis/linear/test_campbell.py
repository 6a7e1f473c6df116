from math import sqrt, tau

import pytest

from hydnet.analysis.linear.campbell import campbell
from hydnet.analysis.linear.transfer import Transfer
from hydnet.analysis.stability.stability import Stability
from hydnet.analysis.steady.equilibrium import steady_state
from tests.support import case

WEAK_DRIVE = {"type": "drive", "body": "shaft", "speed": "-500 rpm", "max_torque": "5 N*m"}


@pytest.mark.parametrize("changes", [{}, {"drive": WEAK_DRIVE, "shaft.inertia": [1.0] * 3}], ids=["held", "driven"])
def test_for_stiff_oil_whirl_sets_in_at_twice_the_natural_frequency(changes):
    """The film's damping acts on the orbit less half the speed, so it vanishes when they are equal."""
    stiff = {"oil.bulk_modulus": "1000 GPa", "shaft.mass": "500 kg"}
    natural = sqrt(Transfer(steady_state(case("journal", stiff)), "cut.fx", "cut.x").static_stiffness / 500)
    onset = campbell(steady_state(case("journal", stiff | changes))).onset
    assert onset.speed == pytest.approx(2 * natural, rel=0.005)
    assert onset.frequency == pytest.approx(natural / tau, rel=0.005)
    assert [cause.name for cause in onset.causes] == ["half-speed whirl"]


def test_at_a_critical_speed_a_mode_swings_once_a_turn():
    soft = {"bearing.dead_volume": "100 cm^3", "shaft.mass": "500 kg"}
    found = campbell(steady_state(case("journal", soft)), up_to=tau * 500)
    assert {each.whirl for each in found.critical_speeds} == {"forward", "backward"}
    for critical in found.critical_speeds:
        modes = Stability(steady_state(case("journal", soft | {"shaft.speed": critical.speed}))).modes
        assert min(abs(m.pole.imag / critical.speed - 1) for m in modes if m.whirl == critical.whirl) < 2e-3


def test_below_the_onset_there_is_none():
    found = campbell(steady_state(case("journal")), up_to=1000.0)
    assert found.onset is None
    assert (min(found.speeds), max(found.speeds)) == (0.0, 1000.0)


def test_speeds_at_which_it_cannot_float_are_left_out_with_a_warning():
    """This load is more than the pockets carry, but the wedge carries it once the shaft turns."""
    found = campbell(steady_state(case("journal", {"cut.fx": "32 kN", "shaft.speed": "3000 rpm"})), up_to=400.0)
    assert min(found.speeds) > 0
    assert any("left out" in warning and "overloaded" in warning for warning in found.warnings)
