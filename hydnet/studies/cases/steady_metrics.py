"""Single numbers from a steady state, by name: any signal, the power taken, and how it answers small disturbances."""

from collections.abc import Callable
from functools import cached_property

from hydnet.analysis.linear.transfer import Transfer
from hydnet.analysis.stability.stability import Stability
from hydnet.analysis.state.films import FilmReader
from hydnet.analysis.state.machine_state import MachineState
from hydnet.errors import InputError, suggest
from hydnet.network.system import System
from hydnet.parts.base.ledger import Account
from hydnet.units import FREQUENCY, NUMBER, POWER, STIFFNESS, Kind

_STIFFEST = 1e15
"""In N/m. It stands for a point that cannot move that way, so that margins stay finite."""


class SteadyMetrics:
    """Each is worked out when asked for."""

    def __init__(self, point: MachineState) -> None:
        self.point = point
        self.warnings: list[str] = []
        """Of those that have been asked for."""

    def __getitem__(self, name: str) -> float | None:
        if name in self.point.signals:
            return self.point[name]
        if name in _OF_THE_MACHINE:
            return _OF_THE_MACHINE[name][1](self)
        motion, _, metric = name.rpartition(".")
        transfer = Transfer(self.point, _force_along(motion), motion)
        self.warnings += [text for text in transfer.branch_warnings if text not in self.warnings]
        return min(_OF_A_LOAD[metric](transfer), _STIFFEST)

    @cached_property
    def stability(self) -> Stability:
        return Stability(self.point)

    def power(self) -> float:
        return self.point.power(Account.SUPPLIED)

    def bearing_power(self) -> float:
        """Unlike the pump's power, it leaves out the oil that a relief valve spills."""
        point = self.point
        films = FilmReader(point.system, point.setting).read(point.states)
        pumping = sum(film.feed * point[f"{film.pocket}.flow"] for film in films)
        return pumping + sum(point[f"{bearing}.friction_power"] for bearing in dict.fromkeys(f.bearing for f in films))

    def damping_ratio(self) -> float:
        return self.stability.least_damping_ratio

    def natural_frequency(self) -> float | None:
        return min((mode.frequency for mode in self.stability.modes), default=None)


_OF_THE_MACHINE: dict[str, tuple[Kind, Callable[[SteadyMetrics], float | None]]] = {
    "power": (POWER, SteadyMetrics.power),
    "bearing_power": (POWER, SteadyMetrics.bearing_power),
    "damping_ratio": (NUMBER, SteadyMetrics.damping_ratio),
    "natural_frequency": (FREQUENCY, SteadyMetrics.natural_frequency),
}
_OF_A_LOAD: dict[str, Callable[[Transfer], float]] = {
    "stiffness": lambda transfer: transfer.static_stiffness,
    "dynamic_stiffness": lambda transfer: transfer.least_dynamic_stiffness,
}


def steady_kind(system: System, name: str) -> Kind:
    signals = system.ledger.signals
    if name.endswith(".on") and name in signals:
        raise InputError.at("", f"no switch acts in a steady state; require its condition, or check {name} in a run")
    if name in signals:
        return signals[name].kind
    loaded = [
        each for each in signals if each[-2:] in (".x", ".y", ".z") and _force_along(each) in system.parameter_index
    ]
    kinds = {name: kind for name, (kind, _) in _OF_THE_MACHINE.items()}
    kinds |= {f"{motion}.{metric}": STIFFNESS for motion in loaded for metric in _OF_A_LOAD}
    if name not in kinds:
        raise InputError.at("", f"a steady state has no metric '{name}'; {suggest(name, [*kinds, *signals])}")
    return kinds[name]


def _force_along(motion: str) -> str:
    """`cut.fy` for `cut.y`."""
    return f"{motion[:-1]}f{motion[-1]}"
