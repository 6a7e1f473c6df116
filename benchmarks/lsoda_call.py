"""What calling LSODA beneath SciPy's wrappers is worth, in warm solves: python -m benchmarks.lsoda_call"""

import os
from functools import partial
from statistics import geometric_mean
from unittest.mock import patch

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import hydnet
from benchmarks.timing import ROOT, best_of, cpu_seconds
from hydnet.analysis.integration import integrators

SCENARIOS = ("emergency_stop", "start_up", "load_step", "pulsing_slipper", "lift_table")


def seconds(scenario, is_bare):
    with patch.object(integrators, "_bare_lsoda_works", lambda: is_bare):
        return cpu_seconds(lambda: hydnet.simulate(scenario))


if __name__ == "__main__":
    ratios = []
    for name in SCENARIOS:
        scenario = hydnet.load_scenario(ROOT / "scenarios" / f"{name}.toml")
        bare, public = best_of(20, *(partial(seconds, scenario, is_bare) for is_bare in (True, False)))
        ratios.append(public / bare)
        print(f"{name}: {1e3 * bare:.0f} ms bare, {1e3 * public:.0f} ms through the wrappers: {ratios[-1]:.2f} times")
    print(f"Geometric mean: {geometric_mean(ratios):.2f} times")
