"""The two states from which a machine can start: afloat and steady, or at rest on its seats."""

from dataclasses import replace
from itertools import compress

import numpy as np

from hydnet.analysis.state.films import FilmReader
from hydnet.analysis.state.machine_state import MachineState
from hydnet.analysis.steady.pseudo_transient import PseudoTransientSolver
from hydnet.errors import SolveError, explained_by, listed
from hydnet.facade import internals
from hydnet.kernels.kernel import Evaluator, Setting
from hydnet.laws.maths import Array
from hydnet.network.assembly import assemble
from hydnet.network.model import Model
from hydnet.network.system import System
from hydnet.parts.base.state import Role
from hydnet.units import FLOW, GAP, PRESSURE, TEMPERATURE

_SMALL_MOTIONS = (Role.POSITION, Role.VELOCITY)
_SLOW = (Role.HEAT, Role.LEVEL)
LEAST_LEAKAGE = 1e-6
_LEAST_LOSS = 1e-9
"""A flow below this, a litre in eleven days, is rounding."""


def steady_state(model: Model) -> MachineState:
    system = assemble(model)
    parameters = system.parameters_of(model)
    with explained_by(lambda: internals(model).doubts):
        return MachineState(model, system, Setting(parameters), floating_states(system, parameters))


def floating_states(system: System, parameters: Array) -> Array:
    """Raises SolveError, with the reason, where the machine cannot float."""
    setting, nothing = Setting(parameters, settling=True), system.having()
    # A dead end would keep whatever the search has overshot by. The least leak lets that out, as in a real machine.
    drained = PseudoTransientSolver(system, setting, nothing, LEAST_LEAKAGE).settle(_first_found(system, parameters))
    return PseudoTransientSolver(system, setting, nothing).settle(drained)


def _first_found(system: System, parameters: Array) -> Array:
    setting = Setting(parameters, settling=True)
    _, guess = system.starting_states(setting)
    # With the pockets filled first, a body sinks onto its film from above, and so finds it if there is one.
    filled = PseudoTransientSolver(
        system, setting, held=system.having(*_SMALL_MOTIONS, Role.SPEED, Role.CONTROL, Role.SERVO, *_SLOW)
    ).settle(guess)
    afloat = PseudoTransientSolver(system, setting, held=system.having(Role.SPEED, *_SLOW)).settle(filled)
    if system.ledger.follows_heat:
        return _warmed_up(system, parameters, afloat)
    films = FilmReader(system, setting)
    _refuse_contact(films, afloat)
    if system.having(Role.SPEED).any():
        afloat = PseudoTransientSolver(system, setting, held=system.having()).settle(afloat)
        _refuse_contact(films, afloat)
    return afloat


def _warmed_up(system: System, parameters: Array, cold: Array) -> Array:
    """From a machine that is steady but for its temperatures, its levels and its speeds."""
    setting = Setting(parameters, settling=True)
    films = FilmReader(system, setting)
    cold = PseudoTransientSolver(system, setting, held=system.having(Role.SPEED, Role.HEAT)).settle(cold)
    try:
        warm = PseudoTransientSolver(system, setting, held=system.having(Role.SPEED)).settle(cold)
    except SolveError as error:
        if not system.ledger.reservoirs:
            _refuse_contact(films, cold)
            raise
        fix = "give its heat a way out, such as a cooler, or set warmed_up = false on the reservoir"
        raise SolveError(f"no steady state as the oil warms: {fix}", error.part) from None
    if not films.touching(warm):
        warm = PseudoTransientSolver(system, setting, held=system.having()).settle(warm)
    _refuse_overflow(system, parameters, warm)
    if films.touching(warm):
        _refuse_contact(films, cold)
    try:
        _refuse_contact(films, warm)
    except SolveError as error:
        [temperature] = Evaluator(system.signals(["oil.temperature"]), setting)(0.0, warm)
        cause = f"it floats at first, but not with the tank at {TEMPERATURE.format(temperature, 3)}; cool the oil"
        if not system.ledger.reservoirs:
            cause = "it floats at first, but not once its films have warmed"
        raise SolveError(f"{error.message} ({cause})", error.part) from None
    return warm


