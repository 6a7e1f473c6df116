"""Runs in time: the traps of a variable-step solver, events, and an integration written apart from the engine."""

from math import log, pi

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import hydnet
from tests.support import CASES, case, events_of, run

STOP = {"at": "1 s", "set": {"pump.speed": "0 rpm"}}


def test_a_load_step_follows_a_separate_integration_of_the_pad_equations():
    mu, mass, outer, inner = 0.04, 2000.0, 0.1, 0.07
    spread = log(outer / inner)
    area, leak = pi * (outer**2 - inner**2) / (2 * spread), pi / (6 * mu * spread)
    squeeze = 1.5 * pi * mu * (outer**4 - inner**4 - (outer**2 - inner**2) ** 2 / spread)
    capillary = pi * 0.8e-3**4 / (128 * mu * 0.3)
    capacitance = pi * inner**2 * 2e-3 / 1.4e9

    def rates(_, state):
        gap, speed, pressure = state
        force = area * pressure - squeeze / gap**3 * speed - mass * 9.80665 - 10e3
        flow = capillary * (30e5 - pressure) - leak * gap**3 * pressure - area * speed
        return speed, force / mass, flow / capacitance

    pressure = mass * 9.80665 / area
    start = ((capillary * (30e5 - pressure) / (leak * pressure)) ** (1 / 3), 0.0, pressure)
    times = [1e-4, 1e-3, 0.01, 0.1, 1.0]
    expected = solve_ivp(rates, (0, 1), start, "Radau", t_eval=times, rtol=1e-8, atol=[1e-13, 1e-10, 1e-3])

    result = run(case("round_pad"), "1 s", events=[{"at": "0 s", "set": {"cut.fz": "-10 kN"}}])
    assert [result.at(time)["pad.gap"] for time in times] == pytest.approx(expected.y[0], rel=1e-4)
    assert [result.at(time)["pad.pressure"] for time in times] == pytest.approx(expected.y[2], rel=1e-3)


def test_a_short_outage_in_a_long_quiet_run_is_not_stepped_over():
    outage = [{"at": "5000 s", "set": {"pump.speed": "0 rpm"}}, {"at": "5000.5 s", "set": {"pump.speed": "1450 rpm"}}]
    short = hydnet.simulate(hydnet.load_scenario(CASES / "short_outage.toml"))
    long = run(case("pump_unit"), "1e5 s", events=outage)
    assert long.extremes("line.pressure")["min"] == pytest.approx(short.extremes("line.pressure")["min"], rel=1e-5)


class TestBetweenSamples:
    """A lightly damped pad overshoots. Its deepest point lies between the solver's samples."""

    def ringing(self, tolerance=1e-4, events=(), **keys):
        step = {"at": "0 s", "set": {"cut.fz": "-1 kN"}}
        model = case("thin_oil", {"pad.dead_volume": "40 cm^3"})
        return run(model, "0.02 s", events=[step, *events], solver={"tolerance": tolerance}, **keys)

    def just_above_the_bottom(self):
        result = self.ringing()
        bottom, lowest_sample = result.extremes("pad.gap")["min"], result["pad.gap"].min()
        assert bottom < lowest_sample
        return f"{(bottom + lowest_sample) / 2:.17g} m"

    def test_the_least_gap_is_that_of_a_tight_solution(self):
        assert self.ringing(1e-6).extremes("pad.gap")["min"] == pytest.approx(
            self.ringing(1e-10)["pad.gap"].min(), rel=1e-5
        )

    def test_a_check_fails_although_every_sample_passes(self):
        [verdict] = self.ringing(checks=[{"require": f"pad.gap > {self.just_above_the_bottom()}"}]).checks
        assert verdict.passed is False
        assert 0 < verdict.failed_at <= verdict.time

    def test_a_switch_trips_although_its_threshold_is_crossed_twice_in_one_step(self):
        switch = {"when": f"pad.gap < {self.just_above_the_bottom()}", "set": {"cut.fz": "0 N"}}
        assert len(events_of(self.ringing(events=[switch]), "triggered")) == 1


