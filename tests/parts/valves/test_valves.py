"""Valves against the straight lines and roots that their keys define."""

from math import exp

import pytest
from pytest import approx

import hydnet
from tests.circuits import BAR, LPM, assert_balanced, at, between, change, circuit, pump, resistance, source
from tests.support import run

RELIEF = {"type": "relief_valve", "set_pressure": "50 bar", "override": "5 bar", "rated_flow": "20 l/min"}
CHECK = {"type": "check_valve", "cracking_pressure": "1 bar", "override": "2 bar", "rated_flow": "20 l/min"}
SHUT_OFF = {"type": "shut_off_valve", "pressure_drop": "2 bar", "rated_flow": "20 l/min"}
REDUCING = {"type": "pressure_reducing_valve", "set_pressure": "50 bar", "droop": "5 bar", "rated_flow": "20 l/min"}


def bench(valve, inlet, outlet):
    return circuit(up=source("a", inlet), valve=valve | {"from": "a", "to": "b"}, down=source("b", outlet))


@pytest.mark.parametrize(
    ("valve", "inlet", "outlet", "lpm"),
    [
        (RELIEF, 50, 0, 0),
        (RELIEF, 55, 0, 20),
        (RELIEF, 62.5, 10, 10),
        (RELIEF, 0, 100, 0),
        (CHECK, 11, 10, 0),
        (CHECK, 15, 10, 40),
        (CHECK, 0, 300, 0),
        (SHUT_OFF, 12, 10, 20),
        (SHUT_OFF, 10, 18, -40),
        (SHUT_OFF | {"opening": 0.25}, 8, 0, 10),
        (SHUT_OFF | {"opening": 0}, 300, 0, 0),
        (REDUCING, 100, 45, 20),
        (REDUCING, 200, 45, 20),
        (REDUCING, 100, 60, 0),
        (REDUCING, 31, 30, 10),
        (REDUCING, 59, 60, -10),
    ],
)
def test_the_characteristic(valve, inlet, outlet, lpm):
    assert hydnet.steady(bench(valve, inlet, outlet))["valve.flow"] / LPM == approx(lpm, rel=1e-4, abs=1e-12)


@pytest.mark.parametrize(
    ("valve", "before", "values", "start", "end"),
    [
        (RELIEF, (40, 0), {"up.pressure": "55 bar"}, 0, 20),
        (SHUT_OFF, (8, 0), {"valve.opening": 0}, 40, 0),
        (REDUCING, (100, 45), {"down.pressure": "40 bar"}, 20, 40),
    ],
)
def test_the_lag(valve, before, values, start, end):
    result = run(bench(valve | {"time_constant": "0.1 s"}, *before), 1, events=[change(0.1, values)])
    assert result.at(0.3)["valve.flow"] / LPM == approx(end + (start - end) * exp(-2), rel=1e-4)
    assert_balanced(result)


def test_a_slow_relief_valve_passes_nothing_without_a_drop():
    result = run(bench(RELIEF | {"time_constant": "1 s"}, 55, 0), 1, events=[change(0.1, {"up.pressure": 0})])
    assert result.at(0.11)["valve.flow"] == 0


def test_a_relief_valve_takes_what_the_load_leaves():
    """10 l/min = p/10 + 20 (p - 50)/5."""
    model = circuit(pump=pump(), relief=RELIEF | {"from": "line"}, load=resistance(bar_per_lpm=10))
    assert hydnet.steady(model)["line.pressure"] == approx(210 / 4.1 * BAR)


def test_a_check_valve_traps_the_pressure():
    model = circuit(up=source("a", 100), valve=CHECK | {"from": "a", "to": "b"}, pipe=at("volume", "b", volume="1 l"))
    result = run(model, 1000, start="rest", events=[change(10, {"up.pressure": 0})])
    assert result["b.pressure"][-1] == approx(99 * BAR, rel=1e-4)


def test_a_slow_shut_off_valve_starts_where_it_is_told():
    result = run(bench(SHUT_OFF | {"time_constant": "10 s"}, 2, 0), 1, start="rest")
    assert result.at(0.01)["valve.flow"] == approx(20 * LPM, rel=1e-4)


@pytest.mark.parametrize(
    ("load", "bar"), [(resistance("b", "tank", 4.75), 47.5), (at("volume", "b", volume="1 l"), 50)], ids=["fed", "dead"]
)
def test_a_reducing_valve_holds_its_outlet(load, bar):
    model = circuit(up=source("a", 100), valve=between("", "a", "b") | REDUCING, load=load)
    assert hydnet.steady(model)["b.pressure"] == approx(bar * BAR, rel=1e-5)
