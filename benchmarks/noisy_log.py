"""What a long, noisy force costs: python -m benchmarks.noisy_log MODEL PARAMETER

10,000 samples at 2 kHz: a swing of 1 kN about -2 kN, with seeded noise of 50 N.
"""

import os
import resource
import sys
import time

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np

import hydnet


def spent():
    return f"{time.process_time():.0f} s of CPU and {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6:.1f} GB"


if __name__ == "__main__":
    model, parameter = sys.argv[1:]
    times = np.arange(10_000) / 2000
    force = -2e3 + 1e3 * np.sin(3 * times) + np.random.default_rng(0).normal(0, 50, len(times))
    follow = [{"parameter": parameter, "log": hydnet.Log({"t [s]": times, "force [N]": force}), "column": "force"}]
    result = hydnet.simulate(hydnet.Scenario(model=hydnet.load_model(model), duration=times[-1], follow=follow))
    print(f"{len(result.time) // 3} steps, solved in {spent()}")
    result.summary()
    print(f"with the summary, {spent()}")
