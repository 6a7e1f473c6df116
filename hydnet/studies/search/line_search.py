"""The search along one parameter for the place where failing turns into passing."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

from scipy.optimize import brentq

from hydnet.studies.search.trials import Candidate, CheckKey, Trial, TrialRunner
from hydnet.studies.search.variable import DesignVariable

TOLERANCE = 1e-3
"""Of the value, or of the range if that is less."""

_SCAN = 5
_MOST_CLOSER_LOOKS = 6
_NOISE = 0.01
"""Margins that differ by less count as equal."""


@dataclass(frozen=True)
class Boundary:
    """`value` passes, as `trial` shows. `beyond` is the failing trial next to it, unless the range ends there."""

    value: float
    trial: Trial
    beyond: Trial | None


class LineSearch:
    """Along one variable: from its low end for the smallest value that passes, from its high end for the largest."""

    def __init__(
        self,
        trial_runner: TrialRunner,
        variable: DesignVariable,
        smallest: bool = True,
        fixed: Candidate | None = None,
        tolerance: float = TOLERANCE,
    ) -> None:
        self._trial_runner, self._variable, self._fixed, self._tolerance = (
            trial_runner,
            variable,
            fixed or {},
            tolerance,
        )
        self._sense = 1.0 if smallest else -1.0
        self._tried: dict[float, Trial] = {}

    def candidate(self, value: float) -> Candidate:
        return {**self._fixed, **self._variable.candidate(value)}

    def scan(self) -> list[tuple[float, Trial]]:
        """Trials across the range, from the end that is wanted. If none passes, it looks closer where one might."""
        values = {self._variable.at(step / (_SCAN - 1)) for step in range(_SCAN)}
        for look in range(_MOST_CLOSER_LOOKS + 1):
            ordered = sorted(values, key=self._rank)
            scanned = list(zip(ordered, self._trial_runner.trials(map(self.candidate, ordered)), strict=True))
            self._tried.update(scanned)
            gaps = list(pairwise(ordered)) if look == 0 else _hopeful_gaps(scanned)
            if not gaps or any(trial.passed for _, trial in scanned):
                break
            values |= {self._midway(*gap) for gap in gaps}
        return scanned

    def narrow(self, failing: float, passing: float) -> Boundary:
        """Between two values, in the situations watched."""
        culprits = self._trial(failing).failing
        visited = {failing, passing}

        def margin(value: float) -> float:
            """Of the checks that decide; one that holds throughout would only flatten it."""
            visited.add(value)
            margins = self._trial(value).margins
            deciding = [each for key, each in margins.items() if key in culprits or not each > 0]
            return min(deciding or margins.values()) or -math.ulp(1.0)

        if (guess := self._extrapolated(passing, culprits)) is not None and _inside(guess, failing, passing):
            failing, passing = (failing, guess) if margin(guess) > 0 else (guess, passing)
        span, reach = self._variable.high - self._variable.low, max(abs(failing), abs(passing))
        brentq(margin, failing, passing, xtol=1e-7 * span, rtol=max(self._tolerance * min(span / reach, 1), 1e-12))
        before, value = next(pair for pair in pairwise(sorted(visited, key=self._rank)) if self._trial(pair[1]).passed)
        return Boundary(value, self._trial(value), self._trial(before))

    def descend(self, passing: float, first_step: float) -> Boundary:
        """From a value that passes towards a smallest one, by a factor that is squared at each step."""
        factor = first_step
        while passing > self._variable.low:
            self._trial(passing)
            value = max(factor * passing, self._variable.low)
            if not self._trial(value).passed:
                return self.narrow(value, passing)
            passing, factor = value, factor**2
        return Boundary(passing, self._trial(passing), None)

    def boundary(self, scanned: list[tuple[float, Trial]]) -> Boundary | None:
        """The first passing value of a scan, narrowed down and then verified in all situations."""
        first = next((place for place, (_, trial) in enumerate(scanned) if trial.passed), None)
        if first is None:
            return None
        passing = scanned[first][0]
        if first == 0:
            return Boundary(passing, self._trial_runner.verify(self.candidate(passing)), None)
        failing, failed = scanned[first - 1]
        rounding: Callable[[float], int] = math.ceil if self._sense > 0 else math.floor
        while True:
            self._trial_runner.watched = [failed.worst]
            found = self.narrow(failing, passing)
            value = min(self._variable.rounded(found.value, rounding), passing, key=self._rank)
            verified = self._trial_runner.verify(self.candidate(value))
            if verified.passed:
                return Boundary(value, verified, found.beyond)
            failing, failed = value, verified

    def _trial(self, value: float) -> Trial:
        self._tried[value] = self._trial_runner.trial(self.candidate(value))
        return self._tried[value]

    def _rank(self, value: float) -> float:
        return self._sense * value

    def _midway(self, one: float, other: float) -> float:
        return self._variable.at((self._variable.share_of(one) + self._variable.share_of(other)) / 2)

    def _extrapolated(self, passing: float, culprits: set[CheckKey]) -> float | None:
        """The boundary as seen from the passing side, since on the other a margin is often flat."""
        further = min((v for v in self._tried if self._rank(v) > self._rank(passing)), key=self._rank, default=None)
        if further is None:
            return None
        near, far = self._trial(passing).margins, self._tried[further].margins
        rising = [key for key in culprits if key in near and key in far and far[key] > near[key]]
        roots = [passing - near[key] * (further - passing) / (far[key] - near[key]) for key in rising]
        return max(roots, key=self._rank, default=None)


def is_monotonic(scanned: list[tuple[float, Trial]]) -> bool:
    """Whether the least margin keeps to one direction. How badly a candidate fails does not count."""
    scores = [max(trial.score, 0.0) for _, trial in scanned]
    rises = any(b > a * (1 + _NOISE) + _NOISE or b > a == 0 for a, b in pairwise(scores))
    falls = any(a > b * (1 + _NOISE) + _NOISE or a > b == 0 for a, b in pairwise(scores))
    return not (rises and falls)


def _hopeful_gaps(scanned: list[tuple[float, Trial]]) -> list[tuple[float, float]]:
    """Between neighbours that fail for different reasons, and on both sides of a peak of the margin."""
    gaps = [(a, b) for (a, one), (b, other) in pairwise(scanned) if not one.failing & other.failing]
    best = max(range(len(scanned)), key=lambda place: scanned[place][1].score)
    if 0 < best < len(scanned) - 1:
        (before, left), (peak, top), (after, right) = scanned[best - 1 : best + 2]
        if top.score > min(left.score, right.score) + _NOISE:
            gaps += [(before, peak), (peak, after)]
    return gaps


def _inside(value: float, one: float, other: float) -> bool:
    return min(one, other) < value < max(one, other)
