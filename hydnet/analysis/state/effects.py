"""Whether a value that the user has changed makes any difference."""

from collections.abc import Iterable, Iterator, Mapping

import numpy as np

from hydnet.analysis.state.films import film_kernel
from hydnet.analysis.state.limits import range_kernel
from hydnet.analysis.state.machine_state import MachineState
from hydnet.errors import InputError, dotted, listed
from hydnet.facade import internals
from hydnet.kernels.kernel import Evaluator, Setting
from hydnet.laws.maths import Array
from hydnet.network.model_data import ModelData
from hydnet.network.system import System
from hydnet.network.tables import PARAMETERS, references

Values = dict[int, float]
"""By their index among a system's parameters."""


def steady_effects(point: MachineState) -> dict[str, bool]:
    """For each changed name that can be judged, whether the state would be any different without the change."""
    undone = undone_changes(internals(point.model), point.system)
    return {name: bool(values) and is_felt_in(point, values) for name, values in undone.items()}


def undone_changes(model: ModelData, system: System) -> dict[str, Values]:
    """For each changed name, the values as written of the parameters that it moves.

    A name is left out if it has its written value, if it is no quantity, or if it changes the equations themselves.
    """
    written = model.as_written
    undone: dict[str, Values] = {}
    for name in model.changed:
        try:
            moved = set(written.reach(name)).difference(*map(written.reach, model.cut_off(name)))
        except InputError:
            used = {dotted(PARAMETERS, reference) for _, reference in references(model.tables)}
            undone |= {name: {}} if name.startswith(f"{PARAMETERS}.") and name not in used else {}
            continue
        if moved <= system.parameter_index.keys():
            values = {each: written.parameters[each].value for each in moved}
            if not moved or any(model.parameters[each].value != value for each, value in values.items()):
                undone[name] = {system.parameter_index[each]: value for each, value in values.items()}
    return undone


def is_felt_in(point: MachineState, values: Values) -> bool:
    """Whether other values would change a balance, a signal, a limit or the stability of a steady state."""
    system = point.system
    if is_datum_alone(system, values):
        return False
    if is_read_by_logic(system, values):
        return True

    def readings(parameters: Array) -> Iterator[Array]:
        yield Evaluator(system.rates, Setting(parameters, settling=True))(point.time, point.states)
        yield Evaluator(system.rates, Setting(parameters)).dense_jacobian(point.time, point.states)
        for kernel in (system.signals(list(system.ledger.signals)), range_kernel(system), film_kernel(system)):
            yield Evaluator(kernel, Setting(parameters))(point.time, point.states)

    return differ(readings(point.setting.parameters), readings(with_values(point.setting.parameters, values)))


def is_read_by_logic(system: System, values: Values) -> bool:
    """Then no equation can tell whether it matters."""
    return any(system.parameter_names[index] in system.ledger.logic for index in values)


def is_datum_alone(system: System, values: Values) -> bool:
    """In a machine that has warmed up, oil.temperature is only what the other temperatures count from."""
    warmed_up = {reservoir.warmed_up for reservoir in system.ledger.reservoirs.values()} == {True}
    return warmed_up and list(values) == [system.parameter_index["oil.temperature"]]


def with_values(parameters: Array, values: Values) -> Array:
    parameters = parameters.copy()
    parameters[list(values)] = list(values.values())
    return parameters


def differ(some: Iterable[Array], others: Iterable[Array]) -> bool:
    return any(not np.array_equal(one, other, equal_nan=True) for one, other in zip(some, others, strict=True))


def no_effect_warnings(effects: Mapping[str, bool], subject: str) -> list[str]:
    idle = [name for name, is_felt in effects.items() if not is_felt]
    hint = "; a reservoir finds its own temperature, unless it has warmed_up = false" * ("oil.temperature" in idle)
    return [f"the change to {listed(idle, 10)} has no effect on {subject}{hint}"] if idle else []
