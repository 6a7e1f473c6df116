"""What must hold for every shipped model and scenario: conservation laws, and agreement with itself."""

from functools import cache

import numpy as np
import pytest
from scipy.linalg import expm

import hydnet
from hydnet.facade import internals
from tests.support import ROOT, run

LAWS = ("full", "handbook")
MODELS = [f"{path.name} {laws}" for path in sorted((ROOT / "models").glob("*.toml")) for laws in LAWS]
SCENARIOS = sorted(path.name for path in (ROOT / "scenarios").glob("*.toml"))


@cache
def shipped(name):
    file, laws = name.split()
    model = hydnet.load_model(ROOT / "models" / file)
    # No steady state feels a switch.
    stuck = {f"{name}.enabled": False for name, part in model.parts.items() if isinstance(part, hydnet.parts.Switch)}
    return model.with_changes({"laws": laws} | stuck)


def thickening(model):
    """A parameter that every model has, and that makes its oil more viscous."""
    return "oil.viscosity" if model.oil.viscosity else "oil.viscosity_40" if not model.oil.grade else "oil.density"


def gaps_and_pressures(signals):
    return [name for name in signals if name.endswith((".gap", ".pressure"))]


def assert_alike(found, expected, names, rel):
    for name in names:
        floor = 1.0 if name.endswith("pressure") else 0.0
        assert found[name] == pytest.approx(expected[name], rel=rel, abs=floor), name


@pytest.mark.parametrize("name", MODELS)
class TestEveryModel:
    def test_a_steady_start_stays_put(self, name):
        result = run(shipped(name), "100 s")
        for signal in gaps_and_pressures(result.signals):
            assert np.ptp(result[signal]) <= 1e-4 * abs(result[signal][0]) + (signal.endswith("pressure")), signal

    def test_the_steady_state_is_the_end_of_a_long_run(self, name):
        model = shipped(name)
        key = thickening(model)
        change = {key: 1.05 * model[key]}
        result = run(model, "1e6 s", events=[{"at": "1 s", "set": change}])
        names = gaps_and_pressures(result.signals)
        assert_alike(result.at("1e6 s"), hydnet.steady(model.with_changes(change)), names, rel=1e-3)

    def test_the_linear_model_matches_a_small_step(self, name):
        model = shipped(name)
        key = thickening(model)
        before = hydnet.steady(model)
        outputs = [signal for signal in before if signal.endswith(".flow")][:8]
        linear, step = hydnet.linearize(model, inputs=[key], outputs=outputs), 1e-3 * model[key]
        result = run(model, "1 s", events=[{"at": "0 s", "set": {key: model[key] + step}}], solver={"tolerance": 1e-8})
        size = len(linear.A)
        # The exponential of this matrix holds the integral of exp(A t) B, whether or not A has an inverse.
        driven = np.block([[linear.A, linear.B], [np.zeros((1, size + 1))]])
        for time in (0.05, 1.0):
            predicted = (linear.C @ expm(driven * time)[:size, size] + linear.D[:, 0]) * step
            found = np.array([result.at(time)[signal] - before[signal] for signal in outputs])
            flows = max(abs(before[signal]) for signal in outputs)
            assert found == pytest.approx(predicted, abs=0.01 * max(abs(predicted).max(), 1e-4 * flows))

    def test_the_order_of_parts_does_not_matter(self, name):
        model = shipped(name)
        backwards = hydnet.Model.from_tables(dict(reversed(internals(model).tables.items())))
        assert list(backwards.parts) != list(model.parts)
        assert dict(hydnet.steady(backwards)) == dict(hydnet.steady(model))

    def test_it_names_its_source(self, name):
        assert internals(shipped(name)).header.source


@pytest.mark.parametrize("laws", LAWS)
@pytest.mark.parametrize("name", SCENARIOS)
def test_every_scenario_passes_and_conserves_oil_and_energy(name, laws):
    result = hydnet.simulate(hydnet.load_scenario(ROOT / "scenarios" / name).with_changes({"laws": laws}))
    assert result.checks
    assert [check.passed for check in result.checks] == [True] * len(result.checks)
    assert result.balance.oil < 1e-3
    assert result.balance.energy < 1e-3
    assert result.balance.heat < 1e-3
    lost = [entry.energy for entry in result.energy if entry.account == "lost"]
    assert min(lost) > -1e-6 * max(lost), "a passive part gave energy"


def test_results_do_not_depend_on_where_the_solver_steps():
    scenario = hydnet.load_scenario(ROOT / "scenarios" / "supply_loss.toml")
    usual, other = (hydnet.simulate(scenario.with_changes({"solver.method": method})) for method in ("LSODA", "Radau"))
    assert len(usual.time) != len(other.time)
    for signal in gaps_and_pressures(usual.signals):
        assert other.extremes(signal) == pytest.approx(usual.extremes(signal), rel=1e-4)
    assert [check.worst for check in other.checks] == pytest.approx([check.worst for check in usual.checks], rel=1e-4)
