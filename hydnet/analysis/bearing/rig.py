"""One bearing on a test rig: it gets a body of its own that can be moved every way, while the machine holds still."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import count
from typing import Any

import numpy as np

from hydnet.analysis.linear.linear_model import LinearModel
from hydnet.analysis.state.machine_state import MachineState
from hydnet.analysis.steady.pseudo_transient import PseudoTransientSolver
from hydnet.errors import InputError, suggest
from hydnet.kernels.kernel import Evaluator, Setting
from hydnet.laws.maths import Array
from hydnet.network.drafting import blueprint_of
from hydnet.network.system import System
from hydnet.parts.base.equations import Equations
from hydnet.parts.base.geometry import AXES
from hydnet.parts.base.state import Role
from hydnet.parts.logic.controller import Controller
from hydnet.tables.nesting import UNSET
from hydnet.units import TEMPERATURE

MOTIONS = ("x", "y", "z", "rx", "ry", "rz")
_WEIGHTLESS = 1e-12


@dataclass(frozen=True)
class Pose:
    """The rig in one state."""

    setting: Setting
    states: Array


class Rig:
    """Displacements and forces are at the bearing's centre, in the order of `motions`.

    Temperatures and the outputs of controllers are held. So is the feed pressure, if each pocket has its own
    restrictor; if not, the circuit upstream is what makes the bearing stiff, and it takes part.
    """

    def __init__(self, point: MachineState, bearing: str, restrictor: Mapping[str, Any] | None = None) -> None:
        """`restrictor` is the table of one to take the place of those that the pockets have."""
        model, ledger = point.model, point.system.ledger
        bodies = {film.bearing: film.body for film in ledger.films}
        if bearing not in bodies:
            raise InputError.at("", f"there is no bearing '{bearing}'; {suggest(bearing, bodies)}", model.file)
        self.bearing, self.body = bearing, bodies.pop(bearing)
        self._base = getattr(model.parts[bearing], "base", None)
        logic = [name for name, part in model.parts.items() if isinstance(part, Controller)]
        model = model.with_changes(dict.fromkeys([*logic, *[f"{bearing}.base"] * bool(self._base)], UNSET))
        self.has_restrictors = all(film.pocket in ledger.pressures for film in ledger.films if film.bearing == bearing)
        if self.has_restrictors:
            # The others cannot matter then, and they take long to assemble. Some circuits cannot do without them.
            with suppress(InputError):
                model = model.with_changes(dict.fromkeys(bodies, UNSET))
        if restrictor is not None:
            owners = [bearing, *(f"{bearing}.{number}" for number in getattr(model.parts[bearing], "apart", ()))]
            model = model.with_changes({f"{owner}.restrictor": UNSET for owner in owners})
            model = model.with_changes({f"{bearing}.restrictor": restrictor})

        motion = ledger.bodies[self.body]
        moves = next(("r" * motion.rotary + name for name, axis in AXES.items() if axis == motion.axis), "none")
        self.motions = [name for name in MOTIONS if name != moves]
        self._probe = next(name for n in count() if (name := f"probe{n}") not in model.graph)
        probe = {"type": "body", "mass": _WEIGHTLESS, "inertia": [_WEIGHTLESS] * 3, "free": self.motions}
        self._model = model.with_changes({self._probe: probe | {"moves": moves}, f"{bearing}.body": self._probe})
        # Not `assemble`, which would refuse the motions that this bearing does not resist.
        self.system = system = System(blueprint_of(self._model))
        self.films = [film for film in system.ledger.films if film.bearing == bearing]

        self._index = {state.name: place for place, state in enumerate(system.states)}
        coordinates = system.ledger.bodies[self._probe].coordinates
        self._positions = [self._index[each.position.name] for each in coordinates]
        self._velocities = [self._index[each.velocity.name] for each in coordinates]
        self._scales = np.array([state.scale for state in system.states])
        self._forces = system.kernel("probe forces", lambda: system.ledger.bodies[self._probe].forces)

        prefix = f"{bearing}." if self.has_restrictors else ""
        self._responds = system.having(Role.CIRCUIT) & np.array(
            [state.name.startswith(prefix) and state.kind is not TEMPERATURE for state in system.states]
        )

        x, y, z = (model[f"{bearing}.position.{axis}"] for axis in AXES)
        self._centre = (x, y, z)
        lever = np.array([[0, -z, y], [z, 0, -x], [-y, x, 0]])
        self._kept = [MOTIONS.index(name) for name in self.motions]
        self._to_origin = np.block([[np.eye(3), lever], [np.zeros((3, 3)), np.eye(3)]])[np.ix_(self._kept, self._kept)]

    def pose_at(self, point: MachineState) -> Pose:
        """As the bearing is in the machine at that point."""
        system, own = point.system, self.system
        parameters = point.parameters_for(self._model, own)
        controlled = system.ledger.controlled
        values = point.evaluate(system.kernel("controlled", controlled.values)) if controlled else ()
        for name, value in zip(controlled, values, strict=True):
            if name in own.parameter_index:
                parameters[own.parameter_index[name]] = value
        parameters[own.parameter_index[f"{self._probe}.speed"]] = point[f"{self.body}.speed"]
        setting = Setting(parameters)

        _, states = own.starting_states(setting)
        for state, value in zip(system.states, point.states, strict=True):
            if state.name in self._index:
                states[self._index[state.name]] = value
        body = Equations(system.ledger, self.bearing).body(self.body, self._base)
        paths = [path(self._centre, axis) for path in (body.shift, body.turn) for axis in AXES.values()]
        seen = point.evaluate(
            system.kernel(("seen", self.body, self._base, self._centre), lambda: (p.distance for p in paths))
        )
        return self.moved(Pose(setting, states), seen[self._kept])

    def moved(self, pose: Pose, displacement: Array) -> Pose:
        states = pose.states.copy()
        states[self._positions] = self._to_origin @ displacement / self._scales[self._positions]
        return replace(pose, states=states)

    def stopped(self, pose: Pose) -> Pose:
        parameters = pose.setting.parameters.copy()
        parameters[self.system.parameter_index[f"{self._probe}.speed"]] = 0.0
        return replace(pose, setting=Setting(parameters))

    def settled(self, pose: Pose) -> Pose:
        """With the oil come to rest round the body where it is. Raises SolveError if it never does."""
        solver = PseudoTransientSolver(self.system, replace(pose.setting, settling=True), held=~self._responds)
        return replace(pose, states=solver.settle(pose.states))

    def force(self, pose: Pose) -> Array:
        """Of the bearing on the body."""
        return self._to_origin.T @ Evaluator(self._forces, pose.setting)(0.0, pose.states)

    def impedance(self, pose: Pose) -> LinearModel:
        """From a displacement to the force that it takes."""
        rates, forces = (
            Evaluator(kernel, pose.setting).dense_jacobian(0.0, pose.states)
            for kernel in (self.system.rates, self._forces)
        )
        slopes = np.vstack([rates[self._responds], -self._to_origin.T @ forces])
        by_position, by_velocity = (
            slopes[:, places] / self._scales[places] @ self._to_origin for places in (self._positions, self._velocities)
        )
        names = [name for name, place in self._index.items() if self._responds[place]]
        return LinearModel.from_jacobians(slopes[:, self._responds], by_position, by_velocity, names)
