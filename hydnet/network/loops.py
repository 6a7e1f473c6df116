"""Control loops: a controller's output takes the place of a parameter, and it reads any signal."""

from collections.abc import Mapping

import casadi as ca

from hydnet.errors import InputError, all_faults, collecting, located, suggest
from hydnet.laws.maths import Scalar
from hydnet.network.blueprint import Reach
from hydnet.parts.base import Equations
from hydnet.parts.base.ledger import Ledger
from hydnet.parts.base.state import Role
from hydnet.parts.logic.controller import Controller


def open_loops(
    ledger: Ledger, controllers: Mapping[str, Controller], reaches: Mapping[str, Reach], symbols: dict[str, Scalar]
) -> dict[str, Scalar]:
    """Give each controller its output. Returns the symbols, with the outputs in place of what they control."""
    for name, part in controllers.items():
        first, slope = reaches[name][0]
        written = symbols[part.parameter] if part.parameter in symbols else symbols[first] / slope
        output = part.start(Equations(ledger, name), written)
        ledger.controlled |= {each: symbols[each] + rate * (output - written) for each, rate in reaches[name]}
        ledger.controlled |= {part.parameter: output} if part.parameter in symbols else {}
    return symbols | ledger.controlled


def close_loops(ledger: Ledger, controllers: Mapping[str, Controller]) -> None:
    """Once all signals are there. A travel that a controller feels is no longer frozen, but finds its place."""
    with all_faults() as faults:
        for name, part in controllers.items():
            with collecting(faults), located(within=name):
                value = ca.SX(_signal(part, ledger))
                Equations(ledger, name).define("signal", value)
                for body, motion in ledger.bodies.items():
                    if motion.axis and ca.depends_on(value, motion.travel):
                        _free_travel(ledger, body)


def _free_travel(ledger: Ledger, body: str) -> None:
    for state in ledger.states:
        if state.name == f"{body}.travel":
            state.role, state.balance = Role.SERVO, None
        elif state.name == f"{body}.speed":
            state.role = Role.FEED


def _signal(part: Controller, ledger: Ledger) -> Scalar:
    known = [name for name, signal in ledger.signals.items() if not signal.steady_only]
    if part.signal not in known:
        raise InputError.at("signal", f"there is no signal '{part.signal}'; {suggest(part.signal, known)}")
    kind = ledger.signals[part.signal].kind
    if part.signal_kind.si != kind.si and part.has_typed_set_point:
        raise InputError.at("set_point", f'{part.signal} is a {kind.name}; write it like "{kind.example()}"')
    return ledger.signals[part.signal].value
