"""The drive of a designed spindle bears the torque of its loads."""

from math import pi

import pytest

import hydnet
from hydnet.files.briefs import design_files
from tests.support import ROOT, command

BRIEF = ROOT / "models" / "briefs" / "spindle.toml"
MOMENTUM = 0.6 * 2000 * pi / 30
"""J omega of the shipped brief: 0.6 kg m^2 at 2000 rpm."""
RIM_CUT = {"loads.cut.position": ["300 mm", "0 mm", "-150 mm"], "loads.cut.fy": "-300 N"}
"""y fz - z fy = -45 N m, against the rotation."""
ONE_CORNER = {"temperatures": "unset", "gap_tolerance": "unset"}


def designed(changes, folder):
    design = hydnet.load_brief(BRIEF).with_changes(changes).work_out()
    assert design.passed
    for name, text in design_files(design).items():
        (folder / name).write_text(text, "utf-8")
    return design, folder


@pytest.fixture(scope="module")
def resisted(tmp_path_factory):
    return designed(RIM_CUT, tmp_path_factory.mktemp("resisted"))


@pytest.fixture(scope="module")
def aided(tmp_path_factory):
    """The cut gives 45 N m, and the stop is so short that it decides."""
    changes = RIM_CUT | ONE_CORNER | {"loads.cut.fy": "300 N", "stop_time": "2 s"}
    return designed(changes, tmp_path_factory.mktemp("aided"))


@pytest.mark.parametrize(
    ("belt", "torques"),
    [
        ({}, [0, -45, 0, -45]),
        ({"loads.belt.mx": "20 N*m"}, [0, -45, 20, -25]),
        # The belt's -700 N at y = 50 mm give -35 N m.
        ({"loads.belt.position": ["-260 mm", "50 mm", "0 mm"]}, [0, -45, -35, -80]),
    ],
)
def test_each_combination_of_loads_has_its_moment_about_the_shaft(belt, torques):
    assert hydnet.load_brief(BRIEF).with_changes(RIM_CUT | belt).load_torques() == pytest.approx(torques)


def test_the_drive_outpulls_the_cut_and_the_coldest_oil_by_half(resisted):
    sheet, folder = resisted
    cold = {"oil.temperature": "20 degC", "parameters.journal_gap": "22 um", "parameters.thrust_gap": "22 um"}
    # Without loads, the whole model's drive bears the drag alone. Its supply is the sheet's to a few tenths of 1 %.
    drag = hydnet.steady(hydnet.load_model(folder / "model.toml").with_changes(cold))["drive.torque"]
    assert sheet["drag_torque"] == pytest.approx(drag, rel=0.005)
    assert sheet["load_torque"] == pytest.approx(45)
    assert sheet["drive.braking_torque"] == pytest.approx(MOMENTUM / 6 + 45)
    assert sheet["drive.max_torque"] == pytest.approx(1.5 * (45 + sheet["drag_torque"]))


def test_its_scenarios_pass_in_all_corners(resisted):
    outcome = command("study --jobs 1", resisted[1] / "corners.toml")
    assert outcome.status == 0, outcome.out + outcome.err


def test_the_drive_stops_in_time_while_a_load_aids_the_rotation(aided):
    sheet, folder = aided
    assert sheet["drive.max_torque"] == pytest.approx(MOMENTUM / 2 + 45)
    model = hydnet.load_model(folder / "model.toml").with_changes({"cut.fy": "300 N"})
    stop, stands = {"at": 1, "set": {"drive.speed": 0}}, {"require": "spindle.speed < 1 rpm", "after": 1 + 2}
    assert hydnet.simulate(hydnet.Scenario(model=model, duration=4, events=[stop], checks=[stands])).passed


@pytest.mark.parametrize("case", ["resisted", "aided"])
def test_the_loads_find_out_a_drive_that_is_too_weak(case, request):
    loads = hydnet.load_scenario(request.getfixturevalue(case)[1] / "loads.toml")
    assert hydnet.simulate(loads).passed
    # Less than the cut's 45 N m, even with the help of the drag.
    weak = hydnet.simulate(loads.with_changes({"drive.max_torque": "30 N*m"}))
    assert [check.passed for check in weak.checks] == [True, False]
