"""Parameters that follow logs."""

import pickle

import numpy as np
import pytest

import hydnet
from hydnet import InputError
from hydnet.scenario.log import Log
from tests.support import CASES, case, command, run


def following(parameter, times, values, unit, **keys):
    return [{"parameter": parameter, "log": Log({"t [s]": times, f"{parameter} [{unit}]": values}), **keys}]


def supply(times, values, duration, **keys):
    return run(case("round_pad"), duration, follow=following("supply.pressure", times, values, "bar", **keys))


def pressures(result, *times):
    return [result.at(time)["line.pressure"] / 1e5 for time in times]


def test_a_steady_start_begins_at_the_logs_first_value():
    result = run(case("round_pad"), 1, follow=following("cut.fz", [0, 1], [-10, -10], "kN"))
    gap = hydnet.steady(case("round_pad", {"cut.fz": "-10 kN"}))["pad.gap"]
    assert result["pad.gap"] == pytest.approx(gap, rel=1e-6)


@pytest.mark.parametrize("ripple", [0.0, 1e-9], ids=["level", "never level"])
def test_a_pulse_of_one_sample_in_ten_thousand_is_not_stepped_over(ripple):
    times = np.arange(10_000) * 0.01
    forces = ripple * np.sin(times)
    forces[7777] = -20e3
    logged = run(case("round_pad"), times[-1], follow=following("cut.fz", times, forces, "N"))
    ramps = [{"at": times[7776 + n], "over": 0.01, "set": {"cut.fz": force}} for n, force in enumerate([-20e3, 0])]
    scheduled = run(case("round_pad"), times[-1], events=ramps)
    dips = [each["pad.gap"][0] - each["pad.gap"].min() for each in (logged, scheduled)]
    assert dips[1] > 1e-7
    assert dips[0] == pytest.approx(dips[1], rel=2e-3)


def test_an_uneven_log_is_integrated_whole_in_steps_that_grow_linearly():
    """A pump with a shut outlet: the pressure is the bulk modulus times the oil delivered, over the volume."""
    parts = hydnet.parts
    model = hydnet.Model(
        {
            "pump": parts.Pump(to="line", displacement="1 cm^3", speed=0),
            "pot": parts.Volume(node="line", volume="1 m^3"),
        },
        oil=parts.Oil(viscosity="40 mPas", density=870, air_content=0),
    )
    chance, steps = np.random.default_rng(1), []
    for count in (300, 1200):
        times = np.cumsum([0, *chance.choice([1e-4, 0.01, 0.012, 1.0], count, p=[0.02, 0.48, 0.48, 0.02])])
        speeds = chance.uniform(0, 3000, count + 1)
        result = run(
            model, times[-1], start="rest", follow=following("pump.speed", times, speeds, "rpm", bridge_gaps=True)
        )
        delivered = 1e-6 * np.trapezoid(speeds / 60, times)
        pressure = result["line.pressure"][-1]
        assert pressure / 1.4e9 + 1e-6 * pressure / (pressure + 101325) == pytest.approx(delivered, rel=1e-3)
        steps.append(len(result.time))
    assert steps[1] < 6 * steps[0]


def test_lines_holds_and_repeats():
    cycle = [0, 1, 3], [30, 40, 20]
    assert pressures(supply(*cycle, 5, after_end="hold"), 0.5, 2, 4) == pytest.approx([35, 30, 20])
    assert pressures(supply(*cycle, 8, after_end="repeat"), 2, 3.5, 7) == pytest.approx([30, 35, 40])
    held = supply(*cycle, 8, after_end="repeat", hold=True)
    assert pressures(held, 0.99, 1.01, 2.99, 3.01, 7.5) == pytest.approx([30, 40, 40, 30, 40])
    assert pressures(supply(*cycle, 1, start="0.5 s"), 0, 0.5) == pytest.approx([35, 40])
    assert pressures(supply(*cycle, 1, scale=0.5, offset="1 MPa"), 0, 1) == pytest.approx([25, 30])


@pytest.mark.parametrize(
    ("unit", "values", "keys"),
    [
        ("degF", [68, 122], {}),
        ("°C", [18, 48], {"offset": "2 degC"}),
        ("V", [0, 3], {"scale": "10 degC", "offset": "20 degC"}),
        ("%", [0, 100], {"scale": "30 K", "offset": "20 degC"}),
    ],
)
def test_a_sensors_scale_and_offset(unit, values, keys):
    result = run(case("round_pad"), 1, follow=following("oil.temperature", [0, 1], values, unit, **keys))
    assert result["oil.temperature"][[0, -1]] == pytest.approx([293.15, 323.15])


def test_it_reaches_every_pocket_until_an_event_takes_over():
    follow = following("bearing.restrictor.q0", [0, 10], [24, 12], "ml/s")
    result = run(case("journal_pm"), 10, follow=follow, events=[{"at": 5, "set": {"bearing.restrictor.q0": "20 ml/s"}}])
    for time, q0 in ((2.5, "21 ml/s"), (10, "20 ml/s")):
        point = hydnet.steady(case("journal_pm", {"bearing.restrictor.q0": q0}))
        assert result.at(time)["bearing.flow"] == pytest.approx(point["bearing.flow"], rel=1e-3)


