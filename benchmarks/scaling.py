"""How time and memory grow with the size of a model, a run and a log."""

import json
import subprocess
import sys
import tracemalloc
from functools import partial

import numpy as np

import hydnet
from benchmarks.busy_circuits import process_megabytes
from benchmarks.timing import ROOT, Row, cpu_seconds, mean_of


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


def many_events(count):
    """Each sets in at a pressure of its own, as the accumulator runs down."""
    events = [
        {"when": f"line.pressure < {39 - 12 * n / count} bar", "set": {"cut.fz": -1.0 - n % 2}} for n in range(count)
    ]
    events.append({"at": 1.0, "set": {"pump.speed": 0.0}})
    result = hydnet.simulate(hydnet.Scenario(model=pad(), duration=240.0, events=events))
    assert sum(event["kind"] == "triggered" for event in result.summary()["events"]) == count


def many_columns(count):
    """As many loads follow one log of 200 samples."""
    times, names = np.arange(200) * 0.05, [f"load{n}" for n in range(count)]
    forces = {f"{name} [N]": -2e3 / count * (1 + np.sin(times + n / count)) for n, name in enumerate(names)}
    log, model = hydnet.Log({"t [s]": times} | forces), pad()
    model = model.with_changes({name: {"type": "load", "body": "table"} for name in names})
    follow = [{"parameter": f"{name}.fz", "log": log, "column": name} for name in names]
    hydnet.simulate(hydnet.Scenario(model=model, duration=times[-1], follow=follow)).summary()


def tenfold(job, work, size):
    job(size), job(10 * size)
    few, many = mean_of(3, *(partial(cpu_seconds, partial(job, each)) for each in (size, 10 * size)))
    return Row(
        work, f"{many:.2f} s", f"{few:.2f} s for {size}", f"{many / few:.1f} times as long", "10", many <= 10 * few
    )


def more_events():
    return tenfold(many_events, "300 `when` events", 30)


def more_columns():
    return tenfold(many_columns, "200 followed columns", 20)


def peak_megabytes(work):
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def ring_apart(pockets):
    """CPU seconds, and megabytes of the whole process. A second ring in one would find its equations assembled."""
    done = subprocess.run([sys.executable, "-m", __name__, str(pockets)], cwd=ROOT, check=True, capture_output=True)
    return json.loads(done.stdout)


def many_pockets():
    (few, _), (many, megabytes) = np.min([[ring_apart(16), ring_apart(160)] for _ in range(3)], axis=0)
    ours, ratio = f"{many:.2f} s, {megabytes:.0f} MB", f"{many / few:.1f} times as long"
    met = many / few <= 15 and megabytes < 500
    return Row(
        "a ring of 160 pockets, building and solving", ours, f"{few:.2f} s for 16", ratio, "15, under 500 MB", met
    )


def ten_times(job, work, size):
    """Ten short runs take turns with one long one, after one that is not counted, in which it compiles."""
    job(10 * size)
    seconds, more_seconds = mean_of(
        5,
        lambda: sum(cpu_seconds(partial(job, size)) for _ in range(10)) / 10,
        partial(cpu_seconds, partial(job, 10 * size)),
    )
    memory, more_memory = (peak_megabytes(partial(job, each)) for each in (size, 10 * size))
    ratios = (more_seconds / seconds, more_memory / memory)
    ours, against = f"{more_seconds:.2f} s, {more_memory:.0f} MB", f"{seconds:.2f} s, {memory:.1f} MB"
    return Row(work, ours, against, "{:.1f} times the time, {:.1f} the memory".format(*ratios), "10", max(ratios) <= 10)


def longer_run():
    return ten_times(long_run, "a run ten times as long: 200 cycles of a sine", 20)


def longer_log():
    return ten_times(long_log, "a log ten times as long: 2000 samples", 200)


if __name__ == "__main__":
    ring(3)  # So that no import is counted.
    seconds = cpu_seconds(partial(ring, int(sys.argv[1])))
    print(json.dumps([seconds, process_megabytes()]))
