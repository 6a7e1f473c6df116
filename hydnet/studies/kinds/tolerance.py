"""Monte Carlo over manufacturing tolerances: the share of machines that pass, and what matters most."""

import math
import re
from collections import Counter
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any, Literal

import numpy as np
from pydantic import Field

from hydnet.errors import InputError, located
from hydnet.facade import internals
from hydnet.laws.maths import Array
from hydnet.studies.cases.variation import Deviation, Variation
from hydnet.studies.findings import Column
from hydnet.studies.kinds.sweep import GridFindings, Shown
from hydnet.studies.running.runner import Runner
from hydnet.studies.study import MOST_NUMBERS, MOST_RUNS, Study, refuse_beyond
from hydnet.tables.nesting import flattened
from hydnet.tables.validation import KeyFault
from hydnet.units import SHARE, TEMPERATURE_RISE, Share

CONFIDENCE = 0.95
MOST_TOLERANCES = 5000

_SIGMAS = 3.0
"""The standard deviations that a normal tolerance spans on each side."""
_SAMPLES_A_TOLERANCE = 5
"""The fewest from which tolerances are ranked."""


@dataclass(frozen=True)
class Influence:
    """`share` is that of the margin's variance which this parameter explains on its own.

    `slope` is the change in margin from its nominal value to the upper end of its tolerance.
    """

    name: str
    share: float
    slope: float


@dataclass(repr=False)
class ToleranceFindings(GridFindings):
    """A sample passes only if it does in every scenario and corner."""

    draws: Array
    required: float

    @property
    def passed(self) -> bool:
        """The share that passes is at least the one required."""
        return self.share >= self.required

    @property
    def share(self) -> float:
        return self.passing / len(self.draws)

    @property
    def interval(self) -> tuple[float, float]:
        """Clopper and Pearson's 95 % confidence interval of the share."""
        from scipy.stats import binomtest

        low, high = binomtest(self.passing, len(self.draws)).proportion_ci(CONFIDENCE)
        return float(low), float(high)

    @cached_property
    def ranking(self) -> list[Influence]:
        """What matters most first. Empty if there are too few samples, or the margin never varies."""
        margins = self.margins
        if len(margins) < self.samples_to_rank or np.isnan(margins).all():
            return []
        margins = np.nan_to_num(margins, nan=min(np.nanmin(margins), 0.0))
        if np.ptp(margins) <= 1e-9:
            return []
        found = _influences([name for name, _ in self.inputs], self.draws, margins)
        return sorted(found, key=lambda influence: -influence.share)

    @property
    def failures(self) -> dict[str, int]:
        """How many samples fail for each reason, the commonest first."""
        worst = (min(outcomes, key=lambda outcome: outcome.score) for outcomes in self.by_point())
        # Errors name the metrics of their own sample; without those, like ones count together.
        reasons = (re.sub(r"(?<= )-?\d[\d.e+-]*", "...", o.error) or o.reason for o in worst if not o.passed)
        return dict(Counter(reasons).most_common())

    @property
    def samples_to_rank(self) -> int:
        return _SAMPLES_A_TOLERANCE * (len(self.inputs) + 1)

    @cached_property
    def passing(self) -> int:
        return sum(all(outcome.passed for outcome in outcomes) for outcomes in self.by_point())

    @cached_property
    def margins(self) -> Array:
        """Of each sample, the least; NaN where a run has none."""
        margins = np.array([outcome.margin for outcome in self.outcomes], dtype=float)
        return margins.reshape(len(self.draws), -1).min(axis=1)

    def _details(self) -> dict[str, Any]:
        return {
            "samples": len(self.draws),
            "share": self.share,
            "interval": list(self.interval),
            "failures": self.failures,
            "ranking": [asdict(influence) for influence in self.ranking],
        }


