"""Spools and piloted seats between fixed pressures, against the square-root law and the balance of the pilot piston."""

from math import exp, pi, sqrt

import pytest

import hydnet
from tests.circuits import BAR, LPM, between, change, circuit, source
from tests.support import run


def bridge(**keys):
    """40 bar at p, 30 at a and 20 at b. An open edge passes 10 l/min at 10 bar."""
    valve = {"type": "directional_valve", "p": "line", "a": "a", "b": "b", "rated_flow": 10 * LPM}
    valve |= {"pressure_drop": 10 * BAR} | keys
    return circuit(valve=valve, supply=source("line", 40), one=source("a", 30), two=source("b", 20))


@pytest.mark.parametrize(
    ("keys", "flows"),
    [
        ({"command": 1}, (1, 1, -sqrt(2))),
        ({"command": -1}, (sqrt(2), -sqrt(3), sqrt(2))),
        ({"command": 0.6, "overlap": 0.2}, (0.5, 0.5, -sqrt(2) / 2)),
        ({"command": 0.1, "overlap": 0.2}, (0, 0, 0)),
        ({"overlap": -0.25}, (0.2 * (1 + sqrt(2)), 0.2 * (1 - sqrt(3)), 0)),
        ({"centre": "tandem"}, (2, 0, 0)),
        ({"centre": "float"}, (0, -sqrt(3), -sqrt(2))),
        ({"centre": "open"}, (2, -sqrt(3), -sqrt(2))),
        ({"centre": "open", "command": 1}, (1, 1, -sqrt(2))),
    ],
)
def test_the_flows_at_its_ports(keys, flows):
    point = hydnet.steady(bridge(**keys))
    found = [point[f"valve.{name}"] / (10 * LPM) for name in ("flow", "flow_a", "flow_b")]
    assert found == pytest.approx(flows, abs=2e-3)


def test_the_spool_overshoots_as_a_second_order_lag():
    result = run(bridge(natural_frequency=20, damping_ratio=0.4), 0.2, events=[change(0, {"valve.command": 0.5})])
    assert result.extremes("valve.spool")["max"] == pytest.approx(0.5 * (1 + exp(-pi * 0.4 / sqrt(0.84))), rel=1e-3)


@pytest.mark.parametrize(("pilot", "is_open"), [(0, False), (24, False), (27, True)])
def test_a_pilot_opens_a_check_valve_at_the_load_over_its_ratio(pilot, is_open):
    seat = {"cracking_pressure": BAR, "override": BAR, "rated_flow": LPM, "pilot": "control", "pilot_ratio": 4}
    model = circuit(
        lock=between("check_valve", "tank", "head", **seat), load=source("head", 100), signal=source("control", pilot)
    )
    assert hydnet.steady(model)["lock.flow"] == pytest.approx(-100 * LPM * is_open, abs=1e-12)
