"""Hard circuits against their tight solutions: python -m benchmarks.hard_circuits [COUNT [FIRST_SEED]]

To try another release, run this file with that release's checkout on PYTHONPATH:

    PYTHONPATH=../old python benchmarks/hard_circuits.py
"""

import runpy
import sys
from pathlib import Path

import numpy as np
from joblib import Parallel, delayed

import hydnet

# By its path, since the other checkout has a package `tests` too.
HARD = str(Path(__file__).resolve().parent.parent / "tests" / "hard_circuits.py")


def outcome(seed):
    circuits = runpy.run_path(HARD)
    circuit = circuits["Circuit"](seed)
    try:
        error = circuits["worst_error"](seed)
    except hydnet.SolveError:
        error = np.inf
    if is_wrong := error > circuits["LARGEST_ERROR"]:
        print(f"seed {seed}, {circuit.sort} by {circuit.method}: off by {error:.2%}", flush=True)
    return error, is_wrong


if __name__ == "__main__":
    count, first = map(int, [*sys.argv[1:], *["1000", "0"][len(sys.argv) - 1 :]])
    errors, wrong = zip(
        *Parallel(n_jobs=-1)(delayed(outcome)(seed) for seed in range(first, first + count)), strict=True
    )
    print(f"hydnet {hydnet.__version__}: {sum(wrong)} of {count} are wrong; the worst is off by {max(errors):.3%}.")
    sys.exit(any(wrong))
