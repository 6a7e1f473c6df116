"""The integration from one restart to the next, with its budget of steps and its ways out of failure."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from hydnet.analysis.integration.defect import DefectControl
from hydnet.analysis.integration.forcing import Forcing
from hydnet.analysis.integration.integrators import Integrator, start_integrator
from hydnet.analysis.integration.methods import Methods
from hydnet.analysis.integration.trajectory import RampEvaluator, Segment
from hydnet.errors import SolveError
from hydnet.laws.maths import Array
from hydnet.network.system import SPARSE_FROM, System
from hydnet.parts.base.state import Role
from hydnet.scenario.plan import SolverSettings
from hydnet.scenario.schedule import ParameterRamp
from hydnet.units import TIME

_STEPS_PER_BATCH, _STEPS_AFTER_FAILURE = 64, 16
_SHORTEST_STEP = 1e-14
"""As a share of the time elapsed."""
_MOST_VALUES = 1_000_000_000
"""The dense solution may hold this many numbers, which is 8 GB of a temporary file."""
_LONGEST_BATCH, _VALUES_PER_BATCH = 1024, 20_000
"""A batch has a fixed cost, so that those of a small system grow with the steps that have gone well."""


class OutOfSteps(SolveError):
    """`state` is the roughest. The cause is for the caller to find, who has the whole run."""

    state = 0


class Stepper:
    """Integrates the segments of one run, out of one budget of steps."""

    def __init__(self, system: System, options: SolverSettings, longest_step: float) -> None:
        self._system, self._options, self._longest_step = system, options, longest_step
        self._rates = RampEvaluator(system.rates, integrating=True)
        self._is_sparse = len(system.states) >= SPARSE_FROM
        self._most_steps = _MOST_VALUES // (3 * len(system.states) + 3)
        self._budget = min(options.max_steps, self._most_steps)
        self._longest_batch = min(_LONGEST_BATCH, _VALUES_PER_BATCH // (len(system.states) + 1))
        # Nothing restores an inventory, so its errors add up.
        self._tolerances = options.tolerance * np.where(system.having(Role.INVENTORY), 0.1, 1.0)
        self._defects, self._forcing = DefectControl(system, options.tolerance), Forcing(system)
        self.steps = self.turns = 0

    def batches(self, ramp: ParameterRamp, states: Array, duration: float) -> Iterator[Segment]:
        """The solution in batches of a few steps, so that the caller can stop it. Raises SolveError after the last.

        Steps that fail the defect control are taken again, by an integrator that stops at the point that failed.
        """
        batch, stop, size = Segment(ramp, np.zeros(1), states[None, :]), duration, _STEPS_PER_BATCH
        methods = Methods(self._options.method, self._is_sparse, self._longest_step)
        integrator, since = self._start(methods.current, batch, stop), self.steps
        while True:
            turns = self.turns
            taken, marks, failure = self._advance(integrator, batch, size)
            batch = taken if failure is None else _before(taken, failure)
            if len(batch.elapsed) > 1:
                yield batch.split_at(marks)
            if integrator.finished and failure is None and stop == duration:
                return
            if self.steps >= self._budget:
                spent = OutOfSteps(*self._failure(taken, batch, f"it used up its {self._budget} steps").args)
                spent.state = self._roughest(taken)
                raise spent
            has_failed = integrator.failed
            if failure is not None:
                stop, since = min(failure, taken.elapsed[-4:].mean()), self.steps
                size, has_failed = _STEPS_AFTER_FAILURE, stop - batch.elapsed[-1] <= _SHORTEST_STEP * stop
            else:
                grown = min((self.steps - since) // 4, self._longest_batch) if methods.current == "LSODA" else 0
                size = min(2 * size, max(_STEPS_PER_BATCH, grown))
            if has_failed and not methods.replace_failed():
                fix = "look for a size far out of scale, or try another solver.method"
                raise self._failure(taken, batch, f"its steps became too short; {fix}")
            if has_failed or (integrator.finished and failure is None):
                stop = duration
            kept = batch.elapsed[-1] - batch.elapsed[0]
            is_due = not has_failed and methods.advanced(taken.elapsed[::3], kept, self.turns - turns)
            if has_failed or failure is not None or integrator.finished or is_due:
                integrator = self._start(methods.current, batch, stop)
                size = min(size, _STEPS_PER_BATCH) if methods.current != "LSODA" else size

    def _start(self, method: str, last: Segment, stop: float) -> Integrator:
        ramp, elapsed, states = last.ramp, last.elapsed[-1], last.states[-1]
        if not len(states):
            return start_integrator("RK23", lambda *_: states, elapsed, states, stop)
        evaluator, start = self._rates, ramp.start
        unramped_rates = evaluator.at(ramp, elapsed).from_time(start)

        def ramped_rates(time: float, values: Array) -> Array:
            return evaluator.at(ramp, time).view(start + time, values)

        def jacobian(time: float, values: Array) -> Any:
            now = evaluator.at(ramp, time)
            is_sparse = self._is_sparse and method != "LSODA"
            return (now.sparse_jacobian if is_sparse else now.dense_jacobian)(start + time, values)

        # LSODA starts with an explicit method, which fails outright unless its first step suits the fastest state.
        fastest = float(np.nan_to_num(abs(jacobian(elapsed, states)).sum(axis=1).max()))
        return start_integrator(
            method,
            unramped_rates if ramp.rates is None else ramped_rates,
            elapsed,
            states,
            stop,
            jac=jacobian,
            rtol=self._tolerances,
            atol=self._tolerances,
            first_step=min(0.1 / max(fastest, 1.0), stop - elapsed) if method == "LSODA" else None,
            max_step=self._longest_step,
        )

    def _advance(self, integrator: Integrator, last: Segment, size: int) -> tuple[Segment, Array, float | None]:
        """The next batch, its marks, and the time elapsed at which it first fails the defect control, if it does.

        Marks are where an input does something that the steps need not resolve: at each corner of a log, and
        wherever a periodic load or flow turns round. The solution is checked there, and its signals are sampled.
        """
        with np.errstate(all="ignore"):
            elapsed, states = integrator.advance(min(size, max(self._budget - self.steps, 1)))
            batch = Segment(last.ramp, np.append(last.elapsed[-1], elapsed), np.concatenate([last.states[-1:], states]))
            self.steps += len(elapsed) // 3 + integrator.failed
            corners = batch.ramp.corners_between(batch.elapsed[0], batch.elapsed[-1])
            turns = self._forcing.turning_points(batch)
            marks = np.union1d(corners, turns) if len(corners) + len(turns) else turns
            self.turns += len(turns)
            self._budget = min(self._budget + self._options.steps_per_sample * len(turns), self._most_steps)
            return batch, marks, self._defects.first_failure(batch, marks)

    def _failure(self, batch: Segment, kept: Segment, reason: str) -> SolveError:
        time = batch.ramp.start + float(kept.elapsed[-1])
        part, _, name = self._system.states[self._roughest(batch)].name.rpartition(".")
        restless = "pressure" if name == "charge" else name
        return SolveError(f"the solver stopped at {TIME.format(time, 6)}, in {part} ({restless}): {reason}", part, time)

    def _roughest(self, batch: Segment) -> int:
        """That state is the one that keeps the steps short."""
        if len(batch.elapsed) > 1:
            steps = batch.states
            roughness = np.abs(steps[3::3] - 3 * steps[2::3] + 3 * steps[1::3] - steps[:-1:3]).sum(axis=0)
        else:
            roughness = np.nan_to_num(np.abs(self._rates(batch.ramp, batch.elapsed[-1], batch.states[-1])), nan=np.inf)
        return int(np.argmax(roughness / (1 + np.abs(batch.states[-1]))))


def _before(batch: Segment, failure: float) -> Segment:
    """Up to the start of the step that fails."""
    failing = int(batch.elapsed[::3].searchsorted(failure)) - 1
    return batch.excerpt(slice(3 * max(failing, 0) + 1))
