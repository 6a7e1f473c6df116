"""How far every point of each body has moved."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import Self

import numpy as np

from hydnet.analysis.state.machine_state import MachineState
from hydnet.laws.maths import Array, Complex, Scalar
from hydnet.network.system import System
from hydnet.parts import Body
from hydnet.parts.base.geometry import Vector, dot


@dataclass(frozen=True)
class Pose:
    """By body, the points of its spine, with a row of three shifts and three turns for each."""

    spines: dict[str, tuple[Array, Array]]

    @classmethod
    def of(cls, point: MachineState, states: Array | None = None) -> Self:
        """In a machine's own state, or with other `states`."""
        spines = {name: part.spine() for name, part in point.model.parts.items() if isinstance(part, Body)}
        kernel = point.system.kernel("spines", partial(_motions, point.system, spines))
        rows = kernel.once(point.time, point.states if states is None else states, point.setting).reshape(-1, 6)
        own = np.split(rows, np.cumsum([len(spine) for spine in spines.values()]))
        return cls(
            {name: (np.array(spine), motions) for (name, spine), motions in zip(spines.items(), own, strict=False)}
        )

    @classmethod
    def of_mode(cls, point: MachineState, shape: Complex) -> Self:
        """At the instant of its cycle in which the bodies are furthest out."""
        real, imaginary = (cls.of(point, part) for part in (shape.real, shape.imag))
        turn = np.angle(np.sum((real.samples + 1j * imaginary.samples) ** 2)) / 2
        return cls.of(point, (shape * np.exp(-1j * turn)).real)

    @property
    def samples(self) -> Array:
        """Shifts, and turns as seen 0.1 m away."""
        weights = np.repeat([1.0, 0.1], 3)
        return np.concatenate([np.empty((0, 6)), *(motions * weights for _, motions in self.spines.values())])

    def shifts(self, body: str, points: Array, base: str | None = None) -> Array:
        """Of points with x, y and z last; against another body, if that is given as the `base`."""
        if base is not None:
            return self.shifts(body, points) - self.shifts(base, points)
        spine, motions = self.spines[body]
        way = spine[-1] - spine[0]
        table = [np.interp(points @ way, spine @ way, column) for column in np.hstack([spine, motions]).T]
        nearest, shift, turn = np.split(np.stack(table, axis=-1), 3, axis=-1)
        return shift + np.cross(turn, points - nearest)


def _motions(system: System, spines: dict[str, list[Vector]]) -> Iterator[Scalar]:
    for name, spine in spines.items():
        coordinates = system.ledger.bodies[name].coordinates
        for point in spine:
            shapes = [(*shift, *turn) for shift, turn in (each.shape(point) for each in coordinates)]
            yield from (dot([shape[n] for shape in shapes], [c.position.value for c in coordinates]) for n in range(6))
