"""The linear model against closed forms, against differences of steady states, and against the full model in time."""

import subprocess
import sys
from math import log, pi, tau
from pathlib import Path

import control
import numpy as np
import pytest

import hydnet
from hydnet.analysis.linear.transfer import Transfer
from hydnet.analysis.steady.equilibrium import steady_state
from tests.support import CASES, ROOT, case, run

ACCUMULATOR = {"gas": {"type": "accumulator", "node": "line", "volume": "1 l", "precharge": "15 bar"}}
TRAPPED = {
    "check": {"type": "check_valve", "from": "tank", "to": "a", "cracking_pressure": "1 bar"}
    | {"override": "1 bar", "rated_flow": "1 l/min"},
    "tube": {"type": "capillary", "from": "a", "to": "b", "diameter": "4 mm", "length": "80 mm"},
    "pot": {"type": "volume", "node": "b", "volume": "2 cm^3"},
}


def spindle(name="grinding_spindle"):
    return hydnet.load_model(ROOT / "models" / f"{name}.toml")


def transfer(model, parameter, signal):
    return Transfer(steady_state(model), parameter, signal)


def round_pad_compliance(point, frequencies):
    """1/(m s^2 + K0 (1 + t1 s)/(1 + t2 s) + c s), from the pad's sizes alone."""
    outer, inner, viscosity, gap, flow = 0.1, 0.07, 0.04, point["pad.gap"], point["pad.flow"]
    rings = (outer**2 - inner**2) / log(outer / inner)
    area, damping = (
        pi * rings / 2,
        1.5 * pi * viscosity / gap**3 * (outer**4 - inner**4 - rings * (outer**2 - inner**2)),
    )
    conductance = flow / point["pad.pressure"] + flow / (30e5 - point["pad.pressure"])
    lead, lag = area * gap / (3 * flow), pi * inner**2 * 2e-3 / 1.4e9 / conductance
    s = 1j * tau * np.asarray(frequencies)
    return 1 / (2000 * s**2 + 3 * area * flow / (gap * conductance) * (1 + lead * s) / (1 + lag * s) + damping * s)


def test_a_pad_has_the_compliance_of_the_closed_form():
    point, frequencies = steady_state(case("round_pad")), np.array([0.0, 0.3, 10, 500, 5000])
    expected = round_pad_compliance(point, frequencies)
    assert Transfer(point, "cut.fz", "cut.z").at(frequencies) == pytest.approx(expected, rel=5e-4, abs=0)
    system = hydnet.linearize(point.model, inputs=["cut.fz"], outputs=["cut.z"])
    assert system(1j * tau * frequencies) == pytest.approx(expected, rel=5e-4, abs=0)


@pytest.mark.parametrize(
    ("machine", "shaken", "frequency", "settling"),
    [
        (lambda: case("round_pad"), ("table", "z", 0.0, "z"), 2.0, 1.5),
        (lambda: case("thin_oil"), ("table", "z", 0.0, "z"), 200.0, 0.2),
        (spindle, ("spindle", "y", 0.45, "yz"), 120.0, 0.05),
        (spindle, ("spindle", "y", 0.45, "y"), 1000.0, 0.04),
    ],
)
def test_the_response_matches_a_small_sine_run_within_one_percent(machine, shaken, frequency, settling):
    body, axis, place, watched = shaken
    shaker = {"type": "sine_load", "body": body, "direction": axis, "position": [place, 0.0, 0.0]}
    model = machine().with_changes({"shaker": shaker | {"amplitude": "100 N", "frequency": frequency}})
    times = settling + np.arange(16) / (16 * frequency)
    result = run(model, settling + 1 / frequency)
    points = [result.at(time) for time in times]
    for signal in (f"cut.{name}" for name in watched):
        measured = 2j * np.mean([point[signal] for point in points] * np.exp(-1j * tau * frequency * times)) / 100
        assert measured == pytest.approx(transfer(model, f"cut.f{axis}", signal).at([frequency])[0], rel=0.01, abs=0)


