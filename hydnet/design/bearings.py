"""A bearing with a given recess and supply pressure: all that follows from them."""

from dataclasses import dataclass
from functools import cached_property
from math import sqrt

import numpy as np
from scipy.linalg import block_diag

from hydnet.design.axes import Axis, Feeding
from hydnet.design.balance import Array, Pockets, Support
from hydnet.design.faces import Face
from hydnet.design.feeds import Duty, Feed, Fluid
from hydnet.laws import film, oil
from hydnet.laws.corrections import Correction, Laws
from hydnet.laws.turbulence import recess_turbulence

MOTIONS = ("x", "y", "z", "rx", "ry", "rz")
_WIPING_RESERVE = 1.05


@dataclass(frozen=True)
class Task:
    """What a bearing has to do. `loads` has a row for each case, weight included; `lifted` those to be lifted."""

    gap: float
    allowed_displacement: float
    stiffness: float | None
    max_temperature_rise: float | None
    max_seat_pressure: float
    free: tuple[str, ...]
    loads: Array
    lifted: Array
    speed: float
    rotary: bool
    oil: Fluid
    feed: Feed
    pressure_ratio: float
    recess_depth: float
    laws: Laws

    @property
    def columns(self) -> list[int]:
        return [MOTIONS.index(motion) for motion in self.free]


@dataclass(frozen=True)
class Loaded:
    """The extremes over all cases. `case` is the row in which a gap moves farthest, and `motions` its balance."""

    case: int
    motions: dict[str, float]
    displacement: float
    least_gap: float
    peak_pressure: float
    peak_flow: float


