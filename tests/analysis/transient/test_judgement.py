"""What keeps a run from passing, or makes it doubtful, besides its checks."""

from math import exp

import pytest
from scipy.integrate import quad
from scipy.optimize import brentq

import hydnet
from hydnet.analysis.stability.stability import Stability
from hydnet.analysis.steady.equilibrium import steady_state
from hydnet.facade import internals
from hydnet.parts import Part
from hydnet.units import NUMBER, Frequency
from tests.circuits import change
from tests.support import CASES, ROOT, case, command, events_of, run

CELSIUS = 273.15
CHECK = [{"require": "table.min_gap > 5 um"}]


def soft_pad(celsius=20.0):
    return case("verdicts/soft_pad", {"oil.temperature": CELSIUS + celsius})


def growth_rate(celsius):
    """Of the steady state at that temperature, which the run's own sampling of poles has no part in."""
    return max(mode.pole.real for mode in Stability(steady_state(soft_pad(celsius))).modes)


def warmed(celsius, over):
    """Up from 40 degC and back, each in a straight line."""
    there, back = ({"oil.temperature": CELSIUS + each} for each in (celsius, 40))
    return run(soft_pad(40), 2 * over + 20, events=[change(1, there, over), change(1 + over, back, over)], checks=CHECK)


def warnings_on(result, words):
    return [warning for warning in result.warnings if words in warning]


class TestStability:
    def test_it_fails_from_where_the_steady_state_turns_unstable(self):
        result = hydnet.simulate(hydnet.load_scenario(CASES / "verdicts" / "warming.toml"))
        onset = 60 + 3600 * (brentq(growth_rate, 30, 50) - 20) / 30
        assert [check.passed for check in result.checks] == [True]
        assert not result.passed
        assert internals(result).instability.start == pytest.approx(onset, rel=5e-3)
        assert "pocket volume" in warnings_on(result, "hundredfold")[0]

    def test_a_brief_passage_warns_with_the_growth_that_the_steady_states_give(self):
        result = warmed(41.6, over=8.0)
        onset = brentq(growth_rate, 30, 50)
        expected = exp(2 * 8.0 / 1.6 * quad(growth_rate, onset, 41.6)[0])
        assert 1.5 < expected < 100
        assert result.passed
        [warning] = warnings_on(result, "unstable")
        assert float(warning.partition("grow only ")[2].split()[0]) == pytest.approx(expected, rel=0.25)

    def test_the_same_passage_taken_slowly_fails(self):
        assert not warmed(41.6, over=400.0).passed

    def test_a_window_in_a_long_quiet_log_is_found(self):
        celsius = [20.0 + 1e-3 * (minute % 2) for minute in range(600)]
        celsius[333] = 44.0
        log = hydnet.Log({"time [min]": range(600), "oil.temperature [degC]": celsius})
        result = run(soft_pad(), "599 min", follow=[{"parameter": "oil.temperature", "log": log}], checks=CHECK)
        assert not result.passed
        assert internals(result).instability.start == pytest.approx(333 * 60, abs=10)

    def test_a_start_in_an_unstable_state_fails_however_short_the_run(self):
        assert not run(soft_pad(42), "10 ms", checks=CHECK).passed

    def test_a_step_onto_a_limit_cycle_fails(self):
        events = [change(0.01, {"oil.temperature": CELSIUS + 50, "cut.fz": "-2 kN"})]
        result = run(soft_pad(), "0.3 s", events=events, checks=[{"require": "table.min_gap > 1 um"}])
        assert result.checks[0].passed
        assert not result.passed

    @pytest.mark.parametrize("name", ["start_up", "lift_table", "pulsing_slipper", "cold_start", "power_loss"])
    def test_lift_off_touchdown_and_a_pulsing_load_are_no_instability(self, name):
        assert warnings_on(hydnet.simulate(hydnet.load_scenario(ROOT / "scenarios" / f"{name}.toml")), "unstable") == []


class TestSwitches:
    @pytest.mark.parametrize("method", ["auto", "Radau"])
    @pytest.mark.parametrize("when", ["accumulator.flow < 0 l/min", "accumulator.flow > 0 l/min"])
    def test_none_trips_on_a_flow_that_rests_at_zero(self, when, method):
        events = [{"when": when, "set": {"pump.speed": "0 rpm"}}]
        assert events_of(run(case("pump_unit"), "100 s", events=events, solver={"method": method}), "triggered") == []

    @pytest.mark.parametrize(("start", "count"), [("steady", 1), ("rest", 0)])
    def test_one_that_holds_in_the_steady_state_warns(self, start, count):
        events = [{"when": "line.pressure < 500 bar", "set": {"pump.speed": "1000 rpm"}}]
        assert len(warnings_on(run(case("pump_unit"), "1 s", events=events, start=start), "trips at once")) == count


class TestEffects:
    @pytest.mark.parametrize(("name", "count"), [("cut.fx", 1), ("cut.fz", 0)])
    def test_a_force_along_a_motion_that_is_not_free(self, name, count):
        log = hydnet.Log({"time [s]": [0, 1], f"{name} [N]": [0, -100]})
        results = (
            run(case("round_pad", {name: "-100 N"}), "1 s"),
            run(case("round_pad"), "1 s", events=[change(0.5, {name: "-100 N"})]),
            run(case("round_pad"), "1 s", follow=[{"parameter": name, "log": log}]),
        )
        assert [len(warnings_on(result, f"{name} has no effect")) for result in results] == [count] * 3

    def test_a_value_that_is_set_to_what_it_was_says_nothing(self):
        assert run(case("round_pad", {"cut.fx": "0 N"}), "1 s", events=[change(0.5, {"cut.fy": 0})]).warnings == []

    def test_a_value_that_matters_only_late_in_the_run_has_an_effect(self):
        model = case("round_pad", {"pad.max_seat_pressure": "0.1 MPa"})
        assert warnings_on(run(model, "200 s", events=[change(1, {"supply.pressure": 0})]), "no effect") == []


