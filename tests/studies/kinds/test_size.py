import pytest

import hydnet
from hydnet.studies.kinds.size import SizeStudy
from tests.studies.machines import AREA, POCKET, WEIGHT, gap_at, hold_a_minute, passes, supply_for
from tests.support import CASES, case, command

VOLUME = "accumulator.volume"
SIZE = f"size {CASES / 'hold_a_minute.toml'} --jobs 1 --smallest {VOLUME} --between '0.05 l'"


def size(**keys):
    return SizeStudy(**keys).run(jobs=1)


def test_the_smallest_accumulator_is_that_of_a_direct_integration_and_fails_two_percent_below():
    found = command(f"{SIZE} '2 l' --json")
    assert found.status == 0
    value = found.json["value"]
    assert value == pytest.approx(2.1971e-4, rel=0.01)  # cases/cases.toml
    assert found.json["governing"]["require"] == "table.min_gap > 28 um"
    assert found.json["governing"]["scenario"] == "hold_a_minute"
    assert found.json["monotonic"]
    assert passes(hold_a_minute(), {VOLUME: value})
    assert not passes(hold_a_minute(), {VOLUME: 0.98 * value})


def test_no_size_passes():
    found = command(f"{SIZE} '0.1 l' --json")
    assert (found.status, found.json["value"], found.json["design"]) == (1, None, None)
    assert "no accumulator.volume tried between 0.05 l and 0.1 l passes" in command(f"{SIZE} '0.1 l'").out


def test_the_system_is_built_once(monkeypatch):
    study = SizeStudy(scenarios=[hold_a_minute()], smallest=VOLUME, between=["0.05 l", "2 l"])
    monkeypatch.setattr("hydnet.network.system.System.__init__", lambda *_: pytest.fail("assembled again"))
    assert study.run(jobs=1).passed


def test_a_range_that_starts_with_an_overload_gives_the_supply_of_the_closed_form():
    keys = {"smallest": "supply.pressure", "between": ["1 bar", "60 bar"], "require": ["pad.gap > 30 um"]}
    found = size(model=case("round_pad"), **keys)
    assert found.value == pytest.approx(supply_for(30e-6), rel=2e-3)
    assert "overloaded" in found.to_frame().error[0]


def test_the_largest_load_of_an_event():
    events = [{"at": "1 s", "set": {"cut.fz": "-1 kN"}, "over": "5 s"}]
    scenario = hydnet.Scenario(
        model=case("round_pad"), duration="200 s", events=events, checks=[{"require": "pad.gap > 25 um"}]
    )
    found = size(scenarios=[scenario], smallest="events.1.set.cut.fz", between=["-40 kN", "0 N"])
    assert gap_at(30e5, pocket=(WEIGHT - found.value) / AREA) == pytest.approx(25e-6, rel=2e-3)


def test_the_largest_value_of_a_key_of_the_scenario_itself():
    found = size(scenarios=[hold_a_minute()], largest="duration", between=["10 s", "500 s"])
    assert passes(hold_a_minute(), {"duration": found.value})
    assert not passes(hold_a_minute(), {"duration": 1.02 * found.value})


def test_it_holds_in_all_scenarios_and_corners_and_names_the_one_that_governs():
    corners = {
        "thick": {"set": {"oil.viscosity": "0.05 Pa*s"}},
        "thin": {"set": {"oil.viscosity": "0.03 Pa*s"}, "shift": {"accumulator.precharge": "-10 %"}},
    }
    scenarios = [hold_a_minute({"duration": "31 s"}), hold_a_minute()]
    found = size(scenarios=scenarios, corners=corners, smallest=VOLUME, between=["0.05 l", "2 l"])
    assert (found.governing["scenario"], found.governing["corner"]) == ("hold_a_minute 2", "thin")
    thin = hold_a_minute({"oil.viscosity": "0.03 Pa*s", "accumulator.precharge": "13.5 bar"})
    assert passes(thin, found.design)
    assert not passes(thin, {VOLUME: 0.98 * found.value})


def test_a_narrow_window_is_found_and_reported_as_not_monotonic():
    require = ["pad.gap > 30 um", "pad.gap < 30.5 um"]
    found = size(model=case("round_pad"), require=require, largest="supply.pressure", between=["10 bar", "100 bar"])
    assert found.value == pytest.approx(supply_for(30.5e-6), rel=2e-3)
    assert not found.monotonic
    assert "not monotonic" in found.warnings[0]


def test_a_size_on_which_no_check_applied_is_not_accepted():
    # Below 20 bar the check never applies, and up to the closed form's supply it fails.
    checks = [{"require": "pad.gap > 37 um", "while": "line.pressure > 20 bar"}]
    scenario = hydnet.Scenario(model=case("round_pad"), duration="1 s", checks=checks)
    found = size(scenarios=[scenario], smallest="supply.pressure", between=[1.2 * POCKET, 60e5])
    assert found.value == pytest.approx(supply_for(37e-6), rel=2e-3)
    assert size(scenarios=[scenario], smallest="supply.pressure", between=["12 bar", "19 bar"]).value is None


def test_it_says_when_the_range_ends_before_the_limit():
    found = size(scenarios=[hold_a_minute()], smallest=VOLUME, between=["1 l", "2 l"])
    assert found.value == 1e-3
    assert "widen" in found.warnings[0]


def test_valid_keeps_a_capillary_twenty_bores_long():
    keys = {"smallest": "pad.restrictor.length", "between": ["5 mm", "300 mm"]}
    assert size(model=case("round_pad"), require=["valid"], **keys).value == pytest.approx(16e-3, rel=2e-3)


def test_lifts_needs_the_weight_over_the_recess_area():
    found = size(model=case("round_pad"), require=["lifts"], smallest="supply.pressure", between=["9 bar", "20 bar"])
    assert found.value == pytest.approx(WEIGHT / (3.14159 * 0.07**2), rel=0.02)


def test_stable_ends_where_a_pole_crosses():
    model = case("thin_oil")
    found = size(model=model, require=["stable"], largest="pad.dead_volume", between=["1 cm^3", "1000 cm^3"])
    for factor, is_stable in ((1.0, True), (1.02, False)):
        system = hydnet.linearize(model.with_changes({"pad.dead_volume": factor * found.value}), ["cut.fz"], ["cut.z"])
        assert (system.poles().real.max() < 0) == is_stable
