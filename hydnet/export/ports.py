"""The inputs and outputs of a unit, and every reason why a name cannot be one."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import inf, isclose, isfinite, nextafter

from hydnet.analysis.linear.state_space import INPUT_SUFFIX
from hydnet.errors import InputError, all_faults, collecting, listed, located
from hydnet.facade import internals
from hydnet.network.assembly import assemble
from hydnet.network.model import Model
from hydnet.network.system import MINUS, System
from hydnet.scenario.plan import PlannedSwitch
from hydnet.units import NUMBER, Kind

WARNINGS = "warnings"
"""The output that counts the warnings of a run so far. No signal has this name, since each has a dot."""
GIVE_IT_A_VALUE = "leave it out, and give it its value with --set"

_TRIAL_SHARE = 0.01


@dataclass(frozen=True)
class Input:
    """`name` is its name in the unit. `reach` has the parameters that it moves, each with its slope.

    Both `bounds` are allowed values.
    """

    name: str
    parameter: str
    kind: Kind
    start: float
    bounds: tuple[float, float]
    reach: dict[str, float]


@dataclass(frozen=True)
class Output:
    name: str
    kind: Kind


def ports(
    model: Model, switches: Sequence[PlannedSwitch], parameters: Sequence[str], signals: Sequence[str]
) -> tuple[list[Input], list[Output]]:
    """Raises InputError with all names that cannot be used."""
    inputs: list[Input] = []
    outputs: list[Output] = []
    with all_faults() as faults:
        for name in dict.fromkeys(parameters):
            with collecting(faults), located(model.file):
                found = _input(model, name, name + INPUT_SUFFIX * (name in signals))
                _refuse_second_master(found, assemble(model), switches, inputs)
                inputs.append(found)
        for name in dict.fromkeys(signals):
            with collecting(faults), located(model.file, "--output"):
                outputs.append(_output(assemble(model), name))
    return inputs, outputs


def _output(system: System, name: str) -> Output:
    if name == WARNINGS:
        return Output(name, NUMBER)
    terms = name.split(MINUS, 1)
    for term in terms:
        if term in system.ledger.signals and term not in system.signals_in_time:
            raise InputError.at("", f"{term} has a value only in a steady state; read it from `hydnet steady`")
    if MINUS in terms[-1] or len({system.signal_kind(term, in_time=True).si for term in terms}) > 1:
        raise InputError.at("", f"cannot form '{name}'; subtract one signal from another of the same kind")
    return Output(name, system.signal_kind(name))


def _input(model: Model, parameter: str, name: str) -> Input:
    data = internals(model)
    found = data.parameter(parameter)
    if not found.live:
        raise InputError.at(parameter, f"cannot change in a running machine, so it is no input; {GIVE_IT_A_VALUE}")
    try:
        # The slopes are 1, or -1 and the like, but for the round-off of the trial that found them.
        reach = {each: round(slope, 5) for each, slope in data.reach(parameter).items()}
    except InputError as error:
        raise InputError.at(parameter, f"is no input, since the model allows no other value: {error}") from None
    if "oil.temperature" in reach:
        reason = "oil expands as it warms, and an FMU cannot tell how fast an input changes"
        raise InputError.at(parameter, f"is no input, since {reason}; {GIVE_IT_A_VALUE}")
    low, high = (
        bound if not isfinite(bound) or _changed(model, parameter, bound) else nextafter(bound, inwards)
        for bound, inwards in zip(found.bounds, (inf, -inf), strict=True)
    )
    result = Input(name, parameter, found.kind, found.value, (low, high), reach)
    _refuse_curved(model, result)
    return result


def _changed(model: Model, parameter: str, value: float) -> Model | None:
    """None where no event could set this value."""
    try:
        changed = model.with_changes({parameter: value})
    except InputError:
        return None
    return changed if internals(changed).parameter(parameter).live else None


def _refuse_curved(model: Model, found: Input) -> None:
    """The unit moves each parameter along a straight line, so a value derived in any other way would go wrong."""
    step = _TRIAL_SHARE * (abs(found.start) or found.kind.usual_size)
    for change in (step, -step):
        if (changed := _changed(model, found.parameter, found.start + change)) is None:
            continue
        for name, slope in found.reach.items():
            if not isclose(changed[name] - model[name], slope * change, rel_tol=1e-4):
                reason = f"is no input, since {name} is derived from it, and not in proportion"
                raise InputError.at(found.parameter, f"{reason}; take {name} as the input")


def _refuse_second_master(found: Input, system: System, switches: Sequence[PlannedSwitch], others: list[Input]) -> None:
    """In a run the latest change wins. An input has a value at all times, so it would overrule the others for good."""
    if not system.ledger.controlled.keys().isdisjoint(found.reach):
        fix = "take the controller's set_point as the input, or remove the controller with --set NAME=unset"
        raise InputError.at(found.parameter, f"a controller leads it; {fix}")
    setters = [switch.name for switch in switches for each in switch.changes if found.reach.keys() & each.targets]
    if setters:
        fix = f"choose another input, or remove the switch with --set {setters[0]}=unset"
        raise InputError.at(found.parameter, f"the switch {listed(setters)} sets it; {fix}")
    for other in others:
        if shared := sorted(other.reach.keys() & found.reach.keys()):
            raise InputError.at(found.parameter, f"it and {other.parameter} both set {shared[0]}; keep one of the two")
