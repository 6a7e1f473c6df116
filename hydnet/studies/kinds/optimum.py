"""Several free parameters, one objective, and all checks as constraints."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from math import inf
from typing import Any

from pydantic import Field

from hydnet.errors import InputError, located
from hydnet.studies.cases.case import Case
from hydnet.studies.cases.corners import Situation
from hydnet.studies.running.runner import Runner
from hydnet.studies.search.findings import SearchFindings
from hydnet.studies.search.optimiser import Optimiser
from hydnet.studies.search.trials import Trial, TrialRunner
from hydnet.studies.search.variable import DesignVariable
from hydnet.studies.study import MOST_RUNS, Study, refuse_beyond
from hydnet.tables.nesting import flattened
from hydnet.tables.validation import KeyFault
from hydnet.units import Kind

MOST_FREE = 20

_AT_END = 5e-3


@dataclass(frozen=True)
class Objective:
    """A free parameter, or a metric in the situation where it is worst."""

    name: str
    kind: Kind
    sense: float
    """1 to make it least, -1 to make it greatest."""

    def of(self, trial: Trial) -> float | None:
        if self.name in trial.candidate:
            return trial.candidate[self.name]
        values = [o.values[self.name] for o in trial.outcomes.values() if self.name in o.values]
        known = [value for value in values if value is not None]
        return max(known, key=lambda value: self.sense * value) if known and known == values else None

    def cost(self, trial: Trial) -> float:
        value = self.of(trial)
        return inf if value is None else self.sense * value


@dataclass(repr=False)
class OptimumFindings(SearchFindings):
    goal: Objective

    @property
    def objective(self) -> float | None:
        """Its SI value at the design found, in the corner where it is worst."""
        return self.goal.of(self.trial) if self.passed else None

    def _details(self) -> dict[str, Any]:
        return {"objective": self.objective, **super()._details()}


def optimum(
    study: Study[Any],
    situations: list[Situation],
    runner: Runner,
    variables: list[DesignVariable],
    objective: Objective,
    finish: Callable[[TrialRunner, Trial], Trial] = lambda _, trial: trial,
) -> OptimumFindings:
    """`finish` may trade the optimum for an equal one that is more practical."""
    is_free = any(objective.name in variable.names for variable in variables)
    metrics = {at: [objective.name] for at in situations if not is_free and _has(at.case, objective.name)}
    trial_runner = TrialRunner(runner, situations, metrics)
    optimiser = Optimiser(trial_runner, variables, objective.cost)
    best = optimiser.best([variable.share_of(_present(situations[0].case, variable)) for variable in variables])
    notes = []
    if best.passed:
        best = finish(trial_runner, best)
        ends = [k.label for k in variables if not _AT_END < k.share_of(best.candidate[k.names[0]]) < 1 - _AT_END]
        notes += [f"{label} lies at an end of its range; a better design may lie beyond" for label in ends]
        if objective.of(best) is None:
            notes.append(f"{objective.name} has no value at any design that passes, so nothing was optimised")
        elif not optimiser.converged:
            notes.append("the search stopped before it converged; this design passes, but a better one may exist")
    return OptimumFindings(study, variables, best, trial_runner.log, objective, notes=notes)


class OptimumStudy(Study[OptimumFindings]):
    """The values of several parameters that make one metric least or greatest, while all checks pass."""

    keyword = "optimum"

    free: dict[str, Any] = Field(description="by dotted name, the two bounds of each free parameter")
    minimise: str | None = Field(None, description="the metric or free parameter to make least")
    maximise: str | None = Field(None, description="or the one to make greatest")

    def check(self) -> None:
        self.derive(free=flattened(self.free))
        if not 0 < len(self.free) <= MOST_FREE:
            raise KeyFault("free", f"name from 1 to {MOST_FREE} parameters, each with its two bounds")
        if (self.minimise is None) == (self.maximise is None):
            raise KeyFault("minimise", "name the objective under either `minimise` or `maximise`")
        super().check()
        refuse_beyond(MOST_RUNS, self._expected_runs(), "free", "runs or so")
        self._keep_from_corners()
        _ = self._objective

    @cached_property
    def _variables(self) -> list[DesignVariable]:
        with located(within="free"):
            return [DesignVariable.between(name, [name], bounds, self._cases) for name, bounds in self.free.items()]

    @cached_property
    def _objective(self) -> Objective:
        key, name, sense = ("minimise", self.minimise, 1) if self.minimise else ("maximise", self.maximise or "", -1)
        if kinds := [variable.kind for variable in self._variables if variable.label == name]:
            return Objective(name, kinds[0], sense)
        case = next((case for case in self._cases if _has(case, name)), self._cases[0])
        with located(within=key):
            return Objective(name, case.metric_kind(name), sense)

    def _varied(self) -> Iterable[str]:
        return self.free

    def _expected_runs(self) -> int:
        return Optimiser.expected_trials(len(self.free)) * len(self._situations)

    def _conduct(self, runner: Runner) -> OptimumFindings:
        return optimum(self, self._situations, runner, self._variables, self._objective)


def _has(case: Case, metric: str) -> bool:
    try:
        case.metric_kind(metric)
    except InputError:
        return False
    return True


def _present(case: Case, variable: DesignVariable) -> float:
    """The value as the model has it, or the middle of the range for one that it leaves out."""
    try:
        return case.parameter(variable.names[0]).value
    except InputError:
        return variable.at(0.5)
