"""A bearing's matrices, which come from a rig, against the machine that it sits in and against closed forms."""

from math import tau

import numpy as np
import pytest

import hydnet
from hydnet.analysis.bearing.coefficient_tables import coefficients
from hydnet.analysis.bearing.rig import Rig
from hydnet.analysis.linear.jacobians import linear_model
from hydnet.analysis.state.machine_state import MachineState
from hydnet.analysis.steady.equilibrium import steady_state
from hydnet.facade import internals
from tests.support import ROOT, case, run

STIFF_OIL = {"oil.bulk_modulus": "1e5 GPa"}


def matrices(point, bearing, frequency):
    point = point if isinstance(point, MachineState) else steady_state(point)
    return coefficients(Rig(point, bearing), point, [frequency])[0]


def impedance(found):
    return found.stiffness + 1j * tau * found.frequency * found.damping


@pytest.mark.parametrize("frequency", [0.0, 40.0, 900.0])
def test_with_the_mass_added_they_are_the_inverse_of_the_machines_compliance(frequency):
    point = steady_state(case("journal", {"shaft.speed": "3000 rpm", "cut.fx": "8 kN", "cut.fy": "3 kN"}))
    found = matrices(point, "bearing", frequency)
    compliance = linear_model(point, ["cut.fx", "cut.fy"], ["cut.x", "cut.y"]).response([frequency])[0]
    assert found.motions == ["x", "y", "rx", "ry"]
    expected = np.linalg.inv(compliance) + 50 * (tau * frequency) ** 2 * np.eye(2)
    assert impedance(found)[:2, :2] == pytest.approx(expected, rel=1e-6)


def test_the_bearings_of_the_spindle_add_up_to_it_with_their_tilt_terms():
    model = hydnet.load_model(ROOT / "models" / "grinding_spindle.toml")
    held = {"supply": {"type": "pressure_source", "node": "line", "pressure": "100 bar"}, "drive": "unset"}
    probe = {"brake": "unset", "spindle.speed": "3000 rpm", "probe": {"type": "load", "body": "spindle"}}
    point, motions = (
        steady_state(model.with_changes(held | probe | {"oil.film_heating": False})),
        ["x", "y", "z", "ry", "rz"],
    )
    total = np.zeros((5, 5))
    for bearing in ("front", "rear", "thrust_front", "thrust_rear"):
        found, place = matrices(point, bearing, 0.0), model[f"{bearing}.position.x"]
        lever = np.eye(5)
        lever[1, 4], lever[2, 3] = place, -place
        lever = lever[[motions.index(name) for name in found.motions]]
        total += lever.T @ found.stiffness @ lever
    loads = [f"probe.{name}" for name in ("fx", "fy", "fz", "my", "mz")]
    compliance = linear_model(point, loads, [f"spindle.{name}" for name in motions]).static_gain
    assert total @ compliance == pytest.approx(np.eye(5), abs=1e-6)


def test_for_stiff_oil_the_cross_stiffness_is_the_damping_times_half_the_speed():
    found = matrices(case("journal", STIFF_OIL | {"shaft.speed": "100 rad/s"}), "bearing", 0.0).summary()
    for one, other in (("x", "y"), ("rx", "ry")):
        assert found["stiffness"][one + other] == pytest.approx(50 * found["damping"][one + one], rel=1e-3)
        assert found["stiffness"][other + one] == pytest.approx(-found["stiffness"][one + other], rel=1e-6)


def test_the_damping_at_0_hz_is_the_limit():
    point = steady_state(case("round_pad"))
    still, slow = (matrices(point, "pad", frequency) for frequency in (0.0, 0.01))
    assert still.motions == ["z"]
    assert still.damping == pytest.approx(slow.damping, rel=1e-6)


def test_a_pad_on_a_pump_of_its_own_has_the_stiffness_of_constant_flow():
    point = steady_state(case("metered_pad"))
    assert matrices(point, "pad", 0.0).stiffness == pytest.approx(3 * point["pad.force"] / point["pad.gap"], rel=1e-6)


def test_they_are_taken_at_the_bearings_own_centre():
    moved = case("journal", {"bearing.position.z": "300 mm", "shaft.speed": "1000 rpm"})
    there, here = (matrices(m, "bearing", 50.0) for m in (moved, case("journal", {"shaft.speed": "1000 rpm"})))
    assert impedance(there) == pytest.approx(impedance(here), rel=1e-6, abs=1.0)


def test_they_follow_what_a_run_has_changed():
    change = {"oil.viscosity": "20 mPa*s", "cut.fz": "-10 kN"}
    later = internals(run(case("round_pad"), "20 s", events=[{"at": "1 s", "set": change}]).at("20 s"))
    found, expected = (impedance(matrices(each, "pad", 5.0)) for each in (later, case("round_pad", change)))
    assert found == pytest.approx(expected, rel=1e-4)