@dataclass(frozen=True)
class Bearing:
    task: Task
    axes: tuple[Axis, ...]
    supply: float

    @cached_property
    def feeding(self) -> Feeding:
        return Feeding(self.task.feed, self.supply, self.task.pressure_ratio, self.task.gap)

    @cached_property
    def faces(self) -> list[Face]:
        return [face for axis in self.axes for face in axis.faces]

    @cached_property
    def duties(self) -> list[Duty]:
        """Those of each face's restrictors."""
        task, pressures = self.task, [each for axis in self.axes for each in axis.pressures(self.feeding)]
        films = (
            film.film_conductance(face.shape.flow_coefficient, task.gap, task.oil.viscosity) for face in self.faces
        )
        return [Duty(g * p, p, self.supply, task.oil, task.laws) for g, p in zip(films, pressures, strict=True)]

    @property
    def flow(self) -> float:
        return sum(face.count * duty.flow for face, duty in zip(self.faces, self.duties, strict=True))

    @property
    def stiffness(self) -> float:
        """In its softest direction."""
        return min(axis.stiffness(self.feeding) for axis in self.axes)

    def sweeps(self, face: Face) -> tuple[float, float]:
        """Of a pocket's lands and its recess: the areas if it slides, and the polar moments if it turns."""
        shape = face.shape
        if self.task.rotary:
            return shape.land_polar_moment, shape.recess_polar_moment
        return shape.land_area, shape.recess_area

    @property
    def outruns_its_oil(self) -> bool:
        """Whether a slide is too fast for some pocket to keep its leading land wet."""
        task = self.task
        breadths = (sqrt(face.shape.land_area / face.shape.flow_coefficient) for face in self.faces)
        pairs = zip(self.duties, breadths, strict=True)
        least = min(film.wiping_speed(duty.pressure, task.gap, each, task.oil.viscosity) for duty, each in pairs)
        return not task.rotary and abs(task.speed) * _WIPING_RESERVE > least

    def turbulence(self, face: Face) -> float:
        """The drag of its recess over the laminar one."""
        task = self.task
        if Correction.TURBULENCE not in task.laws:
            return 1.0
        speed = abs(task.speed) * (self.sweeps(face)[1] / face.shape.recess_area) ** 0.5
        return recess_turbulence(task.oil.density * speed * (task.gap + task.recess_depth) / task.oil.viscosity)

    def drag(self, face: Face) -> float:
        """Friction force or torque of one pocket."""
        task, (land, recess) = self.task, self.sweeps(face)
        in_recess = film.recess_drag(recess, task.gap, task.recess_depth, task.oil.viscosity) * self.turbulence(face)
        return (film.land_drag(land, task.gap, task.oil.viscosity) + in_recess) * task.speed

    @property
    def friction_power(self) -> float:
        return sum(face.count * self.drag(face) for face in self.faces) * self.task.speed

    @property
    def power(self) -> float:
        return self.supply * self.flow + self.friction_power

    @property
    def temperature_rise(self) -> float:
        return oil.temperature_rise(self.power, self.flow, self.task.oil.density, self.task.oil.specific_heat)

    def pocket_temperature_rise(self, face: Face) -> float:
        """A lean pocket that shears much is far hotter than all the oil mixed."""
        fluid, flow = self.task.oil, self.duties[self.faces.index(face)].flow
        power = self.supply * flow + self.drag(face) * self.task.speed
        return oil.temperature_rise(power, flow, fluid.density, fluid.specific_heat)

    @property
    def hottest_rise(self) -> float:
        return max(map(self.pocket_temperature_rise, self.faces))

    def shares(self, loads: Array) -> list[list[Array]]:
        """The loads on the pockets of each axis's carrying faces, as on springs that are as stiff as they are large."""
        carrying = [face.pockets for axis in self.axes for face in axis.carrying]
        pushes = np.vstack([pockets.pushes for pockets in carrying])[:, self.task.columns]
        springs = pushes.T * np.concatenate([pockets.areas for pockets in carrying])
        shares = -loads[:, self.task.columns] @ np.linalg.solve(springs @ pushes, springs)
        by_face = iter(np.split(shares, np.cumsum([len(pockets.areas) for pockets in carrying]), axis=1))
        return [[next(by_face) for _ in axis.carrying] for axis in self.axes]

    @cached_property
    def lift_off_pressure(self) -> float:
        shared = zip(self.axes, self.shares(self.task.lifted), strict=True)
        return max(axis.lift_off(self.feeding, self.task.lifted, shares) for axis, shares in shared)

    @property
    def seat_pressure(self) -> float:
        """The greatest mean pressure on a pocket's lands with the oil off. A keeper takes what pulls."""
        return max(
            (shares[place].max() if place < len(shares) else -shares[0].min()) / face.shape.land_area
            for axis, shares in zip(self.axes, self.shares(self.task.lifted), strict=True)
            for place, face in enumerate(axis.faces)
        )

    @cached_property
    def loaded(self) -> Loaded | None:
        return self.loaded_at(self.supply)

    def loaded_at(self, supply: float) -> Loaded | None:
        """On another supply, with the same restrictors. None if a load is too much."""
        motions = self.support.motions(self.task.loads[:, self.task.columns], supply)
        if motions is None:
            return None
        changes, pressures = self.gap_changes(motions), self.support.pressures(motions, supply)
        nominal_flows = np.repeat([duty.flow for duty in self.duties], [face.count for face in self.faces])
        case = int(np.abs(changes).max(axis=1).argmax())
        return Loaded(
            case=case,
            motions=dict(zip(self.task.free, motions[case].tolist(), strict=True)),
            displacement=np.abs(changes).max(),
            least_gap=self.task.gap + changes.min(),
            peak_pressure=pressures.max(),
            peak_flow=(self.support.relative_flows(pressures, supply) @ nominal_flows).max(),
        )

    def gap_changes(self, motions: Array) -> Array:
        """At every edge, for each row of motions."""
        return motions @ np.vstack([face.edges for face in self.faces])[:, self.task.columns].T

    @cached_property
    def support(self) -> Support:
        sets, columns = [face.pockets for face in self.faces], self.task.columns
        pockets = Pockets(
            areas=np.concatenate([each.areas for each in sets]),
            pushes=np.vstack([each.pushes for each in sets])[:, columns],
            coefficients=np.concatenate([each.coefficients for each in sets]),
            opens=np.vstack([each.opens for each in sets])[:, columns],
            drains=block_diag(*(each.drains for each in sets)),
        )
        nominal = np.repeat([duty.pressure for duty in self.duties], [face.count for face in self.faces])
        return Support(pockets, self.task.feed, self.task.gap, nominal, self.supply)
