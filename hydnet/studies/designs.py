"""What every search for a design finds."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from hydnet.studies.corners import Situation
from hydnet.studies.knob import Knob
from hydnet.studies.outcome import Outcome
from hydnet.studies.study import Column, Findings
from hydnet.studies.trials import Design, Trial
from hydnet.units import SHARE

VERDICT_COLUMNS: list[Column] = [("passed", None), ("margin", SHARE), ("governing", None), ("error", None)]
WHERE_COLUMNS: list[Column] = [("scenario", None), ("corner", None)]


def verdict_cells(outcome: Outcome) -> list[Any]:
    return [outcome.passed, outcome.margin, outcome.tightest.require if outcome.tightest else "", outcome.error]


@dataclass(repr=False)
class DesignFindings(Findings):
    """`_trial` is the design found, in all situations; where none passes, it is the one that came nearest."""

    _knobs: list[Knob]
    _trial: Trial
    _log: list[tuple[Design, Situation, Outcome]]
    _beyond: Trial | None = field(default=None, kw_only=True)
    _notes: list[str] = field(default_factory=list, kw_only=True)

    @property
    def passed(self) -> bool:
        """A design was found that passes every check in every corner."""
        return self._trial.passed

    @property
    def design(self) -> dict[str, float] | None:
        """SI values by dotted name, ready for `with_changes`."""
        return dict(self._trial.design) if self.passed else None

    @property
    def governing(self) -> dict[str, Any]:
        """The `scenario`, `corner` and check (`require`) that keep it from being better, or from passing at all."""
        return self._trial.governing(self._beyond)

    @property
    def warnings(self) -> list[str]:
        return self._notes + (self._trial.warnings if self.passed else [])

    def _details(self) -> dict[str, Any]:
        checks = self._trial.checks()
        return {"design": self.design, "governing": self.governing, "checks": checks, "warnings": self.warnings}

    def _table(self) -> tuple[list[Column], Iterable[list[Any]]]:
        columns: list[Column] = [(knob.label, knob.kind) for knob in self._knobs]
        rows = (
            [*(design.get(knob.names[0]) for knob in self._knobs), at.case.name, at.corner, *verdict_cells(outcome)]
            for design, at, outcome in self._log
        )
        return columns + WHERE_COLUMNS + VERDICT_COLUMNS, rows
