"""The restrictors of some bearings, for what is required of the machine at the least power."""

import math
from collections.abc import Iterable
from functools import cached_property
from typing import Any

from pydantic import Field

from hydnet.analysis.steady.equilibrium import steady_state
from hydnet.design.feeds import Duty, Fluid, capillary_length
from hydnet.errors import InputError, located, suggest
from hydnet.laws.restrictors import capillary_conductance
from hydnet.parts import Capillary, PmRegulator
from hydnet.parts.bearings.bearing import Bearing
from hydnet.parts.restrictors.restrictor import Restrictor
from hydnet.studies.cases.requirements import STABLE, VALID
from hydnet.studies.kinds.optimum import Objective, OptimumFindings, optimum
from hydnet.studies.running.runner import Runner
from hydnet.studies.search.optimiser import Optimiser
from hydnet.studies.search.trials import Trial, TrialRunner
from hydnet.studies.search.variable import DesignVariable
from hydnet.studies.study import Study
from hydnet.tables.validation import KeyFault
from hydnet.units import POWER

_BORE_STEP = 0.05e-3


class RegulatorStudy(Study[OptimumFindings]):
    """One restrictor for all pockets of some bearings: laminar, unsaturated and stable, at the least power."""

    keyword = "regulator"

    bearings: tuple[str, ...] = Field((), description="those that get it; by default all that have a restrictor")
    between: dict[str, Any] = Field({}, description="two bounds for each key of the restrictor that is to differ")

    def check(self) -> None:
        if self.model is None:
            raise KeyFault("model", "is missing; restrictors are sized on a model's steady state")
        if not self.require:
            raise KeyFault("require", 'say what is wanted, as in ["table.min_gap > 25 um"]')
        super().check()
        self._keep_from_corners()

    def _requirements(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys([*self.require, VALID, STABLE]))

    @cached_property
    def _restrictors(self) -> dict[str, Restrictor]:
        parts = self._cases[0].model.parts.items()
        fitted = {n: part.restrictor for n, part in parts if isinstance(part, Bearing) and part.restrictor is not None}
        for name in set(self.bearings) - fitted.keys():
            raise InputError.at("bearings", f"'{name}' is no bearing with a restrictor; {suggest(name, fitted)}")
        chosen = {name: fitted[name] for name in self.bearings or fitted}
        if len({type(each) for each in chosen.values()}) != 1:
            raise InputError.at("bearings", f"name bearings with one type of restrictor; {suggest('', fitted)}")
        return chosen

    @cached_property
    def _variables(self) -> list[DesignVariable]:
        restrictor = next(iter(self._restrictors.values()))
        if not (ranges := _usual_ranges(restrictor) | self.between):
            raise InputError.at("between", f"give the bounds of the keys of the {restrictor.type_name} to be sized")
        with located(within="between"):
            return [
                DesignVariable.between(
                    key, [f"{name}.restrictor.{key}" for name in self._restrictors], bounds, self._cases
                )
                for key, bounds in ranges.items()
            ]

    def _varied(self) -> Iterable[str]:
        return [name for variable in self._variables for name in variable.names]

    def _expected_runs(self) -> int:
        return Optimiser.expected_trials(len(self._variables)) * len(self._situations)

    def _conduct(self, runner: Runner) -> OptimumFindings:
        return optimum(
            self,
            self._situations,
            runner,
            self._variables,
            Objective("bearing_power", POWER, 1.0),
            self._with_widest_bore,
        )

    def _with_widest_bore(self, trial_runner: TrialRunner, best: Trial) -> Trial:
        """Of all capillaries that pass the same flow, the widest clogs least and is most laminar."""
        if not isinstance(next(iter(self._restrictors.values())), Capillary) or not best.passed:
            return best
        bore, length = self._variables[:2]
        duty = self._duty(best)
        conductance = duty.flow / duty.drop * duty.oil.viscosity
        widest = min((conductance / capillary_conductance(1.0, length.high, 1.0)) ** 0.25, bore.high)
        for diameter in (
            bore.rounded(_BORE_STEP * math.floor(widest / _BORE_STEP + 1e-9)),
            bore.rounded(widest, math.floor),
        ):
            tube = capillary_length(diameter, duty)
            if length.low <= tube <= length.high:
                trial = trial_runner.verify(
                    {**best.candidate, **bore.candidate(diameter), **length.candidate(length.rounded(tube))}
                )
                if trial.passed:
                    return trial
        return best

    def _duty(self, trial: Trial) -> Duty:
        """Of the first pocket, in the nominal state."""
        point, bearing = steady_state(self._cases[0].with_changes(trial.candidate).model), next(iter(self._restrictors))
        ledger, feed = point.system.ledger, getattr(point.model.parts[bearing], "inlet", "")
        pocket, oil = next(film.pocket for film in ledger.films if film.bearing == bearing), ledger.oils[feed]
        kernel = point.system.kernel(("fluid", feed), lambda: (oil.viscosity, oil.density, oil.specific_heat))
        fluid = Fluid(*point.evaluate(kernel).tolist())
        return Duty(point[f"{pocket}.flow"], point[f"{pocket}.pressure"], point[f"{feed}.pressure"], fluid, ledger.laws)


def _usual_ranges(restrictor: Restrictor) -> dict[str, Any]:
    if isinstance(restrictor, Capillary):
        return {"diameter": ("0.3 mm", "2 mm"), "length": ("20 mm", "1000 mm")}
    if isinstance(restrictor, PmRegulator):
        return {"q0": (restrictor.q0 / 5, restrictor.q0 * 5), "kr": (1.0, max(4.0, restrictor.kr))}
    sizes = {key: getattr(restrictor, key, None) for key in ("diameter", "flow")}
    return {key: (size / 4, size * 4) for key, size in sizes.items() if size}
