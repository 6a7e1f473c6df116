"""A pass that tried nothing says so, and a sound one says nothing."""

import pytest

import hydnet
from hydnet.facade import internals
from hydnet.report.run.wording import verdict
from hydnet.report.studies.wording import text_of
from tests.support import CASES, case, run


def scenario(name, changes=None):
    return hydnet.load_scenario(CASES / "trust" / f"{name}.toml").with_changes(changes or {})


def caveats(scenario):
    return hydnet.simulate(scenario).summary()["caveats"]


def test_a_switch_that_puts_a_value_back():
    result = hydnet.simulate(scenario("guarded_start", {"cut.fz": "-3.5 kN", "supply.pressure": "60 bar"}))
    [text] = result.summary()["caveats"]
    assert "the change to cut.fz is overruled" in text
    assert "low_pressure.when_off.cut.fz" in text
    assert result.passed
    assert verdict(result)[0].startswith("UNPROVEN")


def test_not_if_the_switch_is_changed_too():
    changes = {"cut.fz": "-3.5 kN", "low_pressure.when_off.cut.fz": "-3.4 kN"}
    assert caveats(scenario("guarded_start", changes)) == []


@pytest.mark.parametrize(
    ("values", "is_overruled"), [([0.0], False), ([0.0, 1450.0], True), ([700.0], False), ([2000.0], True)]
)
def test_an_event_may_stop_or_lower_a_value_but_not_put_it_back(values, is_overruled):
    events = [{"at": 1.0 + n, "set": {"pump.speed": f"{value} rpm"}} for n, value in enumerate(values)]
    checks = [{"require": "line.pressure > 1 bar", "before": "3 s"}]
    written = hydnet.Scenario(model=case("trust/slide"), duration=3.0, events=events, checks=checks)
    assert bool(caveats(written.with_changes({"pump.speed": "1600 rpm"}))) == is_overruled


def test_a_tolerance_that_is_overruled_is_no_pass():
    study = hydnet.ToleranceStudy(
        scenarios=[scenario("guarded_start", {"supply.pressure": "60 bar"})], within={"cut.fz": "10 %"}, samples=4
    )
    findings = study.run(jobs=1)
    assert "overruled" in findings.summary()["caveats"][0]
    assert text_of(findings).headline.startswith("UNPROVEN")


def test_a_run_that_ends_while_the_margin_falls():
    assert (
        "margin is still falling; lengthen the duration"
        in caveats(scenario("short_stop", {"accumulator.volume": "0.06 l"}))[0]
    )
    assert caveats(scenario("short_stop", {"accumulator.volume": "0.2 l", "duration": "90 s"})) == []


def test_a_run_that_ends_while_a_regulator_still_holds_the_gap():
    regulator = {"type": "flow_regulator", "flow": "0.03 l/min", "min_pressure_drop": "2 bar"}
    changes = {f"pad.restrictor.{key}": value for key, value in regulator.items()}
    [text] = caveats(scenario("short_stop", changes | {"duration": "3 s"}))
    assert "heads for a state that fails the check" in text


def test_a_run_that_ends_before_a_checks_before():
    checks = [{"require": "pad.gap > 10 um", "before": "5 s"}]
    short, long = (run(case("trust/slide"), duration, checks=checks) for duration in (4.0, 5.0))
    assert "short of its `before` at 5 s" in short.warnings[0]
    assert long.warnings == []


def test_a_touch_is_named_unless_a_check_sees_it():
    assert "pad: it touches while table moves at up to 1 m/min" in caveats(scenario("rubbing"))[0]
    assert caveats(scenario("rubbing", {"checks.1.require": "table.min_gap > 10 um"})) == []
    assert caveats(scenario("rubbing", {"drive.speed": "0 m/min"})) == []


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"cut.fy": "500 N"}, "a force of 500 N acts in y"),
        ({"cut.fz": "-1 kN", "cut.position": ["200 mm", "0 mm", "0 mm"]}, "a moment of 200 N*m acts in ry"),
        ({"table.free": [], "cut.fx": "100 N"}, "table: a weight of -9810 N acts in z"),
    ],
)
def test_a_load_that_nothing_carries(changes, words):
    [text] = [each for each in hydnet.steady(case("trust/slide", changes)).warnings if "no effect" not in each]
    assert words in text


