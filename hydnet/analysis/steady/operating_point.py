"""The steady state of a machine."""

from collections.abc import Iterator, Mapping
from dataclasses import asdict
from functools import cached_property
from typing import TYPE_CHECKING, Any

from hydnet.analysis.stability.stability import instability_warnings
from hydnet.analysis.state.machine_state import MachineState
from hydnet.analysis.steady.comparison import compare_laws
from hydnet.analysis.steady.equilibrium import steady_state
from hydnet.analysis.steady.warnings import steady_warnings
from hydnet.facade import Facade, internals, wrapped
from hydnet.kernels.kernel import Setting
from hydnet.laws.maths import Array
from hydnet.network.assembly import assemble
from hydnet.network.model import Model
from hydnet.network.system import System

if TYPE_CHECKING:
    import pandas as pd


def steady(model: Model) -> "OperatingPoint":
    """Where the machine floats. It needs no guess, and raises SolveError with the reason if there is no such place."""
    return wrapped(OperatingPoint, steady_state(model))


class OperatingPoint(Facade[MachineState], Mapping[str, float]):
    """Every signal of a machine in one state, by dotted name and in SI."""

    def __init__(self, model: Model, system: System, setting: Setting, states: Array, time: float = 0.0) -> None:
        self.__wrapped__ = MachineState(model, system, setting, states, time)

    @property
    def model(self) -> Model:
        return internals(self).model

    def __getitem__(self, name: str) -> float:
        return internals(self)[name]

    def __contains__(self, name: object) -> bool:
        return name in internals(self).signals

    def __iter__(self) -> Iterator[str]:
        return iter(internals(self).signals)

    def __len__(self) -> int:
        return len(internals(self).signals)

    def __reduce__(self) -> tuple[Any, ...]:
        """Equations cannot travel, so they are assembled anew from the model."""
        state = internals(self)
        return _restored, (state.model, state.setting, state.states, state.time)

    def _repr_html_(self) -> str:
        from hydnet.report.showing import point_html

        return point_html(self)

    def __repr__(self) -> str:
        return f"<OperatingPoint of {self.model!r}>"

    @cached_property
    def warnings(self) -> list[str]:
        """All that makes this state doubtful, such as an instability, or a law beyond its range."""
        return instability_warnings(internals(self)) + steady_warnings(internals(self))

    def summary(self) -> dict[str, Any]:
        """What `hydnet steady --json` prints."""
        laws, assumed = asdict(compare_laws(internals(self))), internals(self.model).assumed
        return {"values": dict(self), "warnings": self.warnings, "laws": laws, "assumed": assumed}

    def to_frame(self) -> "pd.DataFrame":
        """One row a signal: its value and its SI unit."""
        import pandas as pd

        units = [internals(self).system.signal_kind(name).si for name in self]
        return pd.DataFrame({"value": list(self.values()), "unit": units}, index=pd.Index(self, name="signal"))


def _restored(model: Model, setting: Setting, states: Array, time: float) -> OperatingPoint:
    return OperatingPoint(model, assemble(model), setting, states, time)
