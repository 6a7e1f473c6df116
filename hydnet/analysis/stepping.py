"""The integration from one restart to the next, with its budget of steps and its ways out of failure."""

import warnings
from collections.abc import Iterator
from typing import Any

import numpy as np

from hydnet.analysis.audit import Audit
from hydnet.analysis.integrators import Integrator, start_integrator
from hydnet.analysis.methods import Methods
from hydnet.analysis.scenario import Solver
from hydnet.analysis.schedule import Course
from hydnet.analysis.trajectory import Follower, Stretch
from hydnet.errors import SolveError
from hydnet.network.kernel import Array
from hydnet.network.system import SPARSE_FROM, System
from hydnet.units import TIME

_STEPS_PER_PIECE = 64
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
        methods = Methods(self._options.method, self._is_sparse, self._longest_step_in(course))
        integrator, audit = self._start(methods.current, piece, duration)
        while True:
            piece, was_misled = self._advance(integrator, audit, piece)
            if len(piece.elapsed) > 1:
                yield piece
            if integrator.finished and not was_misled:
                return
            if self.steps >= self._budget:
                mend = "look for an instability or a chattering valve, or raise solver.max_steps"
                raise self._failure(piece, f"it used up its {self._budget} steps", mend)
            if integrator.failed and not was_misled and not methods.replace_failed():
                mend = "look for a size far out of scale, or try another solver.method"
                raise self._failure(piece, "its steps became too short", mend)
            if integrator.failed or was_misled or methods.advanced(piece.elapsed[::3]):
                integrator, audit = self._start(methods.current, piece, duration)

    def _start(self, method: str, last: Stretch, duration: float) -> tuple[Integrator, Audit | None]:
        course, elapsed, states = last.course, last.elapsed[-1], last.states[-1]
        if not len(states):
            return start_integrator("RK23", lambda *_: states, elapsed, states, duration), None
        follower, start = self._rates, course.start
        lent = follower.at(course, elapsed).lent

        def unramped_rates(time: float, values: Array) -> Array:
            return lent(start + time, values)

        def ramped_rates(time: float, values: Array) -> Array:
            return follower.at(course, time).lent(start + time, values)

        def jacobian(time: float, values: Array) -> Any:
            evaluator = follower.at(course, time)
            is_sparse = self._is_sparse and method != "LSODA"
            return (evaluator.sparse_jacobian if is_sparse else evaluator.dense_jacobian)(start + time, values)

        # LSODA starts with an explicit method, which fails outright unless its first step suits the fastest state.
        fastest = float(np.nan_to_num(abs(jacobian(elapsed, states)).sum(axis=1).max()))
        rates = unramped_rates if course.rates is None else ramped_rates
        audit = Audit(rates, jacobian, self._options.tolerance) if method == "LSODA" else None
        integrator = start_integrator(
            method,
            rates,
            elapsed,
            states,
            duration,
            jac=audit.noted_jacobian if audit else jacobian,
            rtol=self._options.tolerance,
            atol=self._options.tolerance,
            first_step=min(0.1 / max(fastest, 1.0), duration - elapsed) if method == "LSODA" else None,
            max_step=self._longest_step_in(course),
        )
        return integrator, audit

    def _longest_step_in(self, course: Course) -> float:
        return min(self._longest_step, course.longest_step)

    def _advance(self, integrator: Integrator, audit: Audit | None, last: Stretch) -> tuple[Stretch, bool]:
        """The next piece, and whether it ends early, before a false step."""
        with warnings.catch_warnings(), np.errstate(all="ignore"):
            warnings.simplefilter("ignore")
            elapsed, states = integrator.advance(min(_STEPS_PER_PIECE, max(self._budget - self.steps, 1)))
            piece = Stretch(
                last.course, np.append(last.elapsed[-1], elapsed), np.concatenate([last.states[-1:], states])
            )
            false = audit.first_false_step(piece.elapsed, piece.states) if audit else None
        self.steps += len(elapsed) // 3 + integrator.failed
        return (piece, False) if false is None else (piece.excerpt(slice(3 * false + 1)), True)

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
