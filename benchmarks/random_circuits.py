"""Count how many random machines end in each way: python -m benchmarks.random_circuits [COUNT [FIRST_SEED [LAWS]]]"""

import sys
import time
from collections import Counter

from joblib import Parallel, delayed

from tests.random_circuits import examine


def outcome(seed, laws):
    started = time.process_time()
    try:
        ending = examine(seed, laws)
    except Exception as error:
        ending = "FAILED"
        print(f"seed {seed}: {error!r}"[:300], flush=True)
    if ending.startswith("out of steps"):
        print(f"seed {seed}: {ending}", flush=True)
    return ending, time.process_time() - started


if __name__ == "__main__":
    *numbers, laws = [*sys.argv[1:], *["2000", "0", "full"][len(sys.argv) - 1 :]]
    count, first = map(int, numbers)
    outcomes = Parallel(n_jobs=-1)(delayed(outcome)(seed, laws) for seed in range(first, first + count))
    for ending, times in Counter(ending for ending, _ in outcomes).most_common():
        print(f"{times:6} {times / count:7.2%}  {ending}")
    print(f"The longest took {max(seconds for _, seconds in outcomes):.1f} s of CPU.")
    sys.exit(any(ending == "FAILED" for ending, _ in outcomes))
