"""A machine in one state."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hydnet.analysis.state.films import governing_pocket
from hydnet.analysis.state.limits import limit_kernel, limit_warnings
from hydnet.errors import suggest
from hydnet.kernels.kernel import Kernel, Setting
from hydnet.laws.maths import Array, Scalar
from hydnet.network.model import Model
from hydnet.network.system import System
from hydnet.parts.base.geometry import total
from hydnet.parts.base.ledger import Account
from hydnet.parts.base.part import Part
from hydnet.parts.logic.controller import Controller
from hydnet.tables.parameters import with_symbols


@dataclass(frozen=True, eq=False)
class MachineState:
    """`states` are scaled, as the solvers have them. Indexing gives a signal, in SI."""

    model: Model
    system: System
    setting: Setting
    states: Array
    time: float = 0.0

    def __getitem__(self, name: str) -> float:
        if name not in self.signals:
            raise KeyError(f"there is no signal '{name}'; {suggest(name, self.signals)}")
        return self.signals[name]

    @cached_property
    def signals(self) -> dict[str, float]:
        names = list(self.system.ledger.signals)
        return dict(zip(names, self.evaluate(self.system.signals(names)).tolist(), strict=True))

    @cached_property
    def range_warnings(self) -> list[str]:
        return limit_warnings(self.system, self.evaluate(limit_kernel(self.system))[None, :])

    @cached_property
    def parts(self) -> dict[str, Part]:
        """With the values that events and controllers have given them by now."""
        values = dict(zip(self.system.parameter_names, self.setting.parameters.tolist(), strict=False))
        controllers = ((name, part) for name, part in self.model.parts.items() if isinstance(part, Controller))
        values |= {part.parameter: self[f"{name}.output"] for name, part in controllers}
        return {name: with_symbols(part, values, name) for name, part in self.model.parts.items()}

    def evaluate(self, kernel: Kernel) -> Array:
        return kernel.once(self.time, self.states, self.setting)

    def parameters_for(self, model: Model, system: System) -> Array:
        """Those of a variant of the model, with whatever a run has changed on its way to this state."""
        parameters = system.parameters_of(model)
        for place in np.flatnonzero(self.setting.parameters != self.system.parameters_of(self.model)):
            if (name := self.system.parameter_names[place]) in system.parameter_index:
                parameters[system.parameter_index[name]] = self.setting.parameters[place]
        return parameters

    def governing_pocket(self, name: str) -> str:
        return governing_pocket(self.system, name, self.evaluate)

    def power(self, account: Account, label: str | None = None) -> float:
        """The sum of the energy balance's lines of this account, or of those with this label."""
        lines, kernel = power_lines(self.system)
        powers = zip(lines, self.evaluate(kernel).tolist(), strict=True)
        return sum(power for (_, name, kind), power in powers if kind is account and label in (None, name))


def power_lines(system: System) -> tuple[list[tuple[str, str, Account]], Kernel]:
    """Part, label and account of each line of the balance, and the kernel of their powers."""
    lines: dict[tuple[str, str, Account], list[Scalar]] = defaultdict(list)
    for power in system.ledger.powers:
        lines[power.part, power.label, power.account].append(power.value)
    return list(lines), system.kernel("powers", lambda: map(total, lines.values()))
