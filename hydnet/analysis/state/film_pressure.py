"""The pressure all over a bearing's lands, from the pressures of its pockets and the gaps of one state.

It is for pictures: the film is laminar, has one viscosity, and is not being squeezed. No result depends on it.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from math import ceil, tau

import numpy as np

from hydnet.analysis.state.machine_state import MachineState
from hydnet.analysis.state.pose import Pose
from hydnet.laws.film_grid import grid_pressure
from hydnet.laws.maths import Array, Scalar
from hydnet.network.system import System
from hydnet.parts.base import Equations
from hydnet.parts.base.geometry import dot
from hydnet.parts.bearings.bearing import Bearing
from hydnet.parts.bearings.surfaces import Patch, Revolution

_STEPS = 6
"""Across each land and recess."""
_WIDEST_ANGLE = tau / 72


@dataclass(frozen=True)
class FilmPressure:
    """`pressures` has a row to each u, and a column to each v."""

    u: Array
    v: Array
    pressures: Array


def film_pressure(point: MachineState, pose: Pose, name: str, bearing: Bearing, patch: Patch) -> FilmPressure:
    surface, is_round = patch.surface, isinstance(patch.surface, Revolution)
    areas = [patch.land, *patch.recesses.values()]
    u = _nodes((edge for area in areas for edge in area.u), _WIDEST_ANGLE if is_round else np.inf)
    v = _nodes((edge for area in areas for edge in area.v), np.inf)
    is_closed = is_round and u[-1] - u[0] > tau - 1e-9
    drain, viscosity, fill = point.evaluate(point.system.kernel(("lands", name), partial(_oil, point.system, name)))

    held, nominal, nearest = np.full((len(u), len(v)), np.nan), np.empty((len(u), 1)), np.full(len(u), np.inf)
    held[:, [0, -1]] = drain
    if not is_closed:
        held[[0, -1]] = drain
    for number, recess in patch.recesses.items():
        own = np.ix_(
            *((low - 1e-12 <= at) & (at <= high + 1e-12) for at, (low, high) in ((u, recess.u), (v, recess.v)))
        )
        held[own] = point[f"{name}.{number}.pressure" if number else f"{name}.pressure"]
        distance = np.abs(u - recess.middle[0])
        nominal[distance < nearest] = (bearing.each[number - 1] if number else bearing).gap
        nearest = np.minimum(nearest, distance)

    shifts = pose.shifts(bearing.body, surface.points(u[:, None], v), bearing.base)
    gaps = np.maximum(nominal + np.sum(shifts * surface.normals(u[:, None], v), axis=-1), bearing.contact_gap)
    is_wedge = surface.is_bore and point.system.ledger.bodies[bearing.body].rotary
    drag = 6 * viscosity * fill * point[f"{bearing.body}.speed"] if is_wedge else 0.0
    return FilmPressure(u, v, grid_pressure(u, v, surface.stretch(v), gaps, held, drag, is_closed))


def _nodes(edges: Iterable[float], widest: float) -> Array:
    spans = list(pairwise(np.unique(np.round(list(edges), 13))))
    pieces = [np.linspace(low, high, max(_STEPS, ceil((high - low) / widest)), endpoint=False) for low, high in spans]
    return np.r_[*pieces, spans[-1][1]]


def _oil(system: System, bearing: str) -> Iterator[Scalar]:
    """The pressure of its drain, its mean viscosity, and the share of its wedge that there is oil for."""
    eq, films = Equations(system.ledger, bearing), [film for film in system.ledger.films if film.bearing == bearing]
    yield eq.pressure(films[0].drain)
    yield dot([1 / len(films)] * len(films), [eq.oil(film.node).viscosity for film in films])
    yield next((state.value for state in system.states if state.name == f"{bearing}.fill"), 1.0)
