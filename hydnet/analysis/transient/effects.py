"""Whether a value that is set, changed by an event or led by a log makes any difference to a run."""

from dataclasses import replace
from functools import cache
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from hydnet.analysis.integration.trajectory import ROWS_AT_ONCE, RampEvaluator
from hydnet.analysis.state.effects import (
    Values,
    differ,
    is_datum_alone,
    is_felt_in,
    is_read_by_logic,
    undone_changes,
    with_values,
)
from hydnet.analysis.state.limits import range_kernel
from hydnet.analysis.transient.events import threshold_kernel
from hydnet.analysis.transient.solution import Solution
from hydnet.facade import internals
from hydnet.kernels.kernel import Setting
from hydnet.network.tables import PARAMETERS
from hydnet.scenario.schedule import ParameterRamp


def run_effects(solution: Solution) -> dict[str, bool]:
    """For each name that can be judged, whether the run would be any different with its value left alone."""
    plan, system, segments = solution.plan, solution.system, solution.trajectory.segments
    effects, start = {}, solution.state_at(0.0)
    moved = np.any([(each.ramp.parameters != plan.parameters) | _is_moving(each.ramp) for each in segments], axis=0)
    for name, reached in plan.reaches.items():
        if indices := [index for index in map(system.parameter_index.__getitem__, reached) if moved[index]]:
            effects[name] = _is_felt(solution, {index: plan.parameters[index] for index in indices})
        elif values := _before_the_log(solution, reached):
            effects[name] = is_felt_in(start, values) or _is_felt(solution, values)
    model = internals(plan.scenario.model)
    set_later = {f"{PARAMETERS}.{name}" for _, name in model.later_references(e.set for e in plan.scenario.events)}
    for name, values in undone_changes(model, system).items():
        if name in set_later:
            effects[name] = True
        elif not values or (plan.starts_steady and is_datum_alone(system, values) and name not in effects):
            effects[name] = False
        elif effects.get(name, True):
            starts = (
                system.starting_states(Setting(p)) for p in (plan.parameters, with_values(plan.parameters, values))
            )
            effects[name] = is_felt_in(start, values) or differ(*starts) or _is_felt(solution, values)
    return effects


def _before_the_log(solution: Solution, names: list[str]) -> Values:
    """The values as written of those parameters that a constant log has replaced."""
    plan, index = solution.plan, solution.system.parameter_index
    written = internals(plan.scenario.model).as_written.parameters
    values = {index[name]: written[name].value for name in names if name in plan.profiles and name in written}
    return {place: value for place, value in values.items() if value != plan.parameters[place]}


def _is_moving(ramp: ParameterRamp) -> NDArray[np.bool_]:
    is_moving = np.zeros(len(ramp.parameters), dtype=bool) if ramp.rates is None else ramp.rates != 0
    is_moving[[index for index, *_ in ramp.curved]] = True
    return is_moving


def _is_felt(solution: Solution, values: Values) -> bool:
    """Most changes show at the end of some segment, so those are tried before the whole run."""
    system, segments = solution.system, solution.trajectory.segments
    if is_read_by_logic(system, values):
        return True
    kernels = system.rates, system.signals(system.signals_in_time), range_kernel(system), threshold_kernel(system)
    ends = (segment.excerpt(slice(-1, None)) for segment in reversed(segments))
    parts = (s.excerpt(slice(n, n + ROWS_AT_ONCE)) for s in segments for n in range(0, len(s.elapsed), ROWS_AT_ONCE))
    evaluators = cache(RampEvaluator)
    for part in chain(ends, parts):
        held = _held(part.ramp, values)
        for kernel in kernels:
            one, other = (evaluators(kernel).rows(ramp, part.elapsed).values(part.states) for ramp in (part.ramp, held))
            if differ([one], [other]):
                return True
    return False


def _held(ramp: ParameterRamp, values: Values) -> ParameterRamp:
    rates = None if ramp.rates is None else with_values(ramp.rates, dict.fromkeys(values, 0.0))
    curved = tuple(each for each in ramp.curved if each[0] not in values)
    return replace(ramp, parameters=with_values(ramp.parameters, values), rates=rates, curved=curved)
