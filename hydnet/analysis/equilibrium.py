"""The two states from which a machine can start: afloat and steady, or at rest on its seats."""

from hydnet.analysis.films import FilmReader
from hydnet.analysis.settling import Settler
from hydnet.errors import SolveError
from hydnet.network.kernel import Array, Setting
from hydnet.network.system import System
from hydnet.parts.base.ledger import Role
from hydnet.units import GAP, PRESSURE

_SMALL_MOTIONS = (Role.POSITION, Role.VELOCITY)


def floating_states(system: System, parameters: Array) -> Array:
    """Raises SolveError, with the reason, where the machine cannot float."""
    setting = Setting(parameters, settling=True)
    _, guess = system.starting_states(setting)
    # With the pockets filled first, a body sinks onto its film from above, and so finds it if there is one.
    filled = Settler(system, setting, held=system.having(*_SMALL_MOTIONS, Role.SPEED)).settle(guess)
    afloat = Settler(system, setting, held=system.having(Role.SPEED)).settle(filled)
    films = FilmReader(system, setting)
    _refuse_contact(films, afloat)
    if system.having(Role.SPEED).any():
        afloat = Settler(system, setting, held=system.having()).settle(afloat)
        _refuse_contact(films, afloat)
    return afloat


def resting_states(system: System, parameters: Array) -> Array:
    """No pressure anywhere, and every body still, where its loads press it."""
    setting = Setting(parameters, running=False, settling=True)
    rest, _ = system.starting_states(setting)
    try:
        return Settler(system, setting, held=~system.having(*_SMALL_MOTIONS)).settle(rest)
    except SolveError as error:
        raise SolveError(error.message.replace("steady state", "place of rest"), error.part, time=0.0) from None


def lift_warnings(system: System, parameters: Array) -> list[str]:
    """Seated, the oil pushes on the recesses only, so a machine that floats may still fail to lift."""
    if not system.ledger.films:
        return []
    setting = Setting(parameters, settling=True)
    films = FilmReader(system, setting)
    try:
        rest = resting_states(system, parameters)
    except SolveError:
        return []
    try:
        settler = Settler(system, setting, held=system.having(Role.SPEED))
        reached = settler.settle(rest, until=lambda states: not films.touching(states))
    except SolveError as error:
        return [f"{error.part}: whether it lifts from rest is not known; run a scenario that starts from rest"]
    if not (touching := films.touching(reached)):
        return []
    worst = max(touching, key=lambda film: film.needed_seated)
    needed, feed = _in_bar(worst.needed_seated), _in_bar(worst.feed)
    return [f"{worst.bearing}: it floats, but cannot lift from rest: that needs {needed}, the supply gives {feed}"]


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
