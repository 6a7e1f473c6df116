"""The verdict of `freq`, against runs after a small, a medium and a large kick: does the swing die away?"""

from math import pi, tau

import hydnet
from hydnet.analysis.stability.stability import Stability
from hydnet.facade import internals
from tests.relations.machines import AGREE, WARNED, parts_of_type, run_or_part, says, swing, tables_of, without

_KICKS = (0.003, 0.03, 0.3)
"""As shares of what carries each body."""
_PERIODS, _STEPS = 40, 2500
_PERSISTS, _NOISE = 0.9, 2e-8
"""A swing that keeps this share over a third of the run has not died away, unless it is below this many metres."""
_CLEAR = 0.01
"""A damping ratio nearer to zero changes a swing too slowly to tell."""


def kicks(seed):
    machine = tables_of(seed)
    targets = _targets(machine)
    model = without(machine, "switch", "sine_load", "unbalance")
    if "piston" in model.parts:
        model = model.with_changes({"piston.speed": 0.0})
    try:
        point = hydnet.steady(model)
    except hydnet.HydnetError:
        return "does not apply: no steady state"
    stability = Stability(internals(point))
    if abs(stability.least_damping_ratio) < _CLEAR:
        return "does not apply: next to no damping"
    mode = stability.worst or next(iter(stability.modes), None)
    period = min(1 / mode.frequency if mode else 0.01, 100.0)
    period = max(
        [period, *(tau / 150 for name in targets if name.startswith("push"))] if stability.stable else [period]
    )

    source = machine.tables.get("source", {})
    supply = [f"source.{key}" for key in ("pressure", "speed") if key in source]
    for size in _KICKS:
        hit = {name: model[name] + size * force for name, (force, _) in targets.items()}
        # A check valve would keep the kick from the supply.
        hit |= {name: (1 - size) * model[name] for name in supply}
        events = [{"at": 0.0, "set": hit}, {"at": period / 2, "set": {name: model[name] for name in hit}}]
        result = run_or_part(model, _PERIODS * period, _STEPS, events=events)
        persists = _persists(result, stability, [signal for _, signal in targets.values()])
        if persists and not stability.stable:
            return AGREE
        if persists:
            # No linear model can know what a large kick sets off, but the run must.
            assert size == _KICKS[-1], f"freq says stable, but {persists} after a kick of {size}"
            assert says(result.warnings, "hunts|unstable"), f"freq and the run say stable, but {persists}"
            return WARNED
    if not stability.stable:
        assert says(stability.reasons, "branch"), f"all kicks die away, but freq says: {stability.reasons}"
        return WARNED
    return AGREE


def _targets(machine):
    """By each force that is kicked, its scale and the signal to watch."""
    area = next(iter(parts_of_type(machine, "pad", "guideway", "thrust_ring", "journal_bearing")))
    if "cut" not in machine.tables:
        machine.add("cut", "load", body="body")
    weight = 9.81 * machine.tables["body"].get("mass", 50.0)
    carried = (
        2e-5 * machine.pressure
        if "piston" in machine.tables
        else max(weight, 5e-4 * machine.pressure * (area == "front"))
    )
    targets = {"cut.fz": (-carried, "cut.z")}
    if "feed" in machine.tables:
        targets["push.fx"] = (
            pi / 4 * machine.tables["feed"]["piston_diameter"] ** 2 * machine.pressure,
            "feed.extension",
        )
    return targets


def _persists(result, stability, signals):
    """In words, how the swing does; empty if it dies away. A machine that leaves its state has not come back either."""
    end = result.time[-1]
    signals = signals + [name for name in result.signals if name.endswith(".pressure")] * (not stability.stable)
    for signal in signals:
        noise = 10.0 if signal.endswith("pressure") else _NOISE
        middle, last = (swing(result, signal, share * end, (share + 1 / 3) * end) for share in (1 / 3, 2 / 3))
        if last > max(_PERSISTS * middle, noise) and (not stability.stable or _turns(result, signal) > 4):
            return f"{signal} still swings by {last:.3g}"
        values = result[signal]
        if not stability.stable and abs(values[-1] - values[0]) > 100 * noise:
            return f"{signal} has left its state"
    return ""


def _turns(result, signal):
    values = result[signal][result.time >= 2 / 3 * result.time[-1]]
    return abs(values[1:] - values[:-1]).sum() / (values.max() - values.min())
