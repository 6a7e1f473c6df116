"""Every combination of some parameters' values, in every scenario and corner."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from math import prod
from typing import Any

import numpy as np
from pydantic import Field

from hydnet.errors import InputError, located
from hydnet.network.assembly import assemble
from hydnet.studies.cases.case import Case, SteadyCase
from hydnet.studies.cases.corners import Situation
from hydnet.studies.cases.outcome import Outcome, summed_up
from hydnet.studies.cases.variation import Variation
from hydnet.studies.findings import VERDICT_COLUMNS, WHERE_COLUMNS, Column, Findings, verdict_cells
from hydnet.studies.kinds.sweep_axis import Axis, count_of
from hydnet.studies.running.runner import Runner
from hydnet.studies.study import MOST_NUMBERS, MOST_RUNS, Study, refuse_beyond
from hydnet.tables.nesting import flattened
from hydnet.tables.validation import KeyFault
from hydnet.units import Kind

MOST_AXES = 20


@dataclass(frozen=True)
class Shown:
    """The metrics that a table has columns for, and those that each case can give."""

    kinds: dict[str, Kind]
    by_case: dict[str, list[str]]

    @classmethod
    def of(cls, names: Sequence[str], cases: Sequence[Case]) -> "Shown":
        """Raises InputError for a name that no case knows."""
        shown = cls({}, {case.name: [] for case in cases})
        for name in dict.fromkeys(names):
            refusals = []
            for case in cases:
                try:
                    with located(within="show"):
                        shown.kinds[name] = case.metric_kind(name)
                    shown.by_case[case.name].append(name)
                except InputError as error:
                    refusals.append(error)
            if name not in shown.kinds:
                raise refusals[0]
        return shown


@dataclass(repr=False)
class GridFindings(Findings):
    """Runs at given points, each in every situation."""

    inputs: list[Column]
    points: Sequence[Sequence[Any]]
    outcomes: list[Outcome]
    shown: Shown

    def rows(self) -> Iterator[tuple[Sequence[Any], Situation, Outcome]]:
        places = ((point, situation) for point in self.points for situation in self.situations)
        return ((*place, outcome) for place, outcome in zip(places, self.outcomes, strict=True))

    def by_point(self) -> Iterator[list[Outcome]]:
        count = len(self.situations)
        return (self.outcomes[first : first + count] for first in range(0, len(self.outcomes), count))

    def _deciding_outcomes(self) -> Iterable[Outcome]:
        return self.outcomes

    def _run_warnings(self) -> list[str]:
        return summed_up(self.outcomes)

    def table(self) -> tuple[list[Column], Iterable[list[Any]]]:
        taken = {name for name, _ in self.inputs}
        metrics: list[Column] = [(f"{n} (result)" if n in taken else n, kind) for n, kind in self.shown.kinds.items()]
        rows = (
            [*point, at.case.name, at.corner, *map(outcome.values.get, self.shown.kinds), *verdict_cells(outcome)]
            for point, at, outcome in self.rows()
        )
        return [*self.inputs, *WHERE_COLUMNS, *metrics, *VERDICT_COLUMNS], rows


@dataclass(repr=False)
class SweepFindings(GridFindings):
    axes: list[Axis]

    @property
    def passed(self) -> bool:
        """Every run gave a result, and no check failed."""
        return all(outcome.passed is not False for outcome in self.outcomes)

    def _details(self) -> dict[str, Any]:
        columns, rows = self.table()
        return {"rows": [dict(zip((name for name, _ in columns), row, strict=True)) for row in rows]}


class SweepStudy(Study[SweepFindings]):
    """A grid over any parameters, with the verdict and some metrics of each run."""

    keyword = "sweep"
    needs_checks = False

    vary: dict[str, Any] = Field(description='by dotted name, a list of values or a range: "20 um to 40 um in 5"')
    show: tuple[str, ...] = Field((), description="the metrics to take from each run")

    def check(self) -> None:
        self.derive(vary=flattened(self.vary))
        if not 0 < len(self.vary) <= MOST_AXES:
            raise KeyFault("vary", f"name from 1 to {MOST_AXES} parameters, each with its values")
        super().check()
        refuse_beyond(MOST_RUNS, self._expected_runs(), "vary", "runs")
        numbers = self._expected_runs() * (len(self.vary) + len(self.show) + self._most_checks())
        refuse_beyond(MOST_NUMBERS, numbers, "show", "numbers")
        self._keep_from_corners()
        if not (self._shown.kinds or any(case.has_checks for case in self._cases)):
            raise KeyFault("show", "there is no check to judge, so name a metric to show")

    @cached_property
    def _axes(self) -> list[Axis]:
        with located(within="vary"):
            return [Axis.parse(name, typed, self._cases) for name, typed in self.vary.items()]

    @cached_property
    def _shown(self) -> Shown:
        return Shown.of(self.show or [name for case in self._cases for name in _usual_metrics(case)], self._cases)

    def _varied(self) -> Iterable[str]:
        return [axis.name for axis in self._axes]

    def _expected_runs(self) -> int:
        with located(within="vary"):
            return len(self._situations) * prod(count_of(name, typed) for name, typed in self.vary.items())

    def _conduct(self, runner: Runner) -> SweepFindings:
        points = list(product(*(axis.values for axis in self._axes)))
        outcomes = runner.run(
            runner.job(at, Variation(dict(zip(self.vary, point, strict=True))), self._shown.by_case[at.case.name])
            for point in points
            for at in self._situations
        )
        inputs = [(axis.name, axis.kind) for axis in self._axes]
        notes = [
            f"{axis.name} changes nothing that is shown or checked"
            for place, axis in enumerate(self._axes)
            if runner.effects.get(axis.name, True) and _is_flat_along(place, self._axes, outcomes)
        ]
        return SweepFindings(self, inputs, points, outcomes, self._shown, self._axes, notes=notes)


def _is_flat_along(place: int, axes: list[Axis], outcomes: list[Outcome]) -> bool:
    """Whether, with all else the same, every value of one axis gives the same metrics and margins."""
    if len(set(map(repr, axes[place].values))) < 2:
        return False
    grid = np.arange(len(outcomes)).reshape(*(len(axis.values) for axis in axes), -1)
    for line in np.moveaxis(grid, place, -1).reshape(-1, len(axes[place].values)).tolist():
        rows = [[*outcomes[n].values.values(), *(check.margin for check in outcomes[n].checks)] for n in line]
        if not rows[0] or any(len(row) != len(rows[0]) for row in rows):
            return False
        table = np.array(rows, dtype=float)
        if not np.allclose(table, table[0], rtol=1e-7, atol=0, equal_nan=True):
            return False
    return True


def _usual_metrics(case: Case) -> list[str]:
    bodies = dict.fromkeys(film.body for film in assemble(case.model).ledger.films)
    if isinstance(case, SteadyCase):
        return [*(f"{body}.min_gap" for body in bodies), "bearing_power" if bodies else "power"]
    return [f"{body}.min_gap.min" for body in bodies]
