"""A fixed pump with its relief valve: relief setting, displacement and motor power, each with a reserve."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Any

from pydantic import Field

from hydnet.errors import InputError
from hydnet.laws.pumps import swept_flow
from hydnet.parts import Pump, ReliefValve
from hydnet.studies.cases.case import SteadyCase
from hydnet.studies.cases.corners import Situation
from hydnet.studies.cases.outcome import Outcome
from hydnet.studies.cases.requirements import LIFTS, VALID
from hydnet.studies.running.runner import Runner
from hydnet.studies.search.findings import SearchFindings
from hydnet.studies.search.line_search import Boundary, LineSearch
from hydnet.studies.search.standard_sizes import chosen_part, sizes_from
from hydnet.studies.search.trials import Candidate, Trial, TrialRunner
from hydnet.studies.search.variable import DesignVariable, rounded
from hydnet.studies.study import Study
from hydnet.tables.validation import KeyFault
from hydnet.units import DISPLACEMENT, POWER, PRESSURE, SHARE, Displacement, Power, Pressure, Share

# fmt: off
MOTOR_RATINGS = (
    60, 90, 120, 180, 250, 370, 550, 750, 1100, 1500, 2200, 3000, 4000, 5500, 7500, 11e3, 15e3, 18.5e3, 22e3, 30e3,
    37e3, 45e3, 55e3, 75e3, 90e3, 110e3, 132e3, 160e3, 200e3,
)
"""The usual ratings of standard three-phase motors, in W."""
# fmt: on

_MOST_DOUBLINGS = 12
_MOST_ROUNDS = 20
_SPILLING = 0.01
"""The share of the pump's flow above which the relief valve counts as open."""
_IDEAL_OVERRIDE = 1e-3
"""Of the highest setting tried."""
_LARGEST_FOR_SCENARIOS = 8
"""Times the displacement that the steady state needs."""


_Parts = tuple[tuple[str, Pump], tuple[str, ReliefValve]]


@dataclass(frozen=True)
class PumpDuty:
    """What the pump does in one steady corner."""

    corner: str
    pressure: float
    flow: float
    taken: float
    power: float


@dataclass(repr=False)
class PumpFindings(SearchFindings):
    """`design` has the displacement and the relief valve's setting."""

    pressure: Boundary | None = None
    duties: tuple[PumpDuty, ...] = ()
    peak: tuple[float, Situation] | None = None
    motor_power: float | None = None
    """The rating that covers the highest shaft power of any corner and scenario, with the reserve."""

    @property
    def governing(self) -> dict[str, Any]:
        if self.pressure is None or self.beyond is not None or not self.passed:
            return super().governing
        return self.pressure.trial.governing(self.pressure.beyond)

    def _details(self) -> dict[str, Any]:
        return {
            "least_pressure": self.pressure and self.pressure.value,
            "shaft_power": self.peak and self.peak[0],
            "motor_power": self.motor_power,
            "duties": [vars(duty) for duty in self.duties],
            **super()._details(),
        }


class PumpStudy(Study[PumpFindings]):
    """The relief setting, displacement and motor that serve all corners, each with a reserve."""

    keyword = "pump"

    pump: str | None = Field(None, description="its name, if the model has several")
    relief_valve: str | None = Field(None, description="likewise")
    reserve: Share = Field(0.2, gt=0, le=2, description="on flow, pressure and power")
    set_pressure: tuple[Annotated[Pressure, Field(gt=0)], ...] = Field(
        (),
        description="two bounds for the least pressure, or one setting to keep; by default 0.1 to 3 times the model's",
    )
    sizes: tuple[Annotated[Displacement, Field(gt=0)], ...] = Field((), description="the displacements on offer")
    motors: tuple[Annotated[Power, Field(gt=0)], ...] = Field(MOTOR_RATINGS, description="the ratings on offer")

    def check(self) -> None:
        if self.model is None:
            raise KeyFault("model", "is missing; a pump is sized on a model's steady state")
        if len(self.set_pressure) > 2:
            raise KeyFault("set_pressure", 'give two bounds, as in ["20 bar", "120 bar"], or one setting to keep')
        if not (self.require or len(set(self.set_pressure)) == 1):
            raise KeyFault("require", 'say what the pressure must achieve, as in ["table.min_gap > 20 um"]')
        super().check()
        pump, part = self._parts[0]
        if not part.speed:
            raise KeyFault("set", f"the pump stands still in the model; set {pump}.speed")
        self._keep_from_corners()

    @cached_property
    def _parts(self) -> _Parts:
        pump = chosen_part(self._cases, Pump, "pump", self.pump)
        return pump, chosen_part(self._cases, ReliefValve, "relief_valve", self.relief_valve)

    def _requirements(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys([*self.require, VALID, LIFTS]))

    def _varied(self) -> Iterable[str]:
        return [f"{self._parts[0][0]}.displacement", f"{self._parts[1][0]}.set_pressure"]

    def _expected_runs(self) -> int:
        return 10 * (1 + len(self.corners)) + len(self._situations) + 12

    def _conduct(self, runner: Runner) -> PumpFindings:
        return _Search(self, self._situations, runner, self._parts).findings()


