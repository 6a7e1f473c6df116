"""The response that `freq` gives, against a run under a small `sine_load`."""

import random
from math import pi, tau

import numpy as np

import hydnet
from hydnet.analysis.linear.transfer import Transfer
from hydnet.facade import internals
from hydnet.units import ATMOSPHERE
from tests.relations.machines import AGREE, WARNED, parts_of_type, run_or_part, says, tables_of, without

_SHARE = 0.05
_FORCE, _SMALL = 0.01, 0.05
"""The sine as a share of what holds the body; and the most by which it may swing a pressure or a gap, as a share."""
_ATTEMPTS = ((6, 1e-6), (18, 1e-7), (54, 1e-8))
"""Periods, and the solver's tolerance. Most machines agree at the first."""
_STEPS_PER_PERIOD = 1500
_NOT_LINEAR = "branch|not linear|cavitation|at a limit"


def sine_response(seed):
    machine, chance = tables_of(seed), random.Random(f"sine response {seed}")
    cylinders = parts_of_type(machine, "cylinder")
    cylinder = chance.choice(cylinders) if cylinders and chance.random() < 0.6 else None
    model, axis = _probed(machine, cylinder)
    try:
        point = hydnet.steady(model)
    except hydnet.HydnetError:
        return "does not apply: no steady state"
    output = f"{cylinder}.extension" if cylinder else f"probe.{axis}"
    transfer = Transfer(internals(point), f"probe.f{axis}", output)
    if not transfer.stability.stable:
        return "does not apply: unstable"

    amplitude = _FORCE * _holding_force(machine, point, cylinder)
    return _compare(transfer, model, amplitude, _frequency(transfer, chance))


def _compare(transfer, model, amplitude, frequency):
    """A difference counts once it has settled, in a longer and finer run in which no pressure or gap swings far."""
    [expected], output = transfer.at([frequency]), transfer.output
    for attempt, (periods, tolerance) in enumerate(_ATTEMPTS):
        result = _shaken(model, amplitude, frequency, periods, tolerance)
        if result.time[-1] < 0.999 * periods / frequency:
            return "does not apply: out of steps"
        earlier, found = (_harmonic(result, output, frequency, end * periods) / amplitude for end in (2 / 3, 1))
        if abs(found - expected) < _SHARE * abs(expected):
            return AGREE
        if says(transfer.summary()["warnings"] + result.warnings, _NOT_LINEAR):
            return WARNED
        if (swing := _largest_swing(result)) > _SMALL:
            amplitude *= _SMALL / swing / 2
        elif attempt:
            unsettled = 3 * abs(found - earlier)
            assert abs(found - expected) < _SHARE * abs(expected) + unsettled, (
                f"{output} at {frequency:.4g} Hz, in m/N: freq gives {expected:.4g}, "
                f"but a run under {amplitude:.4g} N gives {found:.4g}"
            )
    return "does not apply: the swing does not settle, or stays large"


def _probed(machine, cylinder):
    """Its model, with nothing else that is periodic, and the axis along which the probe and the sine act."""
    if cylinder:
        table = machine.tables[cylinder]
        axis = table["direction"][-1]
    else:
        table = machine.tables.get("cut", {"body": "body"})
        axis = "z"
    if "piston" in machine.tables:
        machine.tables["piston"]["speed"] = 0.0
    for name in parts_of_type(machine, "sine_load"):
        del machine.tables[name]
    place = {"body": table["body"], "position": table.get("position", [0.0, 0.0, 0.0])}
    machine.add("probe", "load", **place)
    machine.add("sine", "sine_load", **place, direction=axis, amplitude=0.0, frequency=1.0)
    return without(machine, "switch", "unbalance"), axis


def _frequency(transfer, chance):
    """Often near a mode, where damping decides; otherwise anywhere from 1 to 300 Hz."""
    modes = [mode.frequency for mode in transfer.stability.modes if mode.damping_ratio > 0.1 and mode.frequency < 2e3]
    if modes and chance.random() < 0.5:
        return chance.choice(modes) * 2 ** chance.uniform(-1, 1)
    return 300 ** chance.random()


def _holding_force(machine, point, cylinder):
    if cylinder:
        return pi / 4 * machine.tables[cylinder]["piston_diameter"] ** 2 * machine.pressure
    pockets = [name.removesuffix(".gap") for name in point if name.endswith(".gap")]
    return max(1.0, *(abs(point[f"{pocket}.force"]) for pocket in pockets))


def _shaken(model, amplitude, frequency, periods, tolerance):
    """The sine swells over whole periods, which hardly sets any mode ringing."""
    swell = {"at": 0.0, "set": {"sine.amplitude": amplitude}, "over": periods / 3 / frequency}
    model = model.with_changes({"sine.frequency": frequency})
    steps = _STEPS_PER_PERIOD * periods
    return run_or_part(model, periods / frequency, steps, events=[swell], solver={"tolerance": tolerance})


def _harmonic(result, signal, frequency, end):
    """Its complex amplitude against the sine, over the two periods up to the period `end`, beside any drift."""
    periods = np.linspace(end - 2, end, 600)
    values = np.interp(periods / frequency, result.time, result[signal])
    drift = [(periods - end) ** power for power in range(3)]
    basis = np.column_stack([np.sin(tau * periods), np.cos(tau * periods), *drift])
    return complex(*np.linalg.lstsq(basis, values - values[0], rcond=None)[0][:2])


def _largest_swing(result):
    """Of any absolute pressure or gap, as a share of it. Air and films are not linear in large ones."""
    values = [result[name] + ATMOSPHERE for name in result.signals if name.endswith(".pressure")]
    values += [result[name] for name in result.signals if name.endswith(".gap")]
    return max(np.ptp(each) / np.max(each) / 2 for each in values)
