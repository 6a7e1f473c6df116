"""Trying candidates. A search runs only the situations that have been seen to govern; its answer must then pass all."""

from collections.abc import Iterable, Mapping, Sequence
from copy import copy
from dataclasses import dataclass
from typing import Any

from hydnet.studies.cases.corners import Situation
from hydnet.studies.cases.outcome import Margin, Outcome, cause_of
from hydnet.studies.cases.variation import Variation
from hydnet.studies.running.runner import Runner

Candidate = Mapping[str, float]
"""SI values by dotted name."""
CheckKey = tuple[Situation, int | None]
"""A check by its place in a situation's outcome; None for the run as a whole, where it has no margin."""


@dataclass(frozen=True)
class Trial:
    """One candidate in some situations. It passes only if a check applied in each, and none failed."""

    candidate: Candidate
    outcomes: dict[Situation, Outcome]

    @property
    def passed(self) -> bool:
        return all(outcome.passed for outcome in self.outcomes.values())

    @property
    def score(self) -> float:
        return self.outcomes[self.worst].score

    @property
    def worst(self) -> Situation:
        """Margins go flat once a body is seated, so among like failures it is the one that falls furthest short."""

        def rank(situation: Situation) -> tuple[bool, float, float]:
            outcome = self.outcomes[situation]
            shortfall = max((check.shortfall for check in outcome.checks), default=0.0)
            return bool(outcome.passed), round(outcome.score, 2) if not outcome.passed else outcome.score, -shortfall

        return min(self.outcomes, key=rank)

    @property
    def margins(self) -> dict[CheckKey, float]:
        found: dict[CheckKey, float] = {}
        for situation, outcome in self.outcomes.items():
            applied = {(situation, n): c.margin for n, c in enumerate(outcome.checks) if c.margin is not None}
            found.update(applied.items() or [((situation, None), outcome.score)])
        return found

    @property
    def failing(self) -> set[CheckKey]:
        return {key for key, margin in self.margins.items() if not margin > 0}

    @property
    def warnings(self) -> list[str]:
        """Each once, with the first situation that gave it."""
        found: dict[str, str] = {}
        for situation, outcome in self.outcomes.items():
            for warning in outcome.warnings:
                found.setdefault(cause_of(warning), warning if len(self.outcomes) == 1 else f"{situation}: {warning}")
        return list(found.values())

    def checks(self) -> list[dict[str, Any]]:
        """For a summary."""
        return [
            check_summary(situation, check)
            for situation, outcome in self.outcomes.items()
            for check in outcome.checks or [Margin(outcome.reason, None)]
        ]

    def governing(self, beyond: "Trial | None" = None) -> dict[str, Any]:
        """For a summary: what fails in the candidate just `beyond` this one; without that, what is tightest here."""
        deciding = beyond or self
        situation = deciding.worst
        outcome, here = deciding.outcomes[situation], self.outcomes[situation]
        if outcome.tightest is None:
            return check_summary(situation, Margin(outcome.reason, None))
        place = outcome.checks.index(outcome.tightest)
        return check_summary(situation, here.checks[place] if place < len(here.checks) else outcome.tightest)


def check_summary(situation: Situation, check: Margin) -> dict[str, Any]:
    where = {"scenario": situation.case.name, "corner": situation.corner}
    return where | {key: getattr(check, key) for key in ("require", "margin", "worst", "reading", "time", "pocket")}


class TrialRunner:
    """Tries candidates, none twice in one situation. `log` lists every run, in order."""

    def __init__(
        self,
        runner: Runner,
        situations: Sequence[Situation],
        metrics: Mapping[Situation, Sequence[str]] | None = None,
    ) -> None:
        self.situations, self.watched = list(situations), list(situations)
        self.log: list[tuple[Candidate, Situation, Outcome]] = []
        self._runner, self._metrics = runner, metrics or {}
        self._known: dict[tuple[Any, ...], Outcome] = {}

    def trials(self, candidates: Iterable[Candidate], situations: Sequence[Situation] | None = None) -> list[Trial]:
        """In the situations watched, unless others are given."""
        situations = situations or self.watched
        rows = [(candidate, {each: (each, *candidate.items()) for each in situations}) for candidate in candidates]
        new = {
            key: (candidate, each) for candidate, keys in rows for each, key in keys.items() if key not in self._known
        }
        jobs = (
            self._runner.job(each, Variation(dict(candidate)), self._metrics.get(each, ()))
            for candidate, each in new.values()
        )
        for (key, (candidate, situation)), outcome in zip(new.items(), self._runner.run(jobs), strict=True):
            self._known[key] = outcome
            self.log.append((candidate, situation, outcome))
        return [Trial(candidate, {each: self._known[key] for each, key in keys.items()}) for candidate, keys in rows]

    def trial(self, candidate: Candidate) -> Trial:
        return self.trials([candidate])[0]

    def verify(self, candidate: Candidate) -> Trial:
        """In all situations."""
        return self.trials([candidate], self.situations)[0]

    def within(self, situations: Sequence[Situation]) -> "TrialRunner":
        """One that knows only some situations, and shares this one's runs and log."""
        trial_runner = copy(self)
        trial_runner.situations, trial_runner.watched = list(situations), list(situations)
        return trial_runner

    def watch(self, situation: Situation) -> bool:
        """Returns whether it is new."""
        if is_new := situation not in self.watched:
            self.watched.append(situation)
        return is_new
