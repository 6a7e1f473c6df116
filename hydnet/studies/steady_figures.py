"""Single numbers from a steady state, by name: any signal, the power taken, and how it answers small disturbances."""

from collections.abc import Callable

from hydnet.analysis.energy import power_lines
from hydnet.analysis.films import FilmReader
from hydnet.analysis.steady import OperatingPoint
from hydnet.errors import InputError, suggest
from hydnet.network.system import System
from hydnet.parts.base.ledger import Account
from hydnet.units import POWER, Kind


class SteadyFigures:
    """Each is worked out when asked for."""

    def __init__(self, point: OperatingPoint) -> None:
        self.point = point

    def __getitem__(self, name: str) -> float | None:
        return self.point[name] if name in self.point else _OF_THE_MACHINE[name][1](self)

    def power(self) -> float:
        lines, kernel = power_lines(self.point._system)
        powers = zip(lines, self.point._evaluate(kernel).tolist(), strict=True)
        return sum(power for (_, _, account), power in powers if account is Account.SUPPLIED)

    def bearing_power(self) -> float:
        """Unlike the pump's power, it leaves out the oil that a relief valve spills."""
        point = self.point
        films = FilmReader(point._system, point._setting).read(point._states)
        pumping = sum(film.feed * point[f"{film.pocket}.flow"] for film in films)
        return pumping + sum(point[f"{bearing}.friction_power"] for bearing in dict.fromkeys(f.bearing for f in films))


_OF_THE_MACHINE: dict[str, tuple[Kind, Callable[[SteadyFigures], float | None]]] = {
    "power": (POWER, SteadyFigures.power),
    "bearing_power": (POWER, SteadyFigures.bearing_power),
}


def steady_kind(system: System, name: str) -> Kind:
    kinds = {name: kind for name, (kind, _) in _OF_THE_MACHINE.items()}
    kinds |= {name: signal.kind for name, signal in system.ledger.signals.items()}
    if name not in kinds:
        raise InputError.at("", f"a steady state has no figure '{name}'; {suggest(name, kinds)}")
    return kinds[name]
