"""How time and memory grow with the size of a model, a run and a log. Each job has a process of its own."""

import json
import resource
import subprocess
import sys
import tracemalloc

import numpy as np

import hydnet
from benchmarks.timing import ROOT, Row, cpu_seconds


def ring(pockets):
    """A tilted table whose load steps. The ring grows with its pockets, so that each stays the same."""
    diameter = 0.1 * pockets
    mass = 500.0 * pockets
    bearing = {"type": "thrust_ring", "body": "table", "from": "line", "pockets": pockets, "gap": 30e-6}
    bearing |= {"outer_diameter": diameter + 0.04, "inner_diameter": diameter - 0.04, "recess_width": 0.024}
    bearing |= {"recess_depth": 2e-3, "restrictor": {"type": "capillary", "diameter": 0.8e-3, "length": 0.2}}
    tables = {
        "oil": {"viscosity": 0.04, "density": 870.0},
        "pump": {"type": "pump", "to": "line", "displacement": 0.5e-6 * pockets, "speed": 150.0},
        "relief": {
            "type": "relief_valve",
            "from": "line",
            "set_pressure": 20e5,
            "override": 1e5,
            "rated_flow": 1e-5 * pockets,
        },
        "table": {"type": "body", "mass": mass, "inertia": [mass * diameter**2 / 16] * 3, "free": ["z", "rx", "ry"]},
        "cut": {"type": "load", "body": "table", "position": [diameter / 4, 0.0, 0.0]},
        "ring": bearing,
    }
    step = {"at": 1.0, "set": {"cut.fz": -2 * mass}}
    check = {"require": "table.min_gap > 10 um"}
    scenario = hydnet.Scenario(model=hydnet.Model.from_tables(tables), duration=10.0, events=[step], checks=[check])
    assert hydnet.simulate(scenario).passed


def pad():
    return hydnet.load_model(ROOT / "models" / "single_pad.toml")


def long_run(cycles):
    """A pad that is shaken all the time, so that the solver cannot lengthen its steps."""
    shaker = {"type": "sine_load", "body": "table", "direction": "z", "amplitude": "2 kN", "frequency": "10 Hz"}
    scenario = hydnet.Scenario(model=pad().with_changes({"shaker": shaker}), duration=cycles / 10)
    hydnet.simulate(scenario).summary()


def long_log(samples):
    times = np.arange(samples) * 0.01
    log = hydnet.Log({"t [s]": times, "force [N]": -2e3 + 1e3 * np.sin(3 * times) + 300 * np.sin(17.3 * times)})
    follow = [{"parameter": "cut.fz", "log": log, "column": "force"}]
    hydnet.simulate(hydnet.Scenario(model=pad(), duration=times[-1], follow=follow)).summary()


def measured(job, size):
    """CPU seconds, megabytes allocated at the peak of the job, and megabytes of the whole process."""
    done = subprocess.run([sys.executable, "-m", __name__, job, str(size)], cwd=ROOT, check=True, capture_output=True)
    return json.loads(done.stdout)


def best(job, sizes, rounds):
    return np.min([[measured(job, size) for size in sizes] for _ in range(rounds)], axis=0)


def many_pockets():
    (few, *_), (many, _, megabytes) = best("ring", (16, 160), rounds=3)
    ours, ratio = f"{many:.2f} s, {megabytes:.0f} MB", f"{many / few:.1f} times as long"
    met = many / few <= 15 and megabytes < 500
    return Row(
        "a ring of 160 pockets, building and solving", ours, f"{few:.2f} s for 16", ratio, "15, under 500 MB", met
    )


def ten_times(job, work, size):
    (seconds, memory, _), (more_seconds, more_memory, _) = best(job, (size, 10 * size), rounds=1)
    ratios = (more_seconds / seconds, more_memory / memory)
    ours, against = f"{more_seconds:.2f} s, {more_memory:.0f} MB", f"{seconds:.2f} s, {memory:.1f} MB"
    return Row(work, ours, against, "{:.1f} times the time, {:.1f} the memory".format(*ratios), "10", max(ratios) <= 10)


def longer_run():
    return ten_times("long_run", "a run ten times as long: 200 cycles of a sine", 20)


def longer_log():
    return ten_times("long_log", "a log ten times as long: 2000 samples", 200)


if __name__ == "__main__":
    job, size = globals()[sys.argv[1]], int(sys.argv[2])
    job(3 if job is ring else 5)  # So that no import is counted.
    # A second ring would find its equations assembled.
    seconds = min(cpu_seconds(lambda: job(size)) for _ in range(1 if job is ring else 5))
    process = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e3
    if job is not ring:
        tracemalloc.start()
        job(size)
    print(json.dumps([seconds, tracemalloc.get_traced_memory()[1] / 1e6, process]))
