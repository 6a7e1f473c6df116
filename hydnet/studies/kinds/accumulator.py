"""An accumulator's volume and precharge together, rounded up to a standard size and set beside the catalogue's."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from statistics import fmean
from typing import Annotated, Any

from pydantic import Field

from hydnet.errors import InputError
from hydnet.facade import internals
from hydnet.laws import gas
from hydnet.laws.corrections import Correction
from hydnet.parts import Accumulator
from hydnet.studies.cases.case import ScenarioCase
from hydnet.studies.cases.corners import Situation
from hydnet.studies.cases.transient_metrics import at_check
from hydnet.studies.cases.variation import Variation
from hydnet.studies.running.runner import Runner
from hydnet.studies.search.findings import SearchFindings
from hydnet.studies.search.line_search import Boundary, LineSearch
from hydnet.studies.search.standard_sizes import chosen_part, sizes_from
from hydnet.studies.search.trials import Trial, TrialRunner
from hydnet.studies.search.variable import DesignVariable, rounded
from hydnet.studies.study import Study
from hydnet.tables.validation import KeyFault
from hydnet.units import ATMOSPHERE, PRESSURE, VOLUME, Pressure, Volume

CATALOGUE_INDEX = 1.4

_HIGHEST_PRECHARGE = 0.9
"""Of the working pressure."""
_BELOW_SMALLEST = 20
"""The search for a volume starts so many times below the smallest standard size."""
_TOLERANCE = 4e-3
_WORTH_MOVING = 0.99
"""Another precharge must pass with this share of the volume to count as better."""
_STEPS = (1 / 3, 1 / 9, 1 / 27)
"""Of the range of precharges, one after the other."""


@dataclass(frozen=True)
class Catalogue:
    """The formula's volume for giving `oil` between two pressures, and its trial in the situation that governs."""

    volume: float
    oil: float
    highest: float
    lowest: float
    trial: Trial


@dataclass(repr=False)
class AccumulatorFindings(SearchFindings):
    """`design` has the gas volume of the standard size `nominal_volume`, and its precharge."""

    least: Boundary | None = None
    catalogue: Catalogue | None = None
    nominal_volume: float | None = None
    is_volume_assumed: bool = False
    """Whether the gas volume is an assumed share of the nominal one."""

    @property
    def least_volume(self) -> float | None:
        """At which all checks just pass, before rounding up."""
        return None if self.least is None else self.least.value

    @property
    def catalogue_volume(self) -> float | None:
        """For the same oil, pressures and precharge; None where no discharge decides the size."""
        return None if self.catalogue is None else self.catalogue.volume

    @property
    def governing(self) -> dict[str, Any]:
        if self.least is None or not self.passed:
            return super().governing
        return self.least.trial.governing(self.least.beyond)

    def _details(self) -> dict[str, Any]:
        catalogue = None
        if self.catalogue is not None:
            trial = self.catalogue.trial
            catalogue = {"volume": self.catalogue_volume, "passed": trial.passed, "governing": trial.governing()}
        size = {"nominal_volume": self.nominal_volume, "is_volume_assumed": self.is_volume_assumed}
        return {"least_volume": self.least_volume, **size, "catalogue": catalogue, **super()._details()}


class AccumulatorStudy(Study[AccumulatorFindings]):
    """The smallest standard accumulator that passes in all corners, with the precharge that needs the least volume."""

    keyword = "accumulator"

    accumulator: str | None = Field(None, description="its name, if the model has several")
    sizes: tuple[Annotated[Volume, Field(gt=0)], ...] = Field(
        gas.BLADDER_SIZES, description="the nominal volumes on offer"
    )
    effective_volumes: tuple[Annotated[Volume, Field(gt=0)], ...] = Field(
        (), description="the gas volume of each, from its data sheet; under the full laws, 90 % are assumed without it"
    )
    precharge: tuple[Annotated[Pressure, Field(ge=0)], ...] = Field(
        (), description="its two bounds, or one value to keep; by default what a bladder allows"
    )

    def check(self) -> None:
        if not self.scenarios:
            raise KeyFault("scenarios", "is missing; name the scenarios that the accumulator must outlast")
        if not self.sizes:
            raise KeyFault("sizes", 'list at least one volume, as in ["10 l", "20 l"]')
        if self.effective_volumes and len(self.effective_volumes) != len(self.sizes):
            raise KeyFault("effective_volumes", f"give one for each of the {len(self.sizes)} `sizes`, in their order")
        if len(self.precharge) > 2:
            raise KeyFault("precharge", 'give two bounds, as in ["30 bar", "80 bar"], or one value to keep')
        super().check()
        self._keep_from_corners()

    @cached_property
    def _part(self) -> tuple[str, Accumulator]:
        return chosen_part(self._cases, Accumulator, "accumulator", self.accumulator)

    def _varied(self) -> Iterable[str]:
        return [f"{self._part[0]}.{key}" for key in ("volume", "precharge")]

    def _expected_runs(self) -> int:
        return 4 * len(self._situations) + 25

    def _conduct(self, runner: Runner) -> AccumulatorFindings:
        return _Search(self, self._situations, runner, *self._part).findings()


