"""Units in FMPy, against runs in hydnet. The two share the equations, but neither the solver nor the logic."""

from pathlib import Path

import fmpy
import numpy as np
import pytest
from fmpy.fmi1 import FMICallException
from fmpy.validation import validate_fmu

import hydnet
from hydnet.export import compilers
from tests.export.units import (
    MODELS,
    ON_A_SOURCE,
    PAD,
    export,
    extended,
    instance,
    needs_compiler,
    simulate,
    steps,
    worst_error,
)
from tests.support import events_of, run

pytestmark = needs_compiler


@pytest.fixture(scope="module")
def pad(tmp_path_factory):
    ports = "--input cut.fz relief.set_pressure --output pad.gap pad.pressure --output warnings"
    return export(tmp_path_factory.mktemp("pad"), PAD, ports)


def test_the_load_step_of_the_pad(pad):
    assert validate_fmu(pad) == []
    found, log = simulate(pad, 0.5, 500, steps("cut.fz", 0, {0.1: -3000}, 0.5))
    result = run(hydnet.load_model(PAD), 0.5, events=[{"at": 0.1, "set": {"cut.fz": -3000}}])
    assert max(worst_error(found, result, name) for name in ("pad.gap", "pad.pressure")) < 0.005
    assert (log, found["warnings"].max()) == ([], 0)


def test_the_supply_loss_of_the_spindle(tmp_path):
    file, signals = MODELS / "grinding_spindle.toml", ["spindle.min_gap", "line.pressure", "cut.y"]
    unit, model = export(tmp_path, file, f"--input pump.speed --output {' '.join(signals)}"), hydnet.load_model(file)
    assert validate_fmu(unit) == []
    found, _ = simulate(unit, 30, 300, steps("pump.speed", model["pump.speed"], {1: 0}, 30))
    result = run(model, 30, events=[{"at": 1, "set": {"pump.speed": 0}}])
    assert max(worst_error(found, result, name) for name in signals) < 0.005


def test_it_starts_steady_at_any_time(pad):
    found = fmpy.simulate_fmu(pad, start_time=100, stop_time=200)
    assert found["pad.gap"] == pytest.approx(hydnet.steady(hydnet.load_model(PAD))["pad.gap"], rel=1e-7)


def test_another_start_value_is_a_step_and_is_told(pad):
    found, log = simulate(pad, 0.5, 500, start_values={"cut.fz": -3000})
    result = run(hydnet.load_model(PAD), 0.5, events=[{"at": 0, "set": {"cut.fz": -3000}}])
    assert worst_error(found, result, "pad.gap") < 0.005
    [message] = log
    assert "cut.fz starts at -3000, but the steady start is for 0" in message


def test_a_touchdown_and_a_limit_are_logged_and_counted(pad):
    found, log = simulate(pad, 5, 5000, steps("cut.fz", 0, {1: -300e3}, 5))
    result = run(hydnet.load_model(PAD), 5, events=[{"at": 1, "set": {"cut.fz": -300e3}}])
    [told] = (float(each.split()[1]) for each in log if each.endswith("pad: touchdown"))
    assert told == pytest.approx(events_of(result, "touchdown")[0].time, abs=1e-3)
    assert any("above max_seat_pressure" in each for each in result.warnings)
    assert any("MPa is above max_seat_pressure" in each for each in log)
    assert (found["warnings"][0], found["warnings"][-1]) == (0, len(log))


@pytest.mark.parametrize(("name", "value"), [("relief.set_pressure", -1e5), ("cut.fz", np.nan)])
def test_a_value_that_the_model_forbids_is_an_error(pad, name, value):
    log = []
    with instance(pad, log) as (unit, references), pytest.raises(FMICallException):
        unit.setReal([references[name]], [value])
    assert f"the input {name} is" in log[0]


def test_a_loose_tolerance_is_told(pad):
    log = []
    with instance(pad, log) as (unit, _):
        unit.setupExperiment(tolerance=1e-6)
        unit.setupExperiment(tolerance=1e-3)
    [message] = log
    assert "with a tolerance of 0.001" in message


def test_its_slopes_give_the_response_of_the_linear_model(pad):
    """That of `linearize` comes from exact derivatives."""
    with instance(pad) as (unit, references):
        states = [name for name in references if name.startswith("scaled(")]
        unknowns = [references[name] for name in (*(f"der({each})" for each in states), "pad.gap")]
        columns = [unit.getDirectionalDerivative(unknowns, [references[name]], [1.0]) for name in (*states, "cut.fz")]
    slopes = np.array(columns).T
    found = slopes[-1, :-1] @ np.linalg.solve(100j * np.eye(len(states)) - slopes[:-1, :-1], slopes[:-1, -1])
    assert found == pytest.approx(hydnet.linearize(hydnet.load_model(PAD), "cut.fz", "pad.gap")(100j), rel=1e-5, abs=0)


