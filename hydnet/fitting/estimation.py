"""Parameters estimated from measurements."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass
from math import isinf
from typing import TYPE_CHECKING, Any

import networkx as nx
import numpy as np

from hydnet.errors import Fault, InputError, all_faults, collecting
from hydnet.facade import internals
from hydnet.fitting.comparison import Comparison
from hydnet.fitting.experiment import Experiment, TimedRun, experiment
from hydnet.fitting.least_squares import LeastSquares
from hydnet.fitting.uncertainty import CONFIDENCE, Block, persistence, uncertainty
from hydnet.network.model import Model
from hydnet.scenario.log import Log
from hydnet.scenario.scenario import Scenario
from hydnet.tables.parameters import Parameter

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MOST_FITTED = 20

_COLLINEAR = 0.99
"""The correlation from which two estimates are each seven times as uncertain as they would be alone."""
_SYSTEMATIC = 3.0


def fit(
    subject: Scenario | Model,
    log: Log,
    vary: Sequence[str],
    *,
    columns: Mapping[str, str] | None = None,
    zero: Sequence[str] = (),
    time: str | None = None,
    start: float | str | None = None,
    progress: Callable[[float], None] | None = None,
) -> "Fit":
    """Estimate the parameters named in `vary`, starting from their present values. See `compare` for the rest."""
    setup = experiment(subject, log, columns, zero, time, start)
    parameters = _fitted_parameters(setup, [vary] if isinstance(vary, str) else vary)
    return Fit(setup, parameters, LeastSquares(setup, parameters, progress or (lambda _: None)))


@dataclass(frozen=True)
class Estimate:
    """In SI. `low` and `high` span the 95 % confidence interval, within the values that the key allows."""

    value: float
    low: float
    high: float
    standard_error: float
    start: float


class Fit:
    """`estimates` by parameter, the `model` that has them, and its `comparison` with the data."""

    def __init__(self, setup: Experiment, parameters: Mapping[str, Parameter], search: LeastSquares) -> None:
        blocks, freedom = search.complete()
        spread, values = uncertainty(blocks, search.levels, freedom, search.roughness), search.changes(search.place)
        self._parameters, self.converged = parameters, search.converged
        self.model = setup.model.with_changes(values)
        self.comparison = Comparison(setup, values)
        self.estimates: dict[str, Estimate] = {}
        self.correlation: dict[str, dict[str, float]] = {}
        for index, (name, parameter) in enumerate(parameters.items()):
            width, error = (
                float(each[index] * search.sizes[index]) for each in (spread.half_widths, spread.deviations)
            )
            low, high = np.clip([values[name] - width, values[name] + width], *parameter.bounds).tolist()
            self.estimates[name] = Estimate(values[name], low, high, error, parameter.value)
            self.correlation[name] = dict(zip(parameters, spread.correlation[index].tolist(), strict=True))
        self.warnings = [*self._warnings(blocks), *self.comparison.warnings]

    def __repr__(self) -> str:
        values = (f"{name} = {self._parameters[name].kind.format(e.value)}" for name, e in self.estimates.items())
        return f"<Fit of {', '.join(values)}>"

    def summary(self) -> dict[str, Any]:
        """What `hydnet fit --json` prints."""
        return {
            "converged": self.converged,
            "confidence": CONFIDENCE,
            "parameters": {name: asdict(estimate) for name, estimate in self.estimates.items()},
            "correlation": self.correlation,
            "signals": self.comparison.summary()["signals"],
            "warnings": self.warnings,
        }

    def plot(self) -> "Figure":
        """Each signal as measured and as fitted, with the difference beside it."""
        return self.comparison.plot()

    def _warnings(self, blocks: list[Block]) -> Iterator[str]:
        if not self.converged:
            yield "the search did not settle, so these are only the best values so far; start it again from them"
        collinear = nx.Graph(
            [(one, other) for one, row in self.correlation.items() for other in row if self._are_collinear(one, other)]
        )
        for group in nx.connected_components(collinear):
            *names, last = (name for name in self.estimates if name in group)
            fix = "fit one fewer, or add another signal or operating point"
            yield f"the data cannot tell {', '.join(names)} and {last} apart: one makes up for another; {fix}"
        for name, estimate in self.estimates.items():
            if name not in collinear and (warning := _warning_about(estimate, self._parameters[name])):
                yield f"{name} {warning}"
        for name, block in zip(self.comparison.errors, blocks, strict=True):
            if (span := persistence(block)) > _SYSTEMATIC and np.sqrt(np.mean(block.errors**2)) > 1e-4:
                yield (
                    f"the errors of {name} are not noise: they persist for about {span:.0f} samples. The intervals "
                    "are widened for that, but if the model lacks an effect, the estimates are biased"
                )
            elif len(block.errors) > 3 and abs(block.errors.mean()) > max(2 * block.errors.std(ddof=1), 1e-4):
                cause = "the model lacks an effect, or a fixed value or a sensor is wrong"
                yield f"the errors of {name} all lie to one side, so the estimates may be biased: {cause}"

    def _are_collinear(self, one: str, other: str) -> bool:
        """Among three or more that the data do not fix, no two need be fully correlated."""
        neither_fixed = isinf(self.estimates[one].standard_error) and isinf(self.estimates[other].standard_error)
        return one != other and abs(self.correlation[one][other]) > (0.1 if neither_fixed else _COLLINEAR)


def _warning_about(estimate: Estimate, parameter: Parameter) -> str:
    if isinf(estimate.standard_error):
        return "has no effect on what was measured, so the data say nothing about it; leave it out"
    for bound in parameter.bounds:
        if abs(estimate.value - bound) < 0.05 * estimate.standard_error:
            return f"ends at its limit of {parameter.kind.format(bound)}; the data would take it further"
    if estimate.standard_error > abs(estimate.value) / 2:
        return "is hardly fixed by the data: its interval is wider than its value"
    return ""


def _fitted_parameters(setup: Experiment, names: Sequence[str]) -> dict[str, Parameter]:
    if not 0 < len(names) <= MOST_FITTED:
        raise InputError.at("vary", f"name between 1 and {MOST_FITTED} parameters to fit")
    logged = [each.parameter for each in setup.scenario.follow] if isinstance(setup, TimedRun) else setup.inputs
    parameters: dict[str, Parameter] = {}
    with all_faults() as faults:
        for name in names:
            with collecting(faults):
                parameters[name] = parameter = internals(setup.model).parameter(name)
                if name in logged:
                    raise InputError.at(name, "the log sets it, so it cannot be fitted; leave it out")
                if parameter.value == 0 and (not parameter.symbolic or parameter.bounds[0] == 0):
                    raise InputError.at(name, "it is zero, which tells nothing of its size; set it to a first guess")
        samples = sum(np.sum(~np.isnan(each.values)) - each.zeroed for each in setup.measured.values())
        if samples <= len(parameters):
            faults.append(Fault("vary", f"{samples} readings cannot fix {len(parameters)} parameters; measure more"))
    return parameters
