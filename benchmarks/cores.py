"""What a second core gains in a sweep."""

import time
from functools import partial

import hydnet
from benchmarks import commands
from benchmarks.timing import ROOT, Row, mean_of

SCENARIO = ROOT / "scenarios" / "emergency_stop.toml"
RUNS, LEAD_IN = 200, 100


def compared(work, seconds_on):
    two, one = mean_of(3, partial(seconds_on, 2), partial(seconds_on, 1))
    return Row(work, f"{two:.1f} s", f"{one:.1f} s on one", f"{one / two:.2f} times faster", "1.7", one / two >= 1.7)


def two_cores():
    """After some runs in which every process has imported, assembled and compiled."""
    vary = {"accumulator.volume": f"12 l to 50 l in {LEAD_IN + RUNS}"}
    study = hydnet.SweepStudy(scenarios=[hydnet.load_scenario(SCENARIO)], vary=vary)

    def seconds_on(cores):
        finished = []
        study.run(jobs=cores, progress=lambda _: finished.append(time.perf_counter()))
        return finished[-1] - finished[-1 - RUNS]

    return compared(f"{RUNS} emergency stops of a sweep on two cores, once both are at work", seconds_on)


def two_cores_from_cold():
    sweep = ["sweep", SCENARIO, "--vary", f"accumulator.volume=12 l to 50 l in {RUNS}", "--json", "--jobs"]
    return compared("the same as a whole command", lambda cores: commands.hydnet(*sweep, str(cores), may_fail=True))
