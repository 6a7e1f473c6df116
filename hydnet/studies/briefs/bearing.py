"""What the briefs of all hydrostatic bearings share."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations
from typing import Any, ClassVar, Literal

import numpy as np
from pydantic import Field

from hydnet.design import calculation, search, supply
from hydnet.design.axes import Axis, OpposedAxis, RadialAxis
from hydnet.design.balance import Array
from hydnet.design.bearings import MOTIONS, Bearing, Task
from hydnet.design.faces import Face
from hydnet.design.feeds import Fluid
from hydnet.design.sheet import Pen
from hydnet.errors import InputError
from hydnet.laws.materials import MATERIALS, USUAL_MATERIAL
from hydnet.parts import Oil
from hydnet.parts.base import KeyFault
from hydnet.studies.briefs import handover
from hydnet.studies.briefs.brief import Brief, Design, LoadCurve
from hydnet.studies.briefs.tables import BearingLoad, LoadName, Material, RestrictorChoice
from hydnet.units import (
    ACCELERATION,
    FORCE,
    GAP,
    GRAVITY,
    MASS,
    NUMBER,
    PRESSURE,
    Gap,
    Length,
    Mass,
    Number,
    Pressure,
    Stiffness,
    TemperatureRise,
    Time,
)

MOST_LOADS = 5
RECESS_RATIOS = (0.4, 0.5, 0.6, 0.7, 0.8, 0.9)


class BearingBrief(Brief):
    """A subclass lays out the faces. Each load may act or not: the design holds for every combination."""

    body: ClassVar[str]
    free: ClassVar[tuple[str, ...]]

    mass: Mass = Field(gt=0, description="that the bearing always carries")
    gravity: Literal["-z", "none"] = Field("-z", description='"none" if other bearings take the weight')
    loads: dict[LoadName, BearingLoad] = Field({}, description="by name")
    gap: Gap = Field(gt=0, description="under the weight alone; of a journal, when centred")
    allowed_displacement: Gap = Field(gt=0, description="the most that the loads may change any gap")
    stiffness: Stiffness | None = Field(None, gt=0, description="the least, in the nominal state")
    max_temperature_rise: TemperatureRise | None = Field(None, gt=0, description="of the oil, in the nominal state")
    oil: Oil = Field(description="as in a model")
    restrictor: RestrictorChoice = Field(
        default_factory=lambda: RestrictorChoice.model_validate({}), description="one to each pocket"
    )
    supply_pressure: Pressure | None = Field(None, gt=0, le=350e5, description="if it is not to be chosen")
    max_supply_pressure: Pressure = Field(100e5, gt=0, le=350e5, description="up to which it is chosen")
    recess_ratio: Number | None = Field(None, ge=0.05, le=0.98, description="recess over pad, if not to be chosen")
    pressure_ratio: Number | None = Field(None, gt=0, lt=1, description="pocket over supply pressure, where it is free")
    recess_depth: Length = Field(1e-3, gt=0, description="below the lands")
    contact_gap: Gap = Field(3e-6, gt=0, description="roughness and flatness")
    material: Material = Field(USUAL_MATERIAL, description="of the lands")
    stop_time: Time = Field(2.0, gt=0, le=3600, description="from losing the supply to standstill")

    @property
    def speed(self) -> float:
        raise NotImplementedError

    @property
    def moves(self) -> str | None:
        """The working motion."""
        raise NotImplementedError

    def axes(self, ratio: float) -> tuple[Axis, ...]:
        raise NotImplementedError

    def placing(self, face: Face) -> dict[str, Any]:
        """The type of a face's part in the model, and its keys other than the sizes."""
        raise NotImplementedError

    def inertia(self) -> tuple[float, float, float] | None:
        """A guess, where the body is free to tilt."""
        return None

    def as_applied(self, load: BearingLoad) -> BearingLoad:
        return load

    def positions(self, load: BearingLoad) -> list[Any]:
        """Where a load may be."""
        return [load.position]

    def explain_tilt(self, pen: Pen, bearing: Bearing) -> None:
        """Write down the stiffness against tilt, if it has any."""

    @property
    def weight(self) -> float:
        return 0.0 if self.gravity == "none" else self.mass * GRAVITY

    @property
    def recess_ratios(self) -> list[float]:
        """Those that the closed forms are good for."""
        least = max(face.least_ratio for axis in self.axes(RECESS_RATIOS[-1]) for face in axis.faces)
        return [ratio for ratio in RECESS_RATIOS if ratio >= least]

    def check(self) -> None:
        if self.gap - self.allowed_displacement <= 1.5 * self.contact_gap:
            most = GAP.format(self.gap - 1.5 * self.contact_gap)
            mend = f"keep it below {most}" if self.gap > 1.5 * self.contact_gap else "widen the gap"
            raise KeyFault("allowed_displacement", f"leaves too little of the gap above contact_gap; {mend}")
        if self.supply_pressure is not None and "max_supply_pressure" in self._given:
            raise KeyFault("max_supply_pressure", "has no effect beside supply_pressure; remove one of the two")
        if len(self.loads) > MOST_LOADS:
            raise KeyFault("loads", f"there are more than {MOST_LOADS}; merge those that always act together")
        axes = self.axes(RECESS_RATIOS[-1])
        taken = {self.body, *handover.NAMES, *(face.name for axis in axes for face in axis.faces)}
        for name in self.loads.keys() & taken:
            raise KeyFault(f"loads.{name}", "the model needs this name for something else; rename the load")
        preloaded = [isinstance(axis, OpposedAxis | RadialAxis) for axis in axes]
        if not self.weight and not all(preloaded):
            raise KeyFault("gravity", "without keepers, only the weight holds the body on its pockets; remove it")
        if self.pressure_ratio is not None and not any(preloaded):
            raise KeyFault("pressure_ratio", "the weight fixes the pocket pressure here; remove it")

    def combinations(self) -> list[tuple[str, ...]]:
        return [names for count in range(len(self.loads) + 1) for names in combinations(self.loads, count)]

    def _cases(self) -> Iterator[tuple[tuple[str, ...], Array]]:
        for names in self.combinations():
            rows = np.array([[0.0, 0.0, -self.weight, 0.0, 0.0, 0.0]])
            for load in (self.as_applied(self.loads[name]) for name in names):
                rows = rows + np.array([load.at_origin(position) for position in self.positions(load)])
            yield from ((names, row) for row in rows)

    def _task(self, cases: list[tuple[tuple[str, ...], Array]]) -> Task:
        oil, feed = self.oil.at(self.oil.temperature), self.restrictor.feed()
        return Task(
            gap=self.gap,
            allowed_displacement=self.allowed_displacement,
            stiffness=self.stiffness,
            max_temperature_rise=self.max_temperature_rise,
            max_seat_pressure=MATERIALS[self.material].max_pressure,
            free=self.free,
            loads=np.array([row for _, row in cases]),
            lifted=np.array([row for names, row in cases if all(self.loads[name].workpiece for name in names)]),
            speed=self.speed,
            rotary=(self.moves or "").startswith("r"),
            oil=Fluid(oil.viscosity, oil.density, oil.specific_heat),
            feed=feed,
            pressure_ratio=self.pressure_ratio or feed.usual_ratio,
            recess_depth=self.recess_depth,
        )

    def _choose(self, task: Task) -> Bearing:
        layouts = map(self.axes, (self.recess_ratio,) if self.recess_ratio else self.recess_ratios)
        fitting = [axes for axes in layouts if all(face.fits for axis in axes for face in axis.faces)]
        if not fitting:
            mend = "the lands between the pockets leave no recess; take fewer pockets, or a larger recess_ratio"
            raise InputError.at("recess_ratio", f"cannot be met: {mend}")
        if self.supply_pressure is not None:
            return search.choose(task, fitting, [self.supply_pressure], "supply_pressure")
        return search.choose(task, fitting, search.supply_steps(self.max_supply_pressure), "max_supply_pressure")

    def _write(self, pen: Pen, design: Design) -> None:
        cases = list(self._cases())
        bearing = self._choose(self._task(cases))
        loaded = bearing.loaded
        assert loaded is not None
        worst = cases[loaded.case][0]
        case = " + ".join(["weight"] * bool(self.weight) + list(worst)) or "no load"

        self._explain_choice(pen, bearing)
        calculation.explain_pockets(pen, bearing)
        self.explain_tilt(pen, bearing)
        calculation.explain_loads(pen, bearing, loaded, case)
        calculation.explain_rest(pen, bearing)
        calculation.explain_losses(pen, bearing)
        unit = supply.size_supply_unit(pen, bearing, loaded, self.stop_time, self.contact_gap)
        self._judge(pen, bearing)
        design._files = handover.Handover(self, design, bearing, unit).files(worst)
        design._curve = _load_curve(bearing, loaded.case, case) if worst else None

    def _explain_choice(self, pen: Pen, bearing: Bearing) -> None:
        pen.given("mass", "m", self.mass, MASS)
        pen.given("gravity", "g", self.weight / self.mass, ACCELERATION)
        pen.given("contact_gap", "h_c", self.contact_gap, GAP)
        calculation.explain_task(pen, bearing)
        pen.section("Choice")
        pen.step("weight", "W = m * g", self.weight, FORCE)
        ratios = ", ".join(map(str, self.recess_ratios))
        how = "as asked" if self.recess_ratio else f"of {ratios}, that with the least pump and friction power"
        pen.found("recess_ratio", "k_b", how, bearing.faces[0].ratio, NUMBER)
        calculation.explain_leanest_recess(pen, bearing)
        how = "as asked" if self.supply_pressure else "the lowest round value that meets every requirement"
        pen.found("supply_pressure", "p_s", how, bearing.supply, PRESSURE)
        if any(isinstance(axis, OpposedAxis | RadialAxis) for axis in bearing.axes):
            how = "as asked" if self.pressure_ratio else "mean pocket over supply pressure, as suits the restrictor"
            pen.found("pressure_ratio", "beta", how, bearing.task.pressure_ratio, NUMBER)

    def _judge(self, pen: Pen, bearing: Bearing) -> None:
        pen.at_most("displacement", self.allowed_displacement)
        for axis in bearing.axes if self.stiffness else ():
            pen.within(axis.name).at_least("stiffness", self.stiffness or 0.0)
        pen.at_most("lift_off_pressure", bearing.supply / search.LIFT_RESERVE)
        pen.at_most("seat_pressure", bearing.task.max_seat_pressure)
        if self.max_temperature_rise is not None:
            pen.at_most("temperature_rise", self.max_temperature_rise)
        if any(face.ratio < face.least_ratio for face in bearing.faces):
            mend = 'check the model with coefficients = "field"'
            pen.warn(f"with lands this broad, the closed forms overrate load and flow; {mend}")
        held = [MOTIONS.index(motion) for motion in MOTIONS if motion not in (*self.free, self.moves)]
        for name, load in self.loads.items():
            acting = load.at_origin()
            if others := [MOTIONS[place] for place in held if abs(acting[place]) > 1e-9 * np.abs(acting).max()]:
                pen.warn(f"loads.{name} also acts along {', '.join(others)}; other bearings must take that")


def _load_curve(bearing: Bearing, row: int, case: str) -> LoadCurve:
    """Up to half as much again as the worst case, or until it is too much."""
    idle, worst = bearing.task.loads[[0, row]]
    curve = LoadCurve(case, [], [])
    for share in np.linspace(0, 1.5, 16).tolist():
        task = replace(bearing.task, loads=np.array([idle + share * (worst - idle)]))
        if (loaded := replace(bearing, task=task).loaded) is None:
            break
        curve.shares.append(share)
        curve.gaps.append(loaded.least_gap)
    return curve
