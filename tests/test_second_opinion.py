"""The whole spindle against benchmarks/plain_spindle.py, which shares no code with hydnet."""

import numpy as np
import pytest

import hydnet
from benchmarks import plain_spindle
from tests.support import BY_HAND, ROOT, events_of


def test_the_emergency_stop_is_that_of_a_separate_integration():
    scenario = hydnet.load_scenario(ROOT / "scenarios" / "emergency_stop.toml")
    result = hydnet.simulate(scenario.with_changes(BY_HAND | {"solver.tolerance": 1e-8}))
    run, times_of_events = plain_spindle.emergency_stop(plain_spindle.starting_values(result), tolerance=1e-6)
    assert [events_of(result, kind)[0].time for kind in ("triggered", "standstill")] == pytest.approx(
        times_of_events, rel=2e-4
    )
    times = np.linspace(0, 30, 61)
    assert [result.at(time)["front.1.gap"] for time in times] == pytest.approx(
        list(map(run.front_gap, times)), rel=1e-5
    )
