"""Linear models at the corner of a law. Each is held against the same machine without the corner."""

from math import pi

import pytest

import hydnet
from hydnet.analysis.linear.transfer import Transfer
from hydnet.analysis.stability.stability import Stability
from hydnet.analysis.steady.equilibrium import steady_state
from tests.circuits import BAR, LPM, between, circuit, pump
from tests.support import case

GENTLE = {"servo.proportional_band": "40 mm"}


def servo(changes):
    return steady_state(case("trust/servo", changes))


@pytest.mark.parametrize("friction", ["2 N", "100 N"])
def test_friction_that_slides_is_a_constant_force(friction):
    rubbing, free = (Stability(servo({"feed.friction": each})) for each in (friction, "0 N"))
    assert not rubbing.stable
    assert rubbing.worst.pole == pytest.approx(free.worst.pole, rel=1e-6)
    assert (rubbing.branch, free.branch) == ("feed slides", "")
    assert "where feed slides" in rubbing.reasons[-1]


@pytest.mark.parametrize("overlap", ["0 %", "-0.01 %", "5 %"])
def test_a_spool_at_its_edge_has_its_full_gain(overlap):
    """The textbook's loop is unstable once its gain passes damping over mass, 25 1/s. Here it is over 100."""
    assert not Stability(servo({"feed.friction": "0 N", "valve.overlap": overlap})).stable


def test_the_dynamic_stiffness_is_that_of_the_sliding_piston():
    rubbing, free = (Transfer(servo(GENTLE | {"feed.friction": f}), "cut.fx", "feed.extension") for f in (100.0, 0.0))
    assert rubbing.least_dynamic_stiffness == pytest.approx(free.least_dynamic_stiffness, rel=1e-4)
    assert rubbing.static_stiffness == pytest.approx(free.static_stiffness, rel=1e-4)
    assert "worst branch is taken, where feed slides" in rubbing.warnings[0]
    assert not free.branch_warnings


def test_a_sound_servo_gets_no_warning():
    assert hydnet.steady(case("trust/servo", GENTLE)).warnings == []


def test_the_command_of_a_valve_without_overlap_has_the_flow_gain_of_an_edge():
    """Q = rated_flow x sqrt(dp / pressure_drop), for 70 bar over an edge rated at 35."""
    valve = {"type": "directional_valve", "p": "line", "a": "tank", "rated_flow": 20 * LPM, "pressure_drop": 35 * BAR}
    point = steady_state(circuit(supply={"type": "pressure_source", "node": "line", "pressure": 70 * BAR}, valve=valve))
    assert Transfer(point, "valve.command", "valve.flow").static_gain == pytest.approx(20 * LPM * 2**0.5, rel=1e-4)


def test_a_relief_valve_that_is_barely_open_has_its_full_gain():
    """The pressure rises by override over rated flow for each further unit of flow."""
    relief = between("relief_valve", "line", "tank", set_pressure=50 * BAR, override=5 * BAR, rated_flow=100 * LPM)
    point = steady_state(circuit(pump=pump(lpm=0.01), relief=relief))
    flow_per_speed = 0.01e-6 / (2 * pi)
    gain = Transfer(point, "pump.speed", "line.pressure").static_gain
    assert gain == pytest.approx(flow_per_speed * 5 * BAR / (100 * LPM), rel=1e-6)


def test_a_tight_servo_has_its_ports_at_half_the_supply():
    """As any move leaves them. At 0 bar, air made the oil soft, and a band that hunts in a run seemed stable."""
    tight = {"feed.friction": "0 N", "feed.leak_resistance": "unset", "valve.overlap": "0 %"}
    point = servo(tight | {"servo.proportional_band": "16 mm"})
    assert (point["head.pressure"], point["rod.pressure"]) == pytest.approx((35 * BAR, 35 * BAR), rel=0.01)
    assert not Stability(point).stable


@pytest.mark.parametrize("friction", ["500 N", "1000 N", "2000 N"])
def test_round_off_in_neutral_states_is_no_runaway(friction):
    loop = {"servo.proportional_band": "80 mm", "servo.integral_time": "0.5 s", "valve.overlap": "0 %"}
    loop |= {"feed.leak_resistance": "20 bar*min/l"}
    stability = Stability(servo(loop | {"feed.friction": friction}))
    assert stability.stable
    assert stability.least_damping_ratio > 0.01
