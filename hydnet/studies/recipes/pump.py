"""A fixed pump with its relief valve: relief setting, displacement and motor power, each with a reserve."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Any

from pydantic import Field

from hydnet.errors import InputError
from hydnet.laws.pumps import swept_flow
from hydnet.parts import Pump, ReliefValve
from hydnet.parts.base import KeyFault
from hydnet.studies.boundary import Boundary, Line
from hydnet.studies.cases import SteadyCase
from hydnet.studies.corners import Situation
from hydnet.studies.designs import DesignFindings
from hydnet.studies.knob import Knob, rounded
from hydnet.studies.outcome import Outcome
from hydnet.studies.recipes.choosing import chosen_part, sizes_from
from hydnet.studies.requirements import LIFTS, VALID
from hydnet.studies.running.runner import Runner
from hydnet.studies.study import Study
from hydnet.studies.trials import Bench, Design, Trial
from hydnet.units import DISPLACEMENT, PRESSURE, Displacement, Power, Pressure, Share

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


@dataclass(frozen=True)
class Duty:
    """What the pump does in one steady corner."""

    corner: str
    pressure: float
    flow: float
    taken: float
    power: float


@dataclass(repr=False)
class PumpFindings(DesignFindings):
    """`design` has the displacement and the relief valve's setting."""

    _pressure: Boundary | None = None
    _duties: tuple[Duty, ...] = ()
    _peak: tuple[float, Situation] | None = None
    motor_power: float | None = None
    """The rating that covers the highest shaft power of any corner and scenario, with the reserve."""

    @property
    def governing(self) -> dict[str, Any]:
        if self._pressure is None or self._beyond is not None or not self.passed:
            return super().governing
        return self._pressure.trial.governing(self._pressure.beyond)

    def _details(self) -> dict[str, Any]:
        return {
            "least_pressure": self._pressure and self._pressure.value,
            "shaft_power": self._peak and self._peak[0],
            "motor_power": self.motor_power,
            "duties": [vars(duty) for duty in self._duties],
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
        (pump, part), (relief, _) = self._parts
        if not part.speed:
            raise KeyFault("set", f"the pump stands still in the model; set {pump}.speed")
        self._keep_from_corners([f"{pump}.displacement", f"{relief}.set_pressure"])

    @cached_property
    def _parts(self) -> tuple[tuple[str, Pump], tuple[str, ReliefValve]]:
        pump = chosen_part(self._cases, Pump, "pump", self.pump)
        return pump, chosen_part(self._cases, ReliefValve, "relief_valve", self.relief_valve)

    def _requirements(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys([*self.require, VALID, LIFTS]))

    def _expected_runs(self) -> int:
        return 10 * (1 + len(self.corners)) + len(self._situations) + 12

    def _conduct(self, runner: Runner) -> PumpFindings:
        return _Search(self, runner).findings()


class _Search:
    def __init__(self, study: PumpStudy, runner: Runner) -> None:
        self._study = study
        (self._name, self._pump), (self._valve, relief) = study._parts
        name = self._name
        self._figures = [f"{self._pump.outlet}.pressure", f"{name}.flow", f"{self._valve}.flow", f"{name}.power"]
        self._steady = [at for at in study._situations if isinstance(at.case, SteadyCase)]
        figures = {at: self._figures if at in self._steady else [f"{name}.power.max"] for at in study._situations}
        self._bench = Bench(runner, study._situations, figures)

        bounds = study.set_pressure or (0.1 * relief.set_pressure, 3 * relief.set_pressure)
        setting, size = f"{self._valve}.set_pressure", f"{name}.displacement"
        self._setting = Knob(setting, (setting,), PRESSURE, min(bounds), max(bounds))
        self._size = Knob(size, (size,), DISPLACEMENT, 0.0, math.inf)

    def findings(self) -> PumpFindings:
        study, knobs, log = self._study, [self._size, self._setting], self._bench.log
        pressure, setting = None, self._setting.low
        if self._setting.high > self._setting.low:
            if isinstance(found := self._least_pressure(), Trial):
                return PumpFindings(study, knobs, found, log)
            pressure = found
            setting = rounded((1 + study.reserve) * pressure.value, PRESSURE, math.ceil, 3)
        trial, beyond = self._verified(self._for_flow(self._setting.design(setting)))
        if not trial.passed:
            return PumpFindings(study, knobs, trial, log, pressure)

        duties = tuple(self._duty(at, trial.outcomes[at]) for at in self._steady)
        powers = [(self._shaft_power(outcome), at) for at, outcome in trial.outcomes.items()]
        peak = max(powers, key=lambda pair: pair[0])
        wanted = (1 + study.reserve) * peak[0]
        motor = next(iter(sizes_from(wanted, study.motors)), None)
        notes = self._notes(pressure) + (
            [] if motor else ["no motor on offer is strong enough; the power needed is given"]
        )
        return PumpFindings(
            study, knobs, trial, log, pressure, duties, peak, motor or wanted, _beyond=beyond, _notes=notes
        )

    def _least_pressure(self) -> Boundary | Trial:
        """At the pump, with flow to spare and a relief valve that holds its setting exactly."""
        knob = self._setting
        ample = self._spilling(knob.design(knob.high))[self._size.label]
        ideal = {
            self._size.label: ample,
            f"{self._valve}.override": _IDEAL_OVERRIDE * knob.low,
            f"{self._valve}.rated_flow": swept_flow(ample, self._pump.speed),
        }
        line = Line(self._bench.within(self._steady), knob, fixed=ideal, tolerance=4e-3)
        scanned = line.scan()
        return line.boundary(scanned) or max((trial for _, trial in reversed(scanned)), key=lambda t: round(t.score, 2))

    def _spilling(self, setting: Design) -> Design:
        """With a pump so large that the relief valve opens in every corner in which the machine can float at all."""
        for doublings in range(_MOST_DOUBLINGS):
            design = {**setting, **self._size.design(self._pump.displacement * 2**doublings)}
            [trial] = self._bench.trials([design], self._steady)
            duties = [self._duty(at, outcome) for at, outcome in trial.outcomes.items() if not outcome.error]
            if len(duties) == len(self._steady) and all(each.taken < (1 - _SPILLING) * each.flow for each in duties):
                return design
        if len(duties) < len(self._steady):
            return {**setting, **self._size.design(self._pump.displacement * 2**3)}
        raise InputError.at(
            "relief_valve", f"{self._valve} stays shut however large {self._name} is; name the pump's own"
        )

    def _for_flow(self, setting: Design) -> Design:
        """With the pump that delivers what the thirstiest corner takes, and the reserve."""
        design = self._spilling(setting)
        for _ in range(_MOST_ROUNDS):
            [trial] = self._bench.trials([design], self._steady)
            if any(outcome.error for outcome in trial.outcomes.values()):
                break
            duties = [self._duty(at, outcome) for at, outcome in trial.outcomes.items()]
            factor = (1 + self._study.reserve) * max(duty.taken / duty.flow for duty in duties)
            design = {**design, self._size.label: factor * design[self._size.label]}
            if abs(factor - 1) < 1e-3:
                break
        return {**design, self._size.label: rounded(design[self._size.label], DISPLACEMENT, math.ceil, 3)}

    def _verified(self, design: Design) -> tuple[Trial, Trial | None]:
        """Rounded up to a size on offer. A scenario, such as a start that must be quick, may ask for a larger one."""
        label, least, beyond = self._size.label, design[self._size.label], None
        if not self._study.sizes:
            trial = self._bench.verify(design)
            if trial.passed or trial.worst in self._steady:
                return trial, None
            line = Line(
                self._bench, Knob(label, (label,), DISPLACEMENT, least, _LARGEST_FOR_SCENARIOS * least), fixed=design
            )
            found = line.boundary(line.scan())
            return (trial, None) if found is None else (found.trial, found.beyond)
        if not (sizes := sizes_from(least, self._study.sizes)):
            raise InputError.at(
                "sizes", f"none is large enough; the flow and its reserve need {DISPLACEMENT.format(least)}"
            )
        for size in sizes:
            if (trial := self._bench.verify({**design, label: size})).passed:
                return trial, beyond
            beyond = trial
        return trial, None

    def _duty(self, situation: Situation, outcome: Outcome) -> Duty:
        pressure, flow, spilled, power = (outcome.values[name] or 0.0 for name in self._figures)
        return Duty(situation.corner, pressure, flow, flow - spilled, power)

    def _shaft_power(self, outcome: Outcome) -> float:
        return outcome.values.get(f"{self._name}.power") or outcome.values.get(f"{self._name}.power.max") or 0.0

    def _notes(self, pressure: Boundary | None) -> list[str]:
        notes = []
        if pressure is not None and pressure.beyond is None:
            notes.append("the lowest pressure tried passes; lower the bounds of set_pressure to find the limit")
        if self._pump.volumetric_efficiency == 1:
            notes.append(f"{self._name} is taken not to leak; give its volumetric_efficiency")
        elif self._pump.rated_viscosity is None:
            notes.append(f"{self._name} is taken to leak no more in thin oil than in thick; give its rated_viscosity")
        return notes
