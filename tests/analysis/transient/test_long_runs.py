"""Runs of many steps, and what they say when their budget is used up."""

import re

import numpy as np
import pytest

import hydnet
from hydnet.analysis.integration import segment_store, trajectory
from hydnet.scenario.plan import SolverSettings
from tests.support import case, events_of, run

SHAKER = {"shaker": {"type": "sine_load", "body": "table", "direction": "z", "amplitude": "2 kN", "frequency": "50 Hz"}}
PIPE = {
    "oil": {"viscosity": "1 mPa*s", "density": 870.0, "bulk_modulus": "1.5 GPa", "air_content": 0.0},
    "supply": {"type": "pressure_source", "node": "inlet", "pressure": "50 bar"},
    "pipe": {"type": "line", "from": "inlet", "to": "end", "diameter": "20 mm", "length": "1 m"},
    "vessel": {"type": "volume", "node": "end", "volume": "20 l"},
}


def cause(model, duration, steps, **keys):
    with pytest.raises(hydnet.SolveError, match=f"used up its {steps} steps") as failure:
        run(model, duration, solver={"max_steps": steps}, **keys)
    return failure.value.message.partition("because")[2]


def test_a_periodic_load_adds_to_the_budget_and_is_named_where_that_is_fixed(monkeypatch):
    model = case("round_pad", SHAKER)
    assert "periodic load" in cause(model, "10 s", 2000)
    monkeypatch.setattr("hydnet.scenario.planning.SolverSettings", lambda t, m, _, n: SolverSettings(t, m, 2000, n))
    assert len(run(model, "2 s").time) > 3 * 2000


def test_an_unstable_machine_is_named():
    model = case("thin_oil", {"pad.dead_volume": "300 cm^3"})
    text = cause(model, "1000 s", 3000, events=[{"at": 0, "set": {"cut.fz": "-100 N"}}])
    assert "unstable" in text
    assert "pocket volume" in text


def test_a_ringing_pipe_is_named_with_the_frequency_of_a_helmholtz_resonator():
    """f = c / (2 pi) * sqrt(A / (V L)), in which the pipe's own oil is under 1 %."""
    step = {"at": 0, "set": {"supply.pressure": "55 bar"}, "over": "1 ms"}
    text = cause(hydnet.Model.from_tables(PIPE), "100 s", 1200, events=[step])
    expected = np.sqrt(1.5e9 / 870 * np.pi * 0.01**2 / 0.02) / (2 * np.pi)
    assert float(re.search(r"rings at ([\d.]+) Hz", text)[1]) == pytest.approx(expected, rel=0.05)


def test_a_budget_that_is_merely_small_blames_nothing():
    text = cause(case("round_pad"), "1 s", 20, events=[{"at": 0, "set": {"cut.fz": "-1 kN"}}])
    assert "no lasting oscillation" in text


def test_a_run_kept_on_disk_is_the_same_run(monkeypatch):
    monkeypatch.setattr(trajectory, "STEPS_PER_CHUNK", 100)
    keys = {"checks": [{"require": "pad.gap > 29.9 um"}]}
    in_memory = run(case("round_pad", SHAKER), "0.3 s", **keys)
    monkeypatch.setattr(segment_store, "_BYTES_IN_MEMORY", 20_000)
    on_disk = run(case("round_pad", SHAKER), "0.3 s", **keys)
    assert on_disk._trajectory.segments._file
    assert on_disk.summary([0.2]) == in_memory.summary([0.2])


def test_each_of_many_events_trips_at_its_own_limit():
    """The supply falls along a straight line, so each time follows from its limit."""
    limits = np.random.default_rng(0).permutation(np.linspace(31e5, 39e5, 40)).tolist()
    events = [{"when": f"line.pressure < {limit} Pa", "set": {"cut.fz": -n}} for n, limit in enumerate(limits)]
    events.append({"at": 0, "over": 10, "set": {"supply.pressure": 30e5}})
    result = run(case("round_pad", {"supply.pressure": 40e5}), 10, events=events)
    tripped = {each.number: each.time for each in events_of(result, "triggered")}
    assert tripped == pytest.approx({n: (40e5 - limit) / 1e5 for n, limit in enumerate(limits, 1)}, rel=1e-6)


def test_a_slight_periodic_load_is_not_blamed_for_an_undamped_spring():
    """A mass of 1 kg on 10 N/um rings at 503 Hz."""
    block = {"block": {"type": "body", "mass": 1.0, "free": ["z"]}, "kick": {"type": "load", "body": "block"}}
    block["spring"] = {"type": "spring", "body": "block", "stiffness": [0, 0, "10 N/um"]}
    shaker = {"shaker": SHAKER["shaker"] | {"amplitude": "1 N", "frequency": "200 Hz"}}
    text = cause(case("round_pad", block | shaker), "2 s", 3000, events=[{"at": 0, "set": {"kick.fz": "100 N"}}])
    assert float(re.search(r"rings at (\d+) Hz, with no damping", text)[1]) == pytest.approx(503, rel=0.01)


def test_a_periodic_load_is_named_however_many_steps_a_cycle_takes():
    with pytest.raises(hydnet.SolveError, match="periodic load"):
        run(case("round_pad", SHAKER), "10 s", solver={"max_steps": 5000, "tolerance": 1e-10})