def test_a_verdict_and_a_touchdown_name_the_pocket_under_the_load():
    """Pocket 1 of the journal is centred on +x, and they count anticlockwise in steps of 90 deg."""
    events = [change(0.1, {"cut.fy": "60 kN"}, over=1.0)]
    result = run(case("journal"), "5 s", events=events, checks=[{"require": "shaft.min_gap > 10 um"}])
    assert result.checks[0].pocket == events_of(result, "touchdown")[0].pocket == "bearing.2"


@pytest.mark.parametrize(
    "line",
    [
        "run stop.toml --set 'duration=15 s'",
        "steady soft_pad.toml --set 'oil.temperature=50 degC'",
        "freq soft_pad.toml --set 'oil.temperature=50 degC'",
        "curves soft_pad.toml --bearing pad --set 'oil.temperature=50 degC'",
        "campbell spindle.toml --set 'rear.position.x=60 mm' --up-to '1000 rpm'",
        "check spindle.toml --set 'rear.position.x=60 mm'",
        "sweep pad.toml --vary 'cut.fx=1 N; 2 N'",
        "size pad.toml --smallest supply.pressure --between '39 bar' '50 bar' --require 'pad.gap > 5 um'",
        "design hot_pad_brief.toml --set max_temperature_rise=unset",
    ],
)
def test_strict_turns_a_doubt_into_a_failure(line, monkeypatch):
    monkeypatch.chdir(CASES / "verdicts")
    assert (command(line).status, command(line, "--strict").status) == (0, 1)


def test_strict_lets_a_sound_run_pass():
    assert command("run --strict", ROOT / "scenarios" / "load_step.toml").status == 0


def test_a_check_that_never_applied_is_unproven():
    line = "run --set 'duration=15 s'", CASES / "verdicts" / "stop.toml"
    assert command(*line).out.startswith("UNPROVEN: 2 of 3")
    assert command(*line, "--json").json["unproven"] == ["spindle.speed < 1 rpm"]


@pytest.mark.parametrize(("seconds", "passes"), [(2, True), (8, False)])
def test_a_runaway_that_nothing_sets_off_grows_by_its_closed_form(seconds, passes, own_part_types):
    """x' = k x stays at exactly 0. With k = 1/s for so many seconds, a disturbance would grow by e^2, or by e^8."""

    class Toggle(Part):
        rate: Frequency

        def equations(self, eq):
            state = eq.state("x", NUMBER, scale=1.0)
            state.rate = self.rate * state.value

    model = case("round_pad", {"toggle": {"type": "toggle", "rate": -1.0}})
    result = run(model, 100, events=[change(10, {"toggle.rate": 1.0}), change(10 + seconds, {"toggle.rate": -1.0})])
    assert result.passed is passes
    [warning] = warnings_on(result, "unstable")
    assert not passes or float(warning.partition("grow only ")[2].split()[0]) == pytest.approx(exp(2), rel=0.15)


class TestHunting:
    """A pad on a soft membrane is stable under 5 kN. Without it, it hunts, and doubles a disturbance in 6 ms."""

    @staticmethod
    def unloaded_for(seconds):
        sill = {"inner_diameter": "4 mm", "outer_diameter": "10 mm", "membrane_diameter": "20 mm", "gap": "21.7 um"}
        model = case("verdicts/pad", {"pad.restrictor": "unset", "cut.fz": "-5 kN"})
        model = model.with_changes({"pad.restrictor": {"type": "membrane_regulator", "stiffness": "5 N/um", **sill}})
        events = [change(0.5, {"cut.fz": 0.0}), change(0.5 + seconds, {"cut.fz": "-5 kN"})]
        return run(model, 1.5, events=events, checks=CHECK)

    def test_a_step_onto_a_limit_cycle_is_no_pass(self):
        result = self.unloaded_for(0.6)
        assert not result.passed
        assert warnings_on(result, "hunts from 0.5")

    def test_a_moment_of_it_is(self):
        assert self.unloaded_for(0.005).passed


def test_a_value_that_another_event_replaces_at_once_warns():
    result = run(case("round_pad"), 2, events=[change(1, {"cut.fz": "-30 kN"}), change(1, {"cut.fz": "-1 kN"})])
    assert warnings_on(result, "event 1, whose value is lost")


def test_a_switch_that_is_armed_after_the_end_warns():
    result = run(case("round_pad"), 2, events=[{"when": "pad.gap > 1 um", "after": 5.0, "set": {"cut.fz": -1.0}}])
    assert warnings_on(result, "lies after the end")


def test_a_constant_log_on_a_motion_that_is_not_free_warns():
    log = hydnet.Log({"time [s]": [0, 2], "cut.fy [kN]": [30, 30]})
    assert warnings_on(run(case("round_pad"), 2, follow=[{"parameter": "cut.fy", "log": log}]), "cut.fy has no effect")


def test_a_lightly_damped_pad_comes_to_rest_in_few_steps():
    """LSODA alone keeps such a mode ringing for ever."""
    assert (
        len(run(soft_pad(40), 100, events=[change(1, {"table.mass": 1.02 * soft_pad()["table.mass"]})]).time) < 100_000
    )
