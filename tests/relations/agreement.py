"""Whether two machines that should behave alike do so, in the steady state and in a run.

A pair is a signal of the first machine, one of the second, and the factor that turns the first into the second.
"""

from collections import defaultdict

import numpy as np

import hydnet
from hydnet.facade import internals
from tests.relations.machines import AGREE, run_or_part

_STEPS, _INSTANTS = 400, 8
_TOLERANCES = (1e-6, 1e-9)
_FLOORS = {"m": 1e-6, "rad": 1e-5, "m/s": 1e-3, "rad/s": 1e-2, "Pa": 1e5, "m^3/s": 1e-7, "N": 10.0}
"""By SI unit, the size below which the solvers hold a signal to an absolute error. For any other unit it is 1."""


def steady_states(model, other):
    """None where neither has one."""
    outcomes = [_steady_or_error(each) for each in (model, other)]
    failed = [isinstance(each, hydnet.HydnetError) for each in outcomes]
    assert failed[0] == failed[1], f"only one of the two has a steady state: {outcomes[0]}; {outcomes[1]}"
    return None if failed[0] else outcomes


def steady_difference(point, other, pairs, share):
    """In words; empty if there is none."""
    difference = _worst_difference([point], [other], pairs, share)
    return difference and f"in the steady state, {difference}"


def compare_runs(first, second, duration, pairs, share):
    """Each of the two is a model with its events. A difference counts if it outlasts a tighter tolerance."""
    reach = duration
    for tolerance, steps in zip(_TOLERANCES, (_STEPS, 20 * _STEPS), strict=True):
        runs = [
            run_or_part(model, reach, steps, events=events, solver={"tolerance": tolerance})
            for model, events in (first, second)
        ]
        assert all(runs), f"there is a steady state, but a run cannot start from it: {runs}"
        reach = min(run.time[-1] for run in runs)
        times = reach * (np.arange(_INSTANTS) + 0.618) / _INSTANTS
        signals = set(runs[0].signals)
        in_time = [pair for pair in pairs if pair[0] in signals]
        difference = _worst_difference(*([run.at(time) for time in times] for run in runs), in_time, share)
        if not difference:
            return AGREE
    assert any(internals(run).instability for run in runs), f"in a run, {difference}"
    return "does not apply: rounding grows in an unstable run"


def _steady_or_error(model):
    try:
        return hydnet.steady(model)
    except hydnet.HydnetError as error:
        return error


def _worst_difference(points, others, pairs, share):
    """In words; empty if each signal agrees to this share of its size.

    One that is small beside its like, such as the flow through a shut valve, counts as a hundredth of the largest.
    """
    kinds = {name: internals(points[0]).system.signal_kind(name) for name, _, _ in pairs}
    sizes = {name: max(abs(point[name]) for point in points) for name in kinds}
    least = defaultdict(float)
    for name, kind in kinds.items():
        least[kind] = max(least[kind], sizes[name] / 100, _FLOORS.get(kind.si, 1.0))
    error, time, name, value, twin, found = max(
        (
            abs(other[twin] / factor - point[name]) / max(sizes[name], least[kinds[name]]),
            internals(point).time,
            *(name, point[name], twin, other[twin] / factor),
        )
        for point, other in zip(points, others, strict=True)
        for name, twin, factor in pairs
    )
    return "" if error <= share else f"{name} is {value:.9g} at {time:.6g} s, but {twin} makes it {found:.9g}"
