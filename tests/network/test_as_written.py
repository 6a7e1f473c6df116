"""Defaults that follow from other keys stay as the model is written, and what cannot be built is noticed."""

import pytest

import hydnet
from hydnet.facade import internals
from tests.circuits import BAR
from tests.support import ROOT, case


def shipped(name, changes=None):
    return hydnet.load_model(ROOT / "models" / f"{name}.toml").with_changes(changes or {})


def test_a_pumps_leak_stays_rated_at_the_speed_written():
    """10 cm^3 a turn; 1.5 l/min leak at 100 bar; 7 bar a l/min of load."""
    slow = case("verdicts/leaking_pump", {"pump.speed": "1000 rpm"}).with_changes({"pump.speed": "500 rpm"})
    assert hydnet.steady(slow)["line.pressure"] == pytest.approx(5 / (1 / 7 + 0.015) * BAR)


def test_a_pump_written_at_no_speed_says_how_it_is_rated():
    tables = internals(case("verdicts/leaking_pump", {"pump.speed": "0 rpm"})).tables
    started = hydnet.Model.from_tables(tables).with_changes({"pump.speed": "1500 rpm"})
    assert "give rated_speed" in hydnet.steady(started).warnings[0]


def test_a_tanks_walls_stay_and_it_says_so():
    written = case("verdicts/pad_with_tank")
    larger = written.with_changes({"main_tank.volume": "100 l"})
    assert larger["main_tank.wall_conductance"] == written["main_tank.wall_conductance"]
    assert "wall_conductance stays" in hydnet.steady(larger).warnings[0]


def test_a_disc_keeps_its_density():
    assert case("verdicts/bending_spindle", {"spindle.density": 3900})["spindle.discs.1.density"] == 7850


def test_the_pads_of_a_guideway_keep_their_places():
    sizes = {"type": "guideway", "shape": "circular", "pads": 3}
    written = hydnet.Model.from_tables(internals(case("verdicts/pad", {"pad": sizes})).tables)
    assert written.with_changes({"pad.diameter": "80 mm"})["pad.pitch"] == pytest.approx(0.09)
    assert "pitch has grown" in internals(written.with_changes({"pad.diameter": "100 mm"})).warnings[0]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"front.diameter": "139 mm"}, "front: its diameter of 139 mm does not fit the shaft, which has 140 mm"),
        ({"rear.position.x": "-240 mm"}, "rear: its diameter of 140 mm does not fit the shaft, which has 160 mm"),
        ({"rear.position.x": "60 mm"}, "rear: it overlaps front"),
        ({"thrust_front.position.y": "5 mm"}, "thrust_front: its centre lies 5 mm off the axis"),
        ({"front.position.z": "1 mm"}, "front: its centre lies 1 mm off the axis"),
        ({"thrust_front.normal": [1, 0.2, 0]}, "thrust_front: it does not face along the axis"),
        ({"thrust_front.inner_diameter": "120 mm"}, "thrust_front: the shaft, 140 mm thick there"),
    ],
)
def test_a_spindle_that_cannot_be_built(changes, words):
    assert any(words in warning for warning in internals(case("verdicts/bending_spindle", changes)).warnings)


@pytest.mark.parametrize(
    ("keys", "overlaps"),
    [
        ({"position": [0.085, 0, 0]}, True),
        ({"position": [0.09, 0, 0]}, False),
        ({"position": [0.05, 0, 0.01]}, False),
        ({"normal": "-z"}, False),
    ],
)
def test_two_pads_of_90_mm(keys, overlaps):
    model = case("verdicts/pad")
    second = model.with_changes({"second": internals(model).tables["pad"] | keys})
    assert bool(internals(second).warnings) is overlaps


@pytest.mark.parametrize("path", sorted((ROOT / "models").glob("*.toml")), ids=lambda path: path.stem)
def test_every_shipped_machine_can_be_built(path):
    assert internals(shipped(path.stem)).warnings == []