class ToleranceStudy(Study[ToleranceFindings]):
    """Machines drawn at random within their tolerances, each parameter on its own."""

    keyword = "tolerance"

    within: dict[str, Any] = Field(
        description='by dotted name, how far it may lie to either side: "2 um" or "5 %"; * stands for each pocket'
    )
    distribution: Literal["uniform", "normal"] = Field("uniform", description="a normal one spans 3 sigma each side")
    samples: int = Field(256, ge=2, description="the number of machines; best a power of two")
    seed: int = Field(0, ge=0, description="the same seed draws the same machines")
    required_share: Share = Field(1.0, ge=0, le=1, description="of the samples, for the study to pass")
    show: tuple[str, ...] = Field((), description="metrics to take from each run")

    def check(self) -> None:
        self.derive(within=flattened(self.within))
        if not self.within:
            raise KeyFault("within", 'name a parameter with its tolerance, as in "front.*.gap" = "2 um"')
        super().check()
        refuse_beyond(MOST_RUNS, self._expected_runs(), "samples", "runs")
        numbers = self._expected_runs() * (len(self._tolerances) + len(self._shown.kinds) + self._most_checks())
        refuse_beyond(MOST_NUMBERS, numbers, "samples", "numbers")

    @cached_property
    def _shown(self) -> Shown:
        return Shown.of(self.show, self._cases)

    @cached_property
    def _tolerances(self) -> list[Deviation]:
        with located(within="within"):
            named = [(name, typed) for pattern, typed in self.within.items() for name in self._matching(pattern)]
            refuse_beyond(MOST_TOLERANCES, len(named), "", "tolerances")
            for name, count in Counter(name for name, _ in named).items():
                if count > 1:
                    raise InputError.at(name, "has two tolerances; keep one")
            return [self._tolerance(name, typed) for name, typed in named]

    def _matching(self, pattern: str) -> list[str]:
        if "*" not in pattern:
            return [pattern]
        steps = pattern.split(".")

        def matches(name: str) -> bool:
            own = name.split(".")
            return len(own) == len(steps) and all(step in ("*", each) for step, each in zip(steps, own, strict=True))

        if not (names := list(filter(matches, internals(self._cases[0].model).parameters))):
            raise InputError.at(pattern, "matches no parameter; * stands for one whole step, as in front.*.gap")
        return names

    def _tolerance(self, name: str, typed: Any) -> Deviation:
        parameter = next(iter([case.parameter(name) for case in self._cases]))
        typed = (
            typed.strip().removeprefix("±").removeprefix("+-").removeprefix("+/-") if isinstance(typed, str) else typed
        )
        tolerance = Deviation.parse(name, typed, parameter.kind)
        if not (tolerance.shift > 0 or (tolerance.factor > 1 and parameter.value)):
            raise InputError.at(name, "give a tolerance above zero; for a value of zero, give it with a unit")
        return tolerance

    def _expected_runs(self) -> int:
        return self.samples * len(self._situations)

    def _conduct(self, runner: Runner) -> ToleranceFindings:
        tolerances, draws = self._tolerances, self._draw()
        outcomes = runner.run(
            runner.job(
                at,
                Variation(deviations=tuple(map(Deviation.times, tolerances, draw.tolist()))),
                self._shown.by_case[at.case.name],
            )
            for draw in draws
            for at in self._situations
        )
        points: Any = draws * [each.shift or each.factor - 1 for each in tolerances]
        inputs = list(map(self._column, tolerances))
        return ToleranceFindings(self, inputs, points, outcomes, self._shown, draws, self.required_share)

    def _column(self, tolerance: Deviation) -> Column:
        """The table holds deviations, since the value that they start from may differ from corner to corner."""
        kind = self._cases[0].parameter(tolerance.name).kind if tolerance.shift else SHARE
        return tolerance.name, TEMPERATURE_RISE if kind.conversion(kind.unit)[1] else kind

    def _draw(self) -> Array:
        """One row a sample, in shares of each tolerance."""
        from scipy.special import ndtri
        from scipy.stats import qmc

        sampler = qmc.Sobol(len(self._tolerances), rng=self.seed)
        shares = sampler.random_base2(math.ceil(math.log2(self.samples)))[: self.samples]
        return 2 * shares - 1 if self.distribution == "uniform" else ndtri(shares.clip(1e-12)) / _SIGMAS


def _influences(names: list[str], draws: Array, margins: Array) -> list[Influence]:
    """From one fit of a sum of parabolas, since a tolerance may harm on both sides."""
    terms = np.column_stack([np.ones(len(draws)), draws, draws**2])
    weights = np.linalg.lstsq(terms, margins)[0]
    linear, square = weights[1:].reshape(2, -1)
    by_chance = 2 * np.var(margins - terms @ weights) / (len(draws) - len(weights))
    shares = (np.var(linear * draws + square * draws**2, axis=0) - by_chance) / np.var(margins)
    return list(map(Influence, names, shares.clip(0, 1).tolist(), (linear + square).tolist()))
