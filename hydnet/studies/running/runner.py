"""Hands a study's runs to a back end, and keeps each outcome as it comes in."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any, Protocol

from hydnet.studies.cases.case import Case
from hydnet.studies.cases.corners import Situation
from hydnet.studies.cases.outcome import Outcome
from hydnet.studies.cases.variation import Variation
from hydnet.studies.running.cores import WORKER_DIED, Numbered
from hydnet.studies.running.job import Job, PackedCase


class Store(Protocol):
    """Where outcomes outlast a study. A key stands for all the inputs of one run; a `dict` will do."""

    def get(self, key: str, /) -> dict[str, Any] | None: ...

    def __setitem__(self, key: str, outcome: dict[str, Any], /) -> None: ...


class BackEnd(Protocol):
    def outcomes(self, jobs: Iterator[Numbered]) -> Iterator[tuple[Numbered, Outcome]]: ...

    def close(self) -> None: ...


class Runner:
    """`made` counts the runs done now, and `resumed` those found in the store.

    `effects` tells for each changed name whether it mattered in any run.
    """

    def __init__(self, back_end: BackEnd, store: Store | None, progress: Callable[[float], None], expected: int):
        self._back_end, self._store, self._progress, self._expected = back_end, store, progress, expected
        self._packed_cases: dict[int, PackedCase] = {}
        self.made = self.resumed = 0
        self.effects: dict[str, bool] = {}

    def job(self, situation: Situation, variation: Variation, metrics: Sequence[str] = ()) -> Job:
        """The corner comes on top of the values that `variation` sets."""
        return Job(self._packed_case(situation.case), variation.then(situation.variation), tuple(metrics))

    def run(self, jobs: Iterable[Job]) -> list[Outcome]:
        """In the order of the jobs, whichever finished first."""
        outcomes: dict[int, Outcome] = {}
        for (number, job), outcome in self._back_end.outcomes(self._not_yet_done(jobs, outcomes)):
            outcomes[number] = self._noted(outcome)
            if self._store is not None and outcome.error != WORKER_DIED:
                self._store[job.key] = outcome.as_plain()
            self.made += 1
            self._report()
        return [outcomes[number] for number in range(len(outcomes))]

    def _not_yet_done(self, jobs: Iterable[Job], outcomes: dict[int, Outcome]) -> Iterator[Numbered]:
        for number, job in enumerate(jobs):
            if self._store is not None and (stored := _intact(self._store.get(job.key), job)):
                outcomes[number] = self._noted(stored)
                self.resumed += 1
                self._report()
            else:
                yield number, job

    def _noted(self, outcome: Outcome) -> Outcome:
        self.effects |= {name: is_felt or self.effects.get(name, False) for name, is_felt in outcome.effects.items()}
        return replace(outcome, effects={})

    def _packed_case(self, case: Case) -> PackedCase:
        return self._packed_cases.setdefault(id(case), PackedCase(case))

    def _report(self) -> None:
        """A search may take more runs than expected; the share then only creeps towards one."""
        done = self.made + self.resumed
        self._progress(done / self._expected if done <= self._expected else done / (done + 1))


def _intact(stored: Any, job: Job) -> Outcome | None:
    """None for a row that is missing or damaged, whose run is then made again."""
    try:
        outcome = Outcome.from_plain(stored)
    except ValueError:
        return None
    is_whole = {"checks", "values", "warnings", "error"} <= stored.keys() <= outcome.as_plain().keys()
    return outcome if is_whole and (outcome.error or outcome.values.keys() == set(job.metrics)) else None
