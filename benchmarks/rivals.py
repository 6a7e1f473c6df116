"""hydnet's solver beside two others, each at its loosest settings that keep gaps and event times to 0.1 %."""

import re
import shutil
import subprocess
from dataclasses import replace
from functools import cache, partial
from itertools import product
from pathlib import Path
from string import Template

import numpy as np

import hydnet
from benchmarks import plain_spindle
from benchmarks.timing import ROOT, Row, best_of, cpu_seconds, is_accurate, loosest_tolerance, mean_of
from hydnet.analysis.transient.simulation import _Run
from hydnet.scenario.planning import plan_of
from tests.support import BY_HAND

TIGHT = 1e-9
REPEATS = 50


def at_tolerance(scenario, tolerance):
    return scenario.with_changes({"solver.tolerance": tolerance})


def figures(scenario, kinds, gap, times, tolerance):
    """The first time of each kind of event, then a gap at some times."""
    result = hydnet.simulate(at_tolerance(scenario, tolerance))
    events = [[event.time for event in result.events if event.kind == kind][0] for kind in kinds]  # noqa: RUF015
    return events + [result.at(time)[gap] for time in times]


def plain_figures(run, start, times, tolerance):
    stages, events = run(start, tolerance)
    return events + [stages.front_gap(time) for time in times]


@cache
def spindle_runs():
    """Each scenario at hydnet's tolerance, and the same on plain floats at theirs."""
    ours, theirs = [], []
    for name, kinds in (("start_up", ["triggered"]), ("emergency_stop", ["triggered", "standstill"])):
        scenario = hydnet.load_scenario(ROOT / "scenarios" / f"{name}.toml").with_changes(BY_HAND)
        times = np.linspace(0, scenario.duration, 31)
        our_figures = partial(figures, scenario, kinds, "front.1.gap", times)
        expected = our_figures(TIGHT)
        ours.append(at_tolerance(scenario, loosest_tolerance(our_figures, expected)))
        run, start = getattr(plain_spindle, name), plain_spindle.starting_values(hydnet.simulate(scenario))
        theirs.append(partial(run, start, loosest_tolerance(partial(plain_figures, run, start, times), expected)))
    return ours, theirs


def against_plain_floats(work, seconds_for):
    """Ours is repeated so that both take about as long a turn. Its first turn, in which it compiles, is not counted."""
    ours, theirs = spindle_runs()

    def our_turn():
        return sum(map(seconds_for, ours * REPEATS)) / REPEATS

    our_turn()
    we, they = mean_of(10, our_turn, lambda: sum(map(cpu_seconds, theirs)))
    return Row(
        work,
        f"{we * 1e3:.0f} ms",
        f"{they:.2f} s on plain floats",
        f"{they / we:.0f} times faster",
        "60",
        they / we >= 60,
    )


def plain_floats():
    """From the starting state to the end, which is all that the plain floats do."""
    work = "spindle start-up and emergency stop, solving only"
    return against_plain_floats(work, lambda scenario: cpu_seconds(_Run(plan_of(scenario), lambda _: None).complete))


def plain_floats_and_start():
    work = "the same, with hydnet also checking the input and finding the starting state"
    row = against_plain_floats(work, lambda scenario: cpu_seconds(partial(hydnet.simulate, scenario)))
    return replace(row, target="", met=None)


def run_ngspice(start, settings):
    """Its own time for the transient analysis, and its figures."""
    circuit = Template(Path(__file__).with_name("supply_loss.cir").read_text()).substitute(start | settings)
    try:
        output = subprocess.run(["ngspice", "-b"], input=circuit, capture_output=True, text=True, timeout=4).stdout
    except subprocess.TimeoutExpired:
        return np.inf, []
    found = [float(value) for value in re.findall(r"figure\d\s*=\s*(\S+)", output)]
    seconds = re.search(r"Transient (?:analysis )?time.*?=\s*([\d.e+-]+)", output)
    return float(seconds[1]) if seconds else np.inf, found[:2] + [gap * 1e-6 for gap in found[2:]]


def ngspice():
    work = "`supply_loss`, solving only"
    if not shutil.which("ngspice"):
        return Row(work, "", "skipped: ngspice is not installed", "", "3", None)
    scenario = hydnet.load_scenario(ROOT / "tests" / "cases" / "supply_loss.toml")
    our_figures = partial(figures, scenario, ["accumulator_empty", "touchdown"], "pad.gap", (30, 60, 120, 150))
    expected = our_figures(TIGHT)
    ours = partial(hydnet.simulate, at_tolerance(scenario, loosest_tolerance(our_figures, expected)))

    point = hydnet.steady(scenario.model)
    start = {"line": point["line.pressure"] / 1e5, "pad": point["pad.pressure"] / 1e5, "gap": point["pad.gap"] * 1e6}
    accurate = []
    for method, step, tolerance in product(("gear", "trap"), (5, 1, 0.3), (1e-7, 1e-6, 1e-5, 1e-4, 1e-3)):
        settings = {"method": method, "step": step, "tolerance": tolerance}
        seconds, found = run_ngspice(start, settings)
        if is_accurate(found, expected):
            accurate.append((seconds, len(accurate), settings))
    settings = min(accurate)[2]
    we, they = best_of(9, lambda: cpu_seconds(ours), lambda: run_ngspice(start, settings)[0])
    against = f"{they * 1e3:.0f} ms in ngspice ({settings['method']}, reltol {settings['tolerance']:g})"
    return Row(work, f"{we * 1e3:.0f} ms", against, f"{they / we:.1f} times faster", "3", they / we >= 3)
