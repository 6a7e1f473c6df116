"""The optimum of several variables: a coarse scan of their ranges, then SciPy's SLSQP from the best point found."""

from collections.abc import Callable, Sequence
from math import inf

import numpy as np
from scipy.optimize import minimize

from hydnet.laws.maths import Array
from hydnet.studies.cases.outcome import NO_MARGIN
from hydnet.studies.search.trials import Candidate, Trial, TrialRunner
from hydnet.studies.search.variable import DesignVariable

_SAMPLES_PER_VARIABLE = 4
_MOST_STEPS = 25
_STEP = 2e-3
"""Of each range, for slopes. It is well above the noise of a run in time."""
_SLACK = 1e-3
"""The margin aimed at, so that the optimum passes, and still does when rounded."""


class Optimiser:
    """`cost` is infinite for a trial that has none. The optimum is a local one."""

    def __init__(
        self, trial_runner: TrialRunner, variables: Sequence[DesignVariable], cost: Callable[[Trial], float]
    ) -> None:
        self._trial_runner, self._variables, self._cost = trial_runner, variables, cost
        self._tried: dict[tuple[float, ...], Trial] = {}
        self.converged = False

    @staticmethod
    def expected_trials(variables: int) -> int:
        return _SAMPLES_PER_VARIABLE * variables + 10 * (variables + 1)

    def best(self, start: Sequence[float]) -> Trial:
        """From shares of each range. Verified in all situations; if none passes, the one that comes nearest."""
        from scipy.stats import qmc

        count = len(self._variables)
        self._try([np.array(start), *qmc.Halton(count, rng=0).random(_SAMPLES_PER_VARIABLE * count)])
        if any(map(_has_result, self._tried.values())):
            self._descend(np.array(self._ranked()[0]))
        best = self._tried[self._ranked()[0]]
        if not best.passed:
            return best
        tidy = {n: k.rounded(best.candidate[n]) for k in self._variables for n in k.names}
        verified = self._trial_runner.verify(tidy)
        return verified if verified.passed else self._trial_runner.verify(best.candidate)

    def _ranked(self) -> list[tuple[float, ...]]:
        def rank(shares: tuple[float, ...]) -> tuple[int, float]:
            trial = self._tried[shares]
            if trial.passed:
                return 0, self._cost(trial)
            return 1 if _has_result(trial) else 2, -sum(min(margin, 0.0) for margin in trial.margins.values())

        return sorted(self._tried, key=rank)

    def _descend(self, start: Array) -> None:
        [first] = self._try([start])
        checks = list(first.margins)
        costs = [cost for trial in self._tried.values() if (cost := self._cost(trial)) < inf]
        # Costs may span decades over the ranges, and the optimum is wanted to a share of its own.
        offset = self._cost(first) if self._cost(first) < inf else 0.0
        scale = min(filter(None, (abs(offset), float(np.ptp(costs or [0.0])))), default=1.0)

        def metrics(trial: Trial) -> Array:
            """The cost, the margins and the damping. A check that has stopped applying constrains nothing."""
            if not _has_result(trial):
                return np.array([2.0, *[NO_MARGIN] * (len(checks) + 1)])
            margins = trial.margins
            cost = min((self._cost(trial) - offset) / scale, 1e3)
            ratios = (o.damping_ratio for o in trial.outcomes.values() if o.damping_ratio is not None)
            held = (np.arcsinh(margins.get(check, 1.0)) - _SLACK for check in checks)
            return np.array([cost, *held, min(ratios, default=1.0) - _SLACK / 10])

        def at(shares: Array) -> Array:
            return metrics(self._try([shares])[0])

        def slopes(shares: Array) -> Array:
            """All variables' steps are run side by side."""
            steps = np.where(shares + _STEP > 1, -_STEP, _STEP)
            moved = self._try(list(shares + np.diag(steps)))
            return np.array([(metrics(trial) - at(shares)) / step for trial, step in zip(moved, steps, strict=True)]).T

        found = minimize(
            lambda shares: at(shares)[0],
            start,
            jac=lambda shares: slopes(shares)[0].copy(),
            method="SLSQP",
            bounds=[(0.0, 1.0)] * len(start),
            constraints={"type": "ineq", "fun": lambda x: at(x)[1:], "jac": lambda x: slopes(x)[1:]},
            options={"maxiter": _MOST_STEPS, "ftol": 1e-4},
        )
        self.converged = bool(found.success)

    def _try(self, points: Sequence[Array]) -> list[Trial]:
        keys = [tuple(np.clip(shares, 0.0, 1.0).round(9).tolist()) for shares in points]
        trials = self._trial_runner.trials(map(self._candidate, keys))
        self._tried.update(zip(keys, trials, strict=True))
        return trials

    def _candidate(self, shares: Sequence[float]) -> Candidate:
        return {
            name: variable.at(share)
            for variable, share in zip(self._variables, shares, strict=True)
            for name in variable.names
        }


def _has_result(trial: Trial) -> bool:
    return all(outcome.margin is not None for outcome in trial.outcomes.values())
