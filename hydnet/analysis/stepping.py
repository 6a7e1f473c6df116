"""SciPy's integrators, taken from one restart to the next."""

import warnings
import weakref
from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy import integrate

from hydnet.analysis.methods import Methods
from hydnet.analysis.scenario import Solver
from hydnet.analysis.schedule import Course
from hydnet.analysis.trajectory import THIRDS, Follower, Stretch
from hydnet.errors import SolveError
from hydnet.network.kernel import Array
from hydnet.network.system import SPARSE_FROM, System
from hydnet.units import TIME

_STEPS_PER_PIECE = 32
_MOST_VALUES = 100_000_000
"""The dense solution may hold this many numbers, which is 800 MB."""


class Stepper:
    """Integrates the stretches of one run, out of one budget of steps."""

    def __init__(self, system: System, options: Solver, longest_step: float) -> None:
        self._system, self._options, self._longest_step = system, options, longest_step
        self._rates = Follower(system.rates)
        self._is_sparse = len(system.states) >= SPARSE_FROM
        self._budget = min(options.max_steps, _MOST_VALUES // (3 * len(system.states) + 3))
        self.steps = 0

    def pieces(self, course: Course, states: Array, duration: float) -> Iterator[Stretch]:
        """The solution in pieces of a few steps, so that the caller can stop it. Raises SolveError after the last."""
        piece = Stretch(course, np.zeros(1), states[None, :])
        methods, solver = Methods(self._options.method, self._is_sparse), None
        while True:
            solver = solver or self._solver(methods.current, course, piece.elapsed[-1], piece.states[-1], duration)
            piece, healthy = self._advance(solver, piece)
            if steps := len(piece.elapsed) // 3:
                yield piece
            if healthy and solver.status == "finished":
                return
            if self.steps >= self._budget:
                mend = "look for an instability or a chattering valve, or raise solver.max_steps"
                raise self._failure(piece, f"it used up its {self._budget} steps", mend)
            if not healthy and not methods.replace_failed():
                mend = "look for a size far out of scale, or try another solver.method"
                raise self._failure(piece, "its steps became too short", mend)
            if not healthy or methods.advanced(steps, piece.elapsed[-1] - piece.elapsed[0]):
                solver = None

    def _solver(self, method: str, course: Course, elapsed: float, states: Array, duration: float) -> Any:
        rates, start = self._rates, course.start
        if not len(states):
            return integrate.RK23(lambda *_: states, elapsed, states, duration)

        def jacobian(time: float, values: Array) -> Any:
            evaluator = rates.at(course, time)
            is_sparse = self._is_sparse and method != "LSODA"
            return (evaluator.sparse_jacobian if is_sparse else evaluator.dense_jacobian)(start + time, values)

        # LSODA starts with an explicit method, which fails outright unless its first step suits the fastest state.
        fastest = float(np.nan_to_num(abs(jacobian(elapsed, states)).sum(axis=1).max()))
        first_step = min(0.1 / max(fastest, 1.0), duration - elapsed) if method == "LSODA" else None
        solver = getattr(integrate, method)(
            lambda time, values: rates(course, time, values),
            elapsed,
            states,
            duration,
            jac=jacobian,
            rtol=self._options.tolerance,
            atol=self._options.tolerance,
            first_step=first_step,
            max_step=min(self._longest_step, course.longest_step),
        )
        _free_work_array_with(solver)
        return solver

    def _advance(self, solver: Any, last: Stretch) -> tuple[Stretch, bool]:
        """The next piece, and whether the solver is fit to go on."""
        elapsed, states, healthy = [last.elapsed[-1:]], [last.states[-1:]], True
        with warnings.catch_warnings(), np.errstate(all="ignore"):
            warnings.simplefilter("ignore")
            for _ in range(min(_STEPS_PER_PIECE, max(self._budget - self.steps, 1))):
                self.steps += 1
                healthy = _took_a_step(solver)
                if not healthy:
                    break
                times = solver.t_old + (solver.t - solver.t_old) * THIRDS
                times[-1] = solver.t
                elapsed.append(times)
                states.append(solver.dense_output()(times).T)
                if solver.status != "running":
                    break
        return Stretch(last.course, np.concatenate(elapsed), np.concatenate(states)), healthy

    def _failure(self, piece: Stretch, reason: str, mend: str) -> SolveError:
        """Blame the state that is roughest, for it is the one that keeps the steps short."""
        time = piece.course.start + float(piece.elapsed[-1])
        if len(piece.elapsed) > 1:
            steps = piece.states
            roughness = np.abs(steps[3::3] - 3 * steps[2::3] + 3 * steps[1::3] - steps[:-1:3]).sum(axis=0)
        else:
            roughness = np.nan_to_num(
                np.abs(self._rates(piece.course, piece.elapsed[-1], piece.states[-1])), nan=np.inf
            )
        state = self._system.states[int(np.argmax(roughness / (1 + np.abs(piece.states[-1]))))].name
        part, _, name = state.rpartition(".")
        restless = "pressure" if name == "charge" else name
        return SolveError(
            f"the solver stopped at {TIME.format(time, 6)}, in {part} ({restless}): {reason}; {mend}", part, time
        )


def _took_a_step(solver: Any) -> bool:
    try:
        solver.step()
    except (ValueError, RuntimeError):  # How BDF and Radau meet a matrix that is singular or not finite.
        return False
    return solver.status != "failed" and bool(np.isfinite(solver.y.sum()))


def _free_work_array_with(solver: Any) -> None:
    """The LSODA of SciPy 1.17 leaks a reference to its work array, and a study restarts it many thousand times."""
    integrator = getattr(getattr(solver, "_lsoda_solver", None), "_integrator", None)
    if isinstance(work := getattr(integrator, "rwork", None), np.ndarray) and work.flags.owndata:
        weakref.finalize(solver, work.resize, 0, refcheck=False)
