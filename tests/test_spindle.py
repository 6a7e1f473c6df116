"""The grinding spindle as shipped. Printed figures are Kukač's (see the model's `source`), recomputed."""

from math import exp, log, pi

import pytest

import hydnet
from tests.support import BY_HAND, ROOT, command, events_of

RPM = pi / 30
BEARINGS = ("front", "rear", "thrust_front", "thrust_rear")


def scenario(name, changes=None):
    return hydnet.load_scenario(ROOT / "scenarios" / f"{name}.toml").with_changes(changes or {})


def test_its_flow_and_pressure_are_the_published_ones():
    point = hydnet.steady(scenario("emergency_stop", BY_HAND).model)
    assert sum(point[f"{name}.flow"] for name in BEARINGS) * 60e3 == pytest.approx(25.9, rel=0.005)
    assert point["line.pressure"] == pytest.approx(100e5, rel=0.002)
    assert point["front.friction_power"] == pytest.approx(2622.3, rel=0.005)
    assert hydnet.steady(scenario("emergency_stop").model).warnings == []


def test_it_brakes_in_the_time_that_torque_and_viscous_drag_give():
    result = hydnet.simulate(scenario("emergency_stop", BY_HAND))
    start = result.at(0.0)
    drag = start["drive.torque"] / start["spindle.speed"]
    braking = 8.04 / drag * log((146 + drag * start["spindle.speed"]) / (146 + drag * RPM))
    switch, [standstill] = events_of(result, "triggered")[0], events_of(result, "standstill")
    assert standstill.time == pytest.approx(switch.time + 0.05 + braking, rel=1e-3)
    assert not events_of(result, "touchdown")


def test_with_a_tiny_accumulator_it_says_when_and_how_fast_the_shaft_touches():
    outcome = command("run --set 'accumulator.volume=0.1 l'", ROOT / "scenarios" / "emergency_stop.toml")
    assert outcome.status == 1
    assert outcome.out.startswith("FAIL")
    assert "touches down after 2.29" in outcome.out
    assert "at 278" in outcome.out


def test_a_free_coast_outlasts_the_accumulator():
    result = hydnet.simulate(
        scenario("power_loss", BY_HAND | {"events.2.set.brake.max_torque": "0 N*m", "duration": "120 s"})
    )
    [empty], touchdown = events_of(result, "accumulator_empty"), events_of(result, "touchdown")[0]
    assert not result.passed
    assert empty.time == pytest.approx(71.8, abs=0.1)
    assert touchdown.time == pytest.approx(empty.time, abs=1)
    # Until then the speed decays with the time constant of inertia over viscous drag.
    start = result.at(0.0)
    decay = 8.04 * start["spindle.speed"] / start["drive.torque"]
    assert touchdown.details["speed"] == pytest.approx(3008 * RPM * exp((1 - touchdown.time) / decay), rel=0.01)
