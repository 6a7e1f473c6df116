"""The sinusoidal force and the rotating unbalance."""

from math import tau

import numpy as np
import pytest

import hydnet
from hydnet.analysis.linear.transfer import Transfer
from hydnet.facade import internals
from tests.support import case, run

SHAKER = {"type": "sine_load", "body": "table", "direction": "-z", "amplitude": "500 N", "frequency": "2 Hz"}
UNBALANCE = {"type": "unbalance", "body": "shaft", "amount": "500 g*mm", "angle": "90 deg"}


def test_a_ramp_of_the_frequency_is_a_true_sweep():
    sweep = {"at": "0 s", "set": {"shaker.frequency": "10 Hz"}, "over": "1 s"}
    result = run(case("round_pad", {"shaker": SHAKER | {"phase": "30 deg"}}), "1 s", events=[sweep])
    expected = 500 * np.sin(tau * (2 * result.time + 4 * result.time**2) + tau / 12)
    assert result["shaker.force"] == pytest.approx(expected, abs=0.1)
    assert result.balance.energy < 1e-3


def test_a_steady_state_leaves_them_out():
    shaken = hydnet.steady(case("round_pad", {"shaker": SHAKER | {"phase": "90 deg"}}))
    assert shaken["pad.gap"] == pytest.approx(hydnet.steady(case("round_pad"))["pad.gap"], rel=1e-9)
    turning = hydnet.steady(case("journal", {"shaft.speed": "300 rad/s", "wheel": UNBALANCE}))
    assert (turning["shaft.x"], turning["shaft.y"]) == pytest.approx((0, 0), abs=1e-14)
    assert turning["wheel.force"] == pytest.approx(500e-6 * 300**2)


def test_an_unbalance_drives_the_forward_orbit_of_the_linear_model():
    drive = {"type": "drive", "body": "shaft", "speed": "600 rad/s", "max_torque": "50 N*m"}
    model = case("journal", {"drive": drive, "shaft.inertia": [1.0] * 3, "wheel": UNBALANCE})
    point, result = hydnet.steady(model), run(model, "0.15 s")
    direct, across = (Transfer(internals(point), force, "cut.x").at([600 / tau])[0] for force in ("cut.fx", "cut.fy"))
    end = result.at("0.15 s")
    force = 500e-6 * 600**2 * np.exp(1j * (end["shaft.travel"] + tau / 4))
    assert complex(end["shaft.x"], end["shaft.y"]) == pytest.approx((direct - 1j * across) * force, rel=0.01, abs=0)
    assert result.balance.energy < 1e-3


def test_an_unbalance_needs_a_rotor():
    with pytest.raises(hydnet.InputError, match=r"wheel\.body: 'table' does not rotate"):
        hydnet.steady(case("thin_oil", {"wheel": UNBALANCE | {"body": "table"}}))
