"""Timing that holds up on a busy machine: rivals take turns."""

import subprocess
import time
from dataclasses import dataclass
from itertools import takewhile
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parent.parent
ACCURACY = 1e-3
TOLERANCES = (1e-6, 1e-5, 3e-5, 1e-4, 3e-4, 1e-3, 3e-3)


@dataclass(frozen=True)
class Row:
    work: str
    ours: str
    against: str
    ratio: str
    target: str
    met: bool | None


def cpu_seconds(work):
    started = time.process_time()
    work()
    return time.process_time() - started


def process_seconds(*command, may_fail=False):
    """A study that `may_fail` has done all its work, even if it ends with the verdict FAIL."""
    started = time.perf_counter()
    done = subprocess.run(command, cwd=ROOT, check=False, stdout=subprocess.PIPE)
    if not (may_fail and done.returncode == 1 and done.stdout):
        done.check_returncode()
    return time.perf_counter() - started


def best_of(rounds, *measurements):
    return [min(times) for times in zip(*([measure() for measure in measurements] for _ in range(rounds)), strict=True)]


def mean_of(rounds, *measurements):
    """For rivals so unlike that the best of each would fall into different moods of the machine."""
    return np.mean([[measure() for measure in measurements] for _ in range(rounds)], axis=0).tolist()


def is_accurate(found, expected):
    pairs = zip(found, expected, strict=False)
    return len(found) == len(expected) and all(abs(one - other) <= ACCURACY * abs(other) for one, other in pairs)


def loosest_tolerance(figures_at, expected):
    """The loosest that keeps the accuracy as all tighter ones do: so not one that is right by luck."""
    return list(takewhile(lambda tolerance: is_accurate(figures_at(tolerance), expected), TOLERANCES))[-1]
