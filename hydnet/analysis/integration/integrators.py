"""SciPy's integrators behind one face: each takes a few steps, and samples its solution at the thirds of each."""

import weakref
from collections import defaultdict
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from scipy import integrate
from scipy.linalg import get_lapack_funcs

from hydnet.analysis.integration.trajectory import thirds
from hydnet.laws.maths import Array

Rates = Callable[[float, Array], Array]

# Places in LSODA's work arrays, as ODEPACK documents them.
_LAST_STEP, _NEXT_STEP, _HISTORY = 10, 11, 20
_LAST_ORDER, _NEXT_ORDER = 13, 14
_HIGHEST_ORDER = 12
_ONE_STEP_WITHIN_BOUND = 5

_POWERS = np.arange(_HIGHEST_ORDER + 1)
_THIRDS_BACK = np.array([[-2 / 3], [-1 / 3], [0.0]]) ** _POWERS
_spare_work_arrays: dict[tuple[Any, int], list[Any]] = defaultdict(list)


def start_integrator(
    method: str, rates: Rates, start: float, states: Array, end: float, **options: Any
) -> "Integrator":
    """`rates` may return the same array each time."""
    each = options.get("rtol", 1e-3)
    # BDF and Radau step with a relative tolerance for each state, but can only be made with a single one.
    options["rtol"] = each if method == "LSODA" else np.max(each)
    solver = getattr(integrate, method)(lambda *at: rates(*at).copy(), start, states, end, **options)
    solver.rtol = each
    if method in ("BDF", "Radau") and isinstance(solver.J, np.ndarray):
        solver.lu = _factorised
    return BareLsoda(solver, rates, options["jac"]) if method == "LSODA" and _bare_lsoda_works() else Integrator(solver)


def _factorised(matrix: Array) -> tuple[Array, Array]:
    """SciPy's own warns of a singular matrix, and the filters that could silence that are shared by all threads."""
    factors, pivots, problem = get_lapack_funcs("getrf", [np.asarray_chkfinite(matrix)])(matrix, overwrite_a=True)
    if problem:
        raise ValueError("the matrix is singular")
    return factors, pivots


@cache
def _bare_lsoda_works() -> bool:
    """Whether this SciPy is built inside as `BareLsoda` takes it to be: tried on a decay."""
    rates, jacobian = (lambda _, states: -states), (lambda *_: -np.eye(2))
    one, other = (integrate.LSODA(rates, 0.0, np.array([1.0, 2.0]), 5.0, jac=jacobian) for _ in range(2))
    expected = np.column_stack(Integrator(one).advance(12))
    try:
        return np.allclose(np.column_stack(BareLsoda(other, rates, jacobian).advance(12)), expected, rtol=1e-9, atol=0)
    except (AttributeError, LookupError, TypeError, ValueError):
        return False


class Integrator:
    """Any of them, through its public interface."""

    def __init__(self, solver: Any) -> None:
        self._solver = solver
        self.failed = self.finished = False

    def advance(self, steps: int) -> tuple[Array, Array]:
        """Times and states, three a step. It takes fewer steps only if it finishes or fails."""
        solver, times, states = self._solver, [np.empty(0)], [np.empty((0, self._solver.n))]
        while len(times) <= steps and not self.finished:
            self.failed = not self._took_a_step()
            if self.failed:
                break
            times.append(thirds(np.array([solver.t_old, solver.t])).ravel())
            states.append(solver.dense_output()(times[-1]).T)
            self.finished = solver.status == "finished"
        return np.concatenate(times), np.concatenate(states)

    def _took_a_step(self) -> bool:
        try:
            self._solver.step()
        except (ValueError, RuntimeError, Warning):  # How BDF and Radau meet a matrix that is singular or not finite.
            return False
        return self._solver.status != "failed" and bool(np.isfinite(self._solver.y.sum()))


class BareLsoda(Integrator):
    """LSODA without SciPy's wrappers, which take longer than a step of a compiled system.

    It takes the very same steps. A SciPy that is built otherwise inside gets the public interface instead.
    """

    def __init__(self, solver: Any, rates: Rates, jacobian: Rates) -> None:
        super().__init__(solver)
        core = solver._lsoda_solver._integrator  # noqa: SLF001
        self._core, self._rates, self._jacobian = core, rates, jacobian
        self._time, self._states = solver.t, solver.y.copy()
        core.call_args[2] = _ONE_STEP_WITHIN_BOUND
        core.rwork, core.iwork = core.call_args[4:6] = self._reused(core.rwork), self._reused(core.iwork)

    def _reused(self, work: Any) -> Any:
        """SciPy 1.17 never frees a work array that it has stepped with, and a study restarts many thousand times."""
        spare = _spare_work_arrays[work.dtype, len(work)]
        try:
            own = spare.pop()
            own[:] = work
        except IndexError:
            own = work
        weakref.finalize(self, spare.append, own)
        return own

    def advance(self, steps: int) -> tuple[Array, Array]:
        core, rates, jacobian, end = self._core, self._rates, self._jacobian, self._solver.t_bound
        time, states, size = self._time, self._states, len(self._states)
        work, order = core.rwork[: _HISTORY + (_HIGHEST_ORDER + 1) * size], core.iwork[_LAST_ORDER : _NEXT_ORDER + 1]
        times, works, orders = [time], np.empty((steps, len(work))), np.empty((steps, 2), dtype=order.dtype)
        rtol, atol, task, status, floats, integers, kind = core.call_args
        run, rest = core.runner, (floats, integers, jacobian, kind, (), 1, (), core.state_doubles, core.state_ints)
        for step in range(steps):
            states, time, status = run(rates, states, time, end, rtol, atol, task, status, *rest)
            if status < 0:
                self.failed = True
                break
            works[step], orders[step] = work, order
            times.append(time)
            if time >= end:
                self.finished = True
                break
        self._time, self._states, core.call_args[3] = time, states, status
        taken = len(times) - 1
        sampled = thirds(np.array(times))
        samples = _at_thirds(works[:taken], orders[:taken], size)
        if not np.isfinite(samples.sum()):
            taken = int(np.argmin(np.isfinite(np.cumsum(samples.sum(axis=(1, 2))))))
            self.failed, self.finished = True, False
        return sampled[:taken].ravel(), samples[:taken].reshape(3 * taken, size)


def _at_thirds(works: Array, orders: Any, size: int) -> Array:
    """From the Nordsieck history after each step: the derivatives at its end, scaled to the length of the next."""
    last, count = orders[:, :1], orders[:, 0].max(initial=0) + 1
    powers = _POWERS[:count]
    history = works[:, _HISTORY : _HISTORY + count * size].reshape(len(works), count, size)
    history[powers > last] = 0.0
    rescaling = (works[:, _LAST_STEP, None] / works[:, _NEXT_STEP, None]) ** powers
    # Where the order is about to fall, LSODA has left the highest derivative scaled to the last step.
    rescaling[(powers == last) & (orders[:, 1:] < last)] = 1.0
    return (_THIRDS_BACK[:, :count] * rescaling[:, None, :]) @ history
