"""Hold random machines to the relations: python -m benchmarks.relations [COUNT [FIRST_SEED [RELATION...]]]"""

import os
import sys
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from importlib import import_module

os.environ |= {"OPENBLAS_NUM_THREADS": "1", "HYDNET_CACHE": "off"}

from tests.relations import RELATIONS

DISAGREE = "DISAGREE"


def outcomes(seed, names):
    found = []
    for name in names:
        started = time.perf_counter()
        try:
            ending = getattr(import_module(f"tests.relations.{name}"), name)(seed)
        except Exception as error:
            ending = DISAGREE
            print(f"{name}, seed {seed}: {error!r}"[:400], flush=True)
        found.append((name, ending, time.perf_counter() - started))
    return found


if __name__ == "__main__":
    count, first = map(int, [*sys.argv[1:3], *["2000", "0"][len(sys.argv) - 1 :]])
    names = sys.argv[3:] or RELATIONS
    with ProcessPoolExecutor(int(os.environ.get("JOBS", os.cpu_count()))) as pool:
        rows = [row for found in pool.map(outcomes, range(first, first + count), [names] * count) for row in found]
    for name in names:
        print(f"{name}, {sum(seconds for each, _, seconds in rows if each == name) / count:.2f} s a machine:")
        for ending, times in Counter(ending for each, ending, _ in rows if each == name).most_common():
            print(f"{times:6} {times / count:7.2%}  {ending}")
    sys.exit(any(ending == DISAGREE for _, ending, _ in rows))
