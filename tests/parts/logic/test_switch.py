"""Interlocks, against times that follow from the steps and ramps of ideal sources."""

import pytest

import hydnet
from tests.circuits import BAR, change, circuit, resistance, source
from tests.support import CASES, command, events_of, run


def rig(**switches):
    """Two pressures of 10 bar, a and b, to watch and to set."""
    parts = {"one": source("a", 10), "two": source("b", 10), "drain_a": resistance("a"), "drain_b": resistance("b")}
    return circuit(**parts, **{name: {"type": "switch", **keys} for name, keys in switches.items()})


def steps(*pairs, over=0.0):
    return [change(time, {"one.pressure": bar * BAR}, over) for time, bar in pairs]


def times(result, kind, part="guard"):
    return [event.time for event in events_of(result, kind) if event.part == part]


def test_hysteresis_on_a_triangle():
    model = rig(guard={"on": "a.pressure > 16 bar", "off": "a.pressure < 12 bar"})
    result = run(model, 45, events=steps((0, 20), (10, 10), (20, 20), (30, 10), over=10))
    assert times(result, "switched_on") == pytest.approx([6, 26], abs=1e-3)
    assert times(result, "switched_off") == pytest.approx([18, 38], abs=1e-3)


def test_a_delay_starts_afresh_both_ways():
    model = rig(guard={"on": "a.pressure > 15 bar", "on_delay": 2, "off_delay": 3})
    result = run(model, 20, events=steps((1, 20), (2.5, 10), (3, 20), (6, 10), (8, 20), (9, 10)))
    assert times(result, "switched_on") == pytest.approx([5])
    assert times(result, "switched_off") == pytest.approx([12])


def test_switches_form_a_sequence_and_ramp_their_changes():
    model = rig(
        guard={"on": "a.pressure > 15 bar", "on_delay": 1},
        follower={"on": "guard.on", "on_delay": 2, "when_on": {"two.pressure": "30 bar"}, "over": 4},
    )
    result = run(model, 10, events=steps((1, 20)))
    assert times(result, "switched_on", "follower") == pytest.approx([4])
    assert result.at(5)["b.pressure"] == pytest.approx(15 * BAR)


def test_one_that_sticks_forgets_its_delay():
    model = rig(guard={"on": "a.pressure > 15 bar", "on_delay": 2})
    events = [*steps((1, 20)), change(2, {"guard.enabled": False}), change(5, {"guard.enabled": True})]
    assert times(run(model, 10, events=events), "switched_on") == pytest.approx([7])


def test_no_steady_state_feels_it():
    model = rig(guard={"on": "a.pressure > 5 bar", "when_on": {"two.pressure": "30 bar"}})
    assert hydnet.steady(model)["b.pressure"] == pytest.approx(10 * BAR)
    assert run(model, 1).at(1)["b.pressure"] == pytest.approx(30 * BAR)


def test_two_that_fight_are_named():
    model = rig(guard={"on": "not rival.on"}, rival={"on": "guard.on"})
    with pytest.raises(hydnet.SolveError, match=r"guard.*rival|rival.*guard"):
        run(model, 10)


@pytest.mark.parametrize(
    ("condition", "expected"),
    [
        ("a.pressure - b.pressure > 3 bar", 3),
        ("b.pressure > 11 bar or a.pressure > 14 bar", 4),
        ("a.pressure > 12 bar and b.pressure > 11 bar or a.pressure > 17 bar", 7),
    ],
)
def test_differences_and_alternatives(condition, expected):
    result = run(rig(guard={"on": condition}), 10, events=steps((0, 20), over=10))
    assert times(result, "switched_on") == pytest.approx([expected], abs=1e-3)


def test_unlike_quantities_have_no_difference():
    with pytest.raises(hydnet.InputError, match="like from like"):
        run(rig(guard={"on": "a.pressure - one.flow > 3 bar"}), 1)


def test_a_when_trips_once_and_warns_of_the_second_time():
    trip = {"when": "a.pressure > 15 bar", "set": {"two.pressure": "30 bar"}}
    result = run(rig(), 10, events=[*steps((1, 20), (2, 10), (3, 20)), trip])
    assert len(events_of(result, "triggered")) == 1
    assert any("again" in warning for warning in result.warnings)


def test_a_steady_state_cannot_be_asked_for_a_switch():
    flags = "sweep --vary 'supply.pressure=10 bar;90 bar' --require 'not release.on'"
    outcome = command(flags, CASES / "machines" / "timer_rig.toml")
    assert outcome.status == 2
    assert "no switch acts in a steady state" in outcome.err
