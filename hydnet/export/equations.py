"""A machine's equations in the terms of a unit. Every parameter that nothing moves becomes a number."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import compress, product

import casadi as ca
import numpy as np

from hydnet.analysis.state.machine_state import MachineState
from hydnet.errors import Fault, InputError, SolveError
from hydnet.export.ports import WARNINGS, Input, Output
from hydnet.kernels.kernel import Setting, column
from hydnet.laws.maths import Array, Scalar
from hydnet.parts.base.ledger import Limit
from hydnet.parts.base.state import Role
from hydnet.scenario.conditions import Condition
from hydnet.scenario.plan import PlannedSwitch
from hydnet.scenario.profile import SHORTEST_RAMP
from hydnet.scenario.scenario import Solver
from hydnet.units import NUMBER, Kind

TOLERANCE: float = Solver.model_fields["tolerance"].default
INPUT_LAG = SHORTEST_RAMP
"""An importer gives no rate of an input. Where the equations need one, the input acts through this lag."""
ARGUMENTS = TIME, STATES, INPUTS, SWITCHED, SWITCHED_RATES = range(5)
"""Of each function. `switched` are the parameters that switches set."""


@dataclass(frozen=True)
class UnitState:
    """It stays divided by its `scale`, since not every importer heeds a `nominal` value, and a gap is tiny in SI."""

    name: str
    kind: Kind
    scale: float
    start: float
    nominal: float = 1.0


class UnitEquations:
    """Raises InputError for an input that changes nothing, or whose rate a signal would show.

    Of the `functions`, `conditions` has three values for each switch: its margins for on and for off, and `enabled`.
    `limits` has three for each limit: its excess, its value in the usual unit, and its build-up.
    """

    def __init__(
        self, point: MachineState, inputs: Sequence[Input], outputs: Sequence[Output], switches: Sequence[PlannedSwitch]
    ) -> None:
        self.point, self.inputs, self.outputs, self.switches = point, inputs, outputs, switches
        self._system = system = point.system
        targets = {name for switch in switches for change in switch.changes for name in change.targets}
        self.switched = [f"{switch.name}.is_on" for switch in switches]
        self.switched += sorted(targets.difference(self.switched))
        self.switched_starts = point.setting.parameters[self._places(self.switched)]
        # A run lists a touchdown among its events. A unit has no such list, so it warns of one.
        touchdowns = (each for each in system.ledger.thresholds if each.kind == "touchdown")
        self.limits = system.ledger.limits + [Limit(t.part, -t.margin, "touchdown", 0.0, NUMBER) for t in touchdowns]

        parts = {
            "rates": system.resolve(system.scaled_rates()),
            "outputs": system.resolve(0.0 if each.name == WARNINGS else self._signal(each.name) for each in outputs),
            "conditions": system.resolve(value for switch in switches for value in self._conditions(switch)),
            "limits": system.resolve(self._limits()),
        }
        felt = ca.which_depends(column(parts.values()), system.ledger.parameter_rates, 1, False)
        self.lagged = [each for each in inputs if any(felt[place] for place in self._places(each.reach))]
        self._refuse_followers_of_rates(parts)
        self.states = [
            # Nothing restores an inventory, so its errors add up.
            UnitState(state.name, state.kind, state.scale, start, 0.1 if state.role is Role.INVENTORY else 1.0)
            for state, start in zip(system.states, point.states.tolist(), strict=True)
        ] + [
            UnitState(f"{each.parameter}.lagged", each.kind, each.kind.usual_size, each.start / each.kind.usual_size)
            for each in self.lagged
        ]
        self.functions = self._functions(parts)
        self._refuse_idle_inputs()
        if not all(np.isfinite(self.at_start(name)).all() for name in ("rates", "outputs")):
            raise SolveError("the equations have no finite value in the steady state, so no FMU could start from it")

    def at_start(self, function: str) -> Array:
        states, inputs = [each.start for each in self.states], [each.start for each in self.inputs]
        return self.functions[function](0.0, states, inputs, self.switched_starts, 0.0).full().ravel()

    def depends(self, function: str, argument: int) -> Array:
        """A row for each value of the function, with a 1 for each entry of the argument that it depends on."""
        found = self.functions[function]
        matrix = np.zeros((found.numel_out(0), found.numel_in(argument)))
        if matrix.size:
            matrix[tuple(found.jac_sparsity(0, argument).get_triplet())] = 1.0
        return matrix

    def _places(self, parameters: Iterable[str]) -> list[int]:
        return [self._system.parameter_index[name] for name in parameters]

    def _signal(self, name: str) -> Scalar:
        return self._system.signals([name]).expressions[0]

    def _conditions(self, switch: PlannedSwitch) -> list[Scalar]:
        margins = [self._margin(each.condition) if each.condition else 0.0 for each in switch.changes]
        return [*margins, self._system.ledger.parameters[self._system.parameter_index[f"{switch.name}.enabled"]]]

    def _margin(self, condition: Condition) -> Scalar:
        margins = ([each.margin(self._signal(each.signal)) for each in joined] for joined in condition.alternatives)
        return reduce(ca.fmax, (reduce(ca.fmin, joined) for joined in margins))

    def _limits(self) -> Iterable[Scalar]:
        for limit in self.limits:
            yield from (limit.excess, limit.kind.shown(limit.value), 0.0 if limit.build_up is None else limit.build_up)

    def _functions(self, parts: dict[str, Scalar]) -> dict[str, ca.Function]:
        ledger, count = self._system.ledger, len(self.switched)
        inputs, lags = ca.SX.sym("inputs", len(self.inputs)), ca.SX.sym("lags", len(self.lagged))
        switched, switched_rates = ca.SX.sym("switched", count), ca.SX.sym("switched_rates", count)
        values: list[Scalar] = self.point.setting.parameters.tolist()
        rates: list[Scalar] = [0.0] * len(values)
        for number, place in enumerate(self._places(self.switched)):
            values[place], rates[place] = switched[number], switched_rates[number]

        lag_rates: list[Scalar] = []
        for number, each in enumerate(self.inputs):
            value, rate = inputs[number], 0.0
            if each in self.lagged:
                value = each.kind.usual_size * lags[len(lag_rates)]
                rate = (inputs[number] - value) / INPUT_LAG
                lag_rates.append(rate / each.kind.usual_size)
            for place, slope in zip(self._places(each.reach), each.reach.values(), strict=True):
                values[place], rates[place] = slope * value + (values[place] - slope * each.start), slope * rate

        setting = column(ledger.setting)
        others = Setting(np.empty(0), integrating=True).fill(np.empty(setting.numel() - 2 * len(values)))
        in_a_run = column([*values, *rates, *others.tolist()])
        parts = parts | {"rates": column([parts["rates"], *lag_rates])}
        arguments = [ledger.time, column([self._system.state_symbols, lags]), inputs, switched, switched_rates]
        return {
            name: ca.Function(f"unit_{name}", arguments, [ca.densify(ca.cse(ca.substitute(part, setting, in_a_run)))])
            for name, part in parts.items()
        }

    def _refuse_followers_of_rates(self, parts: dict[str, Scalar]) -> None:
        """States sum a rate up, and come out right. A signal would show a spike at each sample of the input."""
        readers = {
            "outputs": [(f"the output {each.name}", "leave that output out") for each in self.outputs],
            "conditions": [
                (f"the switch {s.name}", "let it watch another signal") for s in self.switches for _ in range(3)
            ],
        }
        faults = []
        for each, name in product(self.lagged, readers):
            rates = self._system.ledger.parameter_rates[self._places(each.reach)]
            for reader, fix in compress(readers[name], ca.which_depends(parts[name], rates, 1, True)):
                reason = f"{reader} follows how fast this input changes, which an FMU cannot tell; {fix}"
                faults.append(Fault(each.parameter, reason, self.point.model.file))
        if faults:
            raise InputError(*faults)

    def _refuse_idle_inputs(self) -> None:
        """Such as the `speed` of a body that a drive turns. A controller tuned on it would be tuned on nothing."""
        uses = np.vstack([self.depends(name, INPUTS) for name in ("rates", "outputs", "conditions")]).sum(axis=0)
        reason = "has no effect on the motion, the oil or the chosen outputs in a run; choose another input"
        idle = [each for each, count in zip(self.inputs, uses, strict=True) if not count]
        if idle:
            raise InputError(*(Fault(each.parameter, reason, self.point.model.file) for each in idle))
