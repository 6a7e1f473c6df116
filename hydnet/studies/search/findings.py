"""What every search for a design finds."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from hydnet.studies.cases.corners import Situation
from hydnet.studies.cases.outcome import Outcome
from hydnet.studies.findings import VERDICT_COLUMNS, WHERE_COLUMNS, Column, Findings, verdict_cells
from hydnet.studies.search.trials import Candidate, Trial
from hydnet.studies.search.variable import DesignVariable


@dataclass(repr=False)
class SearchFindings(Findings):
    """`trial` is the design found, in all situations; where none passes, it is the one that came nearest."""

    variables: list[DesignVariable]
    trial: Trial
    log: list[tuple[Candidate, Situation, Outcome]]
    beyond: Trial | None = field(default=None, kw_only=True)
    blocker: str = field(default="", kw_only=True)
    """What keeps it from passing, where that is no check: the sizes on offer, or its own reserve."""

    @property
    def passed(self) -> bool:
        """A design was found that passes every check in every corner."""
        return self.trial.passed and not self.blocker

    @property
    def design(self) -> dict[str, float] | None:
        """SI values by dotted name, ready for `with_changes`."""
        return dict(self.trial.candidate) if self.passed else None

    @property
    def governing(self) -> dict[str, Any]:
        """The `scenario`, `corner` and check (`require`) that keep it from being better, or from passing at all."""
        return self.trial.governing(self.beyond)

    def _deciding_outcomes(self) -> Iterable[Outcome]:
        return self.trial.outcomes.values()

    def _run_warnings(self) -> list[str]:
        """Those of the answer. Values that were tried on the way to it would only mislead."""
        return self.trial.warnings

    def _details(self) -> dict[str, Any]:
        checks = self.trial.checks()
        return {"design": self.design, "governing": self.governing, "checks": checks, "blocker": self.blocker}

    def table(self) -> tuple[list[Column], Iterable[list[Any]]]:
        columns: list[Column] = [(variable.label, variable.kind) for variable in self.variables]
        rows = (
            [
                *(design.get(variable.names[0]) for variable in self.variables),
                at.case.name,
                at.corner,
                *verdict_cells(outcome),
            ]
            for design, at, outcome in self.log
        )
        return columns + WHERE_COLUMNS + VERDICT_COLUMNS, rows
