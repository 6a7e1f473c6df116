"""A machine over the speed of one of its rotors."""

from math import copysign

import casadi as ca

from hydnet.analysis.state.films import FilmReader
from hydnet.analysis.state.machine_state import MachineState
from hydnet.analysis.steady.equilibrium import floating_states
from hydnet.analysis.steady.pseudo_transient import PseudoTransientSolver
from hydnet.errors import InputError, SolveError, suggest
from hydnet.kernels.kernel import Setting
from hydnet.laws.maths import Array
from hydnet.units import SHAFT_SPEED


class SpeedSweep:
    """Steady states with a rotor held at any speed, whatever its drive could do.

    Speeds are sizes here: it turns in the sense that it does in the model.
    """

    def __init__(self, point: MachineState, body: str | None = None) -> None:
        self.body = _rotor(point, body)
        if point.system.ledger.bodies[self.body].is_fed:
            raise InputError.at(
                "", f"a motor sets the speed of '{self.body}'; to go over speed, unset it", point.model.file
            )
        self.working_speed, self._sense = abs(point[f"{self.body}.speed"]), 1.0
        if self.working_speed > 1e-3:
            self._sense = copysign(1.0, point[f"{self.body}.speed"])
        else:
            self.working_speed = 0.0
        # With drives and brakes at no effort, a steady state takes the body's own `speed`.
        actuators = point.system.ledger.bodies[self.body].actuators
        efforts = [symbol.name() for each in actuators for symbol in ca.symvar(ca.SX(each.authority))]
        self._point, self._parameters = point, point.setting.parameters.copy()
        self._parameters[[point.system.parameter_index[name] for name in efforts]] = 0.0
        self._solved = {self.working_speed: point.states}
        self._failures: dict[float, str] = {}

    def at(self, speed: float) -> MachineState | None:
        """None where it cannot float, which `warnings` then tells of."""
        system, parameters = self._point.system, self._parameters.copy()
        parameters[system.parameter_index[f"{self.body}.speed"]] = self._sense * speed
        try:
            states = self._continued(speed, Setting(parameters, settling=True))
            self._solved[speed] = floating_states(system, parameters) if states is None else states
        except SolveError as error:
            self._failures[speed] = str(error)
            return None
        return MachineState(self._point.model, system, Setting(parameters), self._solved[speed])

    def _continued(self, speed: float, setting: Setting) -> Array | None:
        """From the nearest speed solved so far, which is quicker than from nothing. None unless it stays afloat."""
        system, nearest = self._point.system, min(self._solved, key=lambda solved: abs(solved - speed))
        try:
            states = PseudoTransientSolver(system, setting, held=system.having()).settle(self._solved[nearest])
        except SolveError:
            return None
        return None if FilmReader(system, setting).touching(states) else states

    def warnings(self, up_to: float) -> list[str]:
        if not (speeds := sorted(speed for speed in self._failures if speed <= up_to)):
            return []
        span = " to ".join(dict.fromkeys(SHAFT_SPEED.format(speed) for speed in (speeds[0], speeds[-1])))
        return [f"speeds without a steady state are left out ({span}): {self._failures[speeds[0]]}"]


def _rotor(point: MachineState, body: str | None) -> str:
    rotors = [name for name, motion in point.system.ledger.bodies.items() if motion.rotary]
    if body is None and len(rotors) == 1:
        return rotors[0]
    if body is not None and body in rotors:
        return body
    if not rotors:
        reason = 'no body rotates; give one a working motion, such as moves = "rz"'
    elif body is None:
        reason = f"several bodies rotate; name one with --body: {', '.join(rotors)}"
    else:
        reason = f"there is no rotating body '{body}'; {suggest(body, rotors)}"
    raise InputError.at("", reason, point.model.file)
