"""Control loops: a controller's output takes the place of a parameter, and it reads any signal."""

import casadi as ca

from hydnet.errors import InputError, all_faults, collecting, located, suggest
from hydnet.laws.maths import Scalar
from hydnet.network.model_data import ModelData
from hydnet.parts.base import Equations
from hydnet.parts.base.ledger import Ledger
from hydnet.parts.base.state import Role
from hydnet.parts.logic.controller import Controller
from hydnet.tables.parameters import with_symbols
from hydnet.units import NUMBER


def lead_parameters(ledger: Ledger, model: ModelData, symbols: dict[str, Scalar]) -> dict[str, Scalar]:
    """Give each controller its output. Returns the symbols, with the outputs in place of what they lead."""
    leaders: dict[str, str] = {}
    with all_faults() as faults:
        for name, part in _controllers(model).items():
            with collecting(faults), located(within=name):
                reach = _reach(part, model)
                for taken in leaders.keys() & reach.keys():
                    raise InputError.at("parameter", f"'{leaders[taken]}' leads {taken} too; keep one of the two")
                leaders |= dict.fromkeys(reach, name)
                # The slopes are 1, or -1 and the like, but for the round-off of the trial that found them.
                first, slope = next(iter(reach.items()))
                written = symbols[part.parameter] if part.parameter in symbols else symbols[first] / round(slope, 5)
                output = with_symbols(part, symbols, name).start(Equations(ledger, name), written)
                ledger.led |= {
                    each: symbols[each] + round(rate, 5) * (output - written) for each, rate in reach.items()
                }
                ledger.led |= {part.parameter: output} if part.parameter in symbols else {}
    return symbols | ledger.led


def close_loops(ledger: Ledger, model: ModelData) -> None:
    """Once all signals are there. A travel that a controller feels is no longer frozen, but finds its place."""
    with all_faults() as faults:
        for name, part in _controllers(model).items():
            with collecting(faults), located(within=name):
                value = ca.SX(_signal(part, ledger))
                Equations(ledger, name).define("signal", value)
                for body in (
                    body
                    for body, motion in ledger.bodies.items()
                    if motion.axis and ca.depends_on(value, motion.travel)
                ):
                    _free_travel(ledger, body)


def _free_travel(ledger: Ledger, body: str) -> None:
    for state in ledger.states:
        if state.name == f"{body}.travel":
            state.role, state.balance = Role.SERVO, None
        elif state.name == f"{body}.speed":
            state.role = Role.FEED


def _controllers(model: ModelData) -> dict[str, Controller]:
    return {name: part for name, part in sorted(model.parts.items()) if isinstance(part, Controller)}


def _reach(part: Controller, model: ModelData) -> dict[str, float]:
    try:
        parameter = model.parameter(part.parameter)
    except InputError as error:
        raise InputError.at("parameter", f"{part.parameter}: {error.faults[0].message}") from None
    if not parameter.live:
        raise InputError.at("parameter", f"{part.parameter} cannot change in a running machine; choose another")
    if part.is_typed("output") and part.output_kind.si != parameter.kind.si:
        example = parameter.kind.example()
        raise InputError.at("output", f'{part.parameter} is a {parameter.kind.name}; give two such as "{example}"')
    if not parameter.bounds[0] <= min(part.output) <= max(part.output) <= parameter.bounds[1]:
        low, high = map(parameter.kind.format, parameter.bounds)
        raise InputError.at("output", f"{part.parameter} must lie between {low} and {high}; narrow these limits")
    return model.reach(part.parameter)


def _signal(part: Controller, ledger: Ledger) -> Scalar:
    known = [name for name, signal in ledger.signals.items() if not signal.steady_only]
    if part.signal not in known:
        raise InputError.at("signal", f"there is no signal '{part.signal}'; {suggest(part.signal, known)}")
    kind = ledger.signals[part.signal].kind
    if part.signal_kind.si != kind.si and (part.signal_kind is not NUMBER or part.is_typed("set_point")):
        raise InputError.at("set_point", f'{part.signal} is a {kind.name}; write it like "{kind.example()}"')
    return ledger.signals[part.signal].value