class _Search:
    def __init__(self, study: PumpStudy, situations: list[Situation], runner: Runner, parts: _Parts) -> None:
        self._study = study
        (self._name, self._pump), (self._valve, relief) = parts
        name = self._name
        self._metrics = [f"{self._pump.outlet}.pressure", f"{name}.flow", f"{self._valve}.flow", f"{name}.power"]
        self._steady = [at for at in situations if isinstance(at.case, SteadyCase)]
        metrics = {at: self._metrics if at in self._steady else [f"{name}.power.max"] for at in situations}
        self._trial_runner = TrialRunner(runner, situations, metrics)

        bounds = study.set_pressure or (0.1 * relief.set_pressure, 3 * relief.set_pressure)
        setting, size = f"{self._valve}.set_pressure", f"{name}.displacement"
        self._setting = DesignVariable(setting, (setting,), PRESSURE, min(bounds), max(bounds))
        self._size = DesignVariable(size, (size,), DISPLACEMENT, 0.0, math.inf)

    def findings(self) -> PumpFindings:
        study, variables, log = self._study, [self._size, self._setting], self._trial_runner.log
        pressure, setting = None, self._setting.low
        if self._setting.high > self._setting.low:
            if isinstance(found := self._least_pressure(), Trial):
                return PumpFindings(study, variables, self._on_offer(found), log)
            pressure = found
            setting = self._valve_setting((1 + study.reserve) * pressure.value)
        trial, beyond = self._verified(self._setting.candidate(setting))
        if trial is None or not trial.passed:
            return self._blocked(trial, setting, pressure)

        duties = tuple(self._duty(at, trial.outcomes[at]) for at in self._steady)
        powers = [(self._shaft_power(outcome), at) for at, outcome in trial.outcomes.items()]
        peak = max(powers, key=lambda pair: pair[0])
        wanted = (1 + study.reserve) * peak[0]
        motor, notes = next(iter(sizes_from(wanted, study.motors)), None), self._notes(pressure, setting)
        blocker = ""
        if motor is None:
            needed = f"{POWER.format(wanted, 3)} with {self._reserve}, and {POWER.format(peak[0], 3)} without"
            blocker = f"no motor on offer is strong enough: the pump needs {needed}"
        return PumpFindings(
            study, variables, trial, log, pressure, duties, peak, motor, beyond=beyond, notes=notes, blocker=blocker
        )

    @property
    def _reserve(self) -> str:
        return f"the study's reserve of {SHARE.format(self._study.reserve, 3)}"

    def _blocked(self, nearest: Trial | None, setting: float, pressure: Boundary | None) -> PumpFindings:
        """Says whether it is the reserve that no pump can give. `nearest` is None if none on offer has the flow."""
        variables, sizes = [self._size, self._setting], sorted(self._study.sizes)
        bare = self._setting.candidate(setting if pressure is None else self._valve_setting(pressure.value))
        sizes = sizes or [self._for_flow(bare, reserve=0.0)[self._size.label]]
        trials = self._trial_runner.trials([{**bare, self._size.label: size} for size in sizes])
        blocker = ""
        if nearest is None:
            needed = self._for_flow(self._setting.candidate(setting), self._study.reserve)[self._size.label]
            blocker = f"no pump on offer has the flow: with {self._reserve} it takes {DISPLACEMENT.format(needed)}"
        if passing := next((trial for trial in trials if trial.passed), None):
            size, relief = (each.kind.format(passing.candidate[each.label]) for each in variables)
            blocker += "; " * bool(blocker) + f"{self._reserve} is the cause, for {size} at {relief} passes without it"
            blocker += "; lower `reserve`" + ", or offer a larger size" * (nearest is None)
        trial = nearest or passing or trials[-1]
        return PumpFindings(self._study, variables, trial, self._trial_runner.log, pressure, blocker=blocker)

    def _on_offer(self, nearest: Trial) -> Trial:
        """The search for the pressure takes a pump with flow to spare, which nobody is to choose."""
        setting = self._setting.candidate(nearest.candidate[self._setting.label])
        size = max(self._study.sizes, default=nearest.candidate[self._size.label])
        trial = self._trial_runner.verify({**setting, self._size.label: size})
        return nearest if trial.passed else trial

    def _valve_setting(self, pressure: float) -> float:
        return rounded(pressure, PRESSURE, math.ceil, 3)

    def _least_pressure(self) -> Boundary | Trial:
        """At the pump, with flow to spare and a relief valve that holds its setting exactly."""
        variable = self._setting
        ample = self._spilling(variable.candidate(variable.high))[self._size.label]
        ideal = {
            self._size.label: ample,
            f"{self._valve}.override": _IDEAL_OVERRIDE * variable.low,
            f"{self._valve}.rated_flow": swept_flow(ample, self._pump.speed),
        }
        line = LineSearch(self._trial_runner.within(self._steady), variable, fixed=ideal, tolerance=4e-3)
        scanned = line.scan()
        return line.boundary(scanned) or max((trial for _, trial in reversed(scanned)), key=lambda t: round(t.score, 2))

    def _spilling(self, setting: Candidate) -> Candidate:
        """With a pump so large that the relief valve opens in every corner in which the machine can float at all."""
        for doublings in range(_MOST_DOUBLINGS):
            candidate = {**setting, **self._size.candidate(self._pump.displacement * 2**doublings)}
            [trial] = self._trial_runner.trials([candidate], self._steady)
            duties = [self._duty(at, outcome) for at, outcome in trial.outcomes.items() if not outcome.error]
            if len(duties) == len(self._steady) and all(each.taken < (1 - _SPILLING) * each.flow for each in duties):
                return candidate
        if len(duties) < len(self._steady):
            return {**setting, **self._size.candidate(self._pump.displacement * 2**3)}
        raise InputError.at(
            "relief_valve", f"{self._valve} stays shut however large {self._name} is; name the pump's own"
        )

    def _for_flow(self, setting: Candidate, reserve: float) -> Candidate:
        """With the pump that delivers what the thirstiest corner takes, and the reserve."""
        candidate = self._spilling(setting)
        for _ in range(_MOST_ROUNDS):
            [trial] = self._trial_runner.trials([candidate], self._steady)
            if any(outcome.error for outcome in trial.outcomes.values()):
                break
            duties = [self._duty(at, outcome) for at, outcome in trial.outcomes.items()]
            factor = (1 + reserve) * max(duty.taken / duty.flow for duty in duties)
            candidate = {**candidate, self._size.label: factor * candidate[self._size.label]}
            if abs(factor - 1) < 1e-3:
                break
        return {**candidate, self._size.label: rounded(candidate[self._size.label], DISPLACEMENT, math.ceil, 3)}

    def _verified(self, setting: Candidate) -> tuple[Trial | None, Trial | None]:
        """Rounded up to a size on offer. A scenario, such as a start that must be quick, may ask for a larger one."""
        candidate = self._for_flow(setting, self._study.reserve)
        label, least, beyond = self._size.label, candidate[self._size.label], None
        if not self._study.sizes:
            trial = self._trial_runner.verify(candidate)
            if trial.passed or trial.worst in self._steady:
                return trial, None
            line = LineSearch(
                self._trial_runner,
                DesignVariable(label, (label,), DISPLACEMENT, least, _LARGEST_FOR_SCENARIOS * least),
                fixed=candidate,
            )
            found = line.boundary(line.scan())
            return (trial, None) if found is None else (found.trial, found.beyond)
        if not (sizes := sizes_from(least, self._study.sizes)):
            return None, None
        for size in sizes:
            if (trial := self._trial_runner.verify({**candidate, label: size})).passed:
                return trial, beyond
            beyond = trial
        return trial, None

    def _duty(self, situation: Situation, outcome: Outcome) -> PumpDuty:
        pressure, flow, spilled, power = (outcome.values[name] or 0.0 for name in self._metrics)
        return PumpDuty(situation.corner, pressure, flow, flow - spilled, power)

    def _shaft_power(self, outcome: Outcome) -> float:
        return outcome.values.get(f"{self._name}.power") or outcome.values.get(f"{self._name}.power.max") or 0.0

    def _notes(self, pressure: Boundary | None, setting: float) -> list[str]:
        notes = []
        if self._study.set_pressure and setting > self._setting.high:
            bound = PRESSURE.format(self._setting.high)
            notes.append(f"{self._reserve} takes the setting above the {bound} of set_pressure; lower `reserve`")
        if pressure is not None and pressure.beyond is None:
            notes.append("the lowest pressure tried passes; lower the bounds of set_pressure to find the limit")
        if self._pump.volumetric_efficiency == 1:
            notes.append(f"{self._name} is taken not to leak; give its volumetric_efficiency")
        elif self._pump.rated_viscosity is None:
            notes.append(f"{self._name} is taken to leak no more in thin oil than in thick; give its rated_viscosity")
        return notes
