"""The rigid body, its drives and its loads, against elementary mechanics."""

from math import pi

import numpy as np
import pytest

import hydnet
from hydnet.facade import internals
from hydnet.kernels.kernel import Evaluator
from tests.support import ROOT, case, events_of, run

G = 9.80665


def four_pads(**body):
    """A table on pads at x = +-0.3 m and y = +-0.5 m, in oil too thin to drag."""
    tables = internals(case("round_pad")).tables
    pads = {
        f"pad_{name}": tables["pad"] | {"position": [0.3 * x, 0.5 * y, 0.0]}
        for name, (x, y) in {"ne": (1, 1), "nw": (-1, 1), "se": (1, -1), "sw": (-1, -1)}.items()
    }
    table = {"type": "body", "mass": 8000.0, "inertia": [900.0, 400.0, 1200.0], "free": ["z", "rx", "ry"]} | body
    return hydnet.Model.from_tables({key: tables[key] for key in ("oil", "supply", "cut")} | {"table": table} | pads)


def moment_about_x(point):
    return 0.5 * sum(point[f"pad_n{side}.force"] - point[f"pad_s{side}.force"] for side in "ew")


def test_weight_acts_at_the_centre_of_mass():
    point = hydnet.steady(four_pads(centre_of_mass=[0.0, 0.1, 0.4]))
    assert moment_about_x(point) == pytest.approx(8000 * G * 0.1)
    assert point["table.rx"] < 0


def test_a_load_point_moves_with_the_tilt():
    point = hydnet.steady(
        four_pads().with_changes({"cut.position": [0.2, 0.4, 1.0], "cut.fz": "-5 kN", "cut.fy": "1 kN"})
    )
    assert moment_about_x(point) == pytest.approx(5000 * 0.4 + 1000 * 1.0)
    assert point["cut.y"] == pytest.approx(-point["table.rx"])
    assert point["cut.z"] == pytest.approx(point["table.z"] + 0.4 * point["table.rx"] - 0.2 * point["table.ry"])


@pytest.mark.parametrize(("attached", "lever"), [(True, 0.2), (False, 0.0)])
def test_an_attached_load_travels_with_a_slide(attached, lever):
    model = four_pads(moves="y", speed="1 mm/s").with_changes({"cut.fz": "-5 kN", "cut.attached": attached})
    end = run(model, "200 s").at("200 s")
    assert end["table.travel"] == pytest.approx(0.2)
    assert moment_about_x(end) == pytest.approx(5000 * lever, abs=1)


def test_an_attached_load_turns_anticlockwise_with_a_table():
    model = four_pads(moves="rz", speed="0.1 rpm").with_changes(
        {"cut.fz": "-5 kN", "cut.attached": True, "cut.position.x": 0.2}
    )
    assert moment_about_x(run(model, "150 s").at("150 s")) == pytest.approx(5000 * 0.2, rel=1e-3)


def test_a_slide_that_speeds_up_leans_back():
    drive = {"type": "drive", "body": "table", "speed": "0 m/s", "max_force": "800 N"}
    model = four_pads(moves="y", centre_of_mass=[0.0, 0.0, 0.5]).with_changes({"drive": drive})
    result = run(model, "3 s", events=[{"at": "0 s", "set": {"drive.speed": "10 m/s"}}])
    acceleration = (result.at(3.0)["table.speed"] - result.at(2.9)["table.speed"]) / 0.1
    assert moment_about_x(result.at(2.95)) == pytest.approx(-8000 * acceleration * 0.5, rel=0.01)
    assert result.balance.energy < 1e-3


def test_a_drive_and_a_load_torque_accelerate_by_newton():
    model = case("round_pad", {"oil.viscosity": "1e-3 mPa*s"})
    events = [{"at": "0 s", "set": {"drive.speed": "100 rpm", "cut.mz": "-20 N*m"}}]
    result = run(model, "10 s", events=events)
    assert result.at("2 s")["table.speed"] == pytest.approx(2 * (50 - 20) / 10, rel=1e-4)
    assert result.at("10 s")["table.speed"] == pytest.approx(100 * pi / 30, rel=3e-4)


def test_a_brake_stops_a_coasting_body_and_holds_it():
    brake = {"type": "brake", "body": "table", "max_torque": "0 N*m"}
    changes = {"oil.viscosity": "1e-3 mPa*s", "drive": "unset", "brake": brake, "table.speed": "10 rad/s"}
    result = run(case("round_pad", changes), "9 s", events=[{"at": "1 s", "set": {"brake.max_torque": "20 N*m"}}])
    [standstill] = events_of(result, "standstill")
    assert standstill.time == pytest.approx(1 + 10 * (10 - pi / 30) / 20, rel=1e-3)
    assert result["table.speed"].min() > -1e-4


def test_gyroscopic_coupling_is_polar_inertia_times_speed():
    """Euler's equations for a spin about x: J ry'' = -Jp omega rz' and J rz'' = +Jp omega ry'."""
    spindle = hydnet.load_model(ROOT / "models" / "grinding_spindle.toml")
    changes = {"spindle.centre_of_mass.x": 0.0, "gravity": "none", "cut.fy": 0.0, "belt.fz": 0.0}
    point = hydnet.steady(spindle.with_changes(changes))
    system = internals(point).system
    index = {state.name: place for place, state in enumerate(system.states)}
    jacobian = Evaluator(system.rates, internals(point).setting).dense_jacobian(0.0, internals(point).states)
    ry, rz = index["spindle.ry_rate"], index["spindle.rz_rate"]
    coupling = 8.04 * point["spindle.speed"] / 17.3
    assert [jacobian[ry, rz], jacobian[rz, ry]] == pytest.approx([-coupling, coupling], rel=1e-6)


def test_a_centre_of_mass_off_the_axis_pulls_as_an_unbalance():
    changes = {"shaft.speed": "300 rpm", "shaft.centre_of_mass.x": "1 mm"}
    result = run(case("journal_pm", changes), "0.4 s")
    late = result.time > 0.2
    pull = np.hypot(*(result[f"bearing.{a}.force"] - result[f"bearing.{b}.force"] for a, b in ((1, 3), (2, 4))))
    assert pull[late] == pytest.approx(50 * 1e-3 * (10 * pi) ** 2, rel=0.01)
