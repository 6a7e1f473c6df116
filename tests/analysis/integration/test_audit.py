"""A pump runs down behind a stiff check valve. Once that shuts, the outlet is an RC circuit with a fading feed."""

import numpy as np
import pytest

from hydnet.analysis.integration.audit import Audit
from tests.circuits import BAR, BULK_MODULUS, LITRE, LPM, at, between, change, circuit, pump, resistance, source
from tests.support import run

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


def test_without_the_audit_it_does_not(monkeypatch):
    monkeypatch.setattr(Audit, "first_false_step", lambda *_: None)
    assert max(worst_error(bar_per_lpm, 1e-6) for bar_per_lpm in (30, 100, 300, 1000)) > 0.05
