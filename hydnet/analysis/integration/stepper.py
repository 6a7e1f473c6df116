"""The integration from one restart to the next, with its budget of steps and its ways out of failure."""

import warnings
from collections.abc import Iterator
from typing import Any

import numpy as np

from hydnet.analysis.integration.audit import Audit
from hydnet.analysis.integration.integrators import Integrator, start_integrator
from hydnet.analysis.integration.methods import Methods
from hydnet.analysis.integration.trajectory import RampEvaluator, Segment
from hydnet.errors import SolveError
from hydnet.laws.maths import Array
from hydnet.network.system import SPARSE_FROM, System
from hydnet.scenario.plan import SolverSettings
from hydnet.scenario.schedule import ParameterRamp
from hydnet.units import TIME

_STEPS_PER_BATCH = 64
_MOST_VALUES = 100_000_000
"""The dense solution may hold this many numbers, which is 800 MB."""


class Stepper:
    """Integrates the segments of one run, out of one budget of steps."""

    def __init__(self, system: System, options: SolverSettings, longest_step: float) -> None:
        self._system, self._options, self._longest_step = system, options, longest_step
        self._rates = RampEvaluator(system.rates)
        self._is_sparse = len(system.states) >= SPARSE_FROM
        self._budget = min(options.max_steps, _MOST_VALUES // (3 * len(system.states) + 3))
        self.steps = 0

    def batches(self, ramp: ParameterRamp, states: Array, duration: float) -> Iterator[Segment]:
        """The solution in batches of a few steps, so that the caller can stop it. Raises SolveError after the last."""
        batch = Segment(ramp, np.zeros(1), states[None, :])
        methods = Methods(self._options.method, self._is_sparse, self._longest_step_in(ramp))
        integrator, audit = self._start(methods.current, batch, duration)
        while True:
            batch, was_misled = self._advance(integrator, audit, batch)
            if len(batch.elapsed) > 1:
                yield batch
            if integrator.finished and not was_misled:
                return
            if self.steps >= self._budget:
                fix = "look for an instability or a chattering valve, or raise solver.max_steps"
                raise self._failure(batch, f"it used up its {self._budget} steps", fix)
            if integrator.failed and not was_misled and not methods.replace_failed():
                fix = "look for a size far out of scale, or try another solver.method"
                raise self._failure(batch, "its steps became too short", fix)
            if integrator.failed or was_misled or methods.advanced(batch.elapsed[::3]):
                integrator, audit = self._start(methods.current, batch, duration)

    def _start(self, method: str, last: Segment, duration: float) -> tuple[Integrator, Audit | None]:
        ramp, elapsed, states = last.ramp, last.elapsed[-1], last.states[-1]
        if not len(states):
            return start_integrator("RK23", lambda *_: states, elapsed, states, duration), None
        evaluator, start = self._rates, ramp.start
        view = evaluator.at(ramp, elapsed).view

        def unramped_rates(time: float, values: Array) -> Array:
            return view(start + time, values)

        def ramped_rates(time: float, values: Array) -> Array:
            return evaluator.at(ramp, time).view(start + time, values)

        def jacobian(time: float, values: Array) -> Any:
            now = evaluator.at(ramp, time)
            is_sparse = self._is_sparse and method != "LSODA"
            return (now.sparse_jacobian if is_sparse else now.dense_jacobian)(start + time, values)

        # LSODA starts with an explicit method, which fails outright unless its first step suits the fastest state.
        fastest = float(np.nan_to_num(abs(jacobian(elapsed, states)).sum(axis=1).max()))
        rates = unramped_rates if ramp.rates is None else ramped_rates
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
            max_step=self._longest_step_in(ramp),
        )
        return integrator, audit

    def _longest_step_in(self, ramp: ParameterRamp) -> float:
        return min(self._longest_step, ramp.longest_step)

    def _advance(self, integrator: Integrator, audit: Audit | None, last: Segment) -> tuple[Segment, bool]:
        """The next batch, and whether it ends early, before a false step."""
        with warnings.catch_warnings(), np.errstate(all="ignore"):
            warnings.simplefilter("ignore")
            elapsed, states = integrator.advance(min(_STEPS_PER_BATCH, max(self._budget - self.steps, 1)))
            batch = Segment(last.ramp, np.append(last.elapsed[-1], elapsed), np.concatenate([last.states[-1:], states]))
            false = audit.first_false_step(batch.elapsed, batch.states) if audit else None
        self.steps += len(elapsed) // 3 + integrator.failed
        return (batch, False) if false is None else (batch.excerpt(slice(3 * false + 1)), True)

    def _failure(self, batch: Segment, reason: str, fix: str) -> SolveError:
        """Blame the state that is roughest, for it is the one that keeps the steps short."""
        time = batch.ramp.start + float(batch.elapsed[-1])
        if len(batch.elapsed) > 1:
            steps = batch.states
            roughness = np.abs(steps[3::3] - 3 * steps[2::3] + 3 * steps[1::3] - steps[:-1:3]).sum(axis=0)
        else:
            roughness = np.nan_to_num(np.abs(self._rates(batch.ramp, batch.elapsed[-1], batch.states[-1])), nan=np.inf)
        state = self._system.states[int(np.argmax(roughness / (1 + np.abs(batch.states[-1]))))].name
        part, _, name = state.rpartition(".")
        restless = "pressure" if name == "charge" else name
        return SolveError(
            f"the solver stopped at {TIME.format(time, 6)}, in {part} ({restless}): {reason}; {fix}", part, time
        )
