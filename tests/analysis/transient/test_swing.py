"""A run judges the swing that it computed. The poles are kept out of it here, so that nothing else can tell."""

import pytest

import hydnet
from hydnet.analysis.transient.swing import sustained_swing
from hydnet.facade import internals
from tests.support import CASES, case, run


def swing_of(result):
    return sustained_swing(internals(result).solution)


def servo_step(changes):
    return hydnet.simulate(hydnet.load_scenario(CASES / "trust" / "servo_step.toml").with_changes(changes))


def test_a_servo_that_hunts():
    """At about the 38 Hz of its oil spring."""
    swing, words = swing_of(servo_step({"duration": "1 s"}))
    assert 1 / swing.period == pytest.approx(38, rel=0.3)
    assert "the machine hunts" in words


def test_one_that_settles():
    assert (
        swing_of(servo_step({"servo.proportional_band": "25 mm", "feed.friction": "0 N", "duration": "0.5 s"})) is None
    )


@pytest.mark.parametrize(("band", "hunts"), [("40 mm", False), ("4 mm", True)])
def test_a_forced_swing_is_no_hunting_and_hides_none(band, hunts):
    shaker = {"type": "sine_load", "body": "slide", "direction": "x", "amplitude": "500 N", "frequency": "20 Hz"}
    result = run(case("trust/servo", {"shaker": shaker, "servo.proportional_band": band}), 1.0)
    assert (swing_of(result) is not None) == hunts


def test_a_mass_that_rings_without_damping_does_not_hunt():
    mount = {"type": "spring", "body": "mass", "stiffness": [0.0, 0.0, 1e6]}
    tables = {"oil": {"viscosity": 0.04, "density": 870.0}, "mass": {"type": "body", "mass": 100.0, "free": ["z"]}}
    model = hydnet.Model.from_tables(tables | {"mount": mount, "cut": {"type": "load", "body": "mass"}})
    result = run(model, 1.0, events=[{"at": 0.0, "set": {"cut.fz": 100.0}}])
    assert result["mass.z"][-200:].std() > 1e-5
    assert result.passed
