"""What must hold for every shipped model and scenario: conservation laws, and agreement with itself."""

from functools import cache

import numpy as np
import pytest

import hydnet
from tests.support import ROOT, run

MODELS = sorted(path.name for path in (ROOT / "models").glob("*.toml"))
SCENARIOS = sorted(path.name for path in (ROOT / "scenarios").glob("*.toml"))


@cache
def shipped(name):
    return hydnet.load_model(ROOT / "models" / name)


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
        # Any change will do that moves the films and leaves the machine afloat.
        key = "oil.viscosity" if model.oil.viscosity else "oil.viscosity_40" if not model.oil.grade else "oil.density"
        change = {key: 1.05 * model[key]}
        result = run(model, "1e6 s", events=[{"at": "1 s", "set": change}])
        names = gaps_and_pressures(result.signals)
        assert_alike(result.at("1e6 s"), hydnet.steady(model.with_changes(change)), names, rel=1e-3)

    def test_the_order_of_parts_does_not_matter(self, name):
        model = shipped(name)
        backwards = hydnet.Model.from_tables(dict(reversed(model._tables.items())))
        assert list(backwards.parts) != list(model.parts)
        assert dict(hydnet.steady(backwards)) == dict(hydnet.steady(model))

    def test_it_names_its_source(self, name):
        assert shipped(name)._header.source


@pytest.mark.parametrize("name", SCENARIOS)
def test_every_scenario_passes_and_conserves_oil_and_energy(name):
    result = hydnet.simulate(hydnet.load_scenario(ROOT / "scenarios" / name))
    assert result.checks
    assert [check.passed for check in result.checks] == [True] * len(result.checks)
    assert result.balance.oil < 1e-3
    assert result.balance.energy < 1e-3
    assert result.balance.heat < 1e-3
    lost = [entry.energy for entry in result.energy if entry.account == "lost"]
    assert min(lost) > -1e-6 * max(lost), "a passive part gave energy"
