"""The steady state of a machine."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any

from hydnet.analysis.equilibrium import floating_states, lift_warnings
from hydnet.analysis.limits import limit_kernel, limit_warnings
from hydnet.analysis.linear.stability import instability_warnings
from hydnet.errors import suggest
from hydnet.network.kernel import Array, Evaluator, Kernel, Setting
from hydnet.network.model import Model
from hydnet.network.system import System, assemble

if TYPE_CHECKING:
    import pandas as pd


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
        """Where the machine is unstable, a law is out of its range, or it could not get here from rest."""
        unstable = instability_warnings(self._system, self._setting, self._states)
        return unstable + self._range_warnings + lift_warnings(self._system, self._setting.parameters)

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

    @cached_property
    def _values(self) -> dict[str, float]:
        names = list(self._system.ledger.signals)
        return dict(zip(names, self._evaluate(self._system.signals(names)).tolist(), strict=True))

    def _evaluate(self, kernel: Kernel) -> Array:
        return Evaluator(kernel, self._setting)(self._time, self._states)
