"""Export a unit by the command, and run it in FMPy."""

import shutil
from contextlib import contextmanager

import fmpy
import numpy as np
import pytest
from fmpy.simulation import instantiate_fmu

from hydnet.export.compilers import HERE, has_zig
from tests.support import ROOT, command

MODELS = ROOT / "models"
PAD = MODELS / "single_pad.toml"
ON_A_SOURCE = """--set pump=unset --set relief=unset \
--set 'supply={type="pressure_source", node="line", pressure="40 bar"}'"""

needs_compiler = pytest.mark.skipif(
    not (has_zig() or any(map(shutil.which, ["cc", "gcc", "clang", "cl"]))),
    reason="there is no C compiler, so no FMU is run; install the extra fmu",
)


def export(folder, model, line, platform=HERE):
    outcome = command(f"export {line} --platform {platform} --fmu", folder / "unit.fmu", model)
    assert outcome.status == 0, outcome.err
    return folder / "unit.fmu"


def extended(folder, text, base=PAD):
    path = folder / "model.toml"
    path.write_text(f'format = 1\nextends = "{base.as_posix()}"\n{text}', "utf-8")
    return path


def steps(name, start, changes, end):
    """FMPy takes two rows at one time for an event."""
    values = [start, *changes.values()]
    rows = [(time, value) for n, time in enumerate(changes) for value in values[n : n + 2]]
    return np.array([(0, start), *rows, (end, values[-1])], dtype=[("time", float), (name, float)])


def simulate(unit, duration, intervals, signals=None, **keys):
    """The result, and the messages of the unit."""
    log = []
    keys = {"record_events": False, "logger": lambda *call: log.append(call[-1].decode()), **keys}
    return fmpy.simulate_fmu(unit, stop_time=duration, output_interval=duration / intervals, input=signals, **keys), log


def worst_error(found, result, signal):
    """As a share of the swing of the signal, which is stricter than a share of its size."""
    expected = np.array([result.at(float(time))[signal] for time in found["time"][:-1]])
    return np.abs(found[signal][:-1] - expected).max() / np.ptp(expected)


@contextmanager
def instance(unit, log=None):
    """With its value references by name."""
    folder = fmpy.extract(unit, unit.with_suffix(""))
    description = fmpy.read_model_description(folder)
    logger = None if log is None else lambda *call: log.append(call[-1].decode())
    running = instantiate_fmu(folder, description, "ModelExchange", logger=logger)
    try:
        yield running, {each.name: each.valueReference for each in description.modelVariables}
    finally:
        running.freeInstance()