def test_a_step_of_pressure_heats_the_gas_of_an_accumulator(tmp_path):
    """The equations get that from the rate of the pressure, which no importer gives."""
    unit = export(tmp_path, PAD, f"{ON_A_SOURCE} --input supply.pressure --output accumulator.temperature pad.gap")
    found, _ = simulate(unit, 2, 200, steps("supply.pressure", 40e5, {0.505: 60e5}, 2))
    source = {"type": "pressure_source", "node": "line", "pressure": "40 bar"}
    model = hydnet.load_model(PAD).with_changes({"pump": "unset", "relief": "unset", "supply": source})
    result = run(model, 2, events=[{"at": 0.505, "set": {"supply.pressure": 60e5}}])
    assert np.ptp(found["accumulator.temperature"]) > 20
    assert max(worst_error(found, result, name) for name in ("accumulator.temperature", "pad.gap")) < 0.005


SWITCHES = """
[charged]
type = "switch"
on = "line.pressure > 39 bar"
off = "line.pressure < 37 bar"
on_delay = "1 s"
when_on = { pump.speed = "0 rpm" }
when_off = { pump.speed = "1450 rpm" }

[cutting]
type = "switch"
on = "charged.on and line.pressure > 38 bar or pad.gap < 1 um"
on_delay = "2 s"
off_delay = "0.5 s"
when_on = { cut.fz = "-2 kN" }
when_off = { cut.fz = "0 N" }
over = "3 s"

# Its condition breaks each time before the delay is over.
[patient]
type = "switch"
on = "charged.on"
on_delay = "40 s"
when_on = { cut.fz = "-9 kN" }
"""


def test_switches_keep_their_hysteresis_delays_and_ramps(tmp_path):
    file = extended(tmp_path, SWITCHES)
    unit = export(tmp_path, file, "--output charged.on cutting.on patient.on pad.gap")
    assert validate_fmu(unit) == []
    found, _ = simulate(unit, 100, 1000, record_events=True)
    result = run(hydnet.load_model(file), 100)
    for name in ("charged", "cutting", "patient"):
        expected = [event.time for event in result.events if event.part == name]
        assert (len(expected) > 3) == (name != "patient")
        assert found["time"][1:][np.diff(found[f"{name}.on"]) != 0] == pytest.approx(expected, abs=0.11)
    assert worst_error(found, result, "pad.gap") < 0.005


def test_a_switch_sticks_while_an_input_disables_it(tmp_path):
    unit = export(tmp_path, extended(tmp_path, SWITCHES), "--input charged.enabled --output charged.on")
    found, _ = simulate(unit, 8, 800, steps("charged.enabled", 1, {0.5: 0, 4: 1}, 8))
    assert found["time"][found["charged.on"].argmax()] == pytest.approx(4 + 1, abs=0.021)


def test_a_switch_that_fights_itself_stops_the_run(tmp_path):
    file, log = extended(tmp_path, '[flip]\ntype = "switch"\non = "not flip.on"'), []
    with instance(export(tmp_path, file, "--output flip.on"), log) as (unit, _), pytest.raises(FMICallException):
        unit.newDiscreteStates()
    assert "the switch flip switches on and off without end" in log[0]


OWN_PART = """
from hydnet.parts import Part
from hydnet.units import NUMBER, Number

class Clock(Part):
    "Counts, and complains."
    rate: Number

    def equations(self, eq):
        eq.signal("count", self.rate * eq.time, NUMBER)
        eq.warn(eq.time - 0.5, 'č "*/ %s%n ??/ \\\\ {} late', 7.0)
"""


def test_a_part_of_the_users_own_and_odd_text_stay_what_they_are(tmp_path, own_part_types):
    title = 'Kukač <a> & "b" */ $(c)'
    (parts := tmp_path / "own.py").write_text(OWN_PART, "utf-8")
    file = extended(tmp_path, f"title = '{title}'\n[clock]\ntype = 'clock'\nrate = 2")
    unit = export(tmp_path, file, f"--parts {parts.as_posix()} --input clock.rate --output clock.count")
    assert fmpy.read_model_description(unit).modelName == title
    found, log = simulate(unit, 1, 10)
    assert found["clock.count"] == pytest.approx(2 * found["time"])
    assert log == ['at 0.6 s, clock: č "*/ %s%n ??/ \\ 7 late']


def test_its_sources_build_with_the_headers_of_the_standard(tmp_path, monkeypatch):
    """As an importer builds them. The compiler then checks each function against its declaration."""
    headers = Path(fmpy.__file__).parent / "c-code"
    for flags in ("_LIKE_GCC", "_LIKE_CL"):
        kept = [flag for flag in getattr(compilers, flags) if "UNIT_BINARY" not in flag]
        monkeypatch.setattr(compilers, flags, [*kept, f"-I{headers}"])
    found, _ = simulate(export(tmp_path, PAD, "--output pad.gap"), 1, 10)
    assert found["pad.gap"] == pytest.approx(hydnet.steady(hydnet.load_model(PAD))["pad.gap"], rel=1e-7)