@pytest.mark.parametrize(
    ("parameter", "signal"),
    [
        ("cut.fy", "cut.z"),
        ("parameters.journal_q0", "front.flow"),
        ("front.2.restrictor.q0", "cut.z"),
        ("front.land", "front.1.gap"),
        ("oil.temperature", "line.pressure"),
        ("pump.displacement", "cut.y"),
        ("drive.speed", "front.friction_power"),
    ],
)
def test_the_static_gain_is_the_slope_between_steady_states(parameter, signal):
    model = spindle()
    step = 1e-4 * model[parameter]
    low, high = (steady_state(model.with_changes({parameter: model[parameter] + s}))[signal] for s in (-step, step))
    assert transfer(model, parameter, signal).static_gain == pytest.approx((high - low) / (2 * step), rel=1e-4, abs=0)


def test_a_step_of_the_supply_heats_an_accumulators_gas_at_once():
    """The rate of the input drives the state, so its step response starts from a jump."""
    model = case("round_pad", ACCUMULATOR)
    signals = ["gas.temperature", "table.z"]
    result = run(model, "8 s", events=[{"at": "0 s", "set": {"supply.pressure": "30.03 bar"}}])
    times, start = np.linspace(0, 8, 81), steady_state(model)
    response = control.step_response(hydnet.linearize(model, ["supply.pressure"], signals), times).outputs[:, 0]
    for signal, linear in zip(signals, response, strict=True):
        full = [result.at(times[place])[signal] - start[signal] for place in (1, 5, 80)]
        assert full == pytest.approx(0.03e5 * linear[[1, 5, 80]], rel=0.01, abs=0)


def test_the_flow_into_an_accumulator_follows_the_rate_of_its_pressure():
    model = case("round_pad", ACCUMULATOR | {"gas.polytropic_index": 1.4})
    pressure = 30e5 + 101325
    capacitance = 1e-3 * ((15e5 + 101325) / pressure) ** (1 / 1.4) / (1.4 * pressure)
    expected = 1j * tau * 50 * capacitance
    assert transfer(model, "supply.pressure", "gas.flow").at([50.0])[0] == pytest.approx(expected, rel=1e-6, abs=0)
    system = hydnet.linearize(model, ["supply.pressure"], ["gas.flow"])
    assert system(1j * tau * 50) == pytest.approx(expected, rel=1e-4, abs=0)


def test_a_point_of_a_run_is_linearised_with_what_the_run_has_changed():
    change = {"cut.fz": "-20 kN", "supply.pressure": "40 bar"}
    later = run(case("round_pad"), "20 s", events=[{"at": "1 s", "set": change}]).at("20 s")
    models = (later, case("round_pad", change), case("round_pad"))
    found, expected, before = (hydnet.linearize(each, ["cut.fz"], ["cut.z"])(10j) for each in models)
    assert found == pytest.approx(expected, rel=1e-4, abs=0)
    assert abs(found / before - 1) > 0.3


@pytest.mark.parametrize(
    "changes",
    [{"drive.max_torque": 0.0, "table.speed": "10 rpm"}, {"drive.speed": "50 rpm"}, TRAPPED],
    ids=["coasting", "turning", "trapped oil"],
)
def test_neutral_states_neither_read_as_unstable_nor_break_0_hz(changes):
    model = case("round_pad", changes)
    found, expected = transfer(model, "cut.fz", "cut.z"), round_pad_compliance(steady_state(model), 0.0).real
    assert found.stability.stable
    assert found.static_gain == pytest.approx(expected, rel=1e-6, abs=0)
    system = hydnet.linearize(model, ["cut.fz"], ["cut.z"])
    assert system.dcgain() == pytest.approx(expected, rel=1e-6, abs=0)
    assert system.poles().real.max() < 0


def test_the_oil_of_a_closed_circuit_is_neutral_but_its_warming_is_not():
    model = spindle("grinding_spindle_circuit")
    found = transfer(model, "cut.fy", "cut.y")
    low, high = (steady_state(model.with_changes({"cut.fy": force}))["cut.y"] for force in (2835.0, 2855.0))
    assert found.stability.stable
    assert found.static_gain == pytest.approx((high - low) / 20, rel=1e-5, abs=0)


def test_travel_is_the_integral_of_speed_and_has_no_static_gain():
    found = transfer(case("round_pad"), "drive.speed", "table.travel")
    assert found.static_gain == np.inf
    assert found.at([0.1])[0] == pytest.approx(1 / (0.1j * tau), rel=1e-3)


