"""How the brief of any hydrostatic bearing is worked out."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from hydnet.briefs.bearing_keys import BearingKeys
from hydnet.briefs.brief import Design, LoadCurve
from hydnet.briefs.model_builder import ModelBuilder
from hydnet.briefs.simulation import Simulated
from hydnet.design import calculation, search, supply
from hydnet.design.axes import OpposedAxis, RadialAxis
from hydnet.design.balance import Array
from hydnet.design.bearings import MOTIONS, Bearing, Task
from hydnet.design.feeds import Fluid
from hydnet.design.sheet import SheetWriter
from hydnet.errors import InputError, SolveError
from hydnet.facade import internals
from hydnet.laws.corrections import LAWS, Correction
from hydnet.laws.materials import MATERIALS
from hydnet.units import ACCELERATION, FORCE, GAP, MASS, NUMBER, PRESSURE

_MOST_ROUNDS = 4


class BearingBrief(BearingKeys):
    """Each load may act or not: the design holds for every combination."""

    def explain_tilt(self, writer: SheetWriter, bearing: Bearing) -> None:
        """Write down the stiffness against tilt, if it has any."""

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
            laws=LAWS[self.laws],
        )

    def _choose(self, task: Task) -> Bearing:
        layouts = map(self.axes, (self.recess_ratio,) if self.recess_ratio else self.recess_ratios)
        fitting = [axes for axes in layouts if all(face.fits for axis in axes for face in axis.faces)]
        if not fitting:
            fix = "the lands between the pockets leave no recess; take fewer pockets, or a larger recess_ratio"
            raise InputError.at("recess_ratio", f"cannot be met: {fix}")
        if Correction.FILM_FIELD in task.laws:
            fitting = [tuple(axis.with_field() for axis in axes) for axes in fitting]
        if self.supply_pressure is not None:
            return search.choose(task, fitting, [self.supply_pressure], "supply_pressure")
        return search.choose(task, fitting, search.supply_steps(self.max_supply_pressure), "max_supply_pressure")

    def by_hand(self) -> Bearing:
        """The bearing that the formulas choose. Raises InputError if there is none."""
        return self._choose(self._task(list(self._cases())))

    def _write(self, writer: SheetWriter, design: Design) -> None:
        cases = list(self._cases())
        bearing, simulated = self.by_hand(), None
        if bearing.task.laws:
            bearing, simulated = self._proven(bearing, [names for names, _ in cases], writer)
        loaded = bearing.loaded
        assert loaded is not None
        worst = cases[loaded.case][0]
        case = " + ".join(["weight"] * bool(self.weight) + list(worst)) or "no load"

        self._explain_choice(writer, bearing)
        calculation.explain_pockets(writer, bearing)
        self.explain_tilt(writer, bearing)
        calculation.explain_loads(writer, bearing, loaded, case)
        calculation.explain_rest(writer, bearing)
        calculation.explain_losses(writer, bearing)
        unit = supply.size_supply_unit(writer, supply.Demand.of(bearing, loaded, self.contact_gap), self.stop_time)
        self._check_requirements(writer, bearing)
        if simulated is not None:
            simulated.explain(writer)
        internals(design).files = ModelBuilder(self, design.title, bearing, unit).files(worst)
        internals(design).load_curve = _load_curve(bearing, loaded.case, case) if worst else None

    def _proven(
        self, bearing: Bearing, cases: list[tuple[str, ...]], writer: SheetWriter
    ) -> tuple[Bearing, Simulated | None]:
        """Where its model falls short, it is designed again for requirements that are so much harder."""
        task = harder = bearing.task
        for rounds_left in reversed(range(_MOST_ROUNDS)):
            assert bearing.loaded is not None
            demand = supply.Demand.of(bearing, bearing.loaded, self.contact_gap)
            unit = supply.size_supply_unit(SheetWriter(Design("")), demand, self.stop_time)
            try:
                simulated = Simulated.of(ModelBuilder(self, "", bearing, unit), cases[bearing.loaded.case])
            except SolveError as error:
                writer.warn(f"by the full laws, its model does not float: {error.message}")
                return bearing, None
            gives, soft = simulated.shortfalls
            if gives == soft == 1 or not rounds_left:
                break
            if gives > 1:
                harder = replace(harder, allowed_displacement=bearing.loaded.displacement / gives)
            if soft > 1:
                harder = replace(harder, stiffness=bearing.stiffness * soft)
            try:
                bearing = replace(self._choose(harder), task=task)
            except InputError:
                break
        return bearing, simulated

    def _explain_choice(self, writer: SheetWriter, bearing: Bearing) -> None:
        writer.given("mass", "m", self.mass, MASS)
        writer.given("gravity", "g", self.weight / self.mass, ACCELERATION)
        writer.given("contact_gap", "h_c", self.contact_gap, GAP)
        calculation.explain_task(writer, bearing)
        writer.section("Choice")
        writer.step("weight", "W = m * g", self.weight, FORCE)
        ratios = ", ".join(map(str, self.recess_ratios))
        how = "as asked" if self.recess_ratio else f"of {ratios}, that with the least pump and friction power"
        if bearing.task.laws and not (self.recess_ratio or bearing.task.rotary or bearing.outruns_its_oil):
            how += " that does not outrun its oil" if bearing.task.speed else ""
        writer.found("recess_ratio", "k_b", how, bearing.faces[0].ratio, NUMBER)
        calculation.explain_best_recess(writer, bearing)
        how = "as asked" if self.supply_pressure else "the lowest round value that meets every requirement"
        writer.found("supply_pressure", "p_s", how, bearing.supply, PRESSURE)
        if any(isinstance(axis, OpposedAxis | RadialAxis) for axis in bearing.axes):
            how = "as asked" if self.pressure_ratio else "mean pocket over supply pressure, as suits the restrictor"
            writer.found("pressure_ratio", "beta", how, bearing.task.pressure_ratio, NUMBER)

    def _check_requirements(self, writer: SheetWriter, bearing: Bearing) -> None:
        writer.at_most("displacement", self.allowed_displacement)
        for axis in bearing.axes if self.stiffness else ():
            writer.within(axis.name).at_least("stiffness", self.stiffness or 0.0)
        writer.at_most("lift_off_pressure", bearing.supply / search.LIFT_RESERVE)
        writer.at_most("seat_pressure", bearing.task.max_seat_pressure)
        if self.max_temperature_rise is not None:
            for own in calculation.face_writers(writer, bearing):
                own.at_most("pocket_temperature_rise", self.max_temperature_rise)
        if any(face.ratio < face.least_ratio and not face.has_field for face in bearing.faces):
            fix = 'check the model with coefficients = "field"'
            writer.warn(f"with lands this broad, the closed forms overrate load and flow; {fix}")
        held = [MOTIONS.index(motion) for motion in MOTIONS if motion not in (*self.free, self.moves)]
        for name, load in self.loads.items():
            acting = load.at_origin()
            if others := [MOTIONS[place] for place in held if abs(acting[place]) > 1e-9 * np.abs(acting).max()]:
                writer.warn(f"loads.{name} also acts along {', '.join(others)}; other bearings must take that")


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