class TestEdges:
    def test_events_at_the_start_the_end_and_the_same_time(self):
        events = [
            {"at": at, "set": {"supply.pressure": f"{bar} bar"}} for at, bar in ((0, 31), (1, 32), (1, 33), (2, 34))
        ]
        result = run(case("round_pad"), "2 s", events=events)
        assert result.extremes("line.pressure") == pytest.approx(
            {"initial": 30e5, "final": 34e5, "min": 30e5, "max": 34e5}
        )
        assert [result.at(time)["line.pressure"] for time in (0, 0.5, 1)] == pytest.approx([31e5, 31e5, 33e5])
        assert np.all(np.diff(result.time) > 0)
        assert (result.time[0], result.time[-1]) == (0, 2)

    def test_a_condition_that_holds_from_the_start_trips_at_once(self):
        result = run(case("round_pad"), "1 s", events=[{"when": "line.pressure > 1 bar", "set": {"cut.fz": "-1 kN"}}])
        assert [event.time for event in events_of(result, "triggered")] == [0]

    def test_a_step_can_trip_a_switch_and_that_another(self):
        events = [
            {"at": "1 s", "set": {"supply.pressure": "25 bar"}},
            {"when": "line.pressure < 26 bar", "set": {"supply.pressure": "20 bar"}},
            {"when": "line.pressure < 21 bar", "delay": "0.5 s", "set": {"supply.pressure": "30 bar"}},
        ]
        result = run(case("round_pad"), "2 s", events=events)
        assert [event.time for event in events_of(result, "triggered")] == [1, 1]
        assert [result.at(time)["line.pressure"] for time in (1.4, 1.6)] == pytest.approx([20e5, 30e5])

    def test_switches_that_trip_while_another_waits_act_in_the_order_due(self):
        """The supply falls by 1 bar a second, so every time can be read off."""
        events = [
            {"at": "0 s", "set": {"supply.pressure": "20 bar"}, "over": "10 s"},
            {"when": "line.pressure < 29 bar", "delay": "3 s", "set": {"cut.fz": "-1 kN"}},
            {"when": "line.pressure < 28 bar", "delay": "0.5 s", "set": {"supply.pressure": "30 bar"}},
            {"when": "line.pressure < 27.4 bar", "set": {"cut.fz": "-2 kN"}},
        ]
        result = run(case("round_pad"), "10 s", events=events)
        assert [event.time for event in events_of(result, "triggered")] == pytest.approx([1, 2])
        assert [event.time for event in events_of(result, "scheduled")] == pytest.approx([0, 2.5, 4])
        assert result.extremes("line.pressure")["min"] == pytest.approx(27.5e5)

    def test_a_switch_is_armed_only_after_its_time(self):
        switch = {"when": "line.pressure > 1 bar", "after": "0.3 s", "set": {"cut.fz": "-1 kN"}}
        assert [event.time for event in events_of(run(case("round_pad"), "1 s", events=[switch]), "triggered")] == [0.3]

    def test_a_ramp_takes_over_from_wherever_the_last_one_is(self):
        events = [
            {"at": "0 s", "set": {"supply.pressure": "40 bar"}, "over": "2 s"},
            {"at": "1 s", "set": {"supply.pressure": "25 bar"}, "over": "1 s"},
        ]
        result = run(case("round_pad"), "3 s", events=events)
        assert [result.at(time)["line.pressure"] for time in (0.5, 1, 1.5, 3)] == pytest.approx(
            [32.5e5, 35e5, 30e5, 25e5]
        )

    def test_a_model_without_states_runs(self):
        model = case("nitrogen", {"accumulator": "unset", "port.to": "tank"})
        result = run(model, "1 s", events=[{"at": "0 s", "set": {"supply.pressure": "0 bar"}, "over": "1 s"}])
        assert result["port.flow"][0] > result["port.flow"][-1] == 0


