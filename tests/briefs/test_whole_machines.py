"""What the spindle brief and a table on a flow divider write, run as a user would."""

import itertools
from math import pi

import pytest

import hydnet
from tests.support import ROOT, command

BRIEFS = ROOT / "models" / "briefs"
RPM = pi / 30
DROOP = 3e-4
"""The share of its set speed by which a drive falls short at full effort."""


@pytest.fixture(scope="module")
def spindle(tmp_path_factory):
    folder = tmp_path_factory.mktemp("spindle")
    outcome = command("design --json", BRIEFS / "spindle.toml", "--out", folder)
    assert (outcome.status, outcome.json["warnings"]) == (0, [])
    return folder


@pytest.mark.parametrize("name", ["start_up", "supply_loss", "loads"])
def test_each_scenario_of_the_spindle_passes(spindle, name):
    assert hydnet.simulate(hydnet.load_scenario(spindle / f"{name}.toml")).passed


@pytest.mark.parametrize(("celsius", "microns"), list(itertools.product((20, 45), (22, 28))))
def test_the_whole_model_meets_the_brief_in_each_corner(spindle, celsius, microns):
    changes = {f"{name}.gap": microns * 1e-6 for name in ("front", "rear", "thrust_front", "thrust_rear")}
    model = hydnet.load_model(spindle / "model.toml").with_changes(changes | {"oil.temperature": f"{celsius} degC"})
    assert 1 / hydnet.linearize(model, inputs=["tool.fy"], outputs=["tool.y"]).dcgain() > 250e6
    point = hydnet.steady(model.with_changes({"cut.fy": 1200, "cut.fx": -800, "belt.fz": -700}))
    assert point["spindle.min_gap"] > (microns - 6) * 1e-6


@pytest.mark.parametrize("microns", [22, 28])
def test_the_loads_are_held_against_the_displacement_whatever_the_gap(spindle, microns):
    changes = {"parameters.journal_gap": f"{microns} um", "events.3.set.cut.fy": "9 kN"}
    result = hydnet.simulate(hydnet.load_scenario(spindle / "loads.toml").with_changes(changes))
    check, _ = result.checks
    assert check.passed is False
    assert check.worst == pytest.approx(microns * 1e-6 - result.extremes("front.min_gap")["min"])


def test_a_table_on_a_divider_floats_at_its_gap_and_passes(tmp_path):
    feed = "--set restrictor.type=flow_divider"
    assert command(f"design {feed}", BRIEFS / "ring_table.toml", "--out", tmp_path).status == 0
    point = hydnet.steady(hydnet.load_model(tmp_path / "model.toml").with_changes({"table.speed": 0}))
    assert point["table.min_gap"] == pytest.approx(hydnet.load_brief(BRIEFS / "ring_table.toml").gap, rel=0.02)
    for name in ("start_up", "supply_loss", "loads"):
        assert hydnet.simulate(hydnet.load_scenario(tmp_path / f"{name}.toml")).passed, name


def test_the_start_up_reaches_the_speed_of_the_parameter(spindle):
    faster = hydnet.load_scenario(spindle / "start_up.toml").with_changes({"parameters.speed": "3000 rpm"})
    result = hydnet.simulate(faster)
    assert result.passed
    assert result["spindle.speed"][-1] == pytest.approx(3000 * RPM, rel=DROOP)  # The brief's 2000 rpm and 50 %.


def test_a_corner_shifts_the_speed_that_the_interlock_puts_back(spindle):
    study = hydnet.SweepStudy(
        scenarios=[hydnet.load_scenario(spindle / "start_up.toml")],
        vary={"pump.speed": ["$pump_speed"]},
        corners={"fast": {"shift": {"parameters.speed": "+50 %"}}},
        show=["spindle.speed.max"],
    )
    speeds = [row["spindle.speed.max"] for row in study.run(jobs=1).summary()["rows"]]
    assert speeds == pytest.approx([2000 * RPM, 3000 * RPM], rel=DROOP)  # The brief's speed, and 50 % more.


def test_the_events_apply_the_loads_of_the_parameters(spindle):
    result = hydnet.simulate(hydnet.load_scenario(spindle / "loads.toml").with_changes({"parameters.cut_fy": "600 N"}))
    # The last combination, set directly. Its films have had 2 s to settle.
    loaded = hydnet.load_model(spindle / "model.toml").with_changes({"cut.fy": 600, "cut.fx": -800, "belt.fz": -700})
    assert result["tool.y"][-1] == pytest.approx(hydnet.steady(loaded)["tool.y"], rel=0.01)


def test_a_single_bearing_is_released_to_the_speed_of_the_parameter(tmp_path):
    assert command("design", BRIEFS / "ring_table.toml", "--out", tmp_path).status == 0
    faster = hydnet.load_scenario(tmp_path / "start_up.toml").with_changes({"parameters.speed": "15 rpm"})
    assert hydnet.simulate(faster)["table.speed"][-1] == pytest.approx(15 * RPM)  # It is imposed.
