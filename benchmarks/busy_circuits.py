"""Circuits that never come to rest. It uses public names alone, so that an earlier release can run it too.

python benchmarks/busy_circuits.py CIRCUIT [TOLERANCE SECONDS] prints the loosest tolerance that is accurate and the
CPU seconds of a warm run; or, with those given, the CPU seconds and the megabytes of one run with its summary.
"""

import json
import re
import sys
import time
from itertools import takewhile
from pathlib import Path

import numpy as np

import hydnet

TOLERANCES = (1e-6, 1e-5, 3e-5, 1e-4, 3e-4, 1e-3, 3e-3)
PISTONS = {"type": "piston_pump", "to": "line", "speed": "1450 rpm", "design": "swash_plate", "pistons": 9}
CHANGES = {
    "sine": {"shaker": {"type": "sine_load", "body": "table", "direction": "z", "amplitude": "2 kN", "frequency": 50}},
    "ripple": {
        "pump": "unset",
        "accumulator": "unset",
        "relief": "unset",
        "pistons": PISTONS | {"bore": "12 mm", "pitch_diameter": "55 mm", "angle": "15 deg"},
        "hose": {"type": "volume", "node": "line", "volume": "50 cm^3"},
        "spill": {"type": "orifice", "from": "line", "to": "tank", "diameter": "2.8 mm", "discharge_coefficient": 0.6},
    },
}


def run(circuit, tolerance, duration=10.0, **solver):
    model = hydnet.load_model("models/single_pad.toml").with_changes(CHANGES[circuit])
    scenario = hydnet.Scenario(model=model, duration=duration, solver={"tolerance": tolerance, **solver})
    started = time.process_time()
    return hydnet.simulate(scenario), time.process_time() - started


def figures(circuit, tolerance):
    result, _ = run(circuit, tolerance, max_steps=5_000_000)
    points = [result.at(time) for time in np.linspace(0.013, 9.987, 101)]
    return np.array([[point[name] for name in ("pad.gap", "pad.pressure", "line.pressure")] for point in points])


def warm(circuit):
    expected = figures(circuit, 1e-8)
    *_, tolerance = takewhile(lambda each: np.allclose(figures(circuit, each), expected, 1e-3, 0), TOLERANCES)
    return tolerance, min(run(circuit, tolerance, max_steps=5_000_000)[1] for _ in range(5))


def process_megabytes():
    """At its peak, on Linux. `getrusage` would count that of the parent process too."""
    return int(re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[1]) / 1e3


def whole(circuit, tolerance, duration):
    run(circuit, tolerance)[0].summary()
    started = time.process_time()
    run(circuit, tolerance, duration)[0].summary()
    return time.process_time() - started, process_megabytes()


if __name__ == "__main__":
    name, *numbers = sys.argv[1:]
    print(json.dumps(whole(name, *map(float, numbers)) if numbers else warm(name)))
