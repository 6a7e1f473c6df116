"""The smallest or largest value of one parameter at which all checks pass."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from pydantic import Field

from hydnet.studies.running.runner import Runner
from hydnet.studies.search.findings import SearchFindings
from hydnet.studies.search.line_search import LineSearch, is_monotonic
from hydnet.studies.search.trials import Trial, TrialRunner
from hydnet.studies.search.variable import DesignVariable
from hydnet.studies.study import Study
from hydnet.tables.validation import KeyFault


@dataclass(repr=False)
class SizeFindings(SearchFindings):
    monotonic: bool
    """Whether the margin kept to one direction over the sizes tried."""

    @property
    def value(self) -> float | None:
        """In SI. It passes itself; None if no size does."""
        return self.trial.candidate[self.variables[0].label] if self.passed else None

    def _details(self) -> dict[str, Any]:
        return {"name": self.variables[0].label, "value": self.value, "monotonic": self.monotonic, **super()._details()}


class SizeStudy(Study[SizeFindings]):
    """The smallest or largest value of one parameter at which all checks pass, in all corners."""

    keyword = "size"

    smallest: str | None = Field(None, description="the dotted name of the parameter to make as small as can be")
    largest: str | None = Field(None, description="or of the one to make as large as can be")
    between: tuple[Any, ...] = Field(description="its two bounds")

    def check(self) -> None:
        if (self.smallest is None) == (self.largest is None):
            raise KeyFault("smallest", "name the parameter under either `smallest` or `largest`")
        super().check()
        self._keep_from_corners()

    @cached_property
    def _variable(self) -> DesignVariable:
        name = self.smallest or self.largest or ""
        return DesignVariable.between(name, [name], self.between, self._cases)

    def _varied(self) -> Iterable[str]:
        return self._variable.names

    def _expected_runs(self) -> int:
        return 6 * len(self._situations) + 8

    def _conduct(self, runner: Runner) -> SizeFindings:
        trial_runner, variable = TrialRunner(runner, self._situations), self._variable
        line = LineSearch(trial_runner, variable, smallest=self.smallest is not None)
        scanned = line.scan()
        found, monotonic = line.boundary(scanned), is_monotonic(scanned)
        if found is None:
            nearest = max((trial for _, trial in reversed(scanned)), key=lambda trial: round(trial.score, 2))
            return SizeFindings(self, [variable], nearest, trial_runner.log, monotonic)

        notes = [] if monotonic else [_not_monotonic(variable, scanned)]
        if found.beyond is None:
            notes.append(
                f"the range ends at {variable.kind.format(found.value)}, which passes; widen it to find the limit"
            )
        elif error := found.beyond.outcomes[found.beyond.worst].error:
            notes.append(f"no check sets this limit; just beyond it there is no solution: {error}")
        return SizeFindings(
            self, [variable], found.trial, trial_runner.log, monotonic, beyond=found.beyond, notes=notes
        )


def _not_monotonic(variable: DesignVariable, scanned: list[tuple[float, Trial]]) -> str:
    first = next(place for place, (_, trial) in enumerate(scanned) if trial.passed)
    if again := [variable.kind.format(value) for value, trial in scanned[first:] if not trial.passed]:
        failed = next(trial for _, trial in scanned[first:] if not trial.passed)
        detail = f"it fails again at {', '.join(again)} ({failed.outcomes[failed.worst].reason})"
    else:
        detail = f"it peaks near {variable.kind.format(max(scanned, key=lambda pair: pair[1].score)[0])}"
    return f"the margin is not monotonic in {variable.label}: {detail}; verify the size that you choose"
