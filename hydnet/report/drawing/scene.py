"""What there is to draw of a machine: its shapes, and what is read off one of its states."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from hydnet.analysis.state.films import FilmReader
from hydnet.analysis.state.machine_state import MachineState
from hydnet.analysis.state.pose import Pose
from hydnet.facade import internals
from hydnet.laws.maths import Array
from hydnet.network.model import Model
from hydnet.parts import Part
from hydnet.parts.base.geometry import AXES, Vector, cross, dot, scaled, unit_vector
from hydnet.parts.base.ledger import Film
from hydnet.parts.base.shapes import Arrow, CentreLine, Marker, Shape, Solid, Turned
from hydnet.report.colours import PRESSURES
from hydnet.report.drawing.view import View

_LEAST_MOTION, _LEAST_PRESSURE = 1e-7, 1e5


@dataclass(frozen=True)
class Ranges:
    """The largest motion and the highest pressure, which set the scales. Those of a run stay the same all through."""

    motion: float = _LEAST_MOTION
    pressure: float = _LEAST_PRESSURE

    def __or__(self, other: "Ranges") -> "Ranges":
        return Ranges(max(self.motion, other.motion), max(self.pressure, other.pressure))


@dataclass(frozen=True)
class Scene:
    """A machine as it is written, or in a `state`. The scales cover that state and `beside` it."""

    model: Model
    state: MachineState | None = None
    beside: Ranges = Ranges()

    @property
    def parts(self) -> Mapping[str, Part]:
        return self.model.parts if self.state is None else self.state.parts

    @cached_property
    def shapes(self) -> list[tuple[str, Shape]]:
        """Each with the name of its part."""
        parts = self.parts
        return [(name, self._carried(name, shape)) for name, part in parts.items() for shape in part.sketch(parts)]

    @cached_property
    def points(self) -> Array:
        each = ([shape.point] if isinstance(shape, Arrow | Marker) else shape.points for _, shape in self.shapes)
        return np.concatenate([np.empty((0, 3)), *each])

    @cached_property
    def pose(self) -> Pose | None:
        return None if self.state is None else Pose.of(self.state)

    @cached_property
    def films(self) -> dict[str, Film]:
        """By pocket, in numbers."""
        if self.state is None:
            return {}
        return {film.pocket: film for film in FilmReader(self.state.system, self.state.setting).read(self.state.states)}

    @cached_property
    def ranges(self) -> Ranges:
        return self.beside if self.state is None else self.beside | self.ranges_in(self.state)

    def ranges_in(self, state: MachineState) -> Ranges:
        pressures = (state[f"{film.pocket}.pressure"] for film in state.system.ledger.films)
        return Ranges(self.largest_motion(Pose.of(state)), max(pressures, default=0.0))

    def largest_motion(self, pose: Pose) -> float:
        return max((float(np.linalg.norm(shifts, axis=1).max()) for _, _, shifts in self.motions(pose)), default=0.0)

    def motions(self, pose: Pose) -> Iterator[tuple[str, Array, Array]]:
        """The body, the points and the shifts of each centre line."""
        for name, shape in self.shapes:
            if isinstance(shape, CentreLine):
                yield name, shape.points, pose.shifts(name, shape.points)

    def colour(self, pocket: str) -> str:
        if self.state is None:
            return PRESSURES[3]
        level = self.state[f"{pocket}.pressure"] / self.ranges.pressure * len(PRESSURES)
        return PRESSURES[int(np.clip(np.nan_to_num(level), 0, len(PRESSURES) - 1))]

    @cached_property
    def views(self) -> dict[str, View]:
        """By title: the section along the machine's length, the plan, and a section across unless it is round."""
        gravity = internals(self.model).header.gravity
        up = scaled(-1.0, unit_vector("-z" if gravity == "none" else gravity))
        turned_axes = [shape.axis for _, shape in self.shapes if isinstance(shape, Turned)]
        is_round = all(isinstance(shape, Turned) for _, shape in self.shapes if isinstance(shape, Solid))

        def merit(axis: Vector) -> tuple[bool, float]:
            # Of two that are much alike, x comes first.
            return is_round and axis in turned_axes, float(np.ptp(self.points @ axis)) * (1.1 if axis[0] else 1.0)

        right = max((axis for axis in AXES.values() if not dot(axis, up)), key=merit)
        views = {"Section": View(right, up), "Plan": View(right, cross(up, right))}
        return views if is_round else views | {"Section across": View(cross(up, right), up)}

    def view_along(self, direction: Vector, right: Vector) -> View:
        """One of the machine's own views where that fits, so that a detail is the same way round as the whole."""
        section = self.views["Section"]
        across = cross(section.up, section.right)
        usual = (section, View(section.right, across), View(across, section.up))
        return next((view for view in usual if view.faces(direction)), View(right, cross(direction, right)))

    def _carried(self, name: str, shape: Shape) -> Shape:
        body = getattr(self.parts[name], "body", name)
        if self.state is None or not (isinstance(shape, Arrow | Marker) and shape.carried):
            return shape
        motion, travel = self.state.system.ledger.bodies[body], self.state[f"{body}.travel"]
        return replace(shape, point=replace(motion, travel=travel).carried(shape.point))