def test_a_load_along_the_travel_is_carried():
    assert hydnet.steady(case("trust/slide", {"cut.fx": "500 N", "cut.fz": "-1 kN"})).warnings == []


def test_a_switch_that_charges_an_accumulator_is_no_fault():
    switch = {"type": "switch", "on": "line.pressure > 38 bar", "off": "line.pressure < 30 bar"}
    switch |= {"when_on": {"pump.speed": "0 rpm"}, "when_off": {"pump.speed": "1450 rpm"}}
    model = case("trust/slide", {"charged": switch})
    assert hydnet.steady(model).warnings == []
    checks = [{"require": "table.min_gap > 15 um", "while": "table.speed > 1 mm/s"}]
    for duration in (400.0, 430.0, 460.0):
        result = run(model, duration, checks=checks)
        assert result.passed
        assert result.warnings == []


def test_a_drive_that_is_stalled_in_a_run():
    events = [{"at": 1.0, "set": {"cut.fx": "-2.1 kN"}}, {"at": 2.0, "set": {"cut.fx": "0 kN"}}]
    [text] = run(case("trust/slide"), 4.0, events=events).warnings
    assert "drive: it is at its max_force, and misses the speed aimed at" in text


def test_a_run_that_ends_while_its_drive_speeds_up():
    """J w / T is 21 s."""
    model, events = case("trust/slow_table", {"drive.speed": 0.0}), [{"at": 0.0, "set": {"drive.speed": "2 rpm"}}]
    assert "short of the speed of 2 rpm" in run(model, 10.0, events=events).warnings[0]
    assert run(model, 25.0, events=events).warnings == []


def test_a_dip_that_recovers_is_told_with_its_end():
    events = [{"at": 1.0, "set": {"supply.pressure": "30 bar"}}, {"at": 2.0, "set": {"supply.pressure": "40 bar"}}]
    result = run(case("trust/slow_table"), 3.0, events=events, checks=[{"require": "line.pressure > 35 bar"}])
    assert verdict(result)[1][0] == "'line.pressure > 35 bar' fails between 1 s and 2 s."


@pytest.mark.parametrize("changes", [{"servo.set_point": "0.2 m"}, {"servo.proportional_band": "0.05 m"}])
def test_a_stroke_in_metres_is_not_out_of_scale(changes):
    model = case("trust/servo", {"servo.proportional_band": "40 mm"} | changes)
    assert run(model, 0.1, checks=[{"require": "feed.extension < 0.25 m"}]).warnings == []


@pytest.mark.parametrize(
    ("event", "words"),
    [
        ({"when": "line.pressure < 1 bar", "set": {"cut.fz": "-30 kN"}}, "no event took place"),
        ({"at": "9 s", "set": {"pump.speed": "0 rpm"}}, "lies after the end"),
        ({"at": "1 s", "set": {"cut.fz": "-30 kN"}, "over": "60 s"}, "while a ramp is under way"),
        ({"at": "1 s", "set": {"pump.speed": "0 rpm"}}, "while the machine still moves"),
    ],
)
def test_a_fault_that_the_run_did_not_see_out(event, words):
    result = run(case("trust/slide"), 5.0, events=[event], checks=[{"require": "table.min_gap > 15 um"}])
    assert result.passed
    assert words in result.summary()["caveats"][0]


def test_a_value_that_a_controller_sets():
    [text] = caveats(scenario("servo_step", {"servo.proportional_band": "40 mm", "valve.command": "80 %"}))
    assert "the change to valve.command is overruled: a controller sets it" in text


def test_a_parameter_that_only_an_event_uses_can_be_set_and_shifted():
    model = case("trust/slide")
    model = hydnet.Model.from_tables(internals(model).tables | {"parameters": {"force": "-1 kN"}})
    loaded = hydnet.Scenario(model=model, duration=9.0, events=[{"at": 0.1, "set": {"cut.fz": "$force"}}])
    assert hydnet.simulate(loaded.with_changes({"parameters.force": "-2 kN"})).warnings == []
    corners = {"heavy": {"shift": {"parameters.force": "+100 %"}}}
    study = hydnet.SweepStudy(
        scenarios=[loaded], vary={"pump.speed": [150.0]}, show=["pad.force.final"], corners=corners
    )
    forces = [row["pad.force.final"] for row in study.run(jobs=1).summary()["rows"]]
    assert forces == pytest.approx([9806.65 + 1000, 9806.65 + 2000], rel=1e-4)
