"""What all studies share: the cases that they run, the corners, and the way to run them."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, suppress
from dataclasses import replace
from functools import cached_property
from itertools import product
from math import isclose
from typing import Any, ClassVar, Generic, Self, TypeVar

from pydantic import ConfigDict, Field

from hydnet.analysis.state.effects import no_effect_warnings
from hydnet.errors import InputError, all_faults, collecting, located
from hydnet.facade import internals
from hydnet.network.assembly import assemble
from hydnet.network.model import Model
from hydnet.scenario.scenario import Scenario
from hydnet.studies.cases.case import Case, ScenarioCase, SteadyCase
from hydnet.studies.cases.corners import MOST_CORNERS, NOMINAL, Corner, Situation
from hydnet.studies.cases.requirements import requirement_doubts
from hydnet.studies.cases.variation import Variation
from hydnet.studies.findings import Findings
from hydnet.studies.running.cores import Cores
from hydnet.studies.running.runner import BackEnd, Runner, Store
from hydnet.tables.doubts import quantity_doubts
from hydnet.tables.nesting import flattened
from hydnet.tables.table import FileTable, from_file
from hydnet.tables.validation import KeyFault

MOST_SCENARIOS = 100
MOST_SITUATIONS = 4096
MOST_RUNS = 200_000
MOST_NUMBERS = 5_000_000
"""In a study's table of runs."""

Found = TypeVar("Found", bound=Findings)


