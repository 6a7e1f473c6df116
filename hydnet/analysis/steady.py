"""The steady state of a machine."""

from collections.abc import Iterator, Mapping
from functools import cached_property, partial
from math import isclose
from typing import TYPE_CHECKING, Any

from hydnet.analysis.equilibrium import floating_states, lift_warnings
from hydnet.analysis.limits import limit_kernel, limit_warnings
from hydnet.analysis.linear.stability import instability_warnings
from hydnet.errors import suggest
from hydnet.laws.maths import Scalar
from hydnet.network.kernel import Array, Evaluator, Kernel, Setting
from hydnet.network.model import Model
from hydnet.network.system import System, assemble
from hydnet.parts.base.motion import Motion
from hydnet.units import TEMPERATURE_RISE

if TYPE_CHECKING:
    import pandas as pd

_HOT = 40.0
"""A temperature rise, in K, at which the usual oils are left with about a third of their viscosity."""
_SPEED_TOLERANCE = 0.01
_STILL = 1e-3
"""Speeds that differ by less than this, in rad/s or m/s, are the same."""


def steady(model: Model) -> "OperatingPoint":
    """Where the machine floats. It needs no guess, and raises SolveError with the reason if there is no such place."""
    system = assemble(model)
    parameters = system.parameters_of(model)
    return OperatingPoint(model, system, Setting(parameters), floating_states(system, parameters))


class OperatingPoint(Mapping[str, float]):
    """Every signal of a machine in one state, by dotted name and in SI."""

    def __init__(self, model: Model, system: System, setting: Setting, states: Array, time: float = 0.0) -> None:
        self.model = model
        self._system, self._setting, self._states, self._time = system, setting, states, time

    def __getitem__(self, name: str) -> float:
        if name not in self._values:
            raise KeyError(f"there is no signal '{name}'; {suggest(name, self._values)}")
        return self._values[name]

    def __contains__(self, name: object) -> bool:
        return name in self._values

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __repr__(self) -> str:
        return f"<OperatingPoint of {self.model!r}>"

    @cached_property
    def warnings(self) -> list[str]:
        """Where the machine is unstable, hot, off its set speed, beyond a law's range, or unable to lift from rest."""
        return self._machine_warnings() + self._range_warnings

    def summary(self) -> dict[str, Any]:
        """What `hydnet steady --json` prints."""
        return {"values": dict(self), "warnings": self.warnings}

    def to_frame(self) -> "pd.DataFrame":
        """One row a signal: its value and its SI unit."""
        import pandas as pd

        units = [self._system.signal_kind(name).si for name in self]
        return pd.DataFrame({"value": list(self.values()), "unit": units}, index=pd.Index(self, name="signal"))

    @cached_property
    def _range_warnings(self) -> list[str]:
        return limit_warnings(self._system, self._evaluate(limit_kernel(self._system))[None, :])

    def _machine_warnings(self) -> list[str]:
        """Those about the state as a whole, which a run that starts from it gives too."""
        unstable = instability_warnings(self._system, self._setting, self._states)
        seated = lift_warnings(self._system, self._setting.parameters, self._states)
        return [*unstable, *self._heat_warnings(), *self._speed_warnings(), *seated]

    def _heat_warnings(self) -> Iterator[str]:
        """Films that have no temperature of their own keep the viscosity of their feed, however much heat they make."""
        for bearing in dict.fromkeys(film.bearing for film in self._system.ledger.films):
            rise = self[f"{bearing}.temperature_rise"]
            if rise > _HOT and f"{bearing}.temperature" not in self:
                yield (
                    f"{bearing}: its oil would warm by up to {TEMPERATURE_RISE.format(rise, 3)}, but its film is taken "
                    "at oil.temperature; feed it more oil, or add a reservoir so that the heat is followed"
                )

    def _speed_warnings(self) -> Iterator[str]:
        """A drive overrides its body's own `speed`, and may be too weak for its set-point."""
        for name, body in self._system.ledger.bodies.items():
            if not body.actuators:
                continue
            kernel = self._system.kernel(f"actuators of {name}", partial(_efforts_and_aims, body))
            aims = [aim for most, aim in self._evaluate(kernel).reshape(-1, 2) if most > 0]
            speed, own = self[f"{name}.speed"], self.model._parameter(f"{name}.speed")
            runs = f"{name}: it runs at {own.kind.format(speed if abs(speed) > _STILL else 0.0)}"
            if aims and not any(_same_speed(speed, aim) for aim in aims):
                aim = own.kind.format(max(aims, key=abs))
                yield f"{runs}, not at the {aim} aimed at; its drive or brake is at max_torque or max_force"
            elif own.value and not _same_speed(speed, own.value):
                yield f"{runs}, not at {name}.speed, since a drive or brake acts on it; set the drive's speed instead"

    @cached_property
    def _values(self) -> dict[str, float]:
        names = list(self._system.ledger.signals)
        return dict(zip(names, self._evaluate(self._system.signals(names)).tolist(), strict=True))

    def _evaluate(self, kernel: Kernel) -> Array:
        return Evaluator(kernel, self._setting)(self._time, self._states)


def _efforts_and_aims(body: Motion) -> list[Scalar]:
    return [value for actuator in body.actuators for value in (actuator.authority, actuator.target)]


def _same_speed(one: float, other: float) -> bool:
    return isclose(one, other, rel_tol=_SPEED_TOLERANCE, abs_tol=_STILL)