class _Search:
    def __init__(
        self, study: AccumulatorStudy, situations: list[Situation], runner: Runner, name: str, part: Accumulator
    ) -> None:
        self._study = study
        laws = internals(situations[0].case.model).laws
        self._is_assumed = not study.effective_volumes and Correction.ACCUMULATOR_SIZE in laws
        share = gas.EFFECTIVE_SHARE if self._is_assumed else 1.0
        self._sizes = dict(
            zip(study.effective_volumes or [share * size for size in study.sizes], study.sizes, strict=True)
        )
        """The nominal volumes, by their gas volumes."""
        self._name, self._pressure, self._oil = name, f"{part.node}.pressure", f"{name}.oil_volume"
        metrics = {
            at: [name for signal in (self._pressure, self._oil) for name in _readings(signal, at.case)]
            for at in situations
            if isinstance(at.case, ScenarioCase)
        }
        self._trial_runner = TrialRunner(runner, situations, metrics)
        volume, precharge = f"{name}.volume", f"{name}.precharge"
        self._volume = DesignVariable(volume, (volume,), VOLUME, min(self._sizes) / _BELOW_SMALLEST, max(self._sizes))

        # The candidate as written shows the working pressure, and which situation is likely to govern.
        self._as_written = self._trial_runner.trial({volume: part.volume, precharge: part.precharge})
        low, high = (min(study.precharge), max(study.precharge)) if study.precharge else self._bladder_range(precharge)
        self._precharge = DesignVariable(precharge, (precharge,), PRESSURE, low, high)
        self._trial_runner.watched = [min(situations, key=self._ease)]

    def findings(self) -> AccumulatorFindings:
        variables, log = [self._volume, self._precharge], self._trial_runner.log
        least = self._least()
        if isinstance(least, Trial):
            nearest = self._trial_runner.verify({**least.candidate, self._volume.label: max(self._sizes)})
            return AccumulatorFindings(self._study, variables, least if nearest.passed else nearest, log)
        for size in sizes_from(least.value, list(self._sizes)):
            if (trial := self._trial_runner.verify({**least.trial.candidate, self._volume.label: size})).passed:
                break
        catalogue = self._catalogue(least)
        chosen = self._sizes[size] if trial.passed else None
        return AccumulatorFindings(
            self._study, variables, trial, log, least, catalogue, chosen, self._is_assumed, beyond=least.beyond
        )

    def _ease(self, situation: Situation) -> tuple[bool, float]:
        """A guess only, to save runs. The least margin alone would not do: it may be one that no volume moves."""
        outcome = self._as_written.outcomes[situation]
        margins = [math.asinh(check.margin) for check in outcome.checks if check.margin is not None]
        in_time = isinstance(situation.case, ScenarioCase)
        return bool(outcome.passed), fmean(margins) if margins and in_time else math.inf

    def _bladder_range(self, name: str) -> tuple[float, float]:
        """From a quarter of the highest pressure, however a corner shifts it, to just below the working pressure."""
        highest = {at: o.values.get(f"{self._pressure}.max") for at, o in self._as_written.outcomes.items()}
        if not (known := {at: pressure for at, pressure in highest.items() if pressure is not None}):
            reason = next(iter(self._as_written.outcomes.values())).error
            raise InputError.at("precharge", f"give its bounds, since the model as written does not run: {reason}")
        low = 0.0
        for at, pressure in known.items():
            allowed = max((pressure + ATMOSPHERE) / gas.HIGHEST_PRESSURE_RATIO - ATMOSPHERE, 0.0)
            one, other = (self._as_run(at, {name: value}).precharge for value in (pressure, 2 * pressure))
            low = max(low, pressure + (allowed - one) * pressure / (other - one) if other > one else allowed)
        low = rounded(1.005 * low, PRESSURE, math.ceil, 2)
        return low, max(low, rounded(_HIGHEST_PRECHARGE * min(known.values()), PRESSURE, math.floor, 2))

    def _as_run(self, situation: Situation, candidate: Any) -> Any:
        return Variation(candidate).then(situation.variation).applied(situation.case).model.parts[self._name]

    def _least(self) -> Boundary | Trial:
        """The least volume that passes everywhere; or, if none does, the trial that came nearest."""
        # The lowest stores most oil, so it is the best unless a check asks for pressure.
        precharge = self._precharge.low
        while True:
            found = self._first_boundary(precharge)
            if isinstance(found, Trial):
                return found
            found = self._at_best_precharge(found)
            volume = self._volume.rounded(found.value, math.ceil, 3)
            [trial] = self._trial_runner.trials(
                [{**found.trial.candidate, self._volume.label: volume}], self._trial_runner.situations
            )
            if trial.passed:
                return Boundary(volume, trial, found.beyond)
            if not self._trial_runner.watch(trial.worst):
                # Rounding up has left a narrow window.
                [trial] = self._trial_runner.trials([found.trial.candidate], self._trial_runner.situations)
                if trial.passed or not self._trial_runner.watch(trial.worst):
                    return Boundary(found.value, trial, found.beyond)
            precharge = found.trial.candidate[self._precharge.label]

    def _first_boundary(self, first: float) -> Boundary | Trial:
        """At the precharge given; if no volume passes there, at others across the range."""
        failed: list[Trial] = []
        start = min(max(self._as_written.candidate[self._volume.label], self._volume.low), self._volume.high)
        for precharge in dict.fromkeys([first, *(self._tidy(self._precharge.at(share)) for share in (0, 0.5, 1))]):
            line = self._line(precharge)
            if self._trial_runner.trial(line.candidate(start)).passed:
                return line.descend(start, first_step=0.7)
            scanned = line.scan()
            if passing := [value for value, trial in scanned if trial.passed]:
                return line.descend(passing[0], first_step=0.7)
            failed += [trial for _, trial in reversed(scanned)]
        return max(failed, key=lambda trial: round(trial.score, 2))

    def _at_best_precharge(self, found: Boundary) -> Boundary:
        """A pattern search. One run tells whether a precharge is better: it passes with a little less volume."""
        variable = self._precharge
        for step in _STEPS:
            while found.beyond is not None:
                now, volume = found.trial.candidate[variable.label], _WORTH_MOVING * found.value
                nearby = {self._tidy(now + way * step * (variable.high - variable.low)) for way in (-1, 1)} - {now}
                trials = self._trial_runner.trials(self._line(each).candidate(volume) for each in sorted(nearby))
                if not (better := [trial for trial in trials if trial.passed]):
                    break
                precharge = max(better, key=lambda trial: trial.score).candidate[variable.label]
                found = self._line(precharge).descend(volume, first_step=1 - step / 2)
        return found

    def _line(self, precharge: float) -> LineSearch:
        return LineSearch(
            self._trial_runner, self._volume, fixed=self._precharge.candidate(precharge), tolerance=_TOLERANCE
        )

    def _tidy(self, precharge: float) -> float:
        """As one sets it with a gauge."""
        return self._precharge.rounded(precharge, digits=2 if precharge < 100e5 else 3)

    def _catalogue(self, least: Boundary) -> Catalogue | None:
        """For the duty that the simulation shows, so that the two answers differ by the gas law alone."""
        if least.beyond is None:
            return None
        situation = least.beyond.worst
        failed, values = least.beyond.outcomes[situation], least.trial.outcomes[situation].values
        number = failed.checks.index(failed.tightest) + 1 if failed.tightest else 0
        highest, full = (values.get(f"{signal}.max") for signal in (self._pressure, self._oil))
        lowest, left = (values.get(at_check(signal, number)) for signal in (self._pressure, self._oil))
        if highest is None or lowest is None or full is None or left is None or left > 0.99 * full:
            return None
        part = self._as_run(situation, least.trial.candidate)
        precharge = (part.precharge + ATMOSPHERE) * part.gas_temperature / part.precharge_temperature
        lowest = max(lowest, precharge - ATMOSPHERE)
        gas_at = [gas.polytropic_volume(p + ATMOSPHERE, precharge, 1.0, CATALOGUE_INDEX) for p in (lowest, highest)]
        if gas_at[0] - gas_at[1] < 1e-3:
            return None
        volume = rounded((full - left) / (gas_at[0] - gas_at[1]), VOLUME, math.ceil, 3)
        candidate = {**least.trial.candidate, self._volume.label: volume}
        [trial] = self._trial_runner.trials([candidate], [situation])
        return Catalogue(volume, full - left, highest, lowest, trial)


def _readings(signal: str, case: ScenarioCase) -> list[str]:
    return [f"{signal}.max", *(at_check(signal, number + 1) for number in range(len(case.scenario.checks)))]
