"""The slipper's cylinder: its wave against its own keys, and the film against a separate integration."""

from math import cos, log, pi, radians, sin, sqrt

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import hydnet
from tests.support import HANDBOOK, ROOT, run

SLIPPER = hydnet.load_model(ROOT / "models" / "piston_slipper.toml").with_changes(HANDBOOK)
PISTON = pi * 0.01**2 / cos(radians(20))


@pytest.fixture(scope="module")
def one_turn():
    return run(SLIPPER.with_changes({"piston.speed": "1 rev/s", "oil.air_content": 0.0}), "1 s")


@pytest.mark.parametrize(("degrees", "share"), [(0, 1.0), (85, 0.9), (90, 0.5), (95, 0.1), (180, 0.0), (360, 1.0)])
def test_the_pressure_changes_ports_within_the_transition_angle(one_turn, degrees, share):
    point = one_turn.at(degrees / 360)
    assert point["cylinder.pressure"] == pytest.approx(3e5 + share * 97e5, abs=0.2e5)
    assert point["piston.force"] == pytest.approx(point["cylinder.pressure"] * PISTON)


def test_the_film_follows_a_separate_integration(one_turn):
    """Of the pad's two equations, without mass: C dp/dt = Q_in - Q_out - A dh/dt and F = A p - c dh/dt."""
    mu, outer, inner, band = 0.025, 0.013, 0.008, 0.75 * sin(radians(5))
    spread = log(outer / inner)
    area = pi * (outer**2 - inner**2) / (2 * spread)
    squeeze = 1.5 * pi * mu * (outer**4 - inner**4 - (outer**2 - inner**2) ** 2 / spread)

    def rates(time, state):
        gap, pocket = state
        wave = cos(2 * pi * time) * sqrt((1 + band**2) / (cos(2 * pi * time) ** 2 + band**2))
        cylinder = 3e5 + 97e5 * (1 + wave) / 2
        opening = (area * pocket - PISTON * cylinder) * gap**3 / squeeze
        fed, lost = pi * 0.4e-3**4 * (cylinder - pocket) / (128 * mu * 9.4e-3), pi * gap**3 * pocket / (6 * mu * spread)
        return opening, (fed - lost - area * opening) * 1.4e9 / (pi * inner**2 * 0.7e-3)

    times = np.linspace(0, 1, 21)
    start = (one_turn["pad.gap"][0], one_turn["pad.pressure"][0])
    gaps = solve_ivp(rates, (0, 1), start, "LSODA", times, rtol=1e-8, atol=(1e-14, 1e-2), max_step=0.01).y[0]
    assert [one_turn.at(time)["pad.gap"] for time in times.tolist()] == pytest.approx(gaps, abs=0.02 * np.ptp(gaps))


@pytest.mark.parametrize(
    ("key", "value"), [("swash_angle", "90 deg"), ("transition_angle", "100 deg"), ("node", "tank")]
)
def test_bad_input_is_refused(key, value):
    with pytest.raises(hydnet.InputError, match=f"piston.{key}"):
        SLIPPER.with_changes({f"piston.{key}": value})