def test_the_least_dynamic_stiffness_is_the_top_of_a_sharp_resonance():
    found = transfer(case("thin_oil", {"pad.dead_volume": "40 cm^3"}), "cut.fz", "cut.z")
    assert 0 < found.stability.least_damping_ratio < 0.05
    frequencies = found.stability.modes[0].frequency * np.linspace(0.95, 1.05, 2001)
    sizes = np.abs(found.at(frequencies))
    assert found.least_dynamic_stiffness == pytest.approx(1 / sizes.max(), rel=1e-4)
    assert found.peak[0] == pytest.approx(frequencies[sizes.argmax()], rel=1e-4)


def test_the_shafts_share_of_the_compliance_is_that_of_a_beam_on_two_supports():
    """L^3/(48 E I) + L/(4 k G A), with Cowper's k. It goes with 1/E, which is a plain number in the equations."""
    point = steady_state(hydnet.load_model(Path(__file__).parent.with_name("shaft_on_pads.toml")))
    beam = (0.96**3 / (48 * pi * 0.08**4 / 64) + 0.96 * 2.6 / (4 * 0.886 * pi * 0.04**2)) / 210e9
    found = Transfer(point, "cut.fx", "cut.x")
    assert found.shaft_share * found.static_gain == pytest.approx(beam, rel=0.005, abs=0)
    assert "bending" in found.stability.modes[0].motion
    by_modulus = Transfer(point, "shaft.youngs_modulus", "cut.x").static_gain
    assert by_modulus == pytest.approx(1000 * beam / 210e9, rel=0.005, abs=0)
    assert transfer(case("round_pad"), "cut.fz", "cut.z").shaft_share is None


def test_the_state_space_is_named_and_scaled():
    system = hydnet.linearize(spindle(), ["cut.fy", "pump.speed"], ["cut.y", "front.1.pressure"])
    assert (system.input_labels, system.output_labels) == (["cut_fy", "pump_speed"], ["cut_y", "front_1_pressure"])
    assert system.C[0, system.state_labels.index("spindle.y")] == pytest.approx(1e-6)
    # With slycot installed, calling the system takes another route than without; plain algebra is the same on both.
    for s in (1j, 300j, 2e4j):
        expected = system.C @ np.linalg.solve(s * np.eye(system.nstates) - system.A, system.B) + system.D
        assert system(s) == pytest.approx(expected, rel=1e-5, abs=0)


@pytest.mark.parametrize(
    ("inputs", "outputs", "says"),
    [
        (["cut.fzz"], ["cut.z"], "did you mean 'cut.fz'"),
        (["cut.fz"], ["cut.zz"], "did you mean 'cut.z'"),
        (["bearing.pockets"], ["cut.z"], "is not a quantity"),
        (["bearing.restrictor.time_constant"], ["cut.x"], "set it above zero"),
        ([], ["cut.z"], "name at least one"),
        (["cut.fx", "cut.fx"], ["cut.x"], "leave one out"),
    ],
)
def test_bad_names_are_refused(inputs, outputs, says):
    with pytest.raises(hydnet.InputError, match=says):
        hydnet.linearize(case("journal_pm"), inputs, outputs)


def test_a_name_that_is_input_and_output_can_be_interconnected():
    """The pump's speed follows its set value, so a loop of gain 3 round it settles at 3 / (1 + 3)."""
    system = hydnet.linearize(spindle(), ["pump.speed", "cut.fy"], ["pump.speed"])
    assert (system.input_labels, system.output_labels) == (["pump_speed_in", "cut_fy"], ["pump_speed"])
    gain = control.ss([], [], [], [[3, -3]], inputs=["wanted", "pump_speed"], outputs="pump_speed_in")
    loop = control.interconnect([system, gain], inputs=["wanted", "cut_fy"], outputs="pump_speed")
    assert loop.dcgain()[0, 0] == pytest.approx(0.75)
    for name in ("pump_speed_in", "pump_speed", ["pump_speed"], 0):
        assert system["pump_speed", name].dcgain() == pytest.approx(1)


def test_freq_imports_neither_control_nor_matplotlib():
    script = "import sys, atexit; from hydnet.cli import main\n"
    script += "atexit.register(lambda: print({'control', 'matplotlib'} & set(sys.modules))); main(sys.argv[1:])"
    arguments = ["freq", CASES / "round_pad.toml", "--input", "cut.fz", "--output", "cut.z"]
    done = subprocess.run([sys.executable, "-c", script, *arguments], capture_output=True, text=True, cwd=ROOT)
    assert "Static stiffness" in done.stdout
    assert done.stdout.endswith("set()\n")
