"""When each body moves in a run, when it comes to a standstill, and whether a bearing touches meanwhile."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import tau
from typing import Self

import numpy as np

from hydnet.analysis.integration.chunks import LongTrace, Span
from hydnet.analysis.integration.trajectory import Trajectory
from hydnet.analysis.transient.events import Occurrence
from hydnet.errors import Unproven
from hydnet.laws.maths import Array
from hydnet.network.system import System
from hydnet.units import SHAFT_SPEED, TIME, VELOCITY

_STANDSTILL = {True: tau / 60, False: 1e-3}
"""Of a rotating body, and of a slide; or the share `_OF_THE_HIGHEST` of its highest speed, if that is less."""
_OF_THE_HIGHEST = 0.01
_CREEP = {True: 2e-4, False: 2e-6}
"""Twice the speed at which a drive that holds a body lets it creep."""
_GIVE = {True: 1e-4, False: 1e-5}
"""A shorter travel is no motion, but the give of friction, of oil or of an end stop."""


@dataclass(frozen=True)
class Movement:
    """One body's working motion. Below the speed `standstill`, it stands."""

    system: System
    trajectory: Trajectory
    body: str
    standstill: float

    @classmethod
    def of_all(cls, system: System, trajectory: Trajectory) -> list[Self]:
        """Those that move at all."""
        found = []
        for name, body in system.ledger.bodies.items():
            if body.axis is not None:
                speeds = (chunk.read(system.signals([f"{name}.speed"])).table for chunk in trajectory.chunks())
                highest = max(float(np.abs(table).max()) for table in speeds)
                standstill = max(min(_STANDSTILL[body.rotary], _OF_THE_HIGHEST * highest), _CREEP[body.rotary])
                found += [cls(system, trajectory, name, standstill)] * (highest > standstill)
        return found

    def spans(self) -> Iterator[Span]:
        """In which it moves. A piston that settles on its end stop has an event of its own, so it counts as moving."""
        body = self.system.ledger.bodies[self.body]
        kernel = self.system.kernel(("movement", self.body), lambda: (body.speed, body.at_an_end))
        trace = LongTrace(self.trajectory, kernel, lambda values: self._margin(values) + 2 * values[..., 1])
        return filter(self._is_a_motion, trace.positive_spans())

    def standstills(self) -> Iterator[Occurrence]:
        ends = (end for _, end in self.spans() if end < self.trajectory.end)
        return (Occurrence(self.trajectory.time_at(end), "standstill", self.body) for end in ends)

    def rubbing(self) -> Iterator[Unproven]:
        """Of each of its bearings that touches while it moves."""
        system, body = self.system, self.system.ledger.bodies[self.body]
        own = {film.bearing for film in system.ledger.films if film.body == self.body}
        touchdowns = [each for each in system.ledger.thresholds if each.kind == "touchdown" and each.part in own]
        kernel = system.kernel(("rubbing", self.body), lambda: (body.speed, *(each.margin for each in touchdowns)))
        for place, touchdown in enumerate(touchdowns, 1):

            def rubs(values: Array, place: int = place) -> Array:
                return np.minimum(self._margin(values), -values[..., place])

            if spans := list(filter(self._is_a_motion, LongTrace(self.trajectory, kernel, rubs).positive_spans())):
                fastest = -LongTrace(self.trajectory, kernel, lambda values: -np.abs(values[..., 0])).least(spans)[0]
                first, last = (TIME.format(self.trajectory.time_at(at), 3) for at in (spans[0][0], spans[-1][1]))
                speed = (SHAFT_SPEED if body.rotary else VELOCITY).format(fastest, 3)
                touch = f"it touches while {self.body} moves at up to {speed} (between {first} and {last})"
                fix = f"no check sees that, so require {self.body}.min_gap to stay above its contact_gap"
                yield Unproven(f"{touchdown.part}: {touch}; {fix}")

    def _margin(self, values: Array) -> Array:
        return np.abs(values[..., 0]) / self.standstill - 1

    def _is_a_motion(self, span: Span) -> bool:
        travel = self.trajectory.read(self.system.signals([f"{self.body}.travel"]))
        start, middle, end = (travel.at(place)[0] for place in (span[0], (span[0] + span[1]) / 2, span[1]))
        return abs(middle - start) + abs(end - middle) > _GIVE[self.system.ledger.bodies[self.body].rotary]
