"""The graph, what it refuses, and how names reach values."""

import pickle

import networkx as nx
import numpy as np
import pytest

import hydnet
from hydnet.facade import internals
from hydnet.kernels.kernel import Evaluator, Setting
from hydnet.network.assembly import assemble
from hydnet.parts import Body, Capillary, Oil, Pad, PressureSource
from tests.support import ROOT, case

SECOND_SOURCE = {"type": "pressure_source", "node": "line", "pressure": "1 bar"}
BACKWARDS = {
    "type": "check_valve",
    "from": "feed",
    "to": "line",
    "cracking_pressure": 0,
    "override": 1e5,
    "rated_flow": 1e-4,
}


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        ({"pad.from": "lien"}, r"pad\.from: nothing else joins the node 'lien'; did you mean 'line'"),
        ({"pad.from": "feed", "check": BACKWARDS}, r"pad\.from: no path leads here"),
        ({"other": SECOND_SOURCE}, r"supply\.node: 'other' sets the pressure of 'line' too"),
        ({"table.free": ["x", "z"]}, r"table\.free: no bearing resists x"),
        ({"table.free": ["z", "rx"]}, r"table\.free: no bearing resists rx"),
        ({"table.free": ["z", "rx"], "pad.position.y": "1 m"}, "no bearing resists a motion in z and rx"),
        ({"pad.body": "tabel"}, r"pad\.body: there is no body 'tabel'; did you mean 'table'"),
        ({"pad.body": "tabel", "pad.from": "lien"}, r"(?s)'tabel'.*'lien'"),
        ({"pad.from": "table"}, r"pad\.from: 'table' is the name of a table"),
        ({"table.inertia": "unset"}, r"table\.inertia: is missing"),
        ({"drive.max_torque": "unset", "drive.max_force": "1 N", "drive.speed": 0}, r"drive\.max_torque: is missing"),
    ],
)
def test_it_is_checked_before_solving(changes, fault):
    with pytest.raises(hydnet.InputError, match=fault):
        hydnet.steady(case("round_pad", changes))


def test_it_can_be_built_from_objects_with_no_file():
    pad = Pad(
        body="table",
        inlet="line",
        shape="circular",
        diameter="200 mm",
        recess_diameter=0.14,
        recess_depth="2 mm",
        gap="40 um",
        restrictor=Capillary(diameter="0.8 mm", length="150 mm"),
    )
    parts = {"supply": PressureSource(node="line", pressure="30 bar"), "table": Body(mass=2000, free=["z"]), "pad": pad}
    model = hydnet.Model(parts, Oil(viscosity=0.04, density=870), laws="handbook").with_changes(
        {"pad.restrictor.length": "300 mm"}
    )
    assert hydnet.steady(model)["pad.gap"] == pytest.approx(hydnet.steady(case("round_pad"))["pad.gap"])


def test_the_model_is_its_graph_and_cannot_be_changed():
    model = case("round_pad")
    assert nx.shortest_path(model.graph, "supply", "table") == ["supply", "line", "pad", "table"]
    assert model.graph.nodes["pad"]["part"] is model.parts["pad"]
    assert nx.is_frozen(model.graph)
    assert model.with_changes({"pad.gap": "50 um"})["pad.gap"] == pytest.approx(50e-6)
    assert model["pad.gap"] == pytest.approx(40e-6)
    with pytest.raises(ValueError, match="frozen"):
        model.parts["pad"].gap = 1.0


def test_it_survives_pickling():
    model = case("journal", {"bearing.2.gap": "31 um"})
    assert dict(hydnet.steady(pickle.loads(pickle.dumps(model)))) == dict(hydnet.steady(model))


def test_a_named_parameter_moves_all_its_users_but_not_a_pocket_set_apart():
    model = hydnet.load_model(ROOT / "models" / "grinding_spindle.toml")
    changed = model.with_changes({"front.2.restrictor.q0": "10 ml/s", "parameters.journal_q0": "20 ml/s"})
    names = ("front.1", "front.2", "rear.2", "thrust_rear.2")
    assert [changed[f"{name}.restrictor.q0"] for name in names] == pytest.approx([20e-6, 10e-6, 20e-6, 17e-6])


def test_one_system_serves_all_numbers():
    system = assemble(case("pump_unit"))
    assert assemble(case("pump_unit", {"accumulator.volume": "1 l", "pad.diameter": "220 mm"})) is system
    assert assemble(case("pump_unit", {"pump.time_constant": "1 s"})) is not system


def test_the_jacobian_is_that_of_central_differences():
    model = hydnet.load_model(ROOT / "models" / "grinding_spindle.toml")
    point = hydnet.steady(model)
    rates = Evaluator(internals(point).system.rates, Setting(internals(point).system.parameters_of(model)))
    states = internals(point).states + np.random.default_rng(1).normal(scale=0.01, size=len(internals(point).states))
    nudges = 1e-5 * np.eye(len(states))
    differences = np.column_stack([rates(0, states + nudge) - rates(0, states - nudge) for nudge in nudges]) / 2e-5
    exact = rates.dense_jacobian(0, states)
    assert np.all(np.abs(exact - differences) <= 1e-5 * np.abs(exact).max(axis=1, keepdims=True))
    assert np.array_equal(rates.sparse_jacobian(0, states).toarray(), exact)