@pytest.fixture
def scenario(tmp_path):
    def write(rows, keys=""):
        (tmp_path / "p.csv").write_text("time [s],supply.pressure [bar],mass [kg]\n" + rows.replace(" ", ",1\n") + ",1")
        entry = {"parameter": "'supply.pressure'", "log": "'p.csv'"} | dict(k.split("=") for k in keys.split(";") if k)
        lines = "\n".join(f"{key} = {value}" for key, value in entry.items() if key != "duration")
        duration = f"duration = {entry['duration']}" if "duration" in entry else ""
        (tmp_path / "s.toml").write_text(
            f"format = 1\nmodel = '{CASES}/round_pad.toml'\n{duration}\n[[follow]]\n{lines}"
        )
        return tmp_path / "s.toml"

    return write


def test_a_scenario_carries_its_log(scenario, tmp_path):
    packed = pickle.dumps(hydnet.load_scenario(scenario("0,30 2,40")))
    (tmp_path / "p.csv").unlink()
    result = hydnet.simulate(pickle.loads(packed).with_changes({"pad.gap": "35 um"}))
    assert (result.time[-1], *pressures(result, 1)) == pytest.approx((2, 35))


EVEN = " ".join(f"{time},30" for time in range(30))


@pytest.mark.parametrize(
    ("rows", "keys", "words"),
    [
        ("0,30 1, 2,30", "", "p.csv: line 3: 'supply.pressure' is empty"),
        (EVEN + " 60,30", "", "p.csv: line 32: the time jumps by 31 s"),
        ("0,30 1,-5 2,30", "", "p.csv: line 3: at -5 bar, supply.pressure: must be above -1.013 bar"),
        ("0,30 2,30 1,30", "", "p.csv: line 4: the time runs backwards"),
        ("0,30 2,30", "duration='3 s'", "follow.1.after_end: the log ends at 2 s"),
        ("100,30 102,30", "", 'follow.1.start: the log begins only at 100 s; set start = "100 s"'),
        ("0,30 2,30", "parameter='supply.presure'", "did you mean 'supply.pressure'?"),
        ("0,30 2,30", "parameter='pad.diameter'", "cannot change in a running machine"),
        ("0,30 2,30", "column='mass'", "'kg' is not a unit of pressure"),
        ("0,30 2,30", "log='pp.csv'", "did you mean 'p.csv'?"),
        ("0,30 1e-3,31", "duration='1 h';after_end='repeat'", "over 1000000 samples"),
    ],
)
def test_a_log_that_does_not_suit_is_refused(scenario, rows, keys, words):
    outcome = command("check", scenario(rows, keys))
    assert (outcome.status, outcome.err.count("error")) == (2, 1)
    assert words in outcome.err


def test_another_log_can_be_set(scenario, tmp_path):
    (tmp_path / "other.csv").write_text("t [s];supply.pressure [MPa]\n0;2,5\n3;2,5")
    outcome = command("run --json --at 3s", scenario("0,30 2,40"), "--set", f"follow.1.log={tmp_path}/other.csv")
    assert outcome.json["at"][0]["values"]["line.pressure"] == pytest.approx(25e5)


def test_a_repeated_time_is_a_step_in_each_cycle():
    result = supply([0, 1, 1, 2], [30, 30, 40, 40], 4, after_end="repeat")
    assert pressures(result, 0.99, 1.01, 2.01, 3.01) == pytest.approx([30, 40, 30, 40])
    assert not any("step" in warning for warning in result.warnings)


def test_samples_before_zero_are_not_left_out_in_silence():
    log = [-1, 0, 1], [90, 30, 30], 1
    assert "the samples before 0 s are left out" in supply(*log).warnings[0]
    assert not any("left out" in warning for warning in supply(*log, start="0 s").warnings)


def test_gaps_can_be_bridged(scenario):
    result = hydnet.simulate(hydnet.load_scenario(scenario("0,30 1, 2,40", "bridge_gaps=true")))
    assert pressures(result, 1) == pytest.approx([35])


def test_a_followed_parameter_cannot_be_set(scenario):
    with pytest.raises(InputError, match="it follows a log"):
        hydnet.load_scenario(scenario("0,30 2,40")).with_changes({"supply.pressure": "20 bar"})
    path = scenario("0,30 2,40")
    path.write_text(path.read_text() + '\n[set]\nsupply.pressure = "20 bar"')
    with pytest.raises(InputError, match=r"set\.supply\.pressure: it follows a log"):
        hydnet.load_scenario(path)


def test_a_spike_that_moves_no_state_is_in_the_signals():
    """Pad and capillary both thin with the oil, so the gap stays, and the flow goes inversely with the viscosity."""
    celsius = [20.0 + 1e-3 * (second % 2) for second in range(3000)]
    celsius[1777] = 35.0
    log = hydnet.Log({"time [s]": range(3000), "oil.temperature [degC]": celsius})
    model = hydnet.load_model(CASES / "verdicts" / "soft_pad.toml")
    result = hydnet.simulate(hydnet.Scenario(model=model, follow=[{"parameter": "oil.temperature", "log": log}]))
    warm = hydnet.steady(model.with_changes({"oil.temperature": "35 degC"}))
    assert result.extremes("pad.flow")["max"] == pytest.approx(warm["pad.flow"], rel=1e-4)