class Study(FileTable, Generic[Found]):
    """Many runs to one end: of each scenario, and of the model's steady state if there is a model."""

    model_config = ConfigDict(arbitrary_types_allowed=True)

    keyword: ClassVar[str]
    """Its name after `study =` in a file."""
    needs_checks: ClassVar[bool] = True

    title: str = Field("", description="shown in reports")
    scenarios: tuple[Scenario, ...] = Field((), description="files whose checks must hold")
    model: Model | None = Field(None, description="a file whose steady state is studied")
    require: tuple[str, ...] = Field((), description="what must hold in that steady state")
    set: dict[str, Any] = Field({}, description="changes to the model and to all scenarios")
    corners: dict[str, Corner] = Field({}, description="by name; the nominal conditions always run too")

    def check(self) -> None:
        self.derive(set=flattened(self.set))
        if self.model is None and not self.scenarios:
            raise KeyFault("scenarios", "there is nothing to run; give `scenarios`, a `model`, or both")
        if self.require and self.model is None:
            raise KeyFault("require", "it is about a steady state, so give a `model`; a scenario has its own checks")
        if NOMINAL in self.corners:
            raise KeyFault(f"corners.{NOMINAL}", "this name is kept for the conditions as they are; choose another")
        corners = 1 + sum(corner.count for corner in self.corners.values())
        refuse_beyond(MOST_SCENARIOS, len(self.scenarios), "scenarios", "scenarios")
        refuse_beyond(MOST_CORNERS, corners - 1, "corners", "corners")
        refuse_beyond(MOST_SITUATIONS, corners * max(len(self.scenarios), 1), "corners", "scenarios times corners")
        for situation in self._situations:
            if self.needs_checks and not situation.case.has_checks:
                if isinstance(situation.case, SteadyCase):
                    raise KeyFault("require", 'is missing; say what must hold, as in ["pad.gap > 20 um", "stable"]')
                raise KeyFault("scenarios", f"{situation.case.name} has no checks, so nothing decides; add [[checks]]")

    def run(
        self,
        *,
        jobs: int | None = None,
        cluster: str | None = None,
        store: Store | None = None,
        progress: Callable[[float], None] | None = None,
    ) -> Found:
        """On `jobs` cores, all by default, or on the dask scheduler at the address `cluster`.

        Each run is put into `store` as it finishes, and one found there is not made again. `progress` is told what
        share is done.
        """
        from threadpoolctl import threadpool_limits

        with located(self.file):
            expected = self._expected_runs()
            with closing(_back_end(jobs, cluster, expected)) as back_end, threadpool_limits(1):
                runner = Runner(back_end, store, progress or (lambda _: None), expected)
                findings = self._conduct(runner)
        findings.runs, findings.resumed, findings.situations = runner.made, runner.resumed, self._situations
        findings.notes += [
            *quantity_doubts(self),
            *(text for each in self.require for text in requirement_doubts(each, assemble(self._cases[0].model))),
            *self._unreached(),
            *self._idle_shifts(),
            *no_effect_warnings(runner.effects, "any run of this study"),
        ]
        return findings

    def with_changes(self, changes: dict[str, Any]) -> Self:
        """A copy with further values under `set`."""
        keys: dict[str, Any] = {**self.given(), "set": self.set | flattened(changes)}
        return from_file(type(self), keys, self.file) if changes else self

    def _conduct(self, runner: Runner) -> Found:
        raise NotImplementedError

    def _expected_runs(self) -> int:
        raise NotImplementedError

    def _varied(self) -> Iterable[str]:
        """The names to which the study gives values of its own."""
        return ()

    def _unreached(self) -> Iterator[str]:
        """A corner's value for one of [parameters], or for a whole bearing, stops short of a key that is varied."""
        written = internals(self._cases[0].model).as_written
        for label, corner in self.corners.items():
            for name, varied in product([*corner.set, *corner.each], self._varied()):
                with suppress(InputError):
                    if name != varied and isclose(written.reach(name).get(varied, 0.0), 1.0, rel_tol=1e-6):
                        cause = f"{name} does not reach {varied}, which the study varies"
                        yield f"in the corner {label or 'given'}, {cause}; put it under `shift` instead"

    def _idle_shifts(self) -> Iterator[str]:
        """A shift moves the value that a run starts with, which may be zero."""
        found = {}
        for at in self._situations:
            for shift in at.variation.deviations:
                if not (
                    shift.shift
                    or shift.factor == 1
                    or at.case.with_changes(at.variation.set).parameter(shift.name).value
                ):
                    found[at.corner, shift.name] = "it is zero, so a share of it changes nothing; give a difference"
        for (corner, name), cause in found.items():
            yield f"the corner {corner or 'given'} shifts {name}, but {cause}"

    def _most_checks(self) -> int:
        return max([len(self.require), *(len(scenario.checks) for scenario in self.scenarios)])

    def _requirements(self) -> tuple[str, ...]:
        return self.require

    @cached_property
    def _cases(self) -> list[Case]:
        """The steady one first."""
        scenarios = [ScenarioCase(scenario) for scenario in self.scenarios]
        names = Counter(["steady", *(case.name for case in scenarios)])
        cases: list[Case] = [] if self.model is None else [SteadyCase(self.model, self._requirements())]
        cases += [replace(c, label=f"{c.name} {n}") if names[c.name] > 1 else c for n, c in enumerate(scenarios, 1)]
        with located(within="set"):
            cases = [case.with_changes(self.set) for case in cases]
        for case in cases:
            case.verify()
        return cases

    @cached_property
    def _situations(self) -> list[Situation]:
        situations: list[Situation] = []
        with all_faults() as faults:
            for case in self._cases:
                situations.append(Situation(case, NOMINAL, Variation()))
                for name, corner in self.corners.items():
                    with collecting(faults), located(within=f"corners.{name}"):
                        situations += [Situation(case, *labelled) for labelled in corner.variations(name, case)]
        return situations

    def _keep_from_corners(self) -> None:
        """A corner that set what the study varies would silently undo the study."""
        for name in self._varied():
            for label, corner in self.corners.items():
                if name in corner.set or name in corner.each:
                    fix = "the study varies it, so a corner cannot set it; put it under `shift` instead"
                    raise InputError.at(".".join(filter(None, ("corners", label, name))), fix)


def refuse_beyond(most: int, count: int, key: str, what: str) -> None:
    if count > most:
        raise InputError.at(key, f"that makes {count:,} {what}, and a study may have {most:,}; use fewer, or split it")


def _back_end(jobs: int | None, cluster: str | None, expected_runs: int) -> BackEnd:
    if jobs is not None and (jobs < 1 or cluster is not None):
        raise InputError.at("jobs", "must be at least 1" if jobs < 1 else "a cluster has its own workers; leave it out")
    if cluster is None:
        return Cores(jobs, expected_runs)
    from hydnet.studies.running.cluster import Cluster

    return Cluster(cluster)
