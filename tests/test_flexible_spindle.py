"""The grinding spindle with a shaft that bends. The figures are those of docs/shaft.md."""

from math import cos, sin

import pytest

import hydnet
from hydnet.analysis.linear.transfer import Transfer
from hydnet.facade import internals
from tests.parts.mechanics import beam_theory as theory
from tests.support import BY_HAND, ROOT, command, events_of

FLEXIBLE = ROOT / "models" / "grinding_spindle_flexible.toml"
RIGID = ROOT / "models" / "grinding_spindle.toml"


def at_the_wheel(file):
    return command("freq --input cut.fy --output cut.y --json", file).json


def test_its_mass_is_that_of_the_rigid_model():
    flexible, rigid = hydnet.load_model(FLEXIBLE), hydnet.load_model(RIGID)
    for key in ("mass", "centre_of_mass.x", "inertia.x"):
        assert flexible[f"spindle.{key}"] == pytest.approx(rigid[f"spindle.{key}"], rel=1e-3)


def test_on_its_journals_alone_it_is_as_stiff_as_a_calculation_by_hand():
    """A pocket pushes at its middle, and feels the gap there at its side lands and 65 mm away at its end lands."""
    half = 0.0833 / 0.14
    at_ends, at_sides = 0.0833 * sin(half) / half, 0.13 * cos(half)
    journal = 5580.5e6 * sin(half) / half * (at_ends + at_sides) / (0.0833 + 0.13)
    pushed = theory.with_reactions(0.45, -0.142, 0.142)
    end = at_ends / (at_ends + at_sides) / 2
    spread = ((-0.065, end), (0.0, 1 - 2 * end), (0.065, end))
    felt = pushed[:1] + [(at + offset, force * share) for at, force in pushed[1:] for offset, share in spread]
    shaft = sum(theory.compliance([(-0.25, 0.45, 0.14, 0.0)], pushed, felt))
    bearings = sum(force**2 for _, force in pushed[1:]) / journal

    idle = {"drive.speed": 0, "cut.fy": 0, "belt.fz": 0}
    without_thrust = {"parameters.thrust_q0": "0.001 ml/s", "relief.set_pressure": "98.76 bar"}
    point = hydnet.steady(hydnet.load_model(FLEXIBLE).with_changes(idle | without_thrust | BY_HAND))
    assert point["line.pressure"] == pytest.approx(100e5, rel=5e-4)
    found = Transfer(internals(point), "cut.fy", "cut.y")
    assert found.static_stiffness == pytest.approx(1 / (shaft + bearings), rel=2e-3)
    assert found.shaft_share == pytest.approx(shaft / (shaft + bearings), rel=2e-3)


def test_the_bearings_share_is_the_compliance_of_the_rigid_model():
    flexible, rigid = at_the_wheel(FLEXIBLE), at_the_wheel(RIGID)
    assert flexible["stable"]
    assert flexible["static_stiffness"] == pytest.approx(155.5e6, rel=0.005)
    rigid_again = flexible["static_stiffness"] / (1 - flexible["shaft_share"])
    assert rigid_again == pytest.approx(rigid["static_stiffness"], rel=0.01)


@pytest.mark.parametrize(("name", "kind"), [("emergency_stop", "standstill"), ("start_up", "triggered")])
def test_it_stops_and_starts_much_as_the_rigid_one(name, kind):
    scenario = hydnet.load_scenario(ROOT / "scenarios" / f"{name}.toml")
    settings = {key: scenario.model[key] for key in ("drive.speed", "cut.fy")}
    model = hydnet.load_model(FLEXIBLE).with_changes(settings)
    flexible = hydnet.simulate(hydnet.Scenario(**scenario.given() | {"model": model, "solver": {"method": "Radau"}}))
    assert flexible.passed
    assert flexible.balance.energy < 1e-5
    last, expected = (events_of(result, kind)[-1].time for result in (flexible, hydnet.simulate(scenario)))
    assert last == pytest.approx(expected, rel=0.005)
