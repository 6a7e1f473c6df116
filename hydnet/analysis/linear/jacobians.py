"""The exact derivatives of a machine's equations at an operating point."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import compress

import casadi as ca
import numpy as np

from hydnet.analysis.linear.linear_model import LinearModel
from hydnet.analysis.state.machine_state import MachineState
from hydnet.errors import InputError, SolveError, all_faults, collecting, located
from hydnet.facade import internals
from hydnet.kernels.kernel import Evaluator, Kernel
from hydnet.laws.maths import Array, Scalar
from hydnet.network.assembly import assemble
from hydnet.network.system import System
from hydnet.parts.base.state import Role

_STEP = 1e-5
"""Relative step for a parameter that is a plain number in the equations."""


def linear_model(point: MachineState, inputs: Sequence[str], outputs: Sequence[str]) -> LinearModel:
    """From parameters to signals, both by dotted name. Raises InputError for a name that is neither."""
    system = point.system
    _check_names(point, inputs, outputs)
    kernels = _kernels(system, outputs)
    by_state = np.vstack([Evaluator(k, point.setting).dense_jacobian(point.time, point.states) for k in kernels])

    # What travels round with a rotor would pass for a spring or a pendulum, so each body is frozen where it is.
    # Only a travel that is itself an output is followed.
    is_travel = system.having(Role.TRAVEL)
    names = [state.name for state in system.states]
    is_followed = np.concatenate([np.zeros(len(names), dtype=bool), np.isin(outputs, names)])
    by_state[np.ix_(~is_followed, is_travel)] = 0.0

    by_input = np.zeros((2, len(by_state), len(inputs)))
    for place, name in enumerate(inputs):
        is_symbolic = internals(point.model).parameter(name).symbolic
        by_input[:, :, place] = (_exact_derivatives if is_symbolic else _finite_differences)(point, name, outputs)
    if not (np.isfinite(by_state).all() and np.isfinite(by_input).all()):
        raise SolveError("the equations have no finite slope at this operating point, so it has no linear model")
    model = LinearModel.from_jacobians(by_state, by_input[0], by_input[1], names)
    is_held = is_travel | system.having(Role.INVENTORY)
    return model.holding(name for name in compress(names, is_held) if name not in outputs)


def _check_names(point: MachineState, inputs: Sequence[str], outputs: Sequence[str]) -> None:
    with all_faults() as faults:
        for name in inputs:
            with collecting(faults), located(point.model.file):
                internals(point.model).parameter(name)
        for name in outputs:
            with collecting(faults), located(point.model.file):
                point.system.signal_kind(name)


def _exact_derivatives(point: MachineState, name: str, outputs: Sequence[str]) -> Array:
    """Of the rates and outputs: one row by the parameter, and one by its rate of change."""
    system, ledger = point.system, point.system.ledger
    reach = {
        other: slope for other, slope in internals(point.model).reach(name).items() if other in system.parameter_index
    }
    places = [system.parameter_index[other] for other in reach]

    def slopes() -> list[Scalar]:
        rows = system.resolve([*system.scaled_rates(), *(ledger.signals[each].value for each in outputs)])
        return [ca.vec(ca.jacobian(rows, ca.vertcat(ledger.parameters[places], ledger.parameter_rates[places])))]

    values = point.evaluate(system.kernel(("slopes", *places, *outputs), slopes))
    return np.array(list(reach.values())) @ values.reshape(2, len(places), -1)


def _finite_differences(point: MachineState, name: str, outputs: Sequence[str]) -> Array:
    """The same for a parameter that has no symbol, from the machine assembled anew on either side of it."""
    model, parameter = point.model, internals(point.model).parameter(name)
    step = _STEP * (abs(parameter.value) or parameter.kind.usual_size)

    def side(value: float) -> tuple[float, Array]:
        try:
            moved = model.with_changes({name: value})
        except InputError:
            moved = model
        system = assemble(moved)
        if [state.name for state in system.states] != [state.name for state in point.system.states]:
            reason = "cannot be an input at this value, where any change adds or removes a state; set it above zero"
            raise InputError.at(name, reason, model.file)
        shift = system.parameters_of(moved) - point.system.parameters_of(model)
        setting = replace(point.setting, parameters=point.setting.parameters + shift)
        values = [Evaluator(kernel, setting)(point.time, point.states) for kernel in _kernels(system, outputs)]
        return moved[name], np.concatenate(values)

    (low, below), (high, above) = side(parameter.value - step), side(parameter.value + step)
    if low == high:
        raise InputError.at(name, "cannot be an input, since the model allows no other value near it", model.file)
    return np.array([(above - below) / (high - low), np.zeros(len(above))])


def _kernels(system: System, outputs: Sequence[str]) -> list[Kernel]:
    return [system.rates, system.signals(outputs)] if outputs else [system.rates]
