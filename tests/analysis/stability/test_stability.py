"""The verdict against growth in time, and each cause against a machine that is built to have it."""

from pathlib import Path

import numpy as np
import pytest

import hydnet
from hydnet.analysis.stability.stability import Stability, instability_warnings
from hydnet.analysis.steady.equilibrium import steady_state
from hydnet.facade import internals
from tests.support import ROOT, case, run

LARGE_POCKET = {"pad.dead_volume": "300 cm^3"}
WHIRLING = {"shaft.speed": "30000 rpm", "shaft.mass": "500 kg"}
PM = {"type": "pm_regulator", "q0": "8 ml/s", "kr": 6, "rated_pressure": "40 bar", "rated_viscosity": "5 mPa*s"}


def stability(model):
    return Stability(steady_state(model))


@pytest.mark.parametrize(("name", "changes", "axis"), [("thin_oil", LARGE_POCKET, "z"), ("journal", WHIRLING, "x")])
def test_an_unstable_machine_grows_in_time_at_the_predicted_rate(name, changes, axis):
    model = case(name, changes)
    pole = stability(model).worst.pole
    period, start = 2 * np.pi / pole.imag, 2 / pole.real
    nudge = [{"at": "0 s", "set": {f"cut.f{axis}": "0.1 N"}}]
    result = run(model, 2 * start + period, events=nudge, solver={"tolerance": 1e-9})

    def phasor(begin):
        """Of the swing over one period, against the predicted pole: constant just if that is right."""
        times = begin + period * np.arange(16) / 16
        signal = np.array([result.at(time)[f"cut.{axis}"] for time in times])
        basis = np.column_stack([np.ones(16), np.exp(pole * times).real, -np.exp(pole * times).imag])
        _, real, imag = np.linalg.lstsq(basis, signal)[0]
        return complex(real, imag)

    error = np.log(phasor(2 * start) / phasor(start)) / start
    assert abs(error) < 0.01 * pole.real


@pytest.mark.parametrize(
    ("name", "changes", "cause", "cure"),
    [
        ("thin_oil", LARGE_POCKET, "pocket volume", {"pad.dead_volume": "5 cm^3"}),
        ("thin_oil", {"pad.dead_volume": "30 cm^3", "oil.air_content": "10 %"}, "air", {"oil.air_content": "0 %"}),
        (
            "thin_oil",
            {
                "pad.restrictor": PM | {"time_constant": "3 ms"},
                "table.mass": "50000 kg",
                "cut.fz": "476 kN",
                "pad.dead_volume": 0.0,
            },
            "regulator lag",
            {"pad.restrictor.time_constant": "0 s"},
        ),
        ("journal", WHIRLING, "half-speed whirl", {"shaft.speed": "10000 rpm"}),
        ("journal", WHIRLING | {"shaft.speed": "-30000 rpm"}, "half-speed whirl", {"shaft.mass": "50 kg"}),
    ],
)
def test_the_cause_that_is_named_first_is_one_whose_removal_cures(name, changes, cause, cure):
    model = case(name, changes)
    found = stability(model)
    assert not found.stable
    assert found.least_damping_ratio < 0
    assert found.causes[0].name == cause
    assert stability(model.with_changes(cure)).stable


def test_a_trace_of_air_is_not_blamed():
    found = stability(case("thin_oil", LARGE_POCKET | {"oil.air_content": "0.1 %"}))
    assert [cause.name for cause in found.causes] == ["pocket volume"]


def test_a_shaft_past_its_critical_speed_is_driven_by_its_own_damping():
    model = hydnet.load_model(Path(__file__).parent.with_name("shaft_on_pads.toml"))
    model = model.with_changes({"shaft.damping_ratio": "20 %", "shaft.speed": "1000 rad/s"})
    assert stability(model).stable
    found = stability(model.with_changes({"shaft.speed": "3000 rad/s"}))
    assert [cause.name for cause in found.causes] == ["friction in the shaft"]
    assert found.worst.whirl == "forward"


def test_a_steady_state_warns_just_when_it_is_unstable():
    unstable, sound = hydnet.steady(case("thin_oil", LARGE_POCKET)), hydnet.steady(case("thin_oil"))
    assert "unstable" in unstable.warnings[0]
    assert "pocket volume" in unstable.warnings[0]
    assert instability_warnings(internals(sound)) == []


def test_a_heavy_side_that_stands_on_top_of_a_turning_rotor_is_no_inverted_pendulum():
    changes = {"gravity": "-x", "shaft.centre_of_mass.x": "0.1 mm", "shaft.inertia": [1.0, 1.0, 1.0]}
    drive = {"type": "drive", "body": "shaft", "speed": "0 rpm", "max_torque": "0 N*m"}
    assert stability(case("journal", changes | {"drive": drive, "shaft.speed": "100 rpm"})).stable


def test_modes_say_what_moves():
    model = hydnet.load_model(ROOT / "models" / "grinding_spindle.toml")
    modes = stability(model).modes
    assert [mode.damping_ratio for mode in modes] == sorted(mode.damping_ratio for mode in modes)
    [axial] = (mode for mode in modes if "spindle x" in mode.motion)
    assert "thrust_front pressure" in axial.motion
    assert axial.whirl is None
    # The film drags the oil round at half the speed of 3008 rpm, and the slowest modes go round with it.
    dragged = [mode for mode in modes if mode.damped_frequency < 100]
    assert [mode.whirl for mode in dragged] == ["forward"] * 2
    assert [mode.damped_frequency for mode in dragged] == pytest.approx([3008 / 120] * 2, rel=0.03)
