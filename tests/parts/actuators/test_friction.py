"""Dry friction holds up to its limit, and is a constant force beyond."""

from math import pi

import numpy as np
import pytest

import hydnet
from tests.circuits import BAR, between, circuit, source
from tests.support import case, run

HOUR = 3600.0


def test_a_ram_within_its_friction_gives_by_less_than_a_micrometre():
    result = run(case("trust/ram"), HOUR, start="rest")
    assert -1e-6 < result.extremes("ram.travel")["final"] < 0
    assert not result.events


def test_beyond_it_the_ram_sinks_as_friction_and_damping_allow():
    """(m g - friction) / damping, through a valve too wide to count."""
    changes = {"cyl.friction": "300 N", "cyl.damping": "100 N*s/mm", "valve.rated_flow": "20000 l/min"}
    assert hydnet.steady(case("trust/ram", changes))["ram.speed"] == pytest.approx(
        -(40 * 9.80665 - 300) / 1e5, rel=1e-3
    )


def test_breakaway_friction_holds_what_sliding_friction_would_not():
    changes = {"cyl.friction": "300 N", "cyl.breakaway_friction": "500 N"}
    assert abs(run(case("trust/ram", changes), 60.0, start="rest").extremes("ram.travel")["final"]) < 1e-6
    with pytest.raises(hydnet.InputError, match="breakaway_friction: must be at least"):
        case("trust/ram", {"cyl.breakaway_friction": "500 N"})


def drum(torque, **more):
    body = {"type": "body", "mass": 10.0, "inertia": [1.0] * 3, "free": [], "moves": "rz"}
    return circuit(drum=body, rope={"type": "load", "body": "drum", "mz": -torque}, **more)


@pytest.mark.parametrize("torque", [85.0, 115.0])
def test_a_stalled_motor_neither_lifts_nor_lowers(torque):
    """Its oil gives 100 N m, and its friction takes up to 20 either way."""
    motor = between("motor", "line", "tank", body="drum", displacement=2 * pi * 1e-5, mechanical_efficiency=0.8)
    result = run(drum(torque, supply=source("line", 100), motor=motor), HOUR)
    assert np.abs(result["drum.travel"]).max() < 1e-5
    assert result["line.pressure"][-1] == 100 * BAR


def test_a_brake_holds():
    result = run(drum(90.0, brake={"type": "brake", "body": "drum", "max_torque": 100.0}), HOUR, start="rest")
    assert np.abs(result["drum.travel"]).max() < 1e-5
    assert result["brake.torque"][-1] == pytest.approx(90.0)


def test_a_seated_slide_holds():
    model = case("trust/slide", {"pump.speed": 0.0, "drive.max_force": 0.0, "cut.fx": "300 N"})
    assert np.abs(run(model, HOUR, start="rest")["table.travel"]).max() < 1e-6
