"""The few figures of each bearing by which two steady states of one machine are compared."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from hydnet.analysis.state.machine_state import MachineState
from hydnet.analysis.steady.equilibrium import LEAST_LEAKAGE, floating_states
from hydnet.facade import wrapped
from hydnet.kernels.kernel import Evaluator, Setting
from hydnet.laws.maths import Array
from hydnet.network.assembly import assemble
from hydnet.network.model import Model
from hydnet.network.model_data import ModelData
from hydnet.parts.base.state import Role
from hydnet.units import FLOW, GAP, POWER, PRESSURE, STIFFNESS

FIGURES = {"min_gap": GAP, "pressure": PRESSURE, "flow": FLOW, "stiffness": STIFFNESS, "friction_power": POWER}

Figures = dict[tuple[str, str], float]
"""By bearing and key of `FIGURES`."""

_NEXT_TO_NOTHING = {"pressure": 1e3, "flow": 1e-12, "stiffness": 1e3, "friction_power": 1e-3}
_NUDGE = 1e-4


def bearing_figures(point: MachineState) -> Figures:
    """`pressure` is that of the highest pocket, and `stiffness` that in the softest free direction."""
    pressures = defaultdict(list)
    for film in point.system.ledger.films:
        pressures[film.bearing].append(point[f"{film.pocket}.pressure"])
    stiffnesses: dict[str, float] = {}
    for bearing, stiffness in _stiffnesses(point):
        stiffnesses[bearing] = min(stiffness, stiffnesses.get(bearing, stiffness))

    figures: Figures = {}
    for bearing in pressures:
        own = {"pressure": max(pressures[bearing]), "stiffness": stiffnesses.get(bearing, 0.0)}
        figures |= {(bearing, key): own[key] if key in own else point[f"{bearing}.{key}"] for key in FIGURES}
    return figures


def changes(before: Figures, after: Figures) -> Figures:
    """As shares of what they were."""
    felt = (name for name, value in before.items() if abs(value) > _NEXT_TO_NOTHING.get(name[1], 0.0))
    return {name: after[name] / before[name] - 1 for name in felt}


def steady_twin(point: MachineState, data: ModelData) -> MachineState:
    """The steady state of a variant of the model, with whatever a run has changed. Raises SolveError."""
    model = wrapped(Model, data)
    system = assemble(model)
    parameters = point.parameters_for(model, system)
    return MachineState(model, system, Setting(parameters), floating_states(system, parameters))


def _stiffnesses(point: MachineState) -> Iterator[tuple[str, float]]:
    """Of each bearing along each shift that it resists, once the oil has settled but not its temperatures."""
    system, films = point.system, point.system.ledger.films
    kernel = system.signals([f"{film.pocket}.{key}" for film in films for key in ("force", "gap")])
    for way, distance in _shifts(point):
        ahead, behind = (kernel.once(point.time, point.states + sign * _NUDGE * way, point.setting) for sign in (1, -1))
        forces, gaps = (ahead - behind).reshape(-1, 2).T / (2 * _NUDGE * distance)
        for bearing in dict.fromkeys(film.bearing for film in films):
            own = np.array([film.bearing == bearing for film in films])
            if np.abs(gaps[own]).max() > 0.1:
                yield bearing, float(-forces[own] @ gaps[own])


def _shifts(point: MachineState) -> Iterator[tuple[Array, float]]:
    """For each free shift of a body, how the states change with it, and the distance that this is."""
    system = point.system
    circuit, index = np.flatnonzero(system.having(Role.CIRCUIT)), {s.name: n for n, s in enumerate(system.states)}
    slopes = Evaluator(system.rates, replace(point.setting, settling=True)).sparse_jacobian(point.time, point.states)
    rows = sparse.csr_array(slopes)[circuit]
    try:
        solve = splu(sparse.csc_array(LEAST_LEAKAGE * sparse.eye_array(len(circuit)) - rows[:, circuit])).solve
    except (RuntimeError, ValueError):
        return
    for body in system.ledger.bodies.values():
        for position in (each.position for each in body.coordinates if any(each.shift) and not each.is_elastic):
            way = np.zeros(len(system.states))
            way[index[position.name]] = 1.0
            way[circuit] = solve(rows @ way)
            yield way, position.scale