class TestChecks:
    def test_while_and_the_window_bound_the_worst_value(self):
        ramp = {"at": "0 s", "set": {"supply.pressure": "20 bar"}, "over": "10 s"}
        checks = [
            {"require": "line.pressure > 24 bar"},
            {"require": "line.pressure > 24 bar", "before": "5 s"},
            {"require": "line.pressure < 29 bar", "after": "2 s"},
            {"require": "line.pressure > 24 bar and pad.gap > 1 um", "while": "line.pressure > 27 bar"},
        ]
        result = run(case("round_pad"), "10 s", events=[ramp], checks=checks)
        assert [check.passed for check in result.checks] == [False, True, True, True]
        assert [check.worst for check in result.checks] == pytest.approx([20e5, 25e5, 28e5, 27e5])
        assert [check.time for check in result.checks] == pytest.approx([10, 5, 2, 3])
        assert result.checks[0].failed_at == pytest.approx(6)
        assert not result.passed

    def test_a_check_that_never_applies_warns_but_does_not_fail(self):
        result = run(case("round_pad"), "1 s", checks=[{"require": "pad.gap > 1 mm", "while": "table.speed > 10 rpm"}])
        assert result.passed
        assert result.checks[0].passed is None
        assert "never applied" in result.warnings[0]

    @pytest.mark.parametrize("text", ["__import__('os').getcwd() > 1", "pad.gap", "(pad.gap > 1 um) or True"])
    def test_a_condition_is_never_code(self, text):
        with pytest.raises(hydnet.InputError, match=r"checks\.1\.require: cannot read"):
            run(case("round_pad"), "1 s", checks=[{"require": text}])


@pytest.mark.parametrize(
    "change",
    [
        {"accumulator.volume": "1 l"},
        {"accumulator.precharge": "10 bar"},
        {"pump.time_constant": "1 s"},
        {"pad.restrictor.type": "capillary"},
    ],
    ids=str,
)
def test_what_fixes_the_states_cannot_change_in_a_run(change):
    with pytest.raises(hydnet.InputError, match="from the start"):
        run(case("pump_unit"), "2 s", events=[{"at": "1 s", "set": change}])


def test_results_do_not_depend_on_earlier_runs():
    first = run(case("pump_unit"), "20 s", events=[STOP])
    run(case("pump_unit", {"accumulator.volume": "0.05 l"}), "90 s", events=[STOP])
    again = run(case("pump_unit"), "20 s", events=[STOP])
    assert first.summary() == again.summary()


def test_the_balances_close_through_emptying_touchdown_and_a_new_start():
    events = [STOP, {"at": "200 s", "set": {"pump.speed": "1450 rpm"}}]
    result = run(case("pump_unit"), "260 s", events=events)
    kinds = [event.kind for event in result.events if event.kind != "scheduled"]
    assert kinds == ["accumulator_empty", "touchdown", "lift_off"]
    assert result.balance.oil < 1e-3
    assert result.balance.energy < 1e-3


def test_a_spent_step_budget_names_time_and_part_and_keeps_the_results():
    model = case("thin_oil", {"pad.dead_volume": "300 cm^3"})
    with pytest.raises(hydnet.SolveError, match=r"stopped at .* s, in (pad|table)") as failure:
        run(model, "1000 s", events=[{"at": "0 s", "set": {"cut.fz": "-100 N"}}], solver={"max_steps": 500})
    partial = failure.value.partial
    assert partial.time[-1] == pytest.approx(failure.value.time)
    assert np.isfinite(partial.to_frame().to_numpy()).all()
    assert not partial.passed


def test_progress_rises_to_one():
    shares = []
    hydnet.simulate(hydnet.load_scenario(CASES / "pressure_switch.toml"), progress=shares.append)
    assert shares == sorted(shares)
    assert shares[-1] == pytest.approx(1)