def _refuse_overflow(system: System, parameters: Array, states: Array) -> None:
    """The search holds the tank's level, which is right only if all its oil comes back."""
    reservoirs = list(system.ledger.reservoirs.values())
    spills = Evaluator(system.kernel("spills", lambda: (b.spill for b in reservoirs)), Setting(parameters))(0.0, states)
    if spills.max(initial=0.0) > _LEAST_LOSS:
        part, flow = reservoirs[spills.argmax()].part, FLOW.format(spills.max(), 3)
        raise SolveError(f"no steady state: {part} overflows by {flow}; pump more oil out of it", part)


def resting_states(system: System, parameters: Array) -> Array:
    """No pressure anywhere, and every body still, where its loads press it."""
    setting = Setting(parameters, running=False, settling=True)
    rest, _ = system.starting_states(setting)
    try:
        return PseudoTransientSolver(system, setting, held=~system.having(*_SMALL_MOTIONS, Role.INVENTORY)).settle(rest)
    except SolveError as error:
        raise SolveError(error.message.replace("steady state", "place of rest"), error.part, time=0.0) from None


def uniqueness_warnings(point: MachineState) -> list[str]:
    """Raise every pressure and every valve's state a little. What does not come back could have been anywhere."""
    system, states = point.system, point.states
    push = system.having(Role.CIRCUIT) * (0.01 * np.abs(states) + np.where(system.is_node, 0.1, 0.01))
    try:
        solver = PseudoTransientSolver(system, replace(point.setting, settling=True), held=system.having())
        left = np.abs(solver.settle(states + push) - states) > 0.1 * np.where(push > 0, push, np.inf)
    except SolveError:
        return ["this steady state may not be the only one: after a small push, it was not found again"]
    if not left.any():
        return []
    shut_in = left & system.is_node
    owners = listed(
        state.name.rpartition(".")[0] for state in compress(system.states, shut_in if shut_in.any() else left)
    )
    cause = f"the oil at {owners} is shut in, so its pressure" if shut_in.any() else f"nothing restores {owners}, so it"
    taken = "; the least that the circuit keeps up is taken, with the leak of any servo valve" if shut_in.any() else ""
    return [f"this steady state is not unique: {cause} depends on what came before{taken}"]


def lift_warnings(system: System, parameters: Array, afloat: Array) -> list[str]:
    """Seated, the oil pushes on the recesses only, so a machine that floats may still fail to lift."""
    if not system.ledger.films:
        return []
    setting = Setting(parameters, settling=True)
    films = FilmReader(system, setting)
    try:
        rest = resting_states(system, parameters)
    except SolveError:
        return []
    # The pressures of floating cannot lift it, so the circuit need not be filled from nothing once more.
    seated = np.where(system.having(Role.CIRCUIT), afloat, rest)
    try:
        solver = PseudoTransientSolver(system, setting, held=system.having(Role.SPEED, *_SLOW))
        reached = solver.settle(seated, until=lambda states: not films.touching(states))
    except SolveError as error:
        return [f"{error.part}: whether it lifts from rest is not known; run a scenario that starts from rest"]
    if not (touching := films.touching(reached)):
        return []
    worst = max(touching, key=lambda film: film.needed_seated)
    needed, feed = _in_bar(worst.needed_seated), _in_bar(worst.feed)
    cause = f"that needs {needed}, the supply gives {feed}"
    if worst.needed_seated <= worst.feed:
        cause = f"{worst.pocket} stays on its seat, since too much of its oil leaks away there for the {feed} to act"
    return [f"{worst.bearing}: it floats, but cannot lift from rest: {cause}"]


def _refuse_contact(films: FilmReader, states: Array) -> None:
    if not (touching := films.touching(states)):
        return
    worst = max(touching, key=lambda film: film.needed - film.feed)
    needed, feed = _in_bar(worst.needed), _in_bar(worst.feed)
    where = "" if worst.pocket == worst.bearing else f" in {worst.pocket}"
    message = f"{worst.bearing} overloaded: needs {needed}{where}, the supply gives {feed}"
    if worst.needed <= worst.feed:
        message += (
            f", but its flow leaves a gap of only {GAP.format(worst.thinnest, 2)}, below the contact gap; "
            "feed it more oil, or lessen its load or tilt"
        )
    raise SolveError(message, worst.bearing)


def _in_bar(pressure: float) -> str:
    return PRESSURE.format(round(pressure), 3)
