"""Whole commands, by the clock on the wall."""

import sys
from functools import partial

from benchmarks.timing import Row, best_of, process_seconds

hydnet = partial(process_seconds, sys.executable, "-m", "hydnet")
importing_scipy = partial(process_seconds, sys.executable, "-c", "import scipy.integrate")


def against_scipy(arguments, most):
    we, they = best_of(7, partial(hydnet, *arguments), importing_scipy)
    work, against = f"`hydnet {' '.join(arguments)}`", f"{they:.2f} s to import `scipy.integrate`"
    return Row(work, f"{we:.2f} s", against, f"{we / they:.1f} times as long", str(most), we / they <= most)


def whole_run():
    return against_scipy(["run", "scenarios/emergency_stop.toml", "--json"], 5)


def help_text():
    return against_scipy(["--help"], 1)
