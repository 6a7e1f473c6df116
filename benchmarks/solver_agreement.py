"""The default solver against Radau on random machines: python -m benchmarks.solver_agreement [COUNT [FIRST_SEED]]

It lists each machine on which a pressure or a gap is further off than 1 % of its range, and of a bar or a micrometre.
"""

import sys

import numpy as np
from joblib import Parallel, delayed

import hydnet
from tests.random_circuits import scenario

LEAST_RANGE = {"pressure": 1e5, "gap": 1e-6}
RADAU = {"solver.method": "Radau", "solver.tolerance": 1e-8, "solver.max_steps": 5000}
BLUR = 1e-4
"""A steep edge may come early or late by this share of the run."""


def worst_error(seed):
    """None where either gives up."""
    try:
        found, tight = (hydnet.simulate(scenario(seed).with_changes(changes)) for changes in ({}, RADAU))
    except hydnet.HydnetError:
        return None
    duration = found.time[-1]
    times = np.linspace(0, duration, 202)[1:-1, None] + duration * BLUR * np.linspace(-1, 1, 3)
    names = [name for name in found.signals if name.rpartition(".")[2] in LEAST_RANGE]
    values = np.array([[point[name] for name in names] for point in map(found.at, times[:, 1])])
    near = np.array([[point[name] for name in names] for point in map(tight.at, times.ravel())]).reshape(200, 3, -1)
    ranges = np.maximum(np.abs(near).max(axis=(0, 1)), [LEAST_RANGE[name.rpartition(".")[2]] for name in names])
    errors = (np.abs(values - values.clip(near.min(axis=1), near.max(axis=1))) / ranges).max(axis=0)
    if errors.max() > 0.01:
        print(f"seed {seed}: {names[errors.argmax()]} is off by {errors.max():.1%}", flush=True)
    return errors.max()


if __name__ == "__main__":
    count, first = map(int, [*sys.argv[1:], *["300", "0"][len(sys.argv) - 1 :]])
    outcomes = Parallel(n_jobs=-1)(delayed(worst_error)(seed) for seed in range(first, first + count))
    errors = np.array([error for error in outcomes if error is not None])
    print(f"Of {len(errors)} that both solved, {(errors < 1e-3).sum()} agree to 0.1 %, {(errors < 1e-2).sum()} to 1 %.")
