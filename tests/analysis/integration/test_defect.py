"""A pump runs down behind a stiff check valve. Once that shuts, the outlet is an RC circuit with a fading feed."""

import numpy as np
import pytest

import hydnet
from hydnet.analysis.integration import defect
from hydnet.analysis.integration.defect import DefectControl
from tests import hard_circuits
from tests.circuits import BAR, BULK_MODULUS, LITRE, LPM, at, between, change, circuit, pump, resistance, source
from tests.support import CASES, run

LAG, VOLUME, SHUTS_AT = 1.0, 0.01 * LITRE, 100.5 * BAR


def worst_error(bar_per_lpm, tolerance):
    """As a share of the pressure, from the closed form."""
    valve = {"cracking_pressure": 0.5 * BAR, "override": 0.01 * BAR, "rated_flow": 60 * LPM}
    model = circuit(
        pump=pump("outlet", time_constant=LAG, volumetric_efficiency=1),
        hose=at("volume", "outlet", volume=VOLUME),
        bleed=resistance("outlet", bar_per_lpm=bar_per_lpm),
        check=between("check_valve", "outlet", "line", **valve),
        supply=source("line", 100),
    )
    result = run(model, 20, events=[change(0, {"pump.speed": 0})], solver={"tolerance": tolerance})
    since = result.time - LAG * np.log(10 * bar_per_lpm * BAR / SHUTS_AT)
    since, found = since[since > 0], result["outlet.pressure"][since > 0]
    decay = bar_per_lpm * BAR / LPM * VOLUME / BULK_MODULUS
    expected = SHUTS_AT * (LAG * np.exp(-since / LAG) - decay * np.exp(-since / decay)) / (LAG - decay)
    return np.abs(found - expected).max() / SHUTS_AT


@pytest.mark.parametrize("tolerance", [1e-6, 1e-5])
@pytest.mark.parametrize("bar_per_lpm", [30, 100, 300, 1000])
def test_the_pressure_falls_as_soon_as_the_valve_has_shut(bar_per_lpm, tolerance):
    assert worst_error(bar_per_lpm, tolerance) < 1e-3


def test_without_defect_control_it_does_not(monkeypatch):
    monkeypatch.setattr(DefectControl, "first_failure", lambda *_: None)
    assert max(worst_error(bar_per_lpm, 1e-6) for bar_per_lpm in (30, 100, 300, 1000)) > 0.05


@pytest.mark.parametrize("seed", [6, 17, 24, 25, 28, 30, 39])
def test_a_hard_circuit_follows_its_tight_solution(seed):
    """Without defect control, these are off by 0.1 to 9 %."""
    assert hard_circuits.worst_error(seed) < hard_circuits.LARGEST_ERROR


def test_the_sparse_solve_of_a_large_system_judges_alike(monkeypatch):
    monkeypatch.setattr(defect, "_SPARSE_FROM", 0)
    assert worst_error(300, 1e-6) < 1e-3


@pytest.mark.parametrize("method", ["auto", "Radau", "BDF"])
def test_a_closed_volume_gets_back_to_zero_when_its_oil_has_left(method):
    """Five times filled to 110 bar and emptied by the same volume, which conservation of oil makes exact."""
    scenario = hydnet.load_scenario(CASES / "verdicts" / "fill_and_empty.toml").with_changes({"solver.method": method})
    assert abs(hydnet.simulate(scenario)["line.pressure"][-1]) < 0.04 * BAR
