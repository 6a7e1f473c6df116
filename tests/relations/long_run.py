"""`steady`, against a long run from rest: the same state, or a warning that it is not the only one."""

from math import pi

import hydnet
from hydnet.facade import internals
from tests.relations.machines import AGREE, WARNED, parts_of_type, run_or_part, says, tables_of, without

_LONG, _STEPS = 1e5, 6000
_CLOSE, _SPAN = 0.01, 1.0
_LEAST = {"Pa": 2e3, "m": 1e-7, "rad": 1e-7, "m/s": 1e-5, "rad/s": 1e-3}
"""By SI unit, the difference that is nothing."""


def long_run(seed):
    machine = tables_of(seed)
    for name in parts_of_type(machine, "reservoir"):
        machine.tables[name]["warmed_up"] = True
    if "piston" in machine.tables:
        machine.tables["piston"]["speed"] = 0.0
    if "cut" in machine.tables:
        machine.tables["cut"]["attached"] = False
    model = without(machine, "switch", "sine_load", "unbalance")
    try:
        point = hydnet.steady(model)
    except hydnet.InputError:
        return "does not apply: bad input"
    except hydnet.SolveError as error:
        return _refusal(model, error)
    if says(point.warnings, "unstable"):
        return "does not apply: it is unstable"
    result = run_or_part(model, _LONG, _STEPS, start="rest")
    if result is None or result.time[-1] < _LONG:
        return "does not apply: the run does not come to its end"

    end, system = result.at(_LONG), internals(point).system
    slack = _slack(model, end)
    differing = {
        name: (point[name], end[name])
        for name in result.signals
        if name.endswith((".pressure", ".gap", ".speed", ".x", ".y", ".z", ".rx", ".ry", ".rz"))
        and abs(point[name] - end[name])
        > _CLOSE * abs(end[name]) + slack.get(name, 0.0) + _LEAST[system.signal_kind(name).si]
    }
    if not differing:
        return AGREE
    if says(point.warnings, "cannot lift|may not be the only"):
        return WARNED
    # That oil is shut in leaves its pressure open, but is no reason for a body to have moved.
    moved = {name: pair for name, pair in differing.items() if not name.endswith(".pressure")}
    assert not moved or says(point.warnings, "nothing restores"), f"steady, and after a long run: {moved}"
    assert says(point.warnings, "not unique"), f"steady, and after a long run: {differing}"
    return WARNED


def _slack(model, end):
    """What the way there decides in a real machine too, so that no warning need name it."""
    slack = {}
    for name, part in model.parts.items():
        if part.type_name == "cylinder":
            # A piston sticks under any pressure that its friction can hold.
            area = pi * (part.piston_diameter**2 - part.rod_diameter**2) / 4
            holding = (part.breakaway_friction or part.friction) / area
            slack |= {f"{node}.pressure": holding for node in (part.inlet, part.outlet)}
            # A steady state has no travel. A body that has sunk into its oil tilts by a difference of such travels.
            slack[f"{part.body}.ry"] = _CLOSE * abs(end[f"{name}.extension"] - part.extension) / _SPAN
    return slack


def _refusal(model, error):
    """Then the run must not settle afloat either."""
    result = run_or_part(model, _LONG, _STEPS, start="rest")
    if result is None or result.time[-1] < _LONG or not result.passed:
        return "does not apply: no steady state, and the run does not settle"
    before, end = result.at(_LONG / 2), result.at(_LONG)
    pressures = [name for name in result.signals if name.endswith(".pressure")]
    has_settled = all(abs(end[name] - before[name]) <= 1e-4 * abs(end[name]) + 100 for name in pressures)
    is_afloat = end["body.min_gap"] > 3e-6
    assert not (has_settled and is_afloat), f"a long run settles afloat, but steady says: {error}"
    return AGREE
